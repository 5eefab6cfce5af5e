// Eager translation to SAT.
//
// On a circuit, the work is in learning how its wires relate, and in removing the wires that do not matter. A SAT
// solver with inprocessing does both far better than a search over bounds. Conditions that do not qualify are left out,
// which keeps a refutation valid. A model counts only once it passes the exact evaluator on all conditions.
#include "search/sat/sat_search.hpp"

#include <algorithm>
#include <cmath>

#include "search/sat/drup.hpp"
#include "support/tuning.hpp"

namespace ht::search {

std::optional<Outcome> SatSearch::run(uint64_t ticks, Budget& budget) {
  const uint64_t until = this->ticks() + ticks;
  if (!measure(until, budget)) return std::nullopt;
  if (taskNumber_ != task_.number && !beginQuery()) return giveUp();
  if (encoder_->ticks() > tuning::kMostEncodingTicks) return giveUp();
  if (!encode(until, budget)) return std::nullopt;
  return search(ticks, budget);
}

/// Its share follows the part that qualifies or is unseen, so that other problems pay little for the look.
bool SatSearch::measure(uint64_t until, Budget& budget) {
  for (; measured_ < task_.conditions.size(); ++measured_) {
    const uint64_t size = lasting_.covered + lasting_.uncovered;
    if (ticks() >= until) {
      const uint64_t unseen = task_.conditions.size() - measured_;
      promise_ = static_cast<double>(lasting_.covered + unseen) / static_cast<double>(size + unseen);
      return false;
    }
    budget.pollSometimes();
    bound_.add(lasting_, task_.conditions[measured_]);
    ticks_ += 100 + 60 * std::min<uint64_t>(lasting_.covered + lasting_.uncovered - size, 200);
  }
  return true;
}

bool SatSearch::beginQuery() {
  FiniteModelBound::Needs needs = lasting_;
  for (const NodeId assumption : task_.assumptions) bound_.add(needs, assumption);
  const uint64_t width = bound_.width(needs);
  const bool tooWide = width > tuning::kMostSatWidth;
  Shape& shape = context_.notes.shape;
  shape = Shape::General;
  if (needs.uncovered == 0 && tooWide && needs.compares && needs.mirrors) shape = Shape::Differences;
  // A circuit of minima and maxima is one Boolean circuit for each threshold, however many there are.
  const bool isCircuit = needs.shares && task_.arithmetic == kOrderOnly && !tooWide;
  if (needs.uncovered == 0 && (isCircuit || static_cast<double>(width) <= tuning::kNarrowSatWidth))
    shape = Shape::Boolean;
  if (needs.uncovered > needs.covered || tooWide) return false;

  promise_ = shape == Shape::Boolean ? tuning::kBooleanShapePromise
                                     : std::min(1.0, tuning::kNarrowSatWidth / static_cast<double>(width));
  // No lemma can say that a grid is enough. A finer grid than is needed does no harm.
  const uint64_t steps = derivation_ != nullptr ? 0 : bound_.steps(needs);
  if (!encoder_ || (steps == 0 ? steps_ != 0 : steps_ == 0 || steps_ % steps != 0)) startAfresh(steps);
  assumptions_.clear();
  for (const NodeId assumption : task_.assumptions) {
    assumptions_.push_back(bound_.qualifies(assumption) ? encoder_->enforce(assumption) : OrderEncoder::kTrue);
  }
  taskNumber_ = task_.number;
  return true;
}

void SatSearch::startAfresh(uint64_t steps) {
  if (encoder_) ticks_ += encoder_->ticks();
  if (solver_) conflicts_ += solver_->conflicts();
  encoder_.emplace(task_.graph, steps, derivation_);
  solver_.emplace(seed_, context_.rank, derivation_ != nullptr);
  steps_ = steps;
  encoded_ = 0;
}

bool SatSearch::encode(uint64_t until, Budget& budget) {
  while (ticks() < until) {
    budget.pollSometimes();
    if (encoder_->advance()) continue;
    solver_->add(encoder_->takeClauses());
    if (encoded_ == task_.conditions.size()) return true;
    const NodeId condition = task_.conditions[encoded_++];
    if (bound_.qualifies(condition)) encoder_->require(condition);
  }
  return false;
}

std::optional<Outcome> SatSearch::search(uint64_t ticks, Budget& budget) {
  if (const auto never = std::ranges::find(assumptions_, -OrderEncoder::kTrue); never != assumptions_.end()) {
    Outcome outcome = Outcome::unsat();
    outcome.failedAssumptions = {task_.assumptions[never - assumptions_.begin()]};
    return outcome;
  }
  std::vector<int> assumed = assumptions_;
  std::erase(assumed, OrderEncoder::kTrue);

  // CaDiCaL starts its schedule of modes anew with each call, so its turns grow longer than the portfolio's.
  const uint64_t before = solver_->conflicts();
  const auto conflictTicks = static_cast<uint64_t>(tuning::kSatConflictTicks * std::sqrt(encoder_->clauseCount() + 1));
  const uint64_t longTurn = std::min(before, tuning::kLongestSatTurnTicks / conflictTicks);
  const auto conflicts =
      static_cast<uint32_t>(std::max({ticks / conflictTicks, longTurn, tuning::kFewestSatConflicts}));
  const Verdict verdict = solver_->solve(assumed, conflicts, budget);
  ticks_ += (solver_->conflicts() - before) * conflictTicks;
  if (verdict == Verdict::Unknown) return std::nullopt;
  return verdict == Verdict::Sat ? takeModel(budget) : takeRefutation(budget);
}

Outcome SatSearch::takeModel(Budget& budget) {
  const Graph& graph = task_.graph;
  Outcome outcome = Outcome::sat(encoder_->decode(solver_->assignment(encoder_->variableCount())));
  if (task_.isSatisfiedBy(outcome.model, budget)) return outcome;

  Box& box = context_.notes.promisingBox.emplace();
  for (VariableId id = 0; id < graph.variableCount(); ++id) {
    const double value = outcome.model[id].rational().toDouble();
    if (!encoder_->ladderOf(graph.variableNode(id)).empty()) box.push_back({graph.variableNode(id), value, value});
  }
  return giveUp();
}

Outcome SatSearch::takeRefutation(Budget& budget) {
  Outcome outcome = Outcome::unsat();
  for (size_t index = 0; index < assumptions_.size(); ++index) {
    if (assumptions_[index] != OrderEncoder::kTrue && solver_->failed(assumptions_[index])) {
      outcome.failedAssumptions.push_back(task_.assumptions[index]);
    }
  }
  const bool needsProof = derivation_ != nullptr && outcome.failedAssumptions.empty();
  return !needsProof || addSatRefutation(*derivation_, solver_->proof(), budget) ? outcome : giveUp();
}

/// It gives no reason, since the user is better told why the general methods failed.
Outcome SatSearch::giveUp() {
  if (context_.notes.shape == Shape::Boolean) context_.notes.shape = Shape::General;
  return Outcome::unknown("");
}

void SatSearch::report(Statistics& statistics) const {
  if (!solver_) return;
  statistics["sat_conflicts"] += conflicts_ + solver_->conflicts();
  statistics["sat_ticks"] += ticks();
  statistics["conflicts"] += conflicts_ + solver_->conflicts();
}

}  // namespace ht::search
