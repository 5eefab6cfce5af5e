#include "presolve/planted_problem.hpp"

#include <array>
#include <string>
#include <utility>

#include "formula/condition.hpp"
#include "formula/logic.hpp"

namespace ht::testing {

PlantedProblem::PlantedProblem(uint64_t seed, Arithmetic arithmetic, uint64_t truthSteps)
    : random_(seed), arithmetic_(arithmetic) {
  graph.setTruthSteps(truthSteps);
  // Leaving connectives out makes the others meet each other more often.
  const double share = 0.2 + 0.8 * random_.fraction();
  while (ops_.empty()) {
    for (int code = static_cast<int>(Op::Complement); code < kOpCount; ++code) {
      const auto op = static_cast<Op>(code);
      if ((connective(op).arithmetic | arithmetic) == arithmetic && random_.chance(share)) ops_.push_back(op);
    }
  }
  for (uint32_t count = 2 + random_.below(3); count > 0; --count) {
    newVariable(random_.chance(0.15), 0);
    planted.back() = valueFor(graph.variableCount() - 1);
  }
}

Rational PlantedProblem::number(bool mayBeFine) {
  const uint32_t steps = mayBeFine && random_.chance(0.25) ? 60 : 4;
  return {random_.below(steps + 1), steps};
}

Rational PlantedProblem::valueFor(VariableId id) {
  const auto steps = static_cast<uint32_t>(graph.truthSteps());
  return steps == 0 || graph.isHidden(id) ? number(true) : Rational(random_.below(steps + 1), steps);
}

NodeId PlantedProblem::newVariable(bool hidden, const Rational& value) {
  planted.emplace_back(value);
  return hidden ? graph.hiddenVariable() : graph.variable("x" + std::to_string(planted.size()));
}

NodeId PlantedProblem::leaf() {
  if (random_.chance(0.2)) return graph.constant(number(true));
  if (!made_.empty() && random_.chance(0.15)) return made_[random_.below(static_cast<uint32_t>(made_.size()))];
  return graph.variableNode(random_.below(graph.variableCount()));
}

NodeId PlantedProblem::connect(Op op, const std::vector<NodeId>& parts) {
  if (connective(op).repeated) return graph.repeat(op, parts[0], 1 + random_.below(3));
  if (op != Op::Linear) return graph.make(op, parts);
  std::vector<Rational> weights(parts.size());
  for (Rational& weight : weights) weight = Rational(int64_t{random_.below(7)} - 3, 1 << random_.below(3));
  return graph.linear(2 * number(false) - Rational(1, 2), weights, parts);
}

NodeId PlantedProblem::formula(int depth) {
  std::vector<NodeId> layer{leaf()};
  for (int level = 0; level < depth; ++level) {
    std::vector<NodeId> next;
    for (int width = level + 1 == depth ? 1 : 2; width > 0; --width) {
      const Op op = ops_[random_.below(static_cast<uint32_t>(ops_.size()))];
      const int fixed = connective(op).operandCount;
      const uint32_t most = random_.chance(0.05) ? 12 : 3;
      std::vector<NodeId> parts(fixed == Connective::kAnyCount ? 1 + random_.below(most) : fixed);
      for (NodeId& part : parts) {
        part = random_.chance(0.5) ? layer[random_.below(static_cast<uint32_t>(layer.size()))] : leaf();
      }
      next.push_back(made_.emplace_back(connect(op, parts)));
    }
    layer = std::move(next);
  }
  return layer[0];
}

NodeId PlantedProblem::affineFormula() {
  constexpr std::array kSumOps{Op::Linear, Op::Linear, Op::LukOr, Op::LukAnd, Op::LukMultiple};
  const Op op = kSumOps[random_.below(kSumOps.size())];
  std::vector<NodeId> parts(op == Op::LukMultiple ? 1 : 1 + random_.below(3));
  for (NodeId& part : parts) part = leaf();
  const NodeId node = made_.emplace_back(connect(op, parts));
  return random_.chance(0.3) ? graph.make(Op::Complement, {node}) : node;
}

NodeId PlantedProblem::plantedValue(NodeId node) {
  Budget budget;
  return graph.constant(Evaluator(graph, planted, budget).value(node).rational());
}

NodeId PlantedProblem::bound() {
  const NodeId subject = formula(static_cast<int>(random_.below(4)));
  const NodeId other = random_.chance(0.4) ? plantedValue(subject) : leaf();
  const NodeId condition = compare(graph, subject, static_cast<Relation>(random_.below(6)), other);
  return plantedValue(condition) == Graph::kOne || random_.chance(0.05) ? condition : negate(graph, condition);
}

NodeId PlantedProblem::equality(NodeId a, NodeId b) {
  const bool hasSums = (arithmetic_ & kSums) != 0;
  const uint32_t form = random_.below(5);
  if (form == 0) return isTrue(graph, equivalence(graph, Logic::Godel, a, b));
  if (form == 1 && hasSums) return isTrue(graph, equivalence(graph, Logic::Lukasiewicz, a, b));
  if (form == 2 && (arithmetic_ & kProducts) != 0) return isTrue(graph, equivalence(graph, Logic::Product, a, b));
  if (form != 3 || !hasSums) return compare(graph, a, Relation::Equal, b);
  const NodeId notB = graph.make(Op::Complement, {b});
  return graph.make(
      Op::Min, {isTrue(graph, graph.make(Op::LukOr, {a, notB})), negate(graph, graph.make(Op::LukAnd, {notB, a}))});
}

NodeId PlantedProblem::statement() {
  const uint32_t kind = random_.below(6);
  if (kind < 2) return bound();
  const bool isAffine = (arithmetic_ & kSums) != 0 && random_.chance(0.7);
  const auto side = [&] { return isAffine ? affineFormula() : formula(static_cast<int>(random_.below(3))); };
  const NodeId subject = side();
  const NodeId value = plantedValue(subject);
  if (kind == 2) return equality(subject, value);
  if (kind == 3) {
    const bool isOffGrid = !(graph.value(value) * static_cast<int64_t>(graph.truthSteps())).isInteger();
    return equality(newVariable(isOffGrid, graph.value(value)), subject);
  }
  NodeId other = side();
  for (int tries = 0; tries < 20 && (other == subject || plantedValue(other) != value); ++tries) other = side();
  return plantedValue(other) == value || random_.chance(0.2) ? equality(subject, other) : Graph::kOne;
}

std::vector<NodeId> PlantedProblem::statements() {
  std::vector<NodeId> conditions(1 + random_.below(6));
  for (NodeId& condition : conditions) condition = statement();
  for (uint32_t index = 1; index < conditions.size(); ++index) {
    std::swap(conditions[index], conditions[random_.below(index + 1)]);
  }
  return conditions;
}

Valuation PlantedProblem::nearbyValuation() {
  Valuation valuation = planted;
  const double share = random_.fraction();
  for (VariableId id = 0; id < valuation.size(); ++id) {
    if (random_.chance(share)) valuation[id] = valueFor(id);
  }
  return valuation;
}

}  // namespace ht::testing
