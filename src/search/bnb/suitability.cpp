// Clause learning reasons about one connective at a time, which suits short formulas with many cases. A relaxation
// sees all sums at once, which pays where sums are weighted, wide or long chained, and settles a convex problem
// outright.
#include "search/bnb/suitability.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "formula/arithmetic.hpp"
#include "formula/comparison.hpp"
#include "formula/walk.hpp"
#include "support/tuning.hpp"

namespace ht::bnb {
namespace {

struct Curvature {
  bool convex = true;
  bool concave = true;
  /// The longest chain of clamped sums.
  uint32_t chain = 0;
  /// The most weighted sums on one path.
  uint32_t layers = 0;
};

class ShapeReader {
 public:
  explicit ShapeReader(const Graph& graph) : graph_(graph) {}

  /// Whether the condition's solutions are a convex set. A clamp next to a constant bound is taken not to matter.
  bool isConvexSet(NodeId condition) {
    bool convex = true;
    for (std::vector<NodeId> left{condition}; !left.empty();) {
      const NodeId node = left.back();
      left.pop_back();
      if (!seen_.insert(node).second) continue;
      if (graph_.traits(node).isLattice() && graph_.traits(node).isAnd()) {
        left.insert(left.end(), graph_.operands(node).begin(), graph_.operands(node).end());
        continue;
      }
      const bool negated = graph_.traits(node).isNegation() && graph_.isCondition(graph_.operand(node, 0));
      const Comparison sides = comparisonFor(graph_, negated ? graph_.operand(node, 0) : node, !negated);
      const bool lowIsConvex = shapeOf(sides.low, graph_.isConstant(sides.high)).convex;
      convex = shapeOf(sides.high, graph_.isConstant(sides.low)).concave && lowIsConvex && convex;
    }
    return convex;
  }

  Curvature shapeOf(NodeId root, bool unclamped) {
    const Curvature clamped = mapUp(graph_, root, shapes_, [&](NodeId node) { return combine(node, false); });
    return unclamped ? combine(root, true) : clamped;
  }

  uint32_t layers = 0;
  /// The terms of all sums, and of those that are wide or end a long chain.
  uint64_t terms = 0;
  uint64_t wideOrLongTerms = 0;

 private:
  Curvature combine(NodeId node, bool unclamped) {
    const Connective& traits = graph_.traits(node);
    const uint32_t count = graph_.operandCount(node);
    Curvature shape;
    bool fractional = false;
    for (uint32_t index = 0; index < count; ++index) {
      const Curvature& operand = shapes_.at(graph_.operand(node, index));
      const bool rises = graph_.slope(node, index) >= 0;
      shape = {shape.convex && (rises ? operand.convex : operand.concave),
               shape.concave && (rises ? operand.concave : operand.convex), std::max(shape.chain, operand.chain),
               std::max(shape.layers, operand.layers)};
      fractional = fractional || (traits.weighted && !graph_.weight(node, index).isInteger());
    }
    if (traits.isLattice()) {
      (traits.isAnd() ? shape.convex : shape.concave) = false;
    } else if (!traits.isClampedSum()) {
      shape.convex = shape.concave = count == 0;
    } else if (!traits.isNegation()) {
      if (fractional && count > 1) layers = std::max(layers, ++shape.layers);
      terms += count;
      if (++shape.chain >= tuning::kLongChainSums || count >= tuning::kWideSumTerms) wideOrLongTerms += count;
      shape.convex = shape.convex && (unclamped || traits.isAnd());
      shape.concave = shape.concave && (unclamped || (!traits.isAnd() && !traits.weighted));
    }
    return shape;
  }

  const Graph& graph_;
  std::unordered_map<NodeId, Curvature> shapes_;
  std::unordered_set<NodeId> seen_;
};

}  // namespace

double suitability(const Graph& graph, std::span<const NodeId> conditions, const std::optional<Objective>& objective) {
  const Arithmetic own = objective ? graph.arithmetic(objective->formula) : kOrderOnly;
  if (graph.truthSteps() != 0 || joined(arithmeticOf(graph, conditions), own) != kSums) return 0;
  ShapeReader reader(graph);
  bool convex = true;
  for (const NodeId condition : conditions) convex = reader.isConvexSet(condition) && convex;
  if (objective) {
    const Curvature shape = reader.shapeOf(objective->formula, true);
    convex = convex && (objective->direction == Direction::Maximize ? shape.concave : shape.convex);
  }
  if (reader.layers >= tuning::kNetworkLayers) return tuning::kBnbNetworkShare;
  if (reader.layers > 0 || convex) return tuning::kBnbWeightedShare;
  if (reader.wideOrLongTerms == 0) return 0;
  // A few such sums among many short ones do not make a problem one for relaxations, unless it asks for an optimum.
  const double part = static_cast<double>(reader.wideOrLongTerms) / static_cast<double>(reader.terms);
  return tuning::kBnbPlainShare * (objective ? 1 : std::min(1.0, part / tuning::kBnbWidePart));
}

}  // namespace ht::bnb
