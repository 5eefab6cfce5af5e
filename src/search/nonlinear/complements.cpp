// Logarithms of complements.
//
// Product logic's and is a sum of the logarithms of its operands, and its or is one of the logarithms of their
// complements, since 1 - (x | y) = (1 - x)(1 - y). So a problem is linear if each subformula can be given one of the
// two readings, plain or complemented, such that every connective finds its operands in the reading that it needs.
// That is a two-colouring. Constants and conditions can be read either way.
#include "search/nonlinear/complements.hpp"

#include <algorithm>
#include <unordered_map>

#include "formula/comparison.hpp"
#include "formula/walk.hpp"

namespace ht::nonlinear {

class ComplementRewriter {
 public:
  ComplementRewriter(const Graph& original, ComplementedProblem& problem) : original_(original), problem_(problem) {}

  bool run(std::span<const NodeId> conditions, std::optional<Objective> objective, Budget& budget) {
    std::vector<NodeId> roots(conditions.begin(), conditions.end());
    if (objective) roots.push_back(objective->formula);
    const std::vector<NodeId> nodes = reachable(original_, roots);
    for (const NodeId node : nodes) {
      budget.pollSometimes();
      if (!constrain(node)) return false;
    }
    // Where the choice is free, an earlier node is plain.
    if (!colour(kPlain)) return false;
    for (const NodeId node : nodes) {
      budget.pollSometimes();
      if (!complemented_.contains(node) && !colour(node)) return false;
    }
    for (const NodeId node : nodes) {
      budget.pollSometimes();
      if (!original_.isConstant(node)) images_.emplace(node, rewrite(node));
    }
    for (const NodeId condition : conditions) problem_.conditions.push_back(read(condition, false));
    if (!objective) return true;
    const bool flipped = problem_.objectiveIsComplemented_ = complemented_.at(objective->formula);
    const bool maximize = (objective->direction == Direction::Maximize) != flipped;
    problem_.objective = {read(objective->formula, flipped), maximize ? Direction::Maximize : Direction::Minimize};
    return true;
  }

 private:
  /// Stands for any node that is read plainly.
  static constexpr NodeId kPlain = kNoNode;

  /// A node, in the first reading, is `factor` times its operand in the second.
  struct Scaling {
    bool complemented;
    bool operandComplemented;
    Rational factor;
  };

  [[nodiscard]] bool readsEitherWay(NodeId node) const {
    return original_.isConstant(node) || original_.isCondition(node);
  }
  [[nodiscard]] bool isComplement(NodeId node) const {
    return original_.traits(node).isNegation() && original_.traits(node).isClampedSum();
  }

  [[nodiscard]] std::optional<Scaling> scalingOf(NodeId node) const {
    if (!original_.traits(node).weighted || original_.operandCount(node) != 1) return std::nullopt;
    const Rational& weight = original_.weight(node, 0);
    const Rational least = original_.bias(node) + std::min<Rational>(weight, 0);
    const Rational greatest = least + weight.abs();
    if (least.isZero() && greatest <= 1) return Scaling{false, weight.sign() < 0, weight.abs()};
    if (greatest.isOne() && least >= 0) return Scaling{true, weight.sign() > 0, weight.abs()};
    return std::nullopt;
  }

  void link(NodeId a, NodeId b, bool opposite) {
    links_[a].emplace_back(b, opposite);
    links_[b].emplace_back(a, opposite);
  }

  /// A test's colour is that of its operands. Its own value is always read plainly.
  bool constrain(NodeId node) {
    const Connective& traits = original_.traits(node);
    bool opposite = isComplement(node);
    if (const std::optional<Scaling> scaling = scalingOf(node)) {
      link(kPlain, node, scaling->complemented);
      opposite = scaling->complemented != scaling->operandComplemented;
    } else if (!traits.isLeaf() && !traits.isLattice() && !traits.isCrisp() && !opposite) {
      const auto isOfProductLogic = [](const Connective& each) { return (each.arithmetic & kSums) == 0; };
      if (!isOfProductLogic(traits) && !(traits.dual && isOfProductLogic(connective(*traits.dual)))) return false;
      link(kPlain, node, !isOfProductLogic(traits));
    }
    for (const NodeId operand : original_.operands(node)) {
      if (!readsEitherWay(operand)) link(node, operand, opposite);
    }
    return true;
  }

  /// Makes the node plain, and colours all that is linked to it.
  bool colour(NodeId first) {
    complemented_.emplace(first, false);
    for (std::vector<NodeId> waiting{first}; !waiting.empty();) {
      const NodeId node = waiting.back();
      waiting.pop_back();
      for (const auto& [other, opposite] : links_[node]) {
        const bool wanted = complemented_.at(node) != opposite;
        const auto [entry, isNew] = complemented_.emplace(other, wanted);
        if (entry->second != wanted) return false;
        if (isNew) waiting.push_back(other);
      }
    }
    return true;
  }

  /// The node, or its complement, in the new graph.
  NodeId read(NodeId node, bool complemented) {
    Graph& graph = problem_.graph;
    if (original_.isConstant(node))
      return graph.constant(complemented ? 1 - original_.value(node) : original_.value(node));
    const bool isSo = complemented == (complemented_.at(node) && !original_.traits(node).isCrisp());
    return isSo ? images_.at(node) : conditionOf(graph, Comparison::zero(images_.at(node)));
  }

  NodeId rewrite(NodeId node) {
    Graph& graph = problem_.graph;
    const bool flipped = complemented_.at(node);
    if (original_.isVariable(node)) {
      problem_.variables_.emplace_back(original_.variableId(node), flipped);
      return graph.hiddenVariable();
    }
    if (const std::optional<Comparison> test = comparisonOf(original_, node)) {
      const NodeId low = read(test->low, flipped);
      const NodeId high = read(test->high, flipped);
      return conditionOf(graph, {flipped ? high : low, flipped ? low : high, test->strict});
    }
    if (isComplement(node)) return read(original_.operand(node, 0), !flipped);
    if (const std::optional<Scaling> scaling = scalingOf(node)) {
      const NodeId operand = read(original_.operand(node, 0), scaling->operandComplemented);
      return graph.make(Op::ProductAnd, {graph.constant(scaling->factor), operand});
    }
    std::vector<NodeId> operands;
    for (const NodeId operand : original_.operands(node)) operands.push_back(read(operand, flipped));
    const Op op = flipped ? original_.traits(node).dual.value() : original_.op(node);
    return connective(op).repeated ? graph.repeat(op, operands[0], original_.times(node)) : graph.make(op, operands);
  }

  const Graph& original_;
  ComplementedProblem& problem_;
  /// With whether the two readings differ.
  std::unordered_map<NodeId, std::vector<std::pair<NodeId, bool>>> links_;
  std::unordered_map<NodeId, bool> complemented_;
  std::unordered_map<NodeId, NodeId> images_;
};

std::unique_ptr<ComplementedProblem> ComplementedProblem::of(const Graph& original, std::span<const NodeId> conditions,
                                                             std::optional<Objective> objective, Budget& budget) {
  auto problem = std::make_unique<ComplementedProblem>();
  const bool linear =
      original.truthSteps() == 0 && ComplementRewriter(original, *problem).run(conditions, objective, budget);
  return linear ? std::move(problem) : nullptr;
}

void ComplementedProblem::translateBack(Outcome& outcome, Valuation model) const {
  if (outcome.verdict != Verdict::Sat) return;
  for (size_t index = 0; index < variables_.size(); ++index) {
    const Real value = index < outcome.model.size() ? outcome.model[index] : Real();
    model[variables_[index].first] = variables_[index].second ? 1 - value : value;
  }
  outcome.model = std::move(model);
  if (outcome.optimum && objectiveIsComplemented_) outcome.optimum->value = 1 - outcome.optimum->value;
}

}  // namespace ht::nonlinear
