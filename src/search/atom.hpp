#pragma once

#include <cstdint>

#include "formula/graph.hpp"
#include "linear/linear_form.hpp"
#include "number/log_number.hpp"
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

  [[nodiscard]] uint64_t hash() const {
    return mixBits(constant.hash() + static_cast<uint64_t>(kind) + hashTerms(terms));
  }

  friend bool operator==(const Atom&, const Atom&) = default;
};

}  // namespace ht::search
