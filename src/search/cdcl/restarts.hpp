#pragma once

#include <cmath>
#include <cstdint>

namespace ht::search {

/// Says when to restart (on the Luby sequence) and when to forget clauses.
class Restarts {
 public:
  void noteConflict() { ++conflicts_; }
  [[nodiscard]] uint64_t conflicts() const { return conflicts_; }

  [[nodiscard]] bool restartIsDue() const { return conflicts_ >= nextRestart_ || reductionIsDue(); }
  void noteRestart() {
    // Knuth's reluctant doubling.
    const bool reset = (lubyIndex_ & -lubyIndex_) == lubyValue_;
    lubyIndex_ += reset ? 1 : 0;
    lubyValue_ = reset ? 1 : 2 * lubyValue_;
    nextRestart_ = conflicts_ + kUnit * lubyValue_;
  }

  [[nodiscard]] bool reductionIsDue() const { return conflicts_ >= nextReduction_; }
  void noteReduction() {
    nextReduction_ = conflicts_ + kLeastReductionGap + static_cast<uint64_t>(20 * std::sqrt(conflicts_));
  }

 private:
  static constexpr uint64_t kUnit = 100;
  static constexpr uint64_t kLeastReductionGap = 500;

  uint64_t conflicts_ = 0;
  uint64_t lubyIndex_ = 1;
  uint64_t lubyValue_ = 1;
  /// The first comes early: it is where the trees are put in batches, which a trivial problem is spared.
  uint64_t nextRestart_ = 4;
  uint64_t nextReduction_ = kLeastReductionGap;
};

}  // namespace ht::search
