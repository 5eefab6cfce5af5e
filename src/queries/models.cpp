// Each new solution must be a set distance from all earlier ones in some variable, and the distance shrinks only when
// no such solution is left. That alone would let solutions agree in all other variables, so every variable is also
// pulled to the side it has been on least, as far as the conditions allow. All of it is bounds on single variables,
// which add no arithmetic to the problem.
#include "queries/models.hpp"

#include <algorithm>

#include "queries/oracle.hpp"
#include "queries/threshold.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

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
    for (uint64_t fruitless = 0; !found_.complete && found_.models.size() < count;) {
      const size_t before = found_.models.size();
      gatherAtDistance(count);
      if (found_.models.size() == count) break;
      fruitless = found_.models.size() == before ? fruitless + 1 : 0;
      if (fruitless == 0 || refusals_ > 0 || (fruitless == 1 && found_.models.size() == 1))
        found_.complete = !hasAnother();
      // Ever larger steps reach a solution set of any smallness soon.
      constexpr uint64_t kPlainHalvings = 8;
      distance_ /= Rational(2).pow(fruitless < kPlainHalvings ? 1 : fruitless);
    }
    found_.verdict = first.verdict;
  }

 private:
  /// A wish that a variable be above or below one half: at first by a quarter, and then at all.
  struct Pull {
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
    constexpr int kMostRefusals = 8;
    Outcome outcome = oracle_.attempt({assumptions, std::nullopt});
    if (outcome.verdict == Verdict::Unknown && ++refusals_ == kMostRefusals) throw outcome.asStopped();
    return outcome;
  }

  void gatherAtDistance(size_t count) {
    const SessionScope scope(oracle_.session());
    for (const Valuation& model : found_.models) oracle_.session().add(awayFrom(model, distance_));
    while (found_.models.size() < count) {
      std::optional<Valuation> model = solvePulled();
      if (!model) return;
      accept(std::move(*model));
      oracle_.session().add(awayFrom(found_.models.back(), distance_));
    }
  }

  void addWaysOut(std::vector<NodeId>& ways, NodeId variable, const Real& value, const Rational& distance) {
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
      addWaysOut(ways, variable, valueIn(model, variable), distance);
    }
    return anyOf(graph_, ways);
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
        if (const std::optional<NodeId> differs = compareWithValue(graph_, variable, Relation::NotEqual, value)) {
          ways.push_back(*differs);
        } else {
          precise = false;
          addWaysOut(ways, variable, value, Rational(1, 2).pow(kResolutionBits));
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

  NodeId conditionOfPull(const Pull& pull) {
    const Rational bound = pull.weakened ? Rational(1, 2) : Rational(pull.upward ? 3 : 1, 4);
    return compare(graph_, pull.variable, pull.upward ? Relation::GreaterEqual : Relation::LessEqual,
                   graph_.constant(bound));
  }

  std::optional<Valuation> solvePulled() {
    constexpr int kCarefulRounds = 8;
    std::vector<Pull> pulls;
    for (size_t index = 0; index < variables_.size(); ++index) {
      const double mean = totals_[index] / static_cast<double>(found_.models.size());
      pulls.push_back({variables_[index], !random_.chance(mean)});
    }
    for (int round = 0; !pulls.empty(); ++round) {
      std::vector<NodeId> assumptions;
      for (const Pull& pull : pulls) assumptions.push_back(conditionOfPull(pull));
      Outcome outcome = oracle_.attempt({assumptions, std::nullopt});
      if (outcome.verdict == Verdict::Sat) return std::move(outcome.model);
      if (outcome.verdict == Verdict::Unknown) break;
      const std::vector<size_t> failed = blamed(outcome, assumptions);
      if (failed.empty()) return std::nullopt;
      for (const size_t index : failed) {
        if (std::exchange(pulls[index].weakened, true)) pulls[index].variable = kNoNode;
      }
      std::erase_if(pulls, [&](const Pull& pull) {
        return pull.variable == kNoNode || (round >= kCarefulRounds && random_.below(3) == 0);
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
