#pragma once

#include <cstdint>
#include <vector>

#include "formula/graph.hpp"
#include "formula/value_grid.hpp"
#include "linear/linear_form.hpp"
#include "number/log_number.hpp"
#include "support/index_set.hpp"
#include "support/random.hpp"

namespace ht::search {

/// A theory atom: what a Boolean variable of the search says about the formulas.
///
/// An inequality is about the sum of `constant` and the terms, each node standing for its coordinate. Among
/// logarithms it also says that every node it lists is above zero, so there a term may have the coefficient 0, and
/// the negation of an inequality is no inequality.
struct Atom {
  enum class Kind : uint8_t {
    NonNegativeSum,
    PositiveSum,
    AboveZero,  // These two are about the node of the only term.
    Zero,
  };

  Kind kind = Kind::NonNegativeSum;
  /// Over nodes, and sorted. In an inequality none is a constant or a complement.
  LinearTerms terms;
  LogNumber constant;

  static Atom aboveZero(NodeId node) { return {Kind::AboveZero, {{node, 1}}, {}}; }
  static Atom zero(NodeId node) { return {Kind::Zero, {{node, 1}}, {}}; }

  [[nodiscard]] bool isInequality() const { return kind == Kind::NonNegativeSum || kind == Kind::PositiveSum; }
  [[nodiscard]] bool isStrict() const { return kind == Kind::PositiveSum; }

  /// Multiplies the sum, and leaves the kind.
  void scale(const Rational& factor);
  /// Makes the first nonzero coefficient 1 or -1.
  void normalize();
  /// These two take an inequality among values. Where the sum takes only multiples of a step, rounding makes the
  /// inequality the tightest one that says the same: a Chvátal-Gomory cut.
  void negate();
  void roundTo(ValueGrid& grid);

  [[nodiscard]] uint64_t hash() const {
    return mixBits(constant.hash() + static_cast<uint64_t>(kind) + hashTerms(terms));
  }

  friend bool operator==(const Atom&, const Atom&) = default;
};

/// Numbers atoms from 0, in the order in which they are first seen.
class AtomTable {
 public:
  uint32_t intern(Atom atom);
  [[nodiscard]] const Atom& operator[](uint32_t number) const { return atoms_[number]; }
  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(atoms_.size()); }

 private:
  std::vector<Atom> atoms_;
  IndexSet index_;
};

}  // namespace ht::search
