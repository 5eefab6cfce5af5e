#include "logics/two_ways.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "formula/condition.hpp"
#include "formula/walk.hpp"
#include "kit/plain_smtlib.hpp"
#include "kit/z3_oracle.hpp"

namespace ht::testing {

uint64_t seedCount(uint64_t usual) {
  const char* chosen = std::getenv("HALFTRUTH_QUERY_SEEDS");
  return chosen == nullptr ? usual : std::max<uint64_t>(usual, std::stoull(chosen));
}

SumProblem::SumProblem(Logic logic, OrdinalSum sum, uint32_t variables, uint64_t seed)
    : logic_(logic), sum_(std::move(sum)), variables_(variables), random_(seed) {
  own.setOrdinalSum(logic == Logic::Basic ? basicLogicStandIn() : sum_);
  for (uint32_t index = 0; index < variables; ++index) {
    own.variable("x" + std::to_string(index));
    plain.variable("x" + std::to_string(index));
  }
}

TwoWays SumProblem::inBoth(const std::function<NodeId(Graph&, NodeId, NodeId)>& make, TwoWays a, TwoWays b) {
  return {make(own, a.own, b.own), make(plain, a.plain, b.plain)};
}

/// With both operands in one part, that part's connective, scaled. Otherwise Gödel's.
NodeId SumProblem::plainConnective(bool implies, NodeId x, NodeId y) {
  NodeId result = plain.make(implies ? Op::GodelImplies : Op::Min, {x, y});
  for (const SumPart& part : sum_) {
    const NodeId low = plain.constant(part.low);
    const NodeId high = plain.constant(part.high);
    std::vector<NodeId> tests{within(plain, low, x, high), within(plain, low, y, high)};
    if (implies) tests.push_back(compare(plain, x, Relation::Greater, y));
    const NodeId applies = allOf(plain, tests);
    const auto scaled = [&](NodeId node) {
      return plain.linear(-part.low / part.length(), std::array{1 / part.length()}, std::array{node});
    };
    const NodeId inside =
        plain.make(implies ? implicationOf(part.logic) : strongAndOf(part.logic), {scaled(x), scaled(y)});
    const NodeId back = plain.linear(part.low, std::array{part.length()}, std::array{inside});
    result = plain.make(Op::Max,
                        {plain.make(Op::Min, {applies, back}), plain.make(Op::Min, {negate(plain, applies), result})});
  }
  results_.emplace(result, Application{implies, x, y});
  return result;
}

std::string SumProblem::smtDefinition(Application application, NodeId result) const {
  // The parts' ends are a and b, the operands x and y, and the result z.
  constexpr std::array kAnds{"(= z (greater a (- (+ x y) b)))", "(= z (lesser x y))",
                             "(= (* (- z a) (- b a)) (* (- x a) (- y a)))"};
  constexpr std::array kImplications{"(= z (+ (- b x) y))", "(= z y)", "(= (* (- z a) (- x a)) (* (- b a) (- y a)))"};
  const auto& inside = application.implies ? kImplications : kAnds;
  std::string cases = inside[1];
  for (const SumPart& part : sum_) {
    cases = "(let ((a " + smtNumber(part.low) + ") (b " + smtNumber(part.high) +
            ")) (ite (and (<= a x b) (<= a y b)) " + inside.at(static_cast<size_t>(part.logic)) + " " + cases + "))";
  }
  if (application.implies) cases = "(ite (<= x y) (= z 1.0) " + cases + ")";
  return "(assert (let ((x " + smtName(application.x) + ") (y " + smtName(application.y) + ") (z " + smtName(result) +
         ")) " + cases + "))\n";
}

// Each result becomes a variable with its definition in SMT-LIB, as Z3 is slow on cases that are made of minima.
Verdict SumProblem::askZ3(const std::vector<NodeId>& conditions, int milliseconds) {
  std::vector<NodeId> images(plain.size());
  std::vector<NodeId> asked;
  std::string definitions;
  for (const NodeId node : reachable(plain, conditions)) {
    std::vector<NodeId> operands;
    for (const NodeId operand : plain.operands(node)) operands.push_back(images[operand]);
    images[node] = plain.withOperands(node, operands);
    if (!results_.contains(node)) continue;
    const auto [implies, x, y] = results_.at(node);
    images[node] = plain.hiddenVariable();
    definitions += smtDefinition({implies, images[x], images[y]}, images[node]);
    // This makes the script declare all three.
    for (const NodeId used : {x, y, node})
      asked.push_back(compare(plain, images[used], Relation::LessEqual, Graph::kOne));
  }
  for (const NodeId condition : conditions) asked.push_back(images[condition]);
  const bool products = std::ranges::count(sum_, Logic::Product, &SumPart::logic) != 0;
  return Z3Oracle::shared().decideScript(plainSmtLib(plain, asked) + definitions, products, milliseconds);
}

TwoWays SumProblem::leaf() {
  if (random_.chance(0.85)) {
    const VariableId id = random_.below(variables_);
    return {own.variableNode(id), plain.variableNode(id)};
  }
  const Rational value = logic_ == Logic::Basic ? Rational(random_.below(2), 1) : Rational(random_.below(13), 12);
  return {own.constant(value), plain.constant(value)};
}

TwoWays SumProblem::formula(uint32_t depth) {
  if (depth == 0) return leaf();
  const TwoWays a = formula(depth - 1);
  const TwoWays b = formula(random_.below(depth));
  const auto complement = [&](NodeId node) { return plain.make(Op::Complement, {node}); };
  const auto withOp = [&](Op op) {
    return inBoth([&](Graph& graph, NodeId x, NodeId y) { return graph.make(op, {x, y}); }, a, b);
  };
  switch (random_.below(mixesParts ? 13 : 11)) {
    case 0:
    case 1:
    case 2: return {strongAnd(own, logic_, std::array{a.own, b.own}), plainConnective(false, a.plain, b.plain)};
    case 3:
    case 4:
    case 5: return {implication(own, logic_, a.own, b.own), plainConnective(true, a.plain, b.plain)};
    case 6: return {negation(own, logic_, a.own), plainConnective(true, a.plain, Graph::kZero)};
    case 7: return {power(own, logic_, a.own, 2), plainConnective(false, a.plain, a.plain)};
    case 8: return withOp(Op::Min);
    case 9: return withOp(Op::Max);
    case 10:
      if (random_.chance(0.5)) return withOp(random_.chance(0.5) ? Op::Below : Op::GodelImplies);
      return {own.make(Op::Delta, {a.own}), plain.make(Op::Delta, {a.plain})};
    case 11: return {own.make(Op::Complement, {a.own}), complement(a.plain)};
    default:
      return {strongOr(own, logic_, std::array{a.own, b.own}),
              complement(plainConnective(false, complement(a.plain), complement(b.plain)))};
  }
}

TwoWays SumProblem::condition() {
  const TwoWays left = formula(1 + random_.below(2));
  TwoWays right = formula(random_.below(2));
  if (logic_ != Logic::Basic && random_.chance(0.6)) {
    const Rational bound(1 + random_.below(11), 12);
    right = {own.constant(bound), plain.constant(bound)};
  }
  const auto relation = static_cast<Relation>(random_.below(6));
  return inBoth([&](Graph& graph, NodeId x, NodeId y) { return compare(graph, x, relation, y); }, left, right);
}

}  // namespace ht::testing
