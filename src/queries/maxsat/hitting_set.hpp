#pragma once

#include <array>
#include <optional>
#include <vector>

#include "linear/lp_solver.hpp"
#include "number/double_interval.hpp"
#include "queries/maxsat/core_pool.hpp"

namespace ht::maxsat {

/// Implicit hitting sets (Davies and Bacchus 2011), as one tree of branch and cut.
///
/// A repair drops a member of every core, so the cheapest hitting set of the known cores is a lower bound, and so is
/// its linear relaxation. The engine only tests hitting sets, and supplies the cores that they miss. Weights never
/// reach it, so this is strong where they differ much, as in covering problems.
/// Floating point chooses, but a part of the tree is cut off only by a safe bound or by an exact solve.
class HittingSetSearch {
 public:
  HittingSetSearch(Oracle& oracle, std::span<const SoftConstraint> softs, Incumbent& incumbent);

  /// Goes on for about this many ticks, or until the incumbent is optimal. False where it can get no further.
  bool run(uint64_t ticks);
  [[nodiscard]] Rational lowerBound() const;

 private:
  enum class Fixing : uint8_t { Free, Kept, Dropped };

  /// A subproblem: its parent's fixings, and one more.
  struct Branch {
    std::vector<Fixing> fixings;
    uint32_t soft = UINT32_MAX;
    bool drop = false;
    /// Proved.
    double bound = 0;
    /// How far the fixing moves the parent's point. 0 once the pseudocost has been noted.
    double distance = 0;
    /// Where its parent's program ended.
    Basis basis;
  };

  /// The mean rise of the bound for each unit of weight that fixings moved.
  struct Pseudocost {
    double sum = 0;
    uint32_t count = 0;
  };

  /// Solves the last open branch's program once, and then cuts it off, adds rows to it, or splits it.
  bool step();
  /// Takes the last open branch away, and puts the one with the least bound in its place. Always true, as for step().
  bool close();
  void enter(const Branch& branch);
  void fix(uint32_t soft, Fixing fixing);
  /// Whether the point violates one of them.
  bool loadNewRows(std::span<const double> point);
  void fixByReducedCosts(const LpEstimate& estimate);
  [[nodiscard]] std::optional<uint32_t> chooseSoft(std::span<const double> point) const;
  void split(uint32_t soft, double share);
  /// A branch with a bound above this holds no cheaper repair.
  [[nodiscard]] double cutoff() const;
  [[nodiscard]] uint64_t ticksSoFar() const { return ticks_ + lp_.ticks() + pool_.ticks(); }

  Budget& budget_;
  std::span<const SoftConstraint> softs_;
  Incumbent& incumbent_;
  CorePool pool_;
  /// Variable i is the share by which soft constraint i is dropped.
  LpSolver lp_;
  /// Every cost is a multiple of this.
  Rational unit_;
  /// The last is being worked on.
  std::vector<Branch> open_ = std::vector<Branch>(1);
  bool entered_ = true;
  /// No other open branch has a lower bound.
  double leastWaiting_ = DoubleInterval::kInfinity;
  std::vector<Fixing> fixings_;
  /// By soft constraint, and for keeping and dropping it.
  std::vector<std::array<Pseudocost, 2>> pseudocosts_;
  std::array<Pseudocost, 2> allPseudocosts_{};
  uint64_t entries_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::maxsat
