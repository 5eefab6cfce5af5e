#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "number/multivariate.hpp"
#include "search/engine.hpp"
#include "search/nonlinear/lowering.hpp"
#include "search/nonlinear/pruner.hpp"
#include "search/nonlinear/region_algebra.hpp"
#include "support/random.hpp"

namespace ht::nonlinear {

/// Finds a solution of any conditions, or with an objective its extreme over all solutions. Its answers are exact.
/// It works in turns that are counted in ticks, and can go on after it has thrown Stopped for a limit.
class BranchAndBound {
 public:
  enum class Status : uint8_t { Open, Solved, GaveUp };

  BranchAndBound(const Graph& graph, std::span<const NodeId> conditions, std::optional<Objective> objective,
                 uint64_t seed, Budget& budget);
  BranchAndBound(const BranchAndBound&) = delete;
  BranchAndBound& operator=(const BranchAndBound&) = delete;

  Status run(uint64_t ticks, Budget& budget);

  /// Whether it has so few variables, or so few conditions beside their bounds, that it is likely to end soon.
  [[nodiscard]] bool isSmall() const {
    return axes_.size() < Multivariate::kMaxVariables || tape_.conditions.size() < Multivariate::kMaxVariables;
  }
  [[nodiscard]] bool hasSolution() const { return !solution_.empty(); }
  /// Sets the variables that the problem has to their values in the best solution so far.
  void writeSolution(Valuation& valuation) const;
  /// The best value of the objective so far. Solutions attain it or come arbitrarily close. Once the search is Solved
  /// it is the extreme, and nothing means that there is no solution.
  [[nodiscard]] std::optional<RegionOptimum> inner() const;
  /// No solution passes this value of the objective.
  [[nodiscard]] Rational outer() const;
  /// Whether those two agree to nine decimal places.
  [[nodiscard]] bool isEnclosed() const;
  /// Whether no condition is left but bounds on single variables.
  [[nodiscard]] bool isUnconstrained() const { return tape_.conditions.empty(); }

  [[nodiscard]] uint64_t ticks() const { return intervalTicks_ + algebraTicks_; }
  void report(Statistics& statistics) const;

 private:
  [[nodiscard]] bool mayImprove(double bound) const { return bound > floor_ || (bound == floor_ && !floorAttained_); }
  [[nodiscard]] double highestBound() const;
  [[nodiscard]] const Region* next() const;
  void dropNext();
  void keep(Region region);

  void expand(Budget& budget);
  std::optional<Region> explore(Region region, Budget& budget);
  void offer(const Sides& point, Budget& budget);
  void evaluateExactly(const Sides& point, Budget& budget);
  void settle(Budget& budget);
  void accept(RegionBest found);

  void useAlgebra(Budget& budget);
  void searchFaces(Region region, Budget& budget);
  bool attempt(const Sides& sides, uint64_t limit, Budget& budget);
  [[nodiscard]] RationalInterval scoresLeft() const;

  LoweredProblem problem_;
  const Tape& tape_ = problem_.tape;
  Direction direction_;
  Random random_;
  std::vector<Axis> axes_;
  uint64_t intervalTicks_ = 0;
  uint64_t algebraTicks_ = 0;
  Pruner pruner_;
  TapeIntervals atPoint_;

  bool started_ = false;
  /// The open regions: a heap; a stack, for depth-first search once the heap is full; and those too small to cut.
  std::vector<Region> heap_;
  std::vector<Region> stack_;
  std::vector<Region> uncut_;

  std::optional<RegionOptimum> best_;
  std::vector<Real> solution_;
  /// A solution that is better than `best_`, and has not yet been evaluated exactly.
  std::optional<Sides> pending_;
  /// A score that solutions reach or approach.
  double floor_ = -DoubleInterval::kInfinity;
  bool floorAttained_ = false;

  /// The ticks that algebra may take in its next round, and the interval ticks after which that is due.
  uint64_t allowance_;
  uint64_t algebraDue_;
  uint64_t rounds_ = 0;
  uint64_t regions_ = 0;
  uint64_t coverings_ = 0;
};

}  // namespace ht::nonlinear
