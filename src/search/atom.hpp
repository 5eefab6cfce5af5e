#pragma once

#include <cstdint>
#include <vector>

#include "formula/graph.hpp"
#include "number/log_number.hpp"
#include "support/random.hpp"

namespace ht::search {

struct Term {
  NodeId node;
  Rational coefficient;

  friend bool operator==(const Term&, const Term&) = default;
};

/// What a Boolean of the search says about the formulas.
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
  /// By rising node. In an inequality none is a constant or a complement.
  std::vector<Term> terms;
  LogNumber constant;

  static Atom aboveZero(NodeId node) { return {Kind::AboveZero, {{node, 1}}, {}}; }
  static Atom zero(NodeId node) { return {Kind::Zero, {{node, 1}}, {}}; }

  [[nodiscard]] bool isInequality() const { return kind == Kind::NonNegativeSum || kind == Kind::PositiveSum; }
  [[nodiscard]] bool isStrict() const { return kind == Kind::PositiveSum; }

  [[nodiscard]] uint64_t hash() const {
    uint64_t bits = constant.hash() + static_cast<uint64_t>(kind);
    for (const Term& term : terms) bits = mixBits(bits + term.node) + term.coefficient.hash();
    return mixBits(bits);
  }

  friend bool operator==(const Atom&, const Atom&) = default;
};

}  // namespace ht::search
