#pragma once

#include <cstdint>
#include <vector>

#include "presolve/builder.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Rebuilds formulas from the leaves up, replacing variables by their definitions. A result has the formula's value
/// wherever the definitions hold and the variables lie in their ranges.
///
/// Chains of one connective are read from the top, as one node with many operands. A link is read through only once;
/// met again, it is rewritten by itself. So shared chains cost linear time too.
class Rewriter {
 public:
  explicit Rewriter(Workspace& workspace, Linearization linearization = {})
      : work_(workspace), builder_(workspace, linearization) {}

  /// Can be called again after it throws.
  NodeId rewrite(NodeId formula);
  /// The condition that the rewritten sides compare so.
  NodeId rewrite(Comparison constraint);

  /// Lets new definitions and narrower ranges take effect, by forgetting the results that name a changed variable.
  void catchUp();

 private:
  static constexpr NodeId kUnseen = kNoNode;
  static constexpr NodeId kReadThrough = kNoNode - 1;

  /// A node that waits for its operands, which are operands_ from `first` on; those before `next` are rewritten.
  struct Frame {
    NodeId node;
    uint32_t first;
    uint32_t next;
  };

  /// The node's result if that takes no work, else kNoNode.
  NodeId known(NodeId node) { return results_[node] < kReadThrough ? results_[node] : resolveLeaf(node); }
  NodeId resolveLeaf(NodeId node);
  [[nodiscard]] std::vector<uint8_t> affectedNodes() const;
  void open(NodeId node);
  void gatherChain(NodeId top, Op chain);
  void pushOperands(Literal link);
  [[nodiscard]] bool continuesChain(Literal link, Op chain) const;

  Workspace& work_;
  Builder builder_;
  std::vector<NodeId> results_;
  std::vector<Frame> frames_;
  std::vector<Literal> operands_;
  std::vector<Literal> links_;
};

}  // namespace ht::presolve
