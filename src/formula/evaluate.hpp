#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "formula/graph.hpp"
#include "number/real.hpp"
#include "support/budget.hpp"

namespace ht {

/// A value for each variable, by VariableId. Variables past its end are 0.
using Valuation = std::vector<Real>;

/// The value of `node`'s connective on these operand values. `node` is not a variable.
Real applyConnective(const Graph& graph, NodeId node, std::span<const Real> operands);

/// Whether every value lies in [0, 1], and on the graph's truth values where they are finitely many.
bool isAdmissible(const Graph& graph, const Valuation& valuation);

/// Whether it is admissible, and all the conditions hold in it.
bool isModel(const Graph& graph, const Valuation& valuation, std::span<const NodeId> conditions, Budget& budget);

/// Exact values of formulas under one valuation; each node is computed once. The graph may grow meanwhile.
class Evaluator {
 public:
  /// Keeps references to all three.
  Evaluator(const Graph& graph, const Valuation& valuation, Budget& budget);

  Real value(NodeId formula);
  bool holds(NodeId condition);
  bool holdsAll(std::span<const NodeId> conditions);

 private:
  /// 0 for a node not yet computed; a ShortFraction's bits; or, in the high half alone, 1 + an index into wide_.
  using Slot = uint64_t;
  /// Slots come in pages made on first use, so a small part of a large graph costs little.
  static constexpr uint32_t kPageSize = 512;
  using Page = std::array<Slot, kPageSize>;

  [[nodiscard]] Slot slot(NodeId node) const;
  void setSlot(NodeId node, Slot slot);
  Slot compute(NodeId node);
  Slot computeWide(NodeId node);
  Slot store(const Real& value);
  [[nodiscard]] Real load(Slot slot) const;

  const Graph& graph_;
  const Valuation& valuation_;
  Budget& budget_;
  std::vector<std::unique_ptr<Page>> pages_;
  std::vector<Real> wide_;
  std::vector<NodeId> stack_;
};

}  // namespace ht
