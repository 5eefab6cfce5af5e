#pragma once

#include "search/bnb/branch_log.hpp"
#include "search/bnb/hull_program.hpp"

namespace ht::bnb {

/// A node of the search tree: the solutions whose sums lie in these ranges.
struct Subproblem {
  Ranges ranges;
  /// Where its linear program starts; empty for wherever the last one ended.
  Basis basis;
  /// Proved: the aim is at most this.
  double bound = DoubleInterval::kInfinity;
  uint32_t depth = 0;
  BranchLog::Branch branch = BranchLog::kRoot;
};

/// Narrows ranges without losing a solution, and logs why. Each function gives false where a range has become empty.
class Tightener {
 public:
  /// `log` may be null.
  Tightener(const Network& network, Lagrangian& lagrangian, BranchLog* log)
      : network_(network), lagrangian_(lagrangian), log_(log) {}

  /// From operands to sums: by intervals, and for neurons that stay unstable by back-substitution.
  bool forward(Subproblem& subproblem, Budget& budget);
  /// In both directions, and again while that gains, as it does where neurons feed back through equations.
  bool propagate(Subproblem& subproblem, Budget& budget);
  /// By a linear program for each end of each unstable neuron. It leaves the program with another target.
  bool byPrograms(Subproblem& subproblem, HullProgram<double>& program, uint64_t ticks, Budget& budget);

  /// Whether the multipliers of a program that ended Infeasible prove it. If so, the subproblem is logged as closed.
  bool refutes(const Subproblem& subproblem, const SparseEntries<double>& multipliers);
  void logClosed(const Subproblem& subproblem, const SparseEntries<double>& proof);

  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  /// The interval of a sum, and a bound on the error of any part of it.
  struct Enclosure {
    DoubleInterval interval;
    double error;
  };

  [[nodiscard]] Enclosure enclose(const Neuron& neuron, const Ranges& ranges);
  /// To the bound on the target that the Lagrangian has just given.
  bool accept(Subproblem& subproblem, Target target, double bound);
  /// From sums to operands, by intervals.
  bool backward(Subproblem& subproblem, Budget& budget);
  bool forwardLattice(Subproblem& subproblem, uint32_t neuron);
  bool backwardFrom(Subproblem& subproblem, uint32_t neuron, bool upper, const Enclosure& sum);
  template <class Explain>
  bool narrow(Subproblem& subproblem, uint32_t neuron, bool upper, double value, const Explain& explain);

  const Network& network_;
  Lagrangian& lagrangian_;
  BranchLog* log_;
  uint64_t narrowings_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::bnb
