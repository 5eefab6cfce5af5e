#pragma once

#include <utility>

#include "support/random.hpp"

namespace ht {

/// While one of these lives, the floating-point simplex on its thread gives bad replies: it stops early, reports the
/// wrong status, and moves its values and multipliers. Tests use it to show that no answer rests on those replies.
class LpNoise {
 public:
  /// Numbers move by up to `size`, times one plus their magnitude.
  LpNoise(uint64_t seed, double size) : random_(seed), size_(size), outer_(std::exchange(current(), this)) {}
  LpNoise(const LpNoise&) = delete;
  LpNoise& operator=(const LpNoise&) = delete;
  ~LpNoise() { current() = outer_; }

  static LpNoise*& current() {
    static constinit thread_local LpNoise* noise = nullptr;
    return noise;
  }

  bool strikes() { return random_.chance(1.0 / 16); }
  void disturb(double& value) {
    value += size_ * (2 * random_.fraction() - 1) * (1 + (value < 0 ? -value : value));
    ++disturbed_;
  }
  [[nodiscard]] uint64_t disturbed() const { return disturbed_; }

 private:
  Random random_;
  double size_;
  LpNoise* outer_;
  uint64_t disturbed_ = 0;
};

}  // namespace ht
