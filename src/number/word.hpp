#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace ht {

constexpr uint64_t magnitudeOf(int64_t value) {
  return value < 0 ? uint64_t{0} - static_cast<uint64_t>(value) : static_cast<uint64_t>(value);
}

/// The binary algorithm, after one division where the sizes are far apart.
constexpr uint64_t gcdOfWords(uint64_t a, uint64_t b) {
  if (a < b) std::swap(a, b);
  if (b <= 1) return b == 0 ? a : 1;
  if ((a >> 8U) > b) a %= b;
  if (a == 0) return b;
  const int sharedTwos = std::countr_zero(a | b);
  a >>= std::countr_zero(a);
  b >>= std::countr_zero(b);
  while (a != b) {
    // The twos are counted before the sign is known, which shortens the chain of dependent instructions.
    const int twos = std::countr_zero(a - b);
    const uint64_t least = std::min(a, b);
    a = (std::max(a, b) - least) >> twos;
    b = least;
  }
  return a << sharedTwos;
}

/// `positive` is above zero, so the result fits.
constexpr int64_t commonFactor(int64_t any, int64_t positive) {
  return static_cast<int64_t>(gcdOfWords(magnitudeOf(any), static_cast<uint64_t>(positive)));
}

}  // namespace ht
