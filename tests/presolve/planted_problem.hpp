#pragma once

#include <cstdint>
#include <vector>

#include "formula/evaluate.hpp"
#include "formula/graph.hpp"
#include "support/random.hpp"

namespace ht::testing {

/// Random formulas that share many parts, and statements about them that mostly hold at one planted valuation.
/// So problems tend to have solutions although they are rich in equalities.
class PlantedProblem {
 public:
  /// Uses only connectives within `arithmetic`.
  PlantedProblem(uint64_t seed, Arithmetic arithmetic, uint64_t truthSteps);

  NodeId formula(int depth);
  std::vector<NodeId> statements();
  /// The planted valuation with some values changed, mostly to 0, 1 and other values that constants have.
  Valuation nearbyValuation();

  Graph graph;
  Valuation planted;

 private:
  Rational number(bool mayBeFine);
  Rational valueFor(VariableId id);
  NodeId leaf();
  NodeId connect(Op op, const std::vector<NodeId>& parts);
  NodeId affineFormula();
  NodeId newVariable(bool hidden, const Rational& value);
  NodeId plantedValue(NodeId node);
  NodeId bound();
  NodeId equality(NodeId a, NodeId b);
  NodeId statement();

  Random random_;
  Arithmetic arithmetic_;
  std::vector<Op> ops_;
  std::vector<NodeId> made_;
};

}  // namespace ht::testing
