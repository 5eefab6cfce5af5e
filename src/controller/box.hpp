#pragma once

#include <optional>
#include <vector>

#include "controller/arithmetic.hpp"
#include "formats/controller/controller.hpp"

namespace ht::control {

/// An interval of one input's values.
struct Stretch {
  Rational low = 0;
  Rational high = 0;
  bool lowOpen = false;
  bool highOpen = false;

  static Stretch at(const Rational& value) { return {value, value}; }
  [[nodiscard]] bool isPoint() const { return low == high; }
  [[nodiscard]] bool isEmpty() const { return low > high || (low == high && (lowOpen || highOpen)); }
  [[nodiscard]] bool contains(const Rational& value) const {
    return (lowOpen ? low < value : low <= value) && (highOpen ? value < high : value <= high);
  }
  bool operator==(const Stretch&) const = default;
};

/// Both by input.
using Box = std::vector<Stretch>;
using Point = std::vector<Rational>;

Box wholeBox(const Controller& controller);
Box boxAt(const Point& point);

/// The least stretch with the same values of the input, if there are any.
std::optional<Stretch> fitted(const Input& input, const Stretch& stretch);
/// A value of the input near the middle of a fitted stretch, with few digits.
Rational middleOf(const Input& input, const Stretch& stretch);
Point middleOf(const Controller& controller, const Box& box);

/// The values that a membership function takes on a stretch, with their limits.
template <class Interval>
Interval membershipOver(const Shape& shape, const Stretch& stretch);

}  // namespace ht::control
