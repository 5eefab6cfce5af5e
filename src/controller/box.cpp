#include "controller/box.hpp"

#include <algorithm>

namespace ht::control {
namespace {

template <class Interval>
Interval pieceOver(const Piece& piece, const Rational& low, const Rational& high) {
  if (piece.isConstant()) return Interval::around(piece.intercept);
  if (!piece.curve.empty()) {
    return clampedTo(evaluate<Interval>(piece.curve, spanning<Interval>(low, high), {}), Interval(),
                     Interval::point(1));
  }
  const Rational first = piece.intercept + piece.slope * low;
  if (low == high) return Interval::around(first);
  const Rational last = piece.intercept + piece.slope * high;
  return piece.slope.sign() > 0 ? spanning<Interval>(first, last) : spanning<Interval>(last, first);
}

}  // namespace

Box wholeBox(const Controller& controller) {
  Box box;
  for (const Input& input : controller.inputs)
    box.push_back(fitted(input, {input.low, input.high}).value_or(Stretch()));
  return box;
}

Box boxAt(const Point& point) {
  Box box;
  for (const Rational& value : point) box.push_back(Stretch::at(value));
  return box;
}

std::optional<Stretch> fitted(const Input& input, const Stretch& stretch) {
  if (input.values.empty()) return stretch.isEmpty() ? std::nullopt : std::optional(stretch);
  std::optional<Stretch> hull;
  for (const Rational& value : input.values) {
    if (stretch.contains(value)) hull = Stretch{hull ? hull->low : value, value};
  }
  return hull;
}

Rational middleOf(const Input& input, const Stretch& stretch) {
  if (stretch.isPoint()) return stretch.low;
  const Rational middle = (stretch.low + stretch.high) / 2;
  if (!input.values.empty()) return *std::lower_bound(input.values.begin(), input.values.end(), middle);
  const Rational leeway = (stretch.high - stretch.low) / 10;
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
Interval membershipOver(const Shape& shape, const Stretch& stretch) {
  size_t first = shape.pieceAt(stretch.low);
  size_t last = stretch.isPoint() ? first : shape.pieceAt(stretch.high);
  if (stretch.lowOpen) first += first % 2;
  if (stretch.highOpen) last -= last % 2;
  Interval hull;
  for (size_t piece = first; piece <= last; ++piece) {
    const Rational& low = piece == first ? stretch.low : shape.cuts[(piece - 1) / 2];
    const Rational& high = piece == last ? stretch.high : shape.cuts[piece / 2];
    const Interval values = pieceOver<Interval>(shape.pieces[piece], low, high);
    hull = piece == first ? values : hullOf(hull, values);
  }
  return hull;
}

template DoubleInterval membershipOver(const Shape&, const Stretch&);
template ExactInterval membershipOver(const Shape&, const Stretch&);

}  // namespace ht::control
