#pragma once

#include <cstdint>

namespace ht {

/// A bijection on 64-bit words that spreads every input bit (the SplitMix64 finaliser).
constexpr uint64_t mixBits(uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
  return bits ^ (bits >> 31U);
}

/// A seeded generator that gives the same numbers everywhere, which the standard distributions do not.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(mixBits(seed)) {}

  uint64_t next() { return mixBits(state_ += 0x9e3779b97f4a7c15ULL); }
  /// In [0, count).
  uint32_t below(uint32_t count) { return static_cast<uint32_t>(((next() >> 32U) * count) >> 32U); }
  /// In [0, 1).
  double fraction() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
  bool chance(double probability) { return fraction() < probability; }

 private:
  uint64_t state_;
};

}  // namespace ht
