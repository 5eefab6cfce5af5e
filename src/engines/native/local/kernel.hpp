#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engines/native/local/program.hpp"

namespace ht::native {

constexpr uint32_t kLanes = 16;

/// One number for each value that a variable is tried at.
struct alignas(32) Lanes {
  std::array<float, kLanes> at;
};

/// Runs checks for many values of one variable at once, in the widest vector registers that the processor has.
/// Every width gives the same results.
class Kernel {
 public:
  explicit Kernel(bool widest = true);

  /// Makes room for this check.
  void fit(const Program::Check& check) {
    registers_.resize(std::max<size_t>(registers_.size(), check.inputCount + check.instructionCount));
  }

  /// With the value `moved` set to each candidate: gives the total weight of the listed checks that fail, and writes
  /// to `failures` a bit for each candidate and check.
  Lanes score(const Program& program, std::span<const uint32_t> checks, uint32_t moved, const Lanes& candidates,
              uint16_t* failures) {
    Lanes costs;
    score_({program, checks, moved, candidates, failures, registers_.data(), costs});
    return costs;
  }

  /// How far outside its range the check's result lies for each candidate.
  Lanes distances(const Program& program, uint32_t index, uint32_t moved, const Lanes& candidates) {
    const Program::Check& check = program.checks[index];
    uint16_t failures = 0;
    score(program, {&index, 1}, moved, candidates, &failures);
    Lanes result = registers_[check.inputCount + check.instructionCount - 1];
    for (float& lane : result.at) lane = std::max(0.0F, std::max(check.low - lane, lane - check.high));
    return result;
  }

  struct Call {
    const Program& program;
    std::span<const uint32_t> checks;
    uint32_t moved;
    const Lanes& candidates;
    uint16_t* failures;
    Lanes* registers;
    Lanes& costs;
  };

 private:
  void (*score_)(const Call&);
  std::vector<Lanes> registers_;
};

}  // namespace ht::native
