#include "logics/basic/basic_logic.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "formula/condition.hpp"
#include "formula/probability.hpp"
#include "logics/inner_session.hpp"
#include "support/tuning.hpp"

namespace ht {

/// Asks for one part first, then for any number, and then for fewer than that answer took.
///
/// A probability is a number as well as a value of the t-norm. Stretching [0, 1] turns a continuous t-norm into
/// another, so it is enough that the numbers are in the same order as the values. But a model can be named only if they
/// are equal.
class BasicLogic::FewParts final : public Engine {
 public:
  FewParts(BasicLogic& logic, const Settings& settings, Session::EngineMaker inner)
      : logic_(logic), graph_(logic.graph_), onePart_(graph_, settings, inner), anyParts_(graph_, settings, inner) {}

  void add(NodeId condition) override {
    onePart_.add(condition);
    anyParts_.add(condition);
  }

  Outcome solve(const Query& query, Budget& budget) override {
    for (; known_ < variables().size(); ++known_) introduce(variables()[known_]);
    Outcome outcome = Oracle(onePart_, budget).attempt({query.assumptions, std::nullopt, query.tickLimit});
    if (outcome.verdict == Verdict::Sat) return withValues(std::move(outcome), 1, budget);
    outcome = anyParts_.solve({query.assumptions, std::nullopt, query.tickLimit}, budget);
    if (outcome.verdict != Verdict::Sat) return outcome;

    const int64_t taken = spreadParts(outcome.model, budget);
    for (int64_t parts = 2; parts <= tuning::kMostPartsTried && (parts < taken || !terms_.empty()); ++parts) {
      std::vector<NodeId> assumed(query.assumptions.begin(), query.assumptions.end());
      for (const Positions::Variable& variable : variables()) assumed.push_back(liesInEvenSum(variable, parts));
      Outcome fewer = Oracle(anyParts_, budget).attempt({assumed, std::nullopt});
      if (fewer.verdict == Verdict::Sat) return withValues(std::move(fewer), parts, budget);
    }
    if (terms_.empty()) return withValues(std::move(outcome), taken, budget);
    return Outcome::unknown("some continuous t-norm has a model, but none was found that an ordinal sum can name");
  }

  void report(Statistics& statistics) const override {
    reportInner(onePart_, statistics);
    reportInner(anyParts_, statistics);
  }

 private:
  [[nodiscard]] const std::vector<Positions::Variable>& variables() const { return logic_.positions_.variables(); }

  void introduce(const Positions::Variable& variable) {
    onePart_.add(liesInEvenSum(variable, 1));
    if (!isProbability(graph_, variable.source)) return;
    const auto keepOrder = [&](NodeId a, Position ofA, NodeId b, Position ofB) {
      const NodeId asNumbers = compare(graph_, a, Relation::LessEqual, b);
      anyParts_.add(compare(graph_, asNumbers, Relation::Equal, logic_.positions_.atMost(ofA, ofB)));
    };
    keepOrder(variable.source, variable.position, Graph::kZero, {Graph::kZero, Graph::kZero});
    keepOrder(Graph::kOne, {Graph::kOne, Graph::kOne}, variable.source, variable.position);
    for (const Positions::Variable& other : terms_) {
      keepOrder(variable.source, variable.position, other.source, other.position);
      keepOrder(other.source, other.position, variable.source, variable.position);
    }
    terms_.push_back(variable);
  }

  /// Where each part is numbered by its lower border.
  NodeId valueInEvenSum(Position position, int64_t parts) {
    return graph_.linear(0, std::array{Rational(1), Rational(1, parts)}, std::array{position.part, position.place});
  }

  NodeId liesInEvenSum(const Positions::Variable& variable, int64_t parts) {
    std::vector<NodeId> choices;
    for (int64_t index = 0; index < parts; ++index) {
      choices.push_back(compare(graph_, variable.free.part, Relation::Equal, graph_.constant(Rational(index, parts))));
    }
    if (!isProbability(graph_, variable.source)) return anyOf(graph_, choices);
    const NodeId isItsValue =
        compare(graph_, variable.source, Relation::Equal, valueInEvenSum(variable.position, parts));
    return allOf(graph_, std::array{anyOf(graph_, choices), isItsValue});
  }

  /// Moves the parts that the model uses to 0, 1/n, 2/n and so on, and gives n.
  int64_t spreadParts(Valuation& model, Budget& budget) const {
    std::vector<Real> parts;
    Evaluator evaluator(graph_, model, budget);
    for (const Positions::Variable& variable : variables()) parts.push_back(evaluator.value(variable.position.part));
    std::set<Real> used(parts.begin(), parts.end());
    used.insert({0, 1});
    const std::vector<Real> rising(used.begin(), used.end());
    const auto count = static_cast<int64_t>(rising.size() - 1);
    for (size_t index = 0; index < parts.size(); ++index) {
      const int64_t rank = std::ranges::lower_bound(rising, parts[index]) - rising.begin();
      model[graph_.variableId(variables()[index].free.part)] = Rational(rank, count);
    }
    return count;
  }

  Outcome withValues(Outcome outcome, int64_t parts, Budget& budget) {
    Evaluator evaluator(graph_, outcome.model, budget);
    for (const Positions::Variable& variable : variables()) {
      outcome.model[graph_.variableId(variable.source)] = evaluator.value(valueInEvenSum(variable.position, parts));
    }
    outcome.model[graph_.variableId(logic_.partLength_)] = Rational(1, parts);
    return outcome;
  }

  BasicLogic& logic_;
  Graph& graph_;
  Session onePart_;
  Session anyParts_;
  /// How many of the variables the sessions know, and the terms P(…) among them.
  size_t known_ = 0;
  std::vector<Positions::Variable> terms_;
};

NodeId BasicLogic::translate(NodeId condition) { return translations_[condition] = positions_.translate(condition); }

std::unique_ptr<Engine> BasicLogic::makeEngine(const Settings& settings, Session::EngineMaker inner) {
  return std::make_unique<FewParts>(*this, settings, std::move(inner));
}

OrdinalSum BasicLogic::sumOf(const Valuation& model, Budget& budget) {
  const Real& length = model[graph_.variableId(partLength_)];
  if (length.sign() == 0) throw Stopped::internalError("a model has no t-norm");
  const OrdinalSum sum = evenSum(std::vector(length.rational().smallDenominator(), Logic::Lukasiewicz));
  std::unordered_map<NodeId, NodeId> images;
  Evaluator evaluator(graph_, model, budget);
  for (const auto& [condition, translation] : translations_) {
    if (evaluator.holds(readInSum(graph_, condition, sum, images)) != evaluator.holds(translation)) {
      throw Stopped::internalError("a model failed the exact check in its t-norm");
    }
  }
  return sum;
}

// Stretching [0, 1] moves a value between 0 and 1 to any other. So an extreme is 0 or 1.
Extreme BasicLogic::optimize(Session& session, Objective objective, std::span<const NodeId> assumptions,
                             Budget& budget) {
  const bool greatest = objective.direction == Direction::Maximize;
  const NodeId best = greatest ? Graph::kOne : Graph::kZero;
  const NodeId worst = greatest ? Graph::kZero : Graph::kOne;
  const std::array demands{compare(graph_, objective.formula, Relation::Equal, best),
                           compare(graph_, objective.formula, Relation::NotEqual, worst), Graph::kOne};
  Oracle oracle(session, budget);
  Extreme extreme;
  extreme.verdict = Verdict::Unsat;
  for (size_t rank = 0; rank < demands.size() && !extreme.witness; ++rank) {
    std::vector<NodeId> assumed(assumptions.begin(), assumptions.end());
    assumed.push_back(translate(demands[rank]));
    Outcome outcome = oracle.decide(assumed);
    if (outcome.verdict == Verdict::Unsat) continue;
    extreme.verdict = Verdict::Sat;
    extreme.value = graph_.value(rank < 2 ? best : worst);
    extreme.attained = rank != 1;
    extreme.witness = std::move(outcome.model);
  }
  extreme.exact = oracle.exact();
  return extreme;
}

Valuation BasicLogic::withMoreParts(Valuation model, int64_t more) const {
  Real& length = model[graph_.variableId(partLength_)];
  const int64_t parts = length.rational().smallDenominator();
  length = Rational(1, parts + more);
  for (const Positions::Variable& variable : positions_.variables()) {
    Real& value = model[graph_.variableId(variable.source)];
    if (value != 1) value = value * Rational(parts, parts + more);
  }
  return model;
}

// First come solutions that differ in which variables are 0 and which are 1. If any of them has a value between, there
// are as many more as one likes.
ModelSet BasicLogic::findModels(Session& session, size_t count, std::span<const NodeId> variables, Budget& budget) {
  std::vector<NodeId> tests;
  for (const NodeId variable : variables) {
    tests.push_back(translate(negate(graph_, variable)));
    tests.push_back(translate(isTrue(graph_, variable)));
  }
  const SessionScope scope(session);
  Oracle oracle(session, budget);
  ModelSet found;
  std::optional<Valuation> graded;
  while (found.models.size() < count) {
    Outcome outcome = oracle.decide({});
    if (outcome.verdict == Verdict::Unsat) break;
    std::vector<NodeId> alike;
    Evaluator evaluator(graph_, outcome.model, budget);
    for (const NodeId test : tests) alike.push_back(evaluator.holds(test) ? test : negate(graph_, test));
    session.add(negate(graph_, allOf(graph_, alike)));
    const auto isGraded = [&](NodeId node) { return evaluator.value(node) > 0 && evaluator.value(node) < 1; };
    if (std::ranges::any_of(variables, isGraded)) graded = outcome.model;
    found.models.push_back(std::move(outcome.model));
  }
  found.complete = found.models.size() < count && !graded;
  for (int64_t more = 1; graded && found.models.size() < count; ++more) {
    budget.poll();
    found.models.push_back(withMoreParts(*graded, more));
  }
  found.verdict = found.models.empty() ? Verdict::Unsat : Verdict::Sat;
  found.exact = oracle.exact();
  found.separation = 1;
  for (size_t one = 0; one < found.models.size(); ++one, budget.poll()) {
    for (size_t other = 0; other < one; ++other) {
      Rational distance;
      for (const NodeId variable : variables) {
        const VariableId id = graph_.variableId(variable);
        distance = std::max(distance, (found.models[one][id] - found.models[other][id]).rational().abs());
      }
      found.separation = std::min(found.separation, distance);
    }
  }
  return found;
}

}  // namespace ht
