#pragma once

#include <span>
#include <vector>

#include "linear/linear_form.hpp"
#include "presolve/workspace.hpp"

/// Linear forms over nodes, as presolve keeps them: with constants folded and complements opened.
namespace ht::presolve {

/// sum += weight·node
void addOperand(LinearForm& sum, const Graph& graph, NodeId node, const Rational& weight);
/// Sets `sum` to what `node`, a clamped sum, clamps. It reuses the form's memory.
void readSum(LinearForm& sum, const Graph& graph, NodeId node);
/// Like normalize(), but a short sum keeps its order, so that an unchanged formula stays the same node.
void combineTerms(LinearForm& sum);
bool hasWorkableNumbers(const LinearForm& sum);
ValueRange encloseForm(const Workspace& work, const LinearForm& sum);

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
  bool mergeInnerClamps(LinearForm& sum, ValueRange enclosure);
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
