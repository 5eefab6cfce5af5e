#pragma once

#include <span>
#include <vector>

#include "formula/evaluate.hpp"
#include "halftruth/halftruth.hpp"

namespace ht::testing {

/// Carries small formulas from a graph to a solver through the public interface alone, and its models back.
class Mirror {
 public:
  Mirror(const Graph& graph, halftruth::Solver& solver);

  halftruth::Formula formula(NodeId node);
  halftruth::Condition condition(NodeId node);
  std::vector<halftruth::Condition> conditions(std::span<const NodeId> nodes);
  [[nodiscard]] Valuation valuation(const halftruth::Model& model) const;

 private:
  const Graph& graph_;
  halftruth::Solver& solver_;
};

inline Real exactly(const halftruth::Number& number) { return Real::fromString(number.toString()).value(); }

}  // namespace ht::testing
