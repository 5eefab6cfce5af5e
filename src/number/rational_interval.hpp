#pragma once

#include "number/rational.hpp"

namespace ht {

/// An interval with rational ends, each open or closed.
struct RationalInterval {
  Rational low = 0;
  Rational high = 1;
  bool lowOpen = false;
  bool highOpen = false;

  static RationalInterval at(const Rational& value) { return {value, value}; }
  [[nodiscard]] bool isPoint() const { return low == high; }
  [[nodiscard]] bool isEmpty() const { return low > high || (isPoint() && (lowOpen || highOpen)); }
  [[nodiscard]] bool contains(const Rational& value) const {
    return (lowOpen ? low < value : low <= value) && (highOpen ? value < high : value <= high);
  }
  bool operator==(const RationalInterval&) const = default;
};

}  // namespace ht
