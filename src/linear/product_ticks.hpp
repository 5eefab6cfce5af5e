#pragma once

#include <bit>

#include "number/rational.hpp"

namespace ht {

/// About the ticks of multiplying by this number and adding the product. Pivots can make numbers thousands of bits
/// long, and a method that did not pay for that would take far more than its share of time.
inline uint64_t ticksOfProduct(const Rational& number) {
  if (!number.isSmall()) return 300 + 12 * number.bitSize();
  return 20 + 4 * std::bit_width(static_cast<uint64_t>(number.smallDenominator()));
}

}  // namespace ht
