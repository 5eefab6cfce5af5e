#pragma once

#include <cstdint>
#include <vector>

#include "search/cdcl/literal.hpp"

/// Every connective rises or falls with each operand. With falling operands negated, a one-sided constraint is a
/// tree of rising functions over views, and it can hold in a box only if it holds at the views' upper bounds.
namespace ht::search {

struct Leaf {
  View view;
  Cell offset;
};

/// An inner node: its function of its two operands, plus `offset`. "Neg" kinds give the negative of a connective.
struct Gate {
  enum class Kind : uint8_t {
    Min,
    Max,
    Sum,          // a + b, clamped to [low, high]
    Test,         // high if a + b >= parameter, else low
    Godel,        // high if a + b >= parameter, else b
    NegGodel,     // b if a + b >= parameter, else low
    Scaled,       // a times the factor numbered `parameter`, clamped to [low, high]
    Product,      // a·b
    NegProduct,   // -(a·b), of two negative operands
    Quotient,     // min(1, b / -a)
    NegQuotient,  // -min(1, -b / a)
    Power,        // a^parameter
    NegPower,     // -(-a)^parameter
  };

  Kind kind;
  /// Slots of the tree: leaves first, then gates. A gate of one operand has it in both.
  uint16_t a;
  uint16_t b;
  Cell low = 0;
  Cell high = 0;
  Cell offset = 0;
  uint32_t parameter = 0;

  [[nodiscard]] bool multiplies() const { return kind >= Kind::Scaled; }
};

/// A positive multiplier: exactly numerator / denominator, or with a denominator of 0 only about `estimate`.
struct Factor {
  int64_t numerator;
  int64_t denominator;
  double estimate;
};

/// The constraint that the last slot is at least `need`.
struct Tree {
  std::vector<Leaf> leaves;
  std::vector<Gate> gates;
  std::vector<Factor> factors;
  Cell need = 0;
};

}  // namespace ht::search
