#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "presolve/sum_builder.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Makes product logic's connectives of simplified nodes that are not conditions.
class ProductBuilder {
 public:
  ProductBuilder(Workspace& workspace, Lowering lowering) : work_(workspace), lowering_(lowering), sums_(workspace) {}

  /// `op` is ProductAnd or ProductOr.
  NodeId connect(Op op, std::span<const NodeId> operands);
  /// `op` is ProductPower or ProductMultiple.
  NodeId repeat(Op op, NodeId operand, uint32_t times);

 private:
  Rational collect(Op op, std::span<const NodeId> operands);
  NodeId write(Op op, const Rational& factor);

  Workspace& work_;
  Lowering lowering_;
  SumBuilder sums_;
  std::vector<NodeId> factors_;
};

}  // namespace ht::presolve
