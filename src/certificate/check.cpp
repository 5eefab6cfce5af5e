// The claims of a certificate, each of which comes down to a model, a refutation, or both.
#include "certificate/check.hpp"

#include <algorithm>

#include "certificate/format.hpp"
#include "certificate/refutation.hpp"
#include "formats/write.hpp"
#include "formula/condition.hpp"
#include "formula/evaluate.hpp"
#include "formula/quantity.hpp"
#include "formula/soft_constraint.hpp"

namespace ht {
namespace certificate {
namespace {

class Checker {
 public:
  Checker(Graph& graph, const Problem& problem, std::optional<NodeId> goal, Reader& reader, Budget& budget)
      : graph_(graph), problem_(problem), askedGoal_(goal), reader_(reader), budget_(budget) {}

  std::vector<std::string> checkAll() {
    const std::string heading(reader_.nextLine());
    require(reader_.lineHasMore() && heading + ' ' + std::string(reader_.word()) == kHeading, "this is no certificate");
    const std::string_view version = reader_.word();
    require(version == "1" || version == std::to_string(kVersion), "this version of the format is not known");
    std::vector<std::string> claims;
    for (std::string_view keyword = reader_.nextLine(); keyword != "end"; keyword = reader_.nextLine()) {
      require(keyword == "claim", "a claim is expected");
      claims.push_back(checkClaim(reader_.word()));
    }
    require(!claims.empty(), "the certificate claims nothing");
    require(!reader_.lineHasMore() && !reader_.textHasMore(), "there is text after the end");
    return claims;
  }

 private:
  static constexpr size_t kLongestDescription = 200;
  static constexpr const char* kNotCertifiedAsBest = " (that they come arbitrarily close is not certified)";

  std::string checkClaim(std::string_view kind) {
    keepsStatements_ = true;
    if (kind == "valid" || kind == "invalid") return checkGoal(kind == "valid");
    require(!askedGoal_, "the claim is not about a goal");
    if (kind == "minimum" || kind == "maximum") return checkEnd(kind == "maximum");
    if (kind == "dropping" || kind == "widening") return checkCost(kind == "widening");
    if (kind == "satisfiable") {
      readSolution();
      return "the statements have a solution";
    }
    require(kind == "unsatisfiable", "there is no such claim");
    refute(Graph::kOne);
    return "the statements have no solution";
  }

  std::string checkGoal(bool valid) {
    const bool stated = reader_.skip("goals");
    const std::vector<NodeId> goals = problem_.conditions(Role::Goal);
    require(!stated || !goals.empty(), "the problem has no goal");
    const NodeId goal = stated ? allOf(graph_, goals) : reader_.node();
    require(graph_.isCondition(goal), "the goal is no condition");
    require(!askedGoal_ || goal == *askedGoal_, "the claim is about another goal");
    if (valid) {
      refute(negate(graph_, goal));
    } else {
      const Valuation solution = readSolution();
      require(!Evaluator(graph_, solution, budget_).holds(goal), "the goal holds in this model");
    }
    return (valid ? "every solution satisfies " : "a solution does not satisfy ") +
           describeCondition(graph_, problem_.logic, goal, kLongestDescription);
  }

  std::string checkEnd(bool greatest) {
    const NodeId formula = reader_.node();
    const auto stated = reader_.number<Real>();
    const bool attained = checkExtreme(formula, fromUnits(graph_, formula, stated), greatest);
    const auto defined = std::ranges::find(problem_.definitions, formula, &std::pair<std::string, NodeId>::second);
    const std::string name = defined != problem_.definitions.end()
                                 ? defined->first
                                 : describeFormula(graph_, problem_.logic, formula, kLongestDescription);
    if (attained) return (greatest ? "the maximum of " : "the minimum of ") + name + " is " + stated.toString();
    return "there are solutions, and in each " + name + (greatest ? " is below " : " is above ") + stated.toString() +
           kNotCertifiedAsBest;
  }

  std::string checkCost(bool widening) {
    keepsStatements_ = !problem_.conditions(Role::Soft).empty();
    std::vector<SoftConstraint> softs;
    for (const Statement& statement : problem_.statements) {
      if (statement.role == (keepsStatements_ ? Role::Soft : Role::Hard))
        softs.push_back({statement.condition, keepsStatements_ ? statement.weight : 1});
    }
    const auto [formula, scale] = repairCost(graph_, softs, widening, budget_);
    const auto stated = reader_.number<Real>();
    const std::string repair = widening ? "widening bounds" : "dropping statements";
    if (checkExtreme(formula, (stated / scale).simplified(), false))
      return "the least cost of " + repair + " is " + stated.toString();
    return repair + " can give a solution, and always costs more than " + stated.toString() + kNotCertifiedAsBest;
  }

  /// Gives whether the value is claimed to be attained.
  bool checkExtreme(NodeId formula, const Real& value, bool greatest) {
    const bool attained = reader_.skip("attained");
    require(attained || reader_.skip("excluded"), "'attained' or 'excluded' is expected");
    const std::optional<NodeId> ruledOut = beyond(graph_, formula, value, greatest, attained);
    require(ruledOut.has_value(), "the value is no root of a rational in [0, 1]");
    const Valuation solution = readSolution();
    require(!attained || Real::compare(Evaluator(graph_, solution, budget_).value(formula), value, budget_) == 0,
            "the model does not attain the value");
    refute(*ruledOut);
    return attained;
  }

  Valuation readSolution() {
    require(reader_.nextLine() == "model", "a model is expected");
    Valuation valuation;
    for (int64_t left = wholeNumber(reader_.word(), 0, INT32_MAX); left > 0; --left) {
      require(reader_.nextLine() == "value", "a value is expected");
      const NodeId variable = reader_.variableByName();
      valuation.resize(graph_.variableCount());
      valuation[graph_.variableId(variable)] = fromUnits(graph_, variable, reader_.number<Real>());
    }
    require(isAdmissible(graph_, valuation), "a value of the model is no truth value");
    Evaluator evaluator(graph_, valuation, budget_);
    for (size_t index = 0; index < problem_.statements.size(); ++index) {
      const Statement& statement = problem_.statements[index];
      if (!keepsStatements_ || statement.role != Role::Hard || evaluator.holds(statement.condition)) continue;
      throw Rejection(statement.line != 0 ? "the model breaks the statement on line " + std::to_string(statement.line)
                                          : "the model breaks statement " + std::to_string(index + 1));
    }
    return valuation;
  }

  /// The hard statements cannot hold together with `ruledOut`.
  void refute(NodeId ruledOut) {
    std::vector<NodeId> premises = keepsStatements_ ? problem_.conditions(Role::Hard) : std::vector<NodeId>();
    premises.push_back(ruledOut);
    checkRefutation(graph_, premises, reader_, budget_);
  }

  Graph& graph_;
  const Problem& problem_;
  std::optional<NodeId> askedGoal_;
  Reader& reader_;
  Budget& budget_;
  /// False within a claim about a repair that may give up the hard statements.
  bool keepsStatements_ = true;
};

}  // namespace
}  // namespace certificate

CheckReport checkCertificate(Graph graph, const Problem& problem, std::string_view text, std::optional<NodeId> goal,
                             Budget& budget) {
  // Such a number would name whichever node the certificate defines there.
  if (goal && *goal >= graph.size()) throw Stopped::internalError("the goal is not in the checker's graph");
  certificate::Reader reader(graph, text, budget);
  try {
    return {true, certificate::Checker(graph, problem, goal, reader, budget).checkAll(), 0, {}};
  } catch (const certificate::Rejection& rejection) {
    return {false, {}, reader.line(), rejection.what()};
  }
}

}  // namespace ht
