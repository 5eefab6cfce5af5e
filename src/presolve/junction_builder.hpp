#pragma once

#include <span>
#include <vector>

#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Makes minima and maxima of simplified nodes, without the operands that can never decide them.
class JunctionBuilder {
 public:
  explicit JunctionBuilder(Workspace& workspace) : work_(workspace) {}

  /// `op` is Min or Max. The result is a condition if all operands are.
  NodeId connect(Op op, std::span<const NodeId> operands);
  NodeId connect(Op op, std::initializer_list<NodeId> operands) { return connect(op, std::span(operands)); }

 private:
  void collect(Op op, std::span<const NodeId> operands);
  void dropDominated(Op op);
  NodeId write(Op op);
  [[nodiscard]] bool hasOpposites() const;

  Workspace& work_;
  std::vector<NodeId> kept_;
};

}  // namespace ht::presolve
