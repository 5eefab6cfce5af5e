// A theory of order, the part of difference logic (Cotton and Maler, 2006) that Gödel logic needs.
//
// Propagation already carries bounds along comparisons, and finds a cycle whose constants add up to more than zero.
// That leaves one common way to clash: a cycle of comparisons without constants, one of them strict. A search for a
// path finds it, at a fraction of the cost of the simplex. Anything rarer is left to the simplex's final check.
#include "search/lra/order_theory.hpp"

#include "support/tuning.hpp"

namespace ht::search {

void OrderTheory::addInequality(Lit guard, const Atom& atom) {
  const LinearTerms& terms = atom.terms;
  if (terms.size() != 2 || terms[0].coefficient != -terms[1].coefficient) {
    coversAll_ = false;
    return;
  }
  if (atom.constant.sign() != 0) {
    const bool isCoarse = atom.constant.rationalPart().denominator() <= tuning::kMostGridDenominator;
    coversAll_ = coversAll_ && isCoarse && !store_.scale.logarithmic();
    return;
  }
  const size_t more = terms[0].coefficient.sign() > 0 ? 0 : 1;
  const Edge edge{store_.variables.of(terms[1 - more].variable), store_.variables.of(terms[more].variable),
                  atom.isStrict(), guard};
  edges_.resize(store_.trail.viewCount());
  outgoing_.resize(std::max<size_t>(outgoing_.size(), std::max(edge.less, edge.more) + 1));
  visits_.resize(2 * outgoing_.size());
  edges_[guard.view] = edge;
  if (store_.trail.lastEntry(guard.view) < head_) late_.push_back(guard.view);
}

bool OrderTheory::check() {
  for (; !late_.empty(); late_.pop_back()) {
    if (!activate(late_.back(), store_.trail.lastEntry(late_.back()))) return false;
  }
  if (edges_.empty()) head_ = store_.trail.size();
  for (; head_ < store_.trail.size(); ++head_) {
    const View view = store_.trail[head_].lit.view;
    if (view < edges_.size() && edges_[view].less != kNone && !activate(view, head_)) return false;
  }
  return true;
}

void OrderTheory::rewind() {
  head_ = std::min(head_, store_.trail.size());
  for (; !active_.empty() && active_.back().first >= head_; active_.pop_back()) {
    outgoing_[active_.back().second].pop_back();
  }
}

bool OrderTheory::activate(View view, uint32_t entry) {
  const Edge& edge = edges_[view];
  if (closesStrictCycle(edge)) return false;
  outgoing_[edge.less].push_back(view);
  active_.emplace_back(entry, edge.less);
  return true;
}

/// Breadth first, so that the cycle, and the clause learned from it, is short.
bool OrderTheory::closesStrictCycle(const Edge& edge) {
  const uint32_t start = 2 * edge.more + (edge.strict ? 1 : 0);
  const Cell ceiling = store_.trail.high(edge.less);
  visits_[start] = {++stamp_, kNone, kNone};
  frontier_.assign(1, start);
  for (size_t next = 0; next < frontier_.size(); ++next) {
    const uint32_t state = frontier_[next];
    if (state == 2 * edge.less + 1) {
      explainCycle(edge, state);
      return true;
    }
    for (const View view : outgoing_[state / 2]) {
      const Edge& step = edges_[view];
      const uint32_t reached = 2 * step.more + (step.strict ? 1 : state % 2);
      ticks_ += 6;
      if (visits_[reached].stamp == stamp_ || store_.trail.high(step.more) > ceiling) continue;
      visits_[reached] = {stamp_, view, state};
      frontier_.push_back(reached);
    }
  }
  return false;
}

void OrderTheory::explainCycle(const Edge& edge, uint32_t state) {
  std::vector<Lit> facts{edge.guard};
  for (; visits_[state].edge != kNone; state = visits_[state].from) facts.push_back(edges_[visits_[state].edge].guard);
  if (Derivation* proof = store_.derivation) proof->multipliers.insert(proof->multipliers.end(), facts.size(), 1);
  store_.failByFarkas(std::move(facts));
}

}  // namespace ht::search
