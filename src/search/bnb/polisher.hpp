#pragma once

#include "search/bnb/hull_program.hpp"

namespace ht::bnb {

/// Turns the optimum of a relaxation into a good solution, in floating point.
class Polisher {
 public:
  /// Keeps references to both. `widest` is as for HullProgram.
  Polisher(const Network& network, const Ranges& widest)
      : network_(network), widest_(widest), sums_(network.size()), outputs_(network.size()) {}

  /// Evaluates the network at the program's inputs. Gives the aim there, unless some other demand clearly fails.
  std::optional<double> evaluate(const HullProgram<double>& program);
  /// Optimises over the linear piece of the point last evaluated, and over its neighbours while that gains, until the
  /// aim is `enough`. Gives the aim reached, if any piece holds a solution. The program is left at that piece.
  std::optional<double> climb(HullProgram<double>& program, double enough, Budget& budget);
  /// The ranges of that piece.
  [[nodiscard]] const Ranges& piece() const { return piece_; }

  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  /// With `crossing`, a clamp at a breakpoint goes to the side that it is not on.
  void choosePiece(bool crossing);

  const Network& network_;
  const Ranges& widest_;
  std::vector<double> sums_;
  std::vector<double> outputs_;
  Ranges piece_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::bnb
