#include "logics/basic/basic_logic.hpp"

#include <algorithm>
#include <array>

#include "formula/condition.hpp"
#include "queries/oracle.hpp"

namespace ht {

NodeId BasicLogic::translate(NodeId condition) {
  const NodeId translation = translations_.positions.translate(condition);
  translations_.translationOf.emplace(condition, translation);
  translations_.sourceOf.emplace(translation, condition);
  return translation;
}

OrdinalSum BasicLogic::sumOf(const Valuation& model, Budget& budget) {
  const Real& length = model[graph_.variableId(translations_.partLength)];
  if (length.sign() == 0) throw Stopped::internalError("a model has no t-norm");
  OrdinalSum sum = lukasiewiczParts(length.rational().smallDenominator());
  std::unordered_map<NodeId, NodeId> images;
  Evaluator evaluator(graph_, model, budget);
  for (const auto& [condition, translation] : translations_.translationOf) {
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
  Real& length = model[graph_.variableId(translations_.partLength)];
  const int64_t parts = length.rational().smallDenominator();
  length = Rational(1, parts + more);
  for (const Positions::Variable& variable : translations_.positions.variables()) {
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
