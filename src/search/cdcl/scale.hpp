#pragma once

#include <cstdint>
#include <span>

#include "formula/arithmetic.hpp"
#include "number/log_number.hpp"
#include "search/cdcl/literal.hpp"

namespace ht::search {

/// Cuts the line of coordinates (values or logarithms) into numbered cells. Cell 2k is the point k / unit, and cell
/// 2k + 1 is the open interval between that point and the next. So strict and non-strict bounds on grid points are
/// both exact, and any other bound rounds outward to the cell it lies in.
///
/// Among logarithms, the lowest cell is the truth value 0, and the one above it reaches down without end.
class Scale {
 public:
  static constexpr Cell kLogOfZero = -(1 << 28) - 2;

  /// `denominator` is what commonDenominator() gave.
  Scale(Space space, int32_t denominator);

  [[nodiscard]] Space space() const { return space_; }
  [[nodiscard]] bool logarithmic() const { return space_ == Space::Logarithms; }
  [[nodiscard]] int32_t unit() const { return unit_; }
  /// The cells of the truth values 0 and 1.
  [[nodiscard]] Cell bottom() const { return logarithmic() ? kLogOfZero : 0; }
  [[nodiscard]] Cell top() const { return logarithmic() ? 0 : 2 * unit_; }
  /// The distance between neighbouring multiples of the constants' denominator; among logarithms, an octave.
  [[nodiscard]] Cell coarseStep() const { return coarseStep_; }

  /// Coordinates too far out land in the open cells at either end.
  [[nodiscard]] Cell cellOfCoordinate(const LogNumber& coordinate) const;
  [[nodiscard]] Cell cellOfValue(const Rational& value) const;
  /// A cell near this truth value.
  [[nodiscard]] Cell cellNear(double value) const;
  /// Roughly the truth value in this cell.
  [[nodiscard]] double valueNear(Cell cell) const;
  /// The truth value of an even cell; among logarithms, a simple fraction that is very near it.
  [[nodiscard]] Rational simpleValueAt(Cell cell) const;
  /// The coordinate of an even cell.
  [[nodiscard]] Rational point(Cell cell) const { return {cell / 2, unit_}; }

 private:
  Space space_;
  int32_t unit_;
  Cell coarseStep_;
};

/// A small common denominator of the truth values and of as many constants below `roots` as fit.
int32_t commonDenominator(const Graph& graph, std::span<const NodeId> roots);

}  // namespace ht::search
