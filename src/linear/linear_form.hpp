#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "number/rational.hpp"

namespace ht {

struct LinearTerm {
  /// Whatever the form is over: a node, a variable of the graph, or a column of a linear program.
  uint32_t variable = 0;
  Rational coefficient;

  friend bool operator==(const LinearTerm&, const LinearTerm&) = default;
};

/// Terms are normal when they are by rising variable and no coefficient is zero.
using LinearTerms = std::vector<LinearTerm>;

/// Sorts the terms, and adds up those of one variable. Coefficients of zero stay.
void mergeTerms(LinearTerms& terms);
/// The first term whose variable is not less than this one. The terms are sorted.
LinearTerms::const_iterator findTerm(const LinearTerms& terms, uint32_t variable);
uint64_t hashTerms(const LinearTerms& terms);

/// The linear expression: the sum of the terms and the constant.
struct LinearForm {
  LinearTerms terms;
  Rational constant;

  static LinearForm of(uint32_t variable, Rational coefficient = 1) {
    return {{{variable, std::move(coefficient)}}, 0};
  }

  /// this += factor · other, by appending its terms. After many of these, one normalize() is the cheap way to a sum.
  void append(const LinearForm& other, const Rational& factor);
  void normalize();
  void scale(const Rational& factor);
  /// `point` has a value for each variable.
  [[nodiscard]] Rational at(std::span<const Rational> point) const;

  // The rest need normal forms, and keep them normal.

  /// this += factor · other
  void addScaled(const LinearForm& other, const Rational& factor);
  [[nodiscard]] Rational coefficientOf(uint32_t variable) const;
  /// Where each variable ranges over [0, 1].
  [[nodiscard]] Rational leastInCube() const;
  [[nodiscard]] Rational greatestInCube() const;

  friend LinearForm operator+(LinearForm a, const LinearForm& b) {
    a.addScaled(b, 1);
    return a;
  }
  friend LinearForm operator-(LinearForm a, const LinearForm& b) {
    a.addScaled(b, -1);
    return a;
  }
  friend LinearForm operator*(LinearForm form, const Rational& factor) {
    form.scale(factor);
    return form;
  }
  friend bool operator==(const LinearForm&, const LinearForm&) = default;
};

/// form <= 0, form < 0 or form = 0.
struct LinearRow {
  enum class Kind : uint8_t { AtMost, Below, Equal };

  LinearForm form;
  Kind kind = Kind::AtMost;

  static LinearRow inequality(LinearForm form, bool strict) {
    return {std::move(form), strict ? Kind::Below : Kind::AtMost};
  }

  [[nodiscard]] bool isStrict() const { return kind == Kind::Below; }
  [[nodiscard]] bool isEquation() const { return kind == Kind::Equal; }
  /// Whether the row holds where its form has this value.
  [[nodiscard]] bool admits(const Rational& value) const {
    return value.isZero() ? !isStrict() : value.sign() < 0 && !isEquation();
  }
  [[nodiscard]] bool holdsAt(std::span<const Rational> point) const { return admits(form.at(point)); }
  /// Of an inequality.
  [[nodiscard]] LinearRow negatedUnless(bool kept) const { return kept ? *this : inequality(form * -1, !isStrict()); }

  friend bool operator==(const LinearRow&, const LinearRow&) = default;
};

}  // namespace ht
