// Diverse solutions by blocking constraints.
//
// Each new solution must be a set distance from every earlier one in some variable. The distance shrinks only when no
// such solution is left. That alone would let solutions agree in all other variables, so the search also assumes that
// each variable lies in the half of [0, 1] where it has been least often, and drops the assumptions that clash.
// All of these are bounds on single variables, so they add no arithmetic to the problem.
#include "queries/models.hpp"

#include <algorithm>

#include "formula/logic.hpp"
#include "number/real_polynomial.hpp"
#include "queries/oracle.hpp"
#include "queries/threshold.hpp"
#include "support/random.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

/// The variable is not this root: it lies outside the root's interval, or the polynomial is not zero at it.
NodeId differsFromRoot(Graph& graph, NodeId variable, const Coordinate& root) {
  if (root.isRational()) return compare(graph, variable, Relation::NotEqual, graph.constant(root.low));
  // The polynomial is scaled and shifted so that its values are truth values, with 1/2 for zero.
  const Rational half(1, 2);
  Rational length;
  for (const Multivariate::Entry& entry : root.polynomial.entries()) length += entry.coefficient.abs();
  std::vector<Rational> weights;
  std::vector<NodeId> powers;
  for (const Multivariate::Entry& entry : root.polynomial.entries()) {
    weights.push_back(half * entry.coefficient / length);
    powers.push_back(power(graph, Logic::Product, variable, entry.exponent(0)));
  }
  const NodeId shifted = graph.linear(half, weights, powers);
  const std::vector<NodeId> ways{
      compare(graph, variable, Relation::Less, graph.constant(std::max<Rational>(root.low, 0))),
      compare(graph, variable, Relation::Greater, graph.constant(std::min<Rational>(root.high, 1))),
      compare(graph, shifted, Relation::NotEqual, graph.constant(half))};
  return anyOf(graph, ways);
}

class ModelSpreader {
 public:
  ModelSpreader(Oracle& oracle, std::span<const NodeId> variables, ModelSet& found)
      : oracle_(oracle),
        graph_(oracle.graph()),
        variables_(variables),
        found_(found),
        random_(oracle.session().settings().seed),
        totals_(variables.size()) {}

  void run(size_t count) {
    Outcome first = oracle_.decide({});
    if (first.verdict == Verdict::Sat && count > 0) accept(std::move(first.model));
    found_.complete = first.verdict == Verdict::Unsat;
    found_.separation = 1;
    for (uint64_t idleRounds = 0; !found_.complete && found_.models.size() < count;) {
      const size_t before = found_.models.size();
      gatherAtDistance(count);
      if (found_.models.size() == count) break;
      idleRounds = found_.models.size() == before ? idleRounds + 1 : 0;
      if (idleRounds == 0 || refusals_ > 0 || (idleRounds == 1 && found_.models.size() == 1))
        found_.complete = !hasAnother();
      // After some halvings in vain the distance shrinks faster, so that even a tiny set of solutions is reached soon.
      distance_ /= Rational(2).pow(idleRounds < tuning::kPlainHalvings ? 1 : idleRounds);
    }
    found_.verdict = first.verdict;
  }

 private:
  /// An assumption that a variable is at least 3/4 or at most 1/4. Once weakened, the bound is 1/2.
  struct Hint {
    NodeId variable;
    bool upward;
    bool weakened = false;
  };

  [[nodiscard]] Real valueIn(const Valuation& model, NodeId variable) const {
    const VariableId id = graph_.variableId(variable);
    return id < model.size() ? model[id] : Real();
  }

  void accept(Valuation model) {
    for (size_t index = 0; index < variables_.size(); ++index) {
      totals_[index] += valueIn(model, variables_[index]).toDouble();
    }
    found_.models.push_back(std::move(model));
    found_.separation = distance_;
    refusals_ = 0;
  }

  /// An engine that gives up at one distance may still find a solution at a smaller one.
  Outcome askLeniently(std::span<const NodeId> assumptions) {
    Outcome outcome = oracle_.attempt({assumptions, std::nullopt});
    if (outcome.verdict == Verdict::Unknown && ++refusals_ == tuning::kMostRefusals) throw outcome.asStopped();
    return outcome;
  }

  void gatherAtDistance(size_t count) {
    const SessionScope scope(oracle_.session());
    for (const Valuation& model : found_.models) oracle_.session().add(awayFrom(model, distance_));
    while (found_.models.size() < count) {
      std::optional<Valuation> model = solveWithHints();
      if (!model) return;
      accept(std::move(*model));
      oracle_.session().add(awayFrom(found_.models.back(), distance_));
    }
  }

  void addBoundsAwayFrom(std::vector<NodeId>& ways, NodeId variable, const Real& value, const Rational& distance) {
    constexpr uint32_t kSpareBits = 8;
    const auto [low, high] = value.isRational() ? std::pair(value.rational(), value.rational())
                                                : value.enclose(static_cast<uint32_t>(distance.bitSize()) + kSpareBits);
    if (low >= distance)
      ways.push_back(compare(graph_, variable, Relation::LessEqual, graph_.constant(low - distance)));
    if (high + distance <= 1) {
      ways.push_back(compare(graph_, variable, Relation::GreaterEqual, graph_.constant(high + distance)));
    }
  }

  NodeId awayFrom(const Valuation& model, const Rational& distance) {
    std::vector<NodeId> ways;
    for (const NodeId variable : variables_) {
      oracle_.budget().pollSometimes();
      addBoundsAwayFrom(ways, variable, valueIn(model, variable), distance);
    }
    return anyOf(graph_, ways);
  }

  /// Nothing where no condition of workable size says so.
  std::optional<NodeId> differsFrom(NodeId variable, const Real& value) {
    std::optional<NodeId> differs = compareWithValue(graph_, variable, Relation::NotEqual, value);
    if (differs || oracle_.session().hasOwnEngine()) return differs;
    if (const Real complement = 1 - value; complement.log2()) {
      return compareWithValue(graph_, graph_.make(Op::Complement, {variable}), Relation::NotEqual, complement);
    }
    try {
      Effort effort(oracle_.budget(), tuning::kModelPolynomialTicks);
      return differsFromRoot(graph_, variable, asRootOfPolynomial(value, effort));
    } catch (const Stopped& stop) {
      if (stop.reason() != StopReason::GaveUp) throw;
      return std::nullopt;
    }
  }

  /// False when no solution differs from all that were found, however little.
  bool hasAnother() {
    constexpr uint64_t kResolutionBits = 64;
    bool precise = true;
    std::vector<NodeId> assumptions;
    for (const Valuation& model : found_.models) {
      std::vector<NodeId> ways;
      for (const NodeId variable : variables_) {
        oracle_.budget().pollSometimes();
        const Real value = valueIn(model, variable);
        if (const std::optional<NodeId> differs = differsFrom(variable, value)) {
          ways.push_back(*differs);
        } else {
          precise = false;
          addBoundsAwayFrom(ways, variable, value, Rational(1, 2).pow(kResolutionBits));
        }
      }
      assumptions.push_back(anyOf(graph_, ways));
    }
    const Outcome outcome = askLeniently(assumptions);
    if (outcome.verdict == Verdict::Unsat && !precise) throw Stopped("any other solution is within 2^-63 of these");
    if (outcome.verdict == Verdict::Sat && !outcome.exact) {
      Evaluator evaluator(graph_, outcome.model, oracle_.budget());
      if (!evaluator.holds(allOf(graph_, assumptions))) throw Stopped("the engine cannot tell more solutions apart");
    }
    return outcome.verdict != Verdict::Unsat;
  }

  NodeId conditionOfHint(const Hint& hint) {
    const Rational bound = hint.weakened ? Rational(1, 2) : Rational(hint.upward ? 3 : 1, 4);
    return compare(graph_, hint.variable, hint.upward ? Relation::GreaterEqual : Relation::LessEqual,
                   graph_.constant(bound));
  }

  std::optional<Valuation> solveWithHints() {
    std::vector<Hint> hints;
    for (size_t index = 0; index < variables_.size(); ++index) {
      const double mean = totals_[index] / static_cast<double>(found_.models.size());
      hints.push_back({variables_[index], !random_.chance(mean)});
    }
    for (int round = 0; !hints.empty(); ++round) {
      std::vector<NodeId> assumptions;
      for (const Hint& hint : hints) assumptions.push_back(conditionOfHint(hint));
      Outcome outcome = oracle_.attempt({assumptions, std::nullopt});
      if (outcome.verdict == Verdict::Sat) return std::move(outcome.model);
      if (outcome.verdict == Verdict::Unknown) break;
      const std::vector<size_t> failed = blamed(outcome, assumptions);
      if (failed.empty()) return std::nullopt;
      for (const size_t index : failed) {
        if (std::exchange(hints[index].weakened, true)) hints[index].variable = kNoNode;
      }
      std::erase_if(hints, [&](const Hint& hint) {
        return hint.variable == kNoNode || (round >= tuning::kCarefulRounds && random_.below(3) == 0);
      });
    }
    Outcome outcome = askLeniently({});
    if (outcome.verdict != Verdict::Sat) return std::nullopt;
    return std::move(outcome.model);
  }

  Oracle& oracle_;
  Graph& graph_;
  std::span<const NodeId> variables_;
  ModelSet& found_;
  Random random_;
  Rational distance_ = 1;
  /// How often the engine has given up since the last solution.
  int refusals_ = 0;
  /// The sum of each variable's values so far.
  std::vector<double> totals_;
};

}  // namespace

std::vector<NodeId> namedVariables(const Graph& graph) {
  std::vector<NodeId> variables;
  for (VariableId id = 0; id < graph.variableCount(); ++id) {
    if (!graph.isHidden(id)) variables.push_back(graph.variableNode(id));
  }
  return variables;
}

ModelSet findModels(Session& session, size_t count, std::span<const NodeId> variables, Budget& budget) {
  Oracle oracle(session, budget);
  ModelSet found;
  try {
    ModelSpreader(oracle, variables, found).run(count);
  } catch (const Stopped& stop) {
    found.reason = stop.what();
  }
  found.exact = oracle.exact();
  return found;
}

}  // namespace ht
