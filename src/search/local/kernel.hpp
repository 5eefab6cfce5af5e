#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "search/local/program.hpp"
#include "support/registers.hpp"

namespace ht::search {

constexpr uint32_t kLanes = 16;

/// One number for each value that a variable is tried at.
struct alignas(64) Lanes {
  std::array<float, kLanes> at;
};

/// Runs checks for many values of one variable at once, in the widest vector registers that the processor has.
/// Every width gives the same results.
class Kernel {
 public:
  explicit Kernel(Registers registers = bestRegisters());

  /// Makes room for this check.
  void fit(const Program::Check& check) {
    registers_.resize(std::max<size_t>(registers_.size(), check.inputCount + check.instructionCount));
  }

  /// With the value `moved` set to each candidate, the total cost of these checks: a failing one costs its weight,
  /// and more the further it is from its range.
  Lanes costs(const Program& program, std::span<const Program::Reader> readers, uint32_t moved,
              const Lanes& candidates) {
    Lanes total;
    ticks_ += score_({program, readers, moved, candidates, registers_.data(), total, results_});
    return total;
  }

  /// How far outside its range the check's result lies for each candidate.
  Lanes distances(const Program& program, Program::Reader reader, uint32_t moved, const Lanes& candidates) {
    const Program::Check& check = program.checks[reader.check];
    costs(program, {&reader, 1}, moved, candidates);
    Lanes result = results_;
    for (float& lane : result.at) lane = std::max(0.0F, std::max(check.low - lane, lane - check.high));
    return result;
  }

  /// Brings the check's edges up to date after the reader's input has moved to `value`, and says whether it fails.
  bool follow(Program& program, Program::Reader reader, float value);
  /// The same after any of its inputs have moved.
  bool refresh(Program& program, uint32_t check) { return follow(program, {check, 0, Program::kManyPaths}, 0); }

  [[nodiscard]] uint64_t ticks() const { return ticks_; }

  struct Call {
    const Program& program;
    std::span<const Program::Reader> readers;
    uint32_t moved;
    const Lanes& candidates;
    Lanes* registers;
    Lanes& costs;
    /// Of the last check.
    Lanes& results;
  };

 private:
  Lanes results_{};
  /// Gives its ticks.
  uint64_t (*score_)(const Call&);
  std::vector<Lanes> registers_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
