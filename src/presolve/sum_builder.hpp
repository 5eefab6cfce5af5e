#pragma once

#include <span>
#include <vector>

#include "presolve/sum.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Makes clamped sums of simplified nodes. An inner clamp goes when it is idle, or when the outer one saturates
/// wherever the inner one does: min(1, x + min(1, y + z)) is min(1, x + y + z).
class SumBuilder {
 public:
  explicit SumBuilder(Workspace& workspace) : work_(workspace) {}

  /// `op` is LukAnd or LukOr.
  NodeId connect(Op op, std::span<const Literal> literals);
  /// The sum clamped to [0, 1]. It is used up.
  NodeId clamp(LinearForm& sum);
  /// bias + weight·node, clamped.
  NodeId affine(const Rational& bias, const Rational& weight, NodeId node);

 private:
  [[nodiscard]] bool isIrreducible(Op op, std::span<const Literal> literals) const;
  bool mergeInnerClamps(LinearForm& sum, ValueRange reach);
  bool mayOpen(NodeId node);
  NodeId write(const LinearForm& sum);
  NodeId writeUnitWeights(const LinearForm& sum);
  NodeId writeRepeated(const LinearForm& sum);
  NodeId writeConnective(Op op, std::span<const Literal> literals);

  Workspace& work_;
  LinearForm outer_;
  LinearForm inner_;
  std::vector<Literal> literals_;
  std::vector<NodeId> operands_;
  std::vector<Rational> weights_;
};

}  // namespace ht::presolve
