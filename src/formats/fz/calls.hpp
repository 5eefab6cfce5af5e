#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "formats/problem_builder.hpp"

/// Connectives written as calls, which clause files and the halftruth language share: TW(a, b), min(a, b), TPN(a, 3)
/// and linear(bias, weight, a, ...).
namespace ht {

/// Of a name in any case. Throws SyntaxError.
Op connectiveCalled(std::string_view name);

/// Whether a call of this name would be understood.
bool isConnectiveName(std::string_view name);

/// connective() as a table, since its switch would be an unpredictable jump for each call that is read.
inline constexpr auto kConnectives = [] {
  std::array<Connective, kOpCount> table{};
  for (size_t op = 0; op < table.size(); ++op) table.at(op) = connective(static_cast<Op>(op));
  return table;
}();

/// Whether the argument at this index, from 0, is a plain number rather than a formula.
inline bool takesNumberAt(Op op, size_t index) {
  return op == Op::Linear ? index == 0 || index % 2 == 1 : kConnectives[static_cast<size_t>(op)].repeated && index == 1;
}

/// Whether the call ends in a count, or has weights.
inline bool takesNumbers(Op op) { return takesNumberAt(op, 1); }

/// The arguments of the calls that are open, innermost last. A plain number holds a place among them as kNoNode.
class CallArguments {
 public:
  explicit CallArguments(ProblemBuilder& builder) : builder_(builder) {}

  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }
  void push(NodeId node) { nodes_.push_back(node); }
  /// Takes the plain number at `at`, as `op` needs one here, and gives its end. Throws SyntaxError.
  const char* pushNumber(Op op, const char* at);
  /// Removes the arguments from `first` on, and gives the call of `op` on them. Throws SyntaxError at `name`.
  NodeId apply(Op op, uint32_t first, const char* name);
  [[nodiscard]] std::span<const NodeId> from(uint32_t first) const { return std::span(nodes_).subspan(first); }
  void dropFrom(uint32_t first) { nodes_.erase(nodes_.begin() + first, nodes_.end()); }
  void clear();

 private:
  NodeId applyLinear(std::span<const NodeId> arguments, const char* name);
  NodeId applyRepeated(Op op, std::span<const NodeId> arguments, const char* name);

  ProblemBuilder& builder_;
  std::vector<NodeId> nodes_;
  std::vector<Rational> numbers_;
};

}  // namespace ht
