#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "search/engine.hpp"

namespace ht::search {

/// CaDiCaL, run in turns and under a Budget. Literals are numbered as in DIMACS.
class SatSolver {
 public:
  /// Solvers of different `variant` search differently. With `tracing` it keeps a proof.
  SatSolver(uint64_t seed, uint32_t variant, bool tracing);
  SatSolver(const SatSolver&) = delete;
  SatSolver& operator=(const SatSolver&) = delete;
  ~SatSolver();

  /// Each clause is ended by 0.
  void add(std::span<const int> clauses);
  /// Unknown after so many more conflicts. May throw Stopped, and can be asked again after it.
  Verdict solve(std::span<const int> assumptions, uint32_t mostConflicts, Budget& budget);

  /// After Sat: the values of the variables up to this one, indexed from 1.
  [[nodiscard]] std::vector<bool> assignment(int lastVariable) const;
  /// After Unsat: whether that rests on this assumption.
  [[nodiscard]] bool failed(int assumption) const;
  /// The clauses that it has derived and deleted, in binary DRAT. Valid until the next call.
  std::span<const char> proof();
  [[nodiscard]] uint64_t conflicts() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ht::search
