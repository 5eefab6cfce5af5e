#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "formula/arithmetic.hpp"
#include "search/engine.hpp"

namespace ht::search {

/// The question that all methods of one engine work on.
struct Task {
  const Graph& graph;
  /// Only ever grows.
  std::vector<NodeId> conditions;
  std::vector<NodeId> assumptions;
  std::optional<Objective> objective;
  /// Changes with each query.
  uint64_t number = 0;
  Arithmetic arithmetic = kOrderOnly;
  /// As commonDenominator() gives it.
  int32_t denominator = 1;

  [[nodiscard]] bool isNonlinear() const { return ht::isNonlinear(graph, arithmetic); }
};

/// Roughly the truth values that a variable ranges over.
struct Side {
  NodeId variable;
  double low;
  double high;
};

/// A part of the valuations that is worth searching.
using Box = std::vector<Side>;

/// One way of deciding a task, which works in slices. Work is counted in ticks, each about a nanosecond, and never
/// by the clock, so that a run can be repeated exactly.
class Method {
 public:
  virtual ~Method() = default;

  /// Goes on for about this many ticks. Gives an outcome when it has one; Unknown when it can get no further.
  virtual std::optional<Outcome> run(uint64_t ticks, Budget& budget) = 0;
  [[nodiscard]] virtual uint64_t ticks() const = 0;
  virtual void report(Statistics& statistics) const = 0;
};

}  // namespace ht::search
