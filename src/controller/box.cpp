#include "controller/box.hpp"

#include <algorithm>

namespace ht::control {
namespace {

template <class Interval>
Interval pieceOver(const Piece& piece, const Rational& low, const Rational& high) {
  if (piece.isConstant()) return Interval::around(piece.intercept);
  if (!piece.curve.empty()) {
    return clampedTo(evaluate<Interval>(piece.curve, Interval::around(low, high), {}), Interval(), Interval::point(1));
  }
  const Rational first = piece.intercept + piece.slope * low;
  if (low == high) return Interval::around(first);
  const Rational last = piece.intercept + piece.slope * high;
  return piece.slope.sign() > 0 ? Interval::around(first, last) : Interval::around(last, first);
}

}  // namespace

Box wholeBox(const Controller& controller) {
  Box box;
  for (const Input& input : controller.inputs)
    box.push_back(fitted(input, {input.low, input.high}).value_or(RationalInterval::at(0)));
  return box;
}

Box boxAt(const Point& point) {
  Box box;
  for (const Rational& value : point) box.push_back(RationalInterval::at(value));
  return box;
}

std::optional<RationalInterval> fitted(const Input& input, const RationalInterval& side) {
  if (input.values.empty()) return side.isEmpty() ? std::nullopt : std::optional(side);
  std::optional<RationalInterval> hull;
  for (const Rational& value : input.values) {
    if (side.contains(value)) hull = RationalInterval{hull ? hull->low : value, value};
  }
  return hull;
}

Rational middleOf(const Input& input, const RationalInterval& side) {
  if (side.isPoint()) return side.low;
  const Rational middle = (side.low + side.high) / 2;
  if (!input.values.empty()) return *std::lower_bound(input.values.begin(), input.values.end(), middle);
  const Rational leeway = (side.high - side.low) / 10;
  Rational unit = 1;
  while (unit < leeway) unit *= 10;
  while (unit > leeway) unit /= 10;
  const auto nearestMultiple = [&](const Rational& step) { return (middle / step + Rational(1, 2)).floor() * step; };
  const Rational rounder = nearestMultiple(unit * 5);
  return (rounder - middle).abs() <= leeway ? rounder : nearestMultiple(unit);
}

Point middleOf(const Controller& controller, const Box& box) {
  Point point;
  for (size_t input = 0; input < box.size(); ++input) point.push_back(middleOf(controller.inputs[input], box[input]));
  return point;
}

template <class Interval>
Interval membershipOver(const Shape& shape, const RationalInterval& side) {
  size_t first = shape.pieceAt(side.low);
  size_t last = side.isPoint() ? first : shape.pieceAt(side.high);
  if (side.lowOpen) first += first % 2;
  if (side.highOpen) last -= last % 2;
  Interval hull;
  for (size_t piece = first; piece <= last; ++piece) {
    const Rational& low = piece == first ? side.low : shape.cuts[(piece - 1) / 2];
    const Rational& high = piece == last ? side.high : shape.cuts[piece / 2];
    const Interval values = pieceOver<Interval>(shape.pieces[piece], low, high);
    hull = piece == first ? values : hullOf(hull, values);
  }
  return hull;
}

template DoubleInterval membershipOver(const Shape&, const RationalInterval&);
template ExactInterval membershipOver(const Shape&, const RationalInterval&);

}  // namespace ht::control
