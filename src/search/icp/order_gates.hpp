#pragma once

#include "search/icp/sums.hpp"
#include "search/icp/tree.hpp"

namespace ht::search {

/// What OrderGates need to know of a gate, in a byte.
struct OrderForm {
  /// The bits from the top down are each brought to the sign by doubling.
  static constexpr int8_t kGreater = -128;
  static constexpr int8_t kTakesA = 64;
  static constexpr int8_t kTakesB = 32;
  static constexpr int8_t kTests = 16;
  static constexpr int8_t kThreshold = 1;

  /// `swapped` where the gate's first operand is b. A Sum counts as a Test.
  static constexpr Cell of(Gate::Kind kind, bool swapped, Cell threshold) {
    using enum Gate::Kind;
    if (kind == Min || kind == Max) return (kind == Max ? kGreater : 0) | kTakesA | kTakesB;
    const int second = kind == Godel || kind == NegGodel ? (swapped ? kTakesA : kTakesB) : 0;
    return (kind == Godel ? kGreater : 0) | second | kTests | threshold;
  }
};

/// A vector of gates that need order alone, in half the operations of a PlainGate. Each is the greater or the lesser
/// of two things, and each of those is an operand itself or the gate's test: high if a + b >= threshold, else low.
template <class Cells>
class OrderGates {
 public:
  [[gnu::always_inline]] OrderGates(const Cells& form, const Cells& low, const Cells& high)
      : greater_(form),
        takesA_(doubled(form)),
        takesB_(doubled(takesA_)),
        tests_(doubled(takesB_)),
        threshold_(form & OrderForm::kThreshold),
        low_(low),
        high_(high) {}

  [[nodiscard, gnu::always_inline]] Cells apply(Cells a, Cells b) const {
    const Cells test = opening(b) > a ? low_ : high_;
    const Cells first = takesA_ < 0 ? a : test;
    const Cells second = takesB_ < 0 ? b : test;
    return greater_ < 0 ? greater(first, second) : lesser(first, second);
  }

  /// The least value of a, or of b, with which the gate reaches `need`, as it does with the values it has.
  [[nodiscard, gnu::always_inline]] Cells leastOperand(bool isA, Cells need, Cells other) const {
    const Cells taken = (isA ? takesA_ : takesB_) < 0 ? need : opening(other);
    const Cells tested = tests_ < 0 ? opening(other) : need;
    const Cells assured = ((isA ? takesB_ : takesA_) & greater_) < 0 ? other : low_;
    const Cells least = greater_ < 0 ? lesser(taken, tested) : greater(taken, tested);
    return need > assured ? least : Cells{} - kNoCellOf<LaneOf<Cells>>;
  }

 private:
  [[gnu::always_inline]] static Cells doubled(Cells form) {
    using Unsigned [[gnu::vector_size(sizeof(Cells))]] = uint8_t;
    return reinterpret_cast<Cells>(reinterpret_cast<Unsigned>(form) + reinterpret_cast<Unsigned>(form));
  }

  /// The least operand that passes the test.
  [[nodiscard, gnu::always_inline]] Cells opening(Cells other) const { return -other | threshold_; }

  Cells greater_;
  Cells takesA_;
  Cells takesB_;
  Cells tests_;
  Cells threshold_;
  Cells low_;
  Cells high_;
};

}  // namespace ht::search
