#pragma once

#include <span>
#include <vector>

#include "presolve/comparer.hpp"
#include "presolve/junction_builder.hpp"
#include "presolve/sum_builder.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Applies any connective to simplified operands. Conditions among them need no arithmetic: on 0 and 1 every and is
/// a minimum and every or a maximum.
class Builder {
 public:
  Builder(Workspace& workspace, Linearization linearization)
      : work_(workspace),
        linearization_(linearization),
        comparer_(workspace, linearization),
        junctions_(workspace),
        sums_(workspace) {}

  /// The connective of `node` over `operands`. An and or an or takes any number, negated or not, and a Łukasiewicz
  /// implication counts as an or. A variable takes its definition. The others take as many as the node has, none
  /// negated.
  NodeId build(NodeId node, std::span<const Literal> operands);

  Comparer& comparer() { return comparer_; }

 private:
  NodeId nodeOf(Literal literal);
  NodeId buildTest(NodeId node, std::span<const Literal> operands);
  NodeId buildJunction(Op op, std::span<const Literal> operands);
  NodeId buildStrong(Op op, std::span<const Literal> operands);
  NodeId buildArithmetic(Op op);
  NodeId buildImplication(Op op, NodeId premise, NodeId conclusion);
  NodeId buildRepeated(Op op, NodeId operand, uint32_t times);
  NodeId buildLinear(NodeId node, std::span<const Literal> operands);

  // In product_builder.cpp. Their operands are no conditions.
  NodeId buildProduct(Op op);
  NodeId buildPower(Op op, NodeId operand, uint32_t times);
  Rational collectFactors(Op op);
  NodeId writeProduct(Op op, const Rational& factor);

  Workspace& work_;
  Linearization linearization_;
  Comparer comparer_;
  JunctionBuilder junctions_;
  SumBuilder sums_;
  std::vector<NodeId> joined_;
  std::vector<Literal> graded_;
  std::vector<NodeId> factors_;
  LinearForm sum_;
};

}  // namespace ht::presolve
