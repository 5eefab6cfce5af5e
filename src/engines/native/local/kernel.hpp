#pragma once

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
  Lanes score(const Program& program, std::span<const uint32_t> checks, const float* weights, uint32_t moved,
              const Lanes& candidates, uint16_t* failures) {
    Lanes costs;
    score_({program, checks, weights, moved, candidates, failures, registers_.data(), costs});
    return costs;
  }

  struct Call {
    const Program& program;
    std::span<const uint32_t> checks;
    const float* weights;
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
