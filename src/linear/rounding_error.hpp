#pragma once

#include <cstdint>

namespace ht {

/// A bound on the error of a floating-point sum of products, however it is nested (Higham, "Accuracy and Stability of
/// Numerical Algorithms", chapter 3). `mass` is the computed sum of the products' magnitudes, and no product passes
/// through more than `additions` additions. Each has up to four factors of at most kLargestSafeFactor, which may be off
/// by a few units in the last place, as those from Rational::toDouble() are. The last term covers underflow.
inline double roundingError(double mass, uint64_t additions) {
  return mass * static_cast<double>(additions + 32) * 0x1p-52 + 1e-60;
}

constexpr double kLargestSafeFactor = 1e60;

}  // namespace ht
