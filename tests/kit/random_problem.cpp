#include "kit/random_problem.hpp"

#include <algorithm>
#include <string>

#include "formula/condition.hpp"

// Draws are made in separate statements or braced lists, as compilers evaluate a call's arguments in different orders.
namespace ht::testing {
namespace {

/// How often the family draws the connective.
uint32_t weightIn(Family family, Op op) {
  const bool sums = family != Family::Godel && family != Family::Product;
  const bool products = family == Family::Product || family == Family::Mixed;
  const bool jumps = family != Family::Lukasiewicz;
  switch (op) {
    case Op::Constant:
    case Op::Variable: return 0;
    case Op::Complement:
    case Op::LukAnd:
    case Op::LukOr:
    case Op::LukImplies: return sums ? 6 : 0;
    case Op::LukPower:
    case Op::LukMultiple:
    case Op::Linear: return sums ? 2 : 0;
    case Op::Min:
    case Op::Max: return 4;
    case Op::GodelImplies: return !jumps ? 0 : products ? 2 : 8;
    case Op::GodelNot: return jumps ? 2 : 0;
    case Op::Delta:
    case Op::AtMost:
    case Op::Below: return jumps ? 1 : 0;
    case Op::ProductAnd:
    case Op::ProductImplies: return products ? 10 : 0;
    case Op::ProductPower: return products ? 3 : 0;
    case Op::ProductOr: return family == Family::Mixed ? 6 : 0;
    case Op::ProductMultiple: return family == Family::Mixed ? 2 : 0;
  }
  return 0;
}

Op drawConnective(Family family, Random& random) {
  constexpr uint32_t kGreatestWeight = 10;
  for (;;) {
    const auto op = static_cast<Op>(random.below(kOpCount));
    if (random.below(kGreatestWeight) < weightIn(family, op)) return op;
  }
}

Rational clampToUnit(const Rational& value) { return std::clamp<Rational>(value, 0, 1); }

}  // namespace

std::string_view nameOf(Family family) {
  constexpr std::array<std::string_view, 5> kNames = {"Lukasiewicz", "Godel", "LukasiewiczGodel", "Product", "Mixed"};
  return kNames.at(static_cast<size_t>(family));
}

RandomProblem::RandomProblem(Graph& graph, Family family, uint64_t seed, const ProblemShape& shape)
    : graph_(graph),
      family_(family),
      shape_(shape),
      random_(seed * kFamilies.size() + static_cast<uint64_t>(family)),
      grid_(pick(std::array{2, 3, 4, 4, 5, 6, 7, 8, 10, 10, 12, 100})),
      awkward_(random_.chance(0.15) && shape.awkwardConstants) {
  if (random_.chance(0.15) && shape.finiteValued && family != Family::Product && family != Family::Mixed) {
    graph_.setTruthSteps(pick(std::array{1, 2, 2, 3, 4, 5, 6, 10}));
  }
  const uint32_t count = upTo(shape.maxVariables);
  for (uint32_t index = 0; index < count; ++index) variables_.push_back(graph_.variable("x" + std::to_string(index)));
  hidden_ = {valuation(), valuation()};
}

uint32_t RandomProblem::upTo(uint32_t most) { return 1 + std::max({random_.below(most), random_.below(most)}); }

Rational RandomProblem::constant() {
  if (awkward_ && random_.chance(0.3)) return awkwardConstant();
  const int64_t steps = random_.chance(0.9) ? grid_ : 2 + random_.below(11);
  return {random_.below(steps + 1), steps};
}

Rational RandomProblem::awkwardConstant() {
  if (random_.chance(0.4)) {
    const int64_t prime = pick(std::array<int64_t, 4>{257, 65537, 2147483647, 2305843009213693951});
    return {static_cast<int64_t>(random_.next() % prime), prime};
  }
  const Rational simple(random_.below(grid_ + 1), grid_);
  const Rational tiny = Rational(1, 10).pow(pick(std::array{6, 9, 12, 17, 20, 40}));
  return clampToUnit(random_.chance(0.5) ? simple + tiny : simple - tiny);
}

Valuation RandomProblem::valuation() {
  const auto steps = static_cast<int64_t>(graph_.truthSteps());
  Valuation values;
  while (values.size() < graph_.variableCount()) {
    if (!values.empty() && random_.chance(0.1)) {
      values.push_back(pick(values));
    } else if (steps != 0) {
      values.emplace_back(Rational(random_.below(steps + 1), steps));
    } else {
      values.emplace_back(random_.chance(0.6) ? constant() : Rational(1 + random_.below(2 * grid_ - 1), 2 * grid_));
    }
  }
  return values;
}

NodeId RandomProblem::leaf() { return random_.chance(0.88) ? pick(variables_) : graph_.constant(constant()); }

NodeId RandomProblem::formula(uint32_t depth) {
  if (depth == 0) return leaf();
  if (!earlier_.empty() && random_.chance(0.15)) return pick(earlier_);
  const NodeId made = apply(drawConnective(family_, random_), depth);
  if (depth <= 2) earlier_.push_back(made);
  return made;
}

NodeId RandomProblem::apply(Op op, uint32_t depth) {
  const Connective kind = connective(op);
  std::vector<NodeId> operands(
      kind.operandCount != Connective::kAnyCount ? kind.operandCount : pick(std::array{2, 2, 2, 2, 2, 2, 3, 3, 1}));
  for (NodeId& operand : operands) operand = formula(random_.chance(0.6) ? depth - 1 : random_.below(depth));
  if (kind.repeated) {
    // High degrees are beyond the oracle.
    const bool linear = kind.arithmetic == kSums;
    return graph_.repeat(op, operands[0], pick(std::array{2, 2, 2, 3, 1, linear ? 5 : 2, linear ? 1000 : 3}));
  }
  if (op != Op::Linear) return graph_.make(op, operands);
  std::vector<Rational> weights(operands.size());
  for (Rational& weight : weights) {
    const Rational size = random_.chance(0.5) ? 1 : constant();
    weight = size * pick(std::array{1, 1, -1, -1, 2, -2, 3});
  }
  const Rational bias = constant();
  return graph_.linear(bias * pick(std::array{0, 1, 1, 2, -1}), weights, operands);
}

// Comparing a formula with a near copy gives laws and near laws, which splitting intervals never settles.
NodeId RandomProblem::variantOf(NodeId original) {
  std::vector<NodeId> operands(graph_.operands(original).begin(), graph_.operands(original).end());
  if (operands.empty() || random_.chance(0.3)) {
    const Op op = drawConnective(family_, random_);
    const int count = connective(op).operandCount;
    if (op == Op::Linear || count == 1) return formula();
    return graph_.make(op, {original, leaf()});
  }
  if (operands.size() > 1 && random_.chance(0.4)) {
    std::reverse(operands.begin(), operands.end());
  } else {
    NodeId& changed = operands[random_.below(operands.size())];
    changed = variantOf(changed);
  }
  return graph_.withOperands(original, operands);
}

Rational RandomProblem::valueOf(NodeId node, const Valuation& at) const {
  Budget unlimited;
  return Evaluator(graph_, at, unlimited).value(node).enclose(64).first;
}

Rational RandomProblem::beside(const Rational& value, int direction) {
  if (random_.chance(0.35) && (awkward_ || value.bitSize() < 24)) return value;
  if (awkward_ && random_.chance(0.2)) return clampToUnit(value + Rational(direction, 1'000'000'000'000));
  const Rational step = direction < 0 ? (value * grid_).floor() : (value * grid_).ceil();
  return clampToUnit((step + (random_.chance(0.3) ? direction : 0)) / grid_);
}

NodeId RandomProblem::comparison(NodeId a, NodeId b, const Valuation& at) {
  using enum Relation;
  const std::strong_ordering order = valueOf(a, at) <=> valueOf(b, at);
  if (std::is_eq(order)) return compare(graph_, a, pick(std::array{Equal, Equal, LessEqual, GreaterEqual, Less}), b);
  if (std::is_lt(order)) return compare(graph_, a, pick(std::array{Less, Less, LessEqual, NotEqual, Equal}), b);
  return compare(graph_, a, pick(std::array{Greater, Greater, GreaterEqual, GreaterEqual, NotEqual}), b);
}

NodeId RandomProblem::membership(NodeId subject, const Valuation& at) {
  const bool points = random_.chance(0.5);
  std::vector<NodeId> parts(2 + random_.below(2));
  for (size_t index = 0; index < parts.size(); ++index) {
    const Rational centre = index == 0 ? valueOf(subject, at) : constant();
    const NodeId low = graph_.constant(beside(centre, -1));
    const NodeId high = graph_.constant(beside(centre, 1));
    const auto side = [&] { return random_.chance(0.7) ? Op::AtMost : Op::Below; };
    parts[index] =
        points ? compare(graph_, subject, Relation::Equal, low)
               : graph_.make(Op::Min, {graph_.make(side(), {low, subject}), graph_.make(side(), {subject, high})});
  }
  return anyOf(graph_, parts);
}

NodeId RandomProblem::simpleCondition(const Valuation& at) {
  NodeId subject = random_.chance(0.12) ? pick(variables_) : formula();
  // Formulas stuck at 0 or 1 say little, so most of them get a second draw.
  if (valueOf(subject, at).isInteger() && random_.chance(0.6)) subject = formula();
  const Rational value = valueOf(subject, at);
  const uint32_t kind = random_.below(20);
  if (kind < 3) return comparison(subject, formula(), at);
  if (kind < 6) return comparison(subject, variantOf(subject), at);
  if (kind < 8) return membership(subject, at);
  if (kind < 11 && value.isOne()) return isTrue(graph_, subject);
  const NodeId low = graph_.constant(beside(value, -1));
  const NodeId high = graph_.constant(beside(value, 1));
  if (kind < 14) return comparison(subject, random_.chance(0.5) ? low : high, at);
  return within(graph_, low, subject, high);
}

NodeId RandomProblem::condition() {
  const NodeId first = simpleCondition(hidden_[random_.chance(0.45) ? 1 : 0]);
  const uint32_t kind = random_.below(30);
  if (kind > 3) return first;
  if (kind == 0) return negate(graph_, first);
  const NodeId second = simpleCondition(hidden_[random_.below(2)]);
  return kind == 1 ? graph_.make(Op::Max, {negate(graph_, second), first}) : graph_.make(Op::Max, {first, second});
}

std::vector<NodeId> RandomProblem::conditions() {
  std::vector<NodeId> made(upTo(shape_.maxConditions));
  for (NodeId& each : made) each = condition();
  return made;
}

}  // namespace ht::testing
