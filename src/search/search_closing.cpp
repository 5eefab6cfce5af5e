// The final check. When nothing is left to decide, the search either has a model or refines what it knows: it splits
// ranges further, or gives the simplex more conditions, or excludes values that a finite logic lacks.
#include <algorithm>

#include "search/search.hpp"
#include "support/tuning.hpp"

namespace ht::search {

std::optional<Outcome> Search::close(Budget& budget) {
  if (style_ == Style::Icp && !linear_.isPaused()) {
    Valuation centre = boxCentre();
    if (isAdmissible(task_.graph, centre) && failingConditions(centre, budget).empty())
      return Outcome::sat(std::move(centre));
    notes_.promisingBox = currentBox();
    if (brancher_.grain() > tuning::kClosingGrain) {
      setGrain(brancher_.grain() / tuning::kGrainDivisor);
      return std::nullopt;
    }
    ++notes_.intervalStalls;
    // Exact arithmetic on the logarithms of box corners is dear; the other methods get a turn first.
    if (store_.scale.logarithmic() && notes_.intervalStalls == 1) {
      ticks_ += tuning::kLogarithmYieldTicks * task_.conditions.size();
      return std::nullopt;
    }
  }
  if (!checkLinear(budget)) return resolveConflict();
  if (linear_.isPaused()) return std::nullopt;
  if (splitOffGrid()) return std::nullopt;
  if (task_.isNonlinear()) return closeNonlinear(linear_.model(), budget);
  if (goal_) return closeObjective(budget);
  return style_ == Style::Icp ? closeByUnfolding(budget) : Outcome::sat(linear_.plainModel(budget));
}

/// The simplex knows only the conditions that are unfolded. Those that fail at its values are unfolded next.
std::optional<Outcome> Search::closeByUnfolding(Budget& budget) {
  std::vector<NodeId> failing = failingConditions(linear_.model(), budget);
  if (failing.empty()) {
    Valuation plain = linear_.plainModel(budget);
    failing = failingConditions(plain, budget);
    if (failing.empty()) return Outcome::sat(std::move(plain));
  }
  reopen();
  for (const NodeId condition : failing) encoder_.enforce(Atom::aboveZero(condition));
  return std::nullopt;
}

std::optional<Outcome> Search::closeNonlinear(const Valuation& corner, Budget& budget) {
  if (failingConditions(corner, budget).empty()) return Outcome::sat(corner);
  // Implications jump where an operand is 0 or 1. Splitting in the middle never isolates those points, so cut there.
  for (Var var = 1; var < store_.trail.variableCount(); ++var) {
    if (store_.variables.node(var) == kNoNode) continue;
    store_.variables.markRelevant(atMost(var, store_.scale.bottom()));
    store_.variables.markRelevant(atLeast(var, store_.scale.top()));
  }
  const double finest = 1.0 / store_.scale.unit();
  if (brancher_.grain() > finest) {
    setGrain(std::max(finest, brancher_.grain() / tuning::kNonlinearGrainDivisor));
    return std::nullopt;
  }
  if (++deadEnds_ > tuning::kMostDeadEnds) return Outcome::unknown("intervals cannot settle this nonlinear problem");
  backtrack(0);
  brancher_.shuffle();
  return std::nullopt;
}

std::optional<Outcome> Search::closeObjective(Budget& budget) {
  const auto [node, sign] = *goal_;
  const bool logarithmic = store_.scale.logarithmic();
  // Among logarithms a goal that is zero, or falls without end, has 0 as its extreme.
  RegionOptimum optimum{0, true};
  if (!logarithmic || store_.trail.isTrue(encoder_.enforce(Atom::aboveZero(node)))) {
    const std::optional<DeltaNumber> best = linear_.optimize(store_.variables.of(node), sign, budget);
    if (splitOffGrid()) return std::nullopt;
    if (best) optimum.value = logarithmic ? Real::exp2(best->real) : best->real.rationalPart();
    optimum.attained = best && best->delta.isZero();
  }
  Outcome outcome = Outcome::sat(linear_.model());
  const Real actual = Evaluator(task_.graph, outcome.model, budget).value(node);
  if (optimum.attained ? actual != optimum.value : sign > 0 ? actual >= optimum.value : actual <= optimum.value) {
    // The search chose a linear piece of the goal that understates its value in this model. Demand that value.
    reopen();
    assumptions_.push_back(encoder_.enforceBound(node, sign, logarithmic ? actual.log2().value() : actual.rational()));
    return std::nullopt;
  }
  if ((sign > 0) != (task_.objective->direction == Direction::Maximize)) optimum.value = Real(1) - optimum.value;
  outcome.optimum = std::move(optimum);
  return outcome;
}

Box Search::currentBox() const {
  const Trail& trail = store_.trail;
  Box box;
  for (Var var = 1; var < trail.variableCount(); ++var) {
    const NodeId node = store_.variables.node(var);
    if (node == kNoNode || !task_.graph.isVariable(node)) continue;
    box.push_back({node, store_.scale.valueNear(trail.low(var)), store_.scale.valueNear(trail.high(var))});
  }
  return box;
}

Valuation Search::boxCentre() const {
  const Scale& scale = store_.scale;
  Valuation centre(task_.graph.variableCount());
  for (VariableId id = 0; id < centre.size(); ++id) {
    const Var var = store_.variables.find(task_.graph.variableNode(id));
    if (var == kNone) continue;
    const Cell lowCell = store_.trail.low(var);
    const Cell highCell = store_.trail.high(var);
    const auto valueAt = [&](Cell cell) {
      return scale.logarithmic() ? Rational::fromDouble(scale.valueNear(cell)) : Rational(cell, scale.top());
    };
    const Rational low = valueAt(lowCell);
    const Rational high = valueAt(highCell);
    const Rational margin = (high - low) / 4;
    centre[id] = simplestBetween(lowCell % 2 == 0 && !scale.logarithmic() ? low : low + margin,
                                 highCell % 2 == 0 ? high : high - margin);
  }
  return centre;
}

std::vector<NodeId> Search::failingConditions(const Valuation& valuation, Budget& budget) {
  Evaluator evaluator(task_.graph, valuation, budget);
  std::vector<NodeId> failing;
  for (const std::vector<NodeId>* conditions : {&task_.conditions, &task_.assumptions}) {
    std::ranges::copy_if(*conditions, std::back_inserter(failing), [&](NodeId node) { return !evaluator.holds(node); });
    ticks_ += 1000 + 500 * conditions->size();
  }
  return failing;
}

/// Branch and bound for a finite logic: excludes the gaps between truth values that the simplex has put variables in.
bool Search::splitOffGrid() {
  const Graph& graph = task_.graph;
  const auto steps = static_cast<int64_t>(graph.truthSteps());
  std::vector<std::pair<NodeId, Rational>> gaps;
  for (VariableId id = 0; steps != 0 && id < graph.variableCount(); ++id) {
    const Var var = store_.variables.find(graph.variableNode(id));
    if (var == kNone || graph.isHidden(id)) continue;
    const DeltaNumber& value = linear_.valueOf(var);
    const Rational scaled = value.real.rationalPart() * steps;
    if (scaled.isInteger() && value.delta.isZero()) continue;
    gaps.emplace_back(graph.variableNode(id), (value.delta.sign() < 0 ? scaled.ceil() - 1 : scaled.floor()) / steps);
  }
  if (gaps.empty()) return false;
  std::optional<Atom> split;
  if (++offGridRounds_ > tuning::kPlainBranchingRounds) {
    split = linear_.splitAcross(store_.variables.find(gaps[offGridRounds_ % gaps.size()].first), grid_);
  }
  reopen();
  if (split) {
    store_.variables.markRelevant(encoder_.enforce(*split));
    split->negate();
    encoder_.enforce(std::move(*split));
  }
  for (const auto& [variable, below] : gaps) excludeBetweenTruthValues(variable, below);
  return true;
}

}  // namespace ht::search
