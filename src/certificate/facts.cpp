#include "certificate/facts.hpp"

#include <algorithm>
#include <optional>
#include <unordered_set>

namespace ht::certificate {
namespace {

/// a plus a positive multiple of b, in which `node` cancels. Both are merged.
std::optional<Fact> withoutNode(const Fact& a, const Fact& b, NodeId node) {
  const auto inA = std::ranges::find(a.terms, node, &Term::node);
  const auto inB = std::ranges::find(b.terms, node, &Term::node);
  if (inA == a.terms.end() || inB == b.terms.end()) return std::nullopt;
  if (inA->coefficient.sign() == inB->coefficient.sign()) return std::nullopt;
  Fact sum = a;
  sum.add(b, -inA->coefficient / inB->coefficient);
  sum.merge();
  return sum;
}

}  // namespace

void Fact::add(const Fact& other, const Rational& factor) {
  for (const Term& term : other.terms) terms.push_back({term.node, term.coefficient * factor});
  constant.addScaled(other.constant, factor);
  strict = strict || other.strict;
}

void Fact::merge() {
  std::ranges::sort(terms, {}, &Term::node);
  for (size_t index = 1; index < terms.size(); ++index) {
    if (terms[index - 1].node != terms[index].node) continue;
    terms[index].coefficient += std::exchange(terms[index - 1].coefficient, 0);
  }
  std::erase_if(terms, [](const Term& term) { return term.coefficient.isZero(); });
}

Fact Fact::negation() const {
  Fact opposite{{}, -constant, !strict, {}};
  for (const Term& term : terms) {
    opposite.terms.push_back({term.node, -term.coefficient});
    opposite.given.push_back(term.node);
  }
  return opposite;
}

Fact Space::fact(const std::vector<Term>& terms, LogNumber constant, bool strict) const {
  Fact made{{}, std::move(constant), strict, {}};
  for (auto [node, coefficient] : terms) {
    for (; !logarithmic && graph.op(node) == Op::Complement; node = graph.operand(node, 0)) {
      made.constant += coefficient;
      coefficient = -coefficient;
    }
    if (!graph.isConstant(node) || (logarithmic && node == Graph::kZero)) {
      made.terms.push_back({node, std::move(coefficient)});
    } else {
      made.constant.addScaled(logarithmic ? LogNumber::log2(graph.value(node)) : graph.value(node), coefficient);
    }
  }
  return made;
}

Situation::Situation(const Space& space, std::vector<Fact> facts) : space_(space), facts_(std::move(facts)) {
  if (space.logarithmic) dropUnsupported();
  for (Fact& fact : facts_) {
    fact.merge();
    if (fact.terms.size() != 1) continue;
    const auto& [node, coefficient] = fact.terms[0];
    Fact bound{{}, fact.constant * coefficient.abs().inverse(), fact.strict, {}};
    const Fact* known = limit(node, coefficient.sign());
    if (known == nullptr || (bound.strict ? bound.constant <= known->constant : bound.constant < known->constant)) {
      limits_[{node, coefficient.sign()}] = std::move(bound);
    }
  }
}

void Situation::dropUnsupported() {
  std::unordered_set<NodeId> aboveZero;
  const auto isAboveZero = [&](NodeId node) {
    return space_.graph.isConstant(node) ? node != Graph::kZero : aboveZero.contains(node);
  };
  for (size_t known = SIZE_MAX; known != aboveZero.size();) {
    known = aboveZero.size();
    for (const Fact& fact : facts_) {
      if (!std::ranges::all_of(fact.given, isAboveZero)) continue;
      for (const Term& term : fact.terms) aboveZero.insert(term.node);
    }
  }
  absurd_ = aboveZero.contains(Graph::kZero);
  for (Fact& fact : facts_) {
    if (!std::ranges::all_of(fact.given, isAboveZero)) fact = {};
  }
}

const Fact* Situation::limit(NodeId node, int sign) const {
  if (const auto known = limits_.find({node, sign}); known != limits_.end()) return &known->second;
  if (space_.logarithmic) return sign > 0 ? nullptr : &plusZero_;
  return sign > 0 ? &plusZero_ : &plusOne_;
}

bool Situation::failsInRanges(const Fact& fact) const {
  Fact sum{{}, fact.constant, fact.strict, {}};
  for (const Term& term : fact.terms) {
    const Fact* cancelling = limit(term.node, -term.coefficient.sign());
    if (cancelling == nullptr) return false;
    sum.add(*cancelling, term.coefficient.abs());
  }
  return sum.constantFails();
}

bool Situation::failsBeside(const Fact& fact, size_t count) const {
  if (failsInRanges(fact)) return true;
  return !fact.terms.empty() && std::ranges::any_of(std::span(facts_).first(count), [&](const Fact& other) {
    if (!std::ranges::equal(fact.terms, other.terms, {}, &Term::node, &Term::node)) return false;
    const std::optional<Fact> sum = withoutNode(fact, other, fact.terms[0].node);
    return sum && failsInRanges(*sum);
  });
}

bool Situation::refutedBySum(std::span<const Rational> factors) const {
  Fact sum;
  for (size_t index = 0; index < facts_.size(); ++index) sum.add(facts_[index], factors[index]);
  sum.merge();
  return sum.terms.empty() && sum.constantFails();
}

bool Situation::refutedByRanges() const {
  return absurd_ || std::ranges::any_of(facts_, [&](const Fact& fact) { return failsInRanges(fact); });
}

bool Situation::refutedByCombining(size_t index, size_t count, NodeId pivot) const {
  if (failsBeside(facts_[index], count)) return true;
  const std::optional<Fact> sum = withoutNode(facts_[0], facts_[index], pivot);
  return sum && failsBeside(*sum, count);
}

bool Situation::missesGrid(NodeId node, const Rational& steps) const {
  const Fact* low = limit(node, 1);
  if (space_.logarithmic || !low->constant.terms().empty()) return false;
  const Rational scaled = -low->constant.rationalPart() * steps;
  const Rational least = (low->strict ? scaled.floor() + 1 : scaled.ceil()) / steps;
  return failsInRanges({{{node, 1}}, -least, false, {}});
}

}  // namespace ht::certificate
