#pragma once

#include <optional>

#include "search/bnb/branching.hpp"
#include "search/bnb/tightener.hpp"

namespace ht::bnb {

/// A solution, and a value of the aim that it has or that solutions near it approach.
struct BestSolution {
  Valuation model;
  Rational score;
  bool attained = true;
};

/// Makes every decision that floating point cannot: it accepts solutions, and settles ties.
class ExactJudge {
 public:
  /// `widest` is as for HullProgram, and `log` may be null.
  ExactJudge(const Network& network, Ranges widest, bool optimizing, BranchLog* log);

  /// Solves the subproblem's linear program from this basis, and keeps the optimum if it is a better solution.
  /// Gives nothing if no better one is left in the subproblem, or if it pauses after about this many ticks.
  std::optional<Cut> decide(const Subproblem& subproblem, uint64_t ticks, Budget& budget);
  /// If so, the next call must be decide() on the same subproblem.
  [[nodiscard]] bool isPaused() const { return pausedAfter_ != 0; }
  /// The same for ranges that are no part of the tree. It gives up where decide() would pause.
  void lookIn(const Ranges& ranges, const Basis& basis, uint64_t ticks, Budget& budget);
  /// From now on only better values count.
  void beat(const Rational& score, bool attained);

  /// The least value of the aim that counts.
  [[nodiscard]] const DeltaRational& floor() const { return floor_; }
  [[nodiscard]] const std::optional<BestSolution>& best() const { return best_; }
  /// Whether some solution was found or given.
  [[nodiscard]] bool isSolvable() const { return solvable_; }
  /// Whether no solution could be better than what is known.
  [[nodiscard]] bool isSatisfied() const { return solvable_ && (!optimizing_ || floor_ > DeltaRational(1)); }

  [[nodiscard]] uint64_t programs() const { return program_ ? program_->solves() : 0; }
  [[nodiscard]] uint64_t pivots() const { return program_ ? program_->simplex().pivots() : 0; }
  [[nodiscard]] uint64_t ticks() const { return ticks_ + (program_ ? program_->simplex().ticks() : 0); }

 private:
  /// If the program is infeasible, `refutation` says why.
  LpStatus solve(const Ranges& ranges, const Basis& basis, uint64_t ticks, SparseEntries<Rational>& refutation,
                 Budget& budget);
  void tryOptimum(Budget& budget);
  [[nodiscard]] Cut cutOffOptimum(const Ranges& ranges) const;

  const Network& network_;
  Ranges widest_;
  bool optimizing_;
  BranchLog* log_;
  std::optional<HullProgram<Rational>> program_;
  DeltaRational floor_;
  std::optional<BestSolution> best_;
  bool solvable_ = false;
  uint64_t ticks_ = 0;
  uint64_t pausedAfter_ = 0;
};

}  // namespace ht::bnb
