#pragma once

#include <optional>
#include <vector>

#include "controller/embedding.hpp"
#include "formula/arithmetic.hpp"
#include "presolve/interval_propagator.hpp"
#include "search/settings.hpp"

namespace ht::control {

/// Inputs, and values for the other variables that a question may have.
struct Witness {
  Point point;
  Valuation valuation = {};
};

/// What a search for a point has found.
struct SearchResult {
  std::optional<Witness> witness;
  /// With no witness: whether the question stays open.
  bool doubt = false;
};

/// The outputs that occur in a formula, rising.
std::vector<uint32_t> outputsIn(const Embedding& embedding, NodeId formula);
/// The condition with each comparison on an output multiplied out, and with each of its outputs having a value. With a
/// box, the result holds only there. Throws NoTranslation.
NodeId withoutOutputs(const Embedding& embedding, NodeId condition, const Box* box, Budget& budget);
inline bool isLinearFormula(const Graph& graph, NodeId formula) { return !hasProducts(graph.arithmetic(formula)); }
/// An output within a box, if its formulas are linear there.
std::optional<Ratio> linearRatio(const Embedding& embedding, uint32_t output, const Box& box, Budget& budget);
inline bool isExactEngine(const Settings& settings) {
  return settings.engine != EngineKind::Scip && settings.engine != EngineKind::Gurobi;
}
/// A solution of these linear conditions and one more, if there is one. Throws Stopped where that stays open.
std::optional<Witness> solveConditions(const Embedding& embedding, const std::vector<NodeId>& conditions, NodeId more,
                                       const Settings& settings, Budget& budget);

/// A condition on a controller's inputs and outputs. It fails wherever one of its outputs has no value.
class Constraint {
 public:
  /// Needs a condition whose outputs can all be bounded.
  Constraint(const Embedding& embedding, NodeId condition, Budget& budget);

  [[nodiscard]] NodeId condition() const { return condition_; }
  [[nodiscard]] const std::vector<uint32_t>& outputs() const { return outputs_; }
  [[nodiscard]] const std::vector<uint32_t>& inputs() const { return inputs_; }

  /// Removes points at which it fails, and returns false if that leaves none.
  bool narrow(Box& box);
  /// The inputs of the comparisons that the box leaves open.
  std::vector<uint32_t> openInputs(const Box& box);
  /// False also where rounding leaves it open.
  bool holdsAt(const Witness& witness);
  /// The conditions for an engine that looks for it in a box, if they are linear.
  [[nodiscard]] std::optional<std::vector<NodeId>> linearConditions(const Box& box) const;
  /// Asks the engine for a point of the box at which it and `more` hold. It is in doubt where they are not linear.
  [[nodiscard]] SearchResult solveIn(const Box& box, NodeId more, const Settings& settings) const;

 private:
  void restart(NodeId assumed, const Box& box);
  void limit(NodeId quantity, const ExactInterval& range);
  [[nodiscard]] ExactInterval rangeLeft(NodeId quantity) const;
  bool limitOutput(uint32_t output, const Box& box);

  const Embedding& embedding_;
  NodeId condition_;
  NodeId negation_;
  Budget& budget_;
  std::vector<uint32_t> outputs_;
  std::vector<uint32_t> inputs_;
  std::vector<NodeId> otherVariables_;
  /// Each with its inputs.
  std::vector<std::pair<NodeId, std::vector<uint32_t>>> comparisons_;
  presolve::IntervalPropagator intervals_;
  size_t start_ = 0;
  Inference<DoubleInterval> inference_;
  PointInference atPoint_;
};

}  // namespace ht::control
