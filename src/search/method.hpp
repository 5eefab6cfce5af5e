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
  /// As in the query.
  bool branchAndBound = true;

  [[nodiscard]] bool isNonlinear() const { return ht::isNonlinear(graph, arithmetic); }
  /// Whether the conditions and the assumptions hold, by the exact evaluator.
  [[nodiscard]] bool isSatisfiedBy(const Valuation& valuation, Budget& budget) const {
    Evaluator evaluator(graph, valuation, budget);
    return evaluator.holdsAll(assumptions) && evaluator.holdsAll(conditions);
  }
};

/// Roughly the truth values that a variable ranges over.
struct Side {
  NodeId variable;
  double low;
  double high;
};

/// A range for each of some variables.
using Box = std::vector<Side>;

/// The kind of problem, where one method is made for it. The translation to SAT finds it out, since it must look
/// anyway.
enum class Shape : uint8_t {
  General,
  Boolean,      // Each formula takes a few Booleans.
  Differences,  // No comparison has more than two continuous terms, and their constants are too fine for Booleans.
};

/// What the methods on one thread tell each other and the portfolio. It only guides: no answer rests on it.
struct Notes {
  /// A box in which some method saw no conflict. Local search takes it, since a model is often a few moves away.
  std::optional<Box> promisingBox;
  /// Empty, or a point at which local search saw nearly all conditions hold. Interval search takes it as its phases.
  Box nearModel;
  /// Interval search's conflicts, and how often it reached its narrowest boxes without one.
  uint64_t intervalConflicts = 0;
  uint64_t intervalStalls = 0;
  /// Local search's ticks in this query, divided by those that it had when it last made progress.
  double localStagnation = 1;
  Shape shape = Shape::General;
};

/// One way of deciding a task, which works in turns. Work is counted in ticks, each about a nanosecond, and never
/// by the clock, so that a run can be repeated exactly. A method outlives a query: it sees a new one by Task::number.
class Method {
 public:
  virtual ~Method() = default;

  /// Goes on for about this many ticks; a longer turn is charged in full. Gives an outcome when it has one, and
  /// Unknown to take no more turns in this query. May throw Stopped, and is then run again.
  virtual std::optional<Outcome> run(uint64_t ticks, Budget& budget) = 0;
  /// Over all queries.
  [[nodiscard]] virtual uint64_t ticks() const = 0;
  virtual void report(Statistics& statistics) const = 0;

  /// A factor on its share of time, above 0, for what it has found out about the task and its own progress.
  [[nodiscard]] virtual double promise() const { return 1; }
  /// Where it would cut the last query in two.
  virtual std::optional<Split> bestSplit() { return std::nullopt; }
  /// The variables that it holds, those of old queries included.
  [[nodiscard]] virtual uint32_t variableCount() const { return 0; }
};

}  // namespace ht::search
