#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "search/bnb/exact_judge.hpp"
#include "search/bnb/polisher.hpp"

namespace ht::bnb {

/// Finds the exact optimum of a piecewise linear problem over all of [0, 1], or without an objective decides it.
/// It speaks of the objective as a *score*, of which more is better: the value, or 1 minus it where that is minimised.
class BranchAndBound {
 public:
  /// With `recording`, which needs a network with no objective, it logs a refutation.
  BranchAndBound(Network network, bool optimizing, bool recording);
  BranchAndBound(const BranchAndBound&) = delete;
  BranchAndBound& operator=(const BranchAndBound&) = delete;

  /// Goes on for about this many ticks, and gives whether it has finished. Then best() is the optimum, or there is no
  /// solution better than those passed to beat(). May throw Stopped, and can be run again after it.
  bool run(uint64_t ticks, Budget& budget);
  /// Solutions that were found elsewhere have this score, or approach it.
  void beat(const Rational& score, bool attained);

  [[nodiscard]] const BestSolution* best() const { return judge_ && judge_->best() ? &*judge_->best() : nullptr; }
  /// Proved: no solution that is better than all known ones has a higher score.
  [[nodiscard]] double outerBound() const;
  /// A factor on its share of time, which falls if after long work nearly all of the tree is still open.
  [[nodiscard]] double promise() const;
  [[nodiscard]] const Network& network() const { return network_; }
  /// After a recording search has finished with no solution.
  [[nodiscard]] std::string refutation(Budget& budget) const { return log_->text(budget); }

  [[nodiscard]] uint64_t ticks() const;
  void report(Statistics& statistics) const;

 private:
  /// What floating point makes of a subproblem.
  enum class Finding : uint8_t { Closed, Open, Unsure, Paused };

  void start(Budget& budget);
  /// Closes or splits it, unless the ticks run out.
  bool process(Subproblem& subproblem, Budget& budget);
  Finding examine(Subproblem& subproblem, Budget& budget);
  Finding relax(Subproblem& subproblem, Budget& budget);
  /// Takes the bound on the aim that the Lagrangian has just given; true if that closes the subproblem.
  bool settles(Subproblem& subproblem, double bound);
  /// Gives whether it found a better solution.
  bool polish(Budget& budget);
  void split(Subproblem& subproblem, Cut cut);

  [[nodiscard]] uint64_t ticksLeft() const;
  /// The judge's floor, rounded down, and how near to it a bound is too close to call.
  [[nodiscard]] double floor() const;
  [[nodiscard]] double tieMargin() const;
  [[nodiscard]] bool shouldDive() const;
  void push(Subproblem subproblem);
  Subproblem pop();

  const Network network_;
  bool optimizing_;
  std::unique_ptr<BranchLog> log_;
  Lagrangian lagrangian_;
  Tightener tightener_;
  Ranges widest_;
  Polisher polisher_;
  std::optional<HullProgram<double>> program_;
  std::optional<ExactJudge> judge_;
  std::optional<std::pair<Rational, bool>> given_;

  /// A stack while diving, and otherwise a heap with the highest bound on top.
  std::vector<Subproblem> open_;
  bool diving_ = true;
  std::optional<Subproblem> current_;
  /// Of the current subproblem's relaxation.
  std::optional<Cut> cut_;
  bool prefersUpper_ = false;

  uint64_t lastTick_ = 0;
  uint64_t ticks_ = 0;
  uint64_t nodes_ = 0;
  /// The part of the tree that is closed, where each split halves a subproblem's share.
  double closedShare_ = 0;
};

}  // namespace ht::bnb
