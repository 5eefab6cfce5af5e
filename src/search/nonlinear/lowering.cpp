#include "search/nonlinear/lowering.hpp"

#include <unordered_map>

#include "formula/value_grid.hpp"
#include "formula/walk.hpp"
#include "linear/pieces.hpp"

namespace ht::nonlinear {
namespace {

class Lowering {
 public:
  Lowering(const Graph& graph, LoweredProblem& problem) : graph_(graph), problem_(problem) {
    // Pieces may name these two though they are no operands.
    steps_ = {{Graph::kZero, builder_.constant(0)}, {Graph::kOne, builder_.constant(1)}};
  }

  Tape run(std::span<const NodeId> conditions, std::optional<Objective> objective, Budget& budget) {
    for (const NodeId condition : conditions) builder_.require(stepOf(condition, budget));
    std::optional<StepId> score;
    if (objective) {
      const int sign = objective->direction == Direction::Maximize ? 1 : -1;
      score = builder_.sum(LinearForm::of(stepOf(objective->formula, budget), sign));
    }
    return std::move(builder_).finish(score);
  }

 private:
  StepId stepOf(NodeId root, Budget& budget) {
    return mapUp(graph_, root, steps_, [&](NodeId node) {
      budget.pollSometimes();
      return translate(node);
    });
  }

  StepId translate(NodeId node) {
    if (graph_.isConstant(node)) return builder_.constant(graph_.value(node));
    if (graph_.isVariable(node)) {
      problem_.variables.push_back(graph_.variableId(node));
      problem_.truthSteps.push_back(graph_.truthStepsOf(node));
      return builder_.variable({});
    }
    if (const std::optional<Pieces> pieces = piecesOf(graph_, node, Space::Values)) return fromPieces(*pieces);
    std::vector<StepId> operands = mappedOperands(graph_, node, steps_);
    switch (graph_.op(node)) {
      case Op::ProductImplies: return builder_.apply(Step::Kind::Residuum, operands);
      case Op::ProductAnd:
      case Op::ProductPower: return productOf(node, operands);
      case Op::ProductOr:
      case Op::ProductMultiple:
        for (StepId& operand : operands) operand = builder_.complement(operand);
        return builder_.complement(productOf(node, operands));
      default: throw Stopped("the nonlinear search has no rule for " + std::string(graph_.traits(node).name));
    }
  }

  StepId fold(Step::Kind kind, std::span<const StepId> operands) {
    StepId result = operands[0];
    for (const StepId operand : operands.subspan(1)) result = builder_.apply(kind, {result, operand});
    return result;
  }

  StepId productOf(NodeId node, std::span<const StepId> factors) {
    if (!graph_.traits(node).repeated) return fold(Step::Kind::Product, factors);
    return builder_.apply(Step::Kind::Power, factors, graph_.times(node));
  }

  StepId sumOfNodes(LinearForm form) {
    for (LinearTerm& term : form.terms) term.variable = steps_.at(term.variable);
    return builder_.sum(form);
  }

  StepId fromPieces(const Pieces& pieces) {
    using enum Step::Kind;
    std::vector<StepId> sums;
    for (const Pieces::Piece& piece : pieces.list) sums.push_back(sumOfNodes(piece.form));
    StepId value = fold(pieces.greatest ? Max : Min, sums);
    if (pieces.floored) value = builder_.apply(Max, {value, builder_.constant(0)});
    if (pieces.capped) value = builder_.apply(Min, {value, builder_.constant(1)});
    if (!pieces.jump) return value;
    // A jump to 1 is a maximum with its guard, and a jump to 0 a minimum with the guard's negation.
    const bool upward = pieces.jump->to == Graph::kOne;
    const LinearRow row = pieces.jump->guard.negatedUnless(upward);
    const StepId test = builder_.apply(row.isStrict() ? Positive : NonNegative, {sumOfNodes(row.form * -1)});
    return builder_.apply(upward ? Max : Min, {value, test});
  }

  const Graph& graph_;
  LoweredProblem& problem_;
  TapeBuilder builder_;
  std::unordered_map<NodeId, StepId> steps_;
};

}  // namespace

LoweredProblem lower(const Graph& graph, std::span<const NodeId> conditions, std::optional<Objective> objective,
                     Budget& budget) {
  LoweredProblem problem;
  Tape plain = Lowering(graph, problem).run(conditions, objective, budget);
  for (const StepId condition : plain.conditions) {
    if (auto bound = boundOf(plain, plain.steps[condition])) plain.domains[bound->first] = std::move(bound->second);
  }
  TapeBuilder builder;
  std::vector<StepId> variables;
  for (RationalInterval& domain : plain.domains) {
    if (problem.truthSteps[variables.size()] != 0) {
      domain = {roundInward(graph, domain.low, true, domain.lowOpen),
                roundInward(graph, domain.high, false, domain.highOpen)};
    }
    if (domain.isEmpty()) builder.require(builder.constant(0));
    variables.push_back(builder.variable(domain.isEmpty() ? RationalInterval() : domain));
  }
  const std::optional<StepId> score = builder.include(plain, variables, budget);
  problem.tape = std::move(builder).finish(score);
  return problem;
}

}  // namespace ht::nonlinear
