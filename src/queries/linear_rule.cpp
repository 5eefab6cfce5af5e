// Only one direction of a connective is bounded at a time. Where it is a maximum in that direction, all its pieces are
// kept; where it is a minimum, any one bounds it everywhere. So only the jumps and the products need guards.
#include "queries/linear_rule.hpp"

#include <algorithm>

namespace ht {
namespace {

class RuleMaker {
 public:
  RuleMaker(const Graph& graph, NodeId node, int sign, const std::function<Rational(NodeId)>& valueOf)
      : graph_(graph), node_(node), operands_(graph.operands(node)), sign_(sign), valueOf_(valueOf) {}

  [[nodiscard]] LinearRule make() const {
    if (graph_.isCondition(node_) && isAtItsEnd()) return constant();
    const auto count = static_cast<int64_t>(operands_.size());
    switch (graph_.op(node_)) {
      case Op::Constant:
      case Op::Variable: return constant();
      case Op::Complement: return clamped(evenSum(1, -1));
      case Op::LukAnd: return clamped(evenSum(1 - count, 1));
      case Op::LukOr: return clamped(evenSum(0, 1));
      case Op::LukImplies: return clamped({1, {{operands_[0], -1}, {operands_[1], 1}}});
      case Op::LukPower: return clamped(evenSum(1 - times(), times()));
      case Op::LukMultiple: return clamped(evenSum(0, times()));
      case Op::Linear: return clamped(weightedSum());
      case Op::Min: return sign_ < 0 ? everyOperand() : decidingOperand();
      case Op::Max: return sign_ > 0 ? everyOperand() : decidingOperand();
      case Op::GodelNot: return guarded(order(operands_[0], Graph::kZero, false));
      case Op::Delta: return guarded(order(Graph::kOne, operands_[0], false));
      case Op::AtMost: return guarded(order(operands_[0], operands_[1], false));
      case Op::Below: return guarded(order(operands_[0], operands_[1], true));
      case Op::GodelImplies: return valueOf_(node_).isOne() ? fulfilledImplication() : failedGodelImplication();
      case Op::ProductImplies: return valueOf_(node_).isOne() ? fulfilledImplication() : heldOperands(-1);
      case Op::ProductAnd:
      case Op::ProductOr:
      case Op::ProductPower:
      case Op::ProductMultiple: return heldOperands(1);
    }
    return constant();
  }

 private:
  [[nodiscard]] int64_t times() const { return graph_.times(node_); }
  /// Whether the node cannot move further in the direction that is bounded.
  [[nodiscard]] bool isAtItsEnd() const { return valueOf_(node_) == (sign_ > 0 ? 1 : 0); }
  [[nodiscard]] NodeSum signedOperand(NodeId operand) const { return {0, {{operand, sign_}}}; }
  [[nodiscard]] LinearRule constant() const { return {{{valueOf_(node_) * sign_, {}}}, {}}; }

  [[nodiscard]] NodeSum evenSum(int64_t bias, int64_t weight) const {
    NodeSum sum{bias, {}};
    for (const NodeId operand : operands_) sum.terms.emplace_back(operand, weight);
    return sum;
  }

  [[nodiscard]] NodeSum weightedSum() const {
    NodeSum sum{graph_.bias(node_), {}};
    for (uint32_t index = 0; index < operands_.size(); ++index) {
      if (!graph_.weight(node_, index).isZero()) sum.terms.emplace_back(operands_[index], graph_.weight(node_, index));
    }
    return sum;
  }

  [[nodiscard]] LinearRule clamped(NodeSum sum) const {
    Rational value = sum.constant;
    for (const auto& [operand, weight] : sum.terms) value += weight * valueOf_(operand);
    if (sign_ > 0 ? value > 1 : value < 0) return constant();
    sum.constant *= sign_;
    for (auto& [operand, weight] : sum.terms) weight *= sign_;
    return {{std::move(sum), {sign_ > 0 ? 0 : -1, {}}}, {}};
  }

  [[nodiscard]] LinearRule everyOperand() const {
    LinearRule rule;
    for (const NodeId operand : operands_) rule.pieces.push_back(signedOperand(operand));
    return rule;
  }

  [[nodiscard]] LinearRule decidingOperand() const {
    const Rational value = valueOf_(node_);
    const auto decides = [&](NodeId operand) { return valueOf_(operand) == value; };
    return {{signedOperand(*std::ranges::find_if(operands_, decides))}, {}};
  }

  /// The guard that keeps a <= b, or a < b, as true or as false as it is.
  [[nodiscard]] NodeGuard order(NodeId a, NodeId b, bool strict) const {
    const bool holds = strict ? valueOf_(a) < valueOf_(b) : valueOf_(a) <= valueOf_(b);
    if (!holds) {
      std::swap(a, b);
      strict = !strict;
    }
    if (!strict && (a == Graph::kZero || b == Graph::kOne)) return {};
    return {{0, {{a, 1}, {b, -1}}}, strict};
  }

  [[nodiscard]] LinearRule guarded(NodeGuard guard) const {
    LinearRule rule = constant();
    rule.guards.push_back(std::move(guard));
    return rule;
  }

  [[nodiscard]] LinearRule fulfilledImplication() const {
    return sign_ > 0 ? constant() : guarded(order(operands_[0], operands_[1], false));
  }

  [[nodiscard]] LinearRule failedGodelImplication() const {
    LinearRule rule{{signedOperand(operands_[1])}, {}};
    if (sign_ > 0) rule.guards.push_back(order(operands_[0], operands_[1], false));
    return rule;
  }

  /// A product has no linear piece, but it is monotone: it does not pass its value while no operand passes its own.
  [[nodiscard]] LinearRule heldOperands(int slopeOfFirst) const {
    LinearRule rule = constant();
    if (isAtItsEnd()) return rule;
    for (size_t index = 0; index < operands_.size(); ++index) {
      const int direction = index == 0 ? sign_ * slopeOfFirst : sign_;
      rule.guards.push_back({{valueOf_(operands_[index]) * -direction, {{operands_[index], direction}}}, false});
    }
    return rule;
  }

  const Graph& graph_;
  NodeId node_;
  std::span<const NodeId> operands_;
  int sign_;
  const std::function<Rational(NodeId)>& valueOf_;
};

}  // namespace

LinearRule linearRule(const Graph& graph, NodeId node, int sign, const std::function<Rational(NodeId)>& valueOf) {
  return RuleMaker(graph, node, sign, valueOf).make();
}

}  // namespace ht
