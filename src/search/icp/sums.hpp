#pragma once

#include <type_traits>

#include "search/cdcl/scale.hpp"

/// Sums of upper bounds given as cells, where an odd cell stands for "below the next grid point".
/// leastAddend(need, other) is the inverse: the least operand with which the sum reaches `need`.
/// Each function takes cells or vectors of them, and has no branch.
namespace ht::search {

/// The type of one cell in a vector of them, or that of a single one.
template <class Cells>
constexpr auto firstLaneOf(const Cells& cells) {
  if constexpr (std::is_integral_v<Cells>) {
    return cells;
  } else {
    return cells[0];
  }
}
template <class Cells>
using LaneOf = decltype(firstLaneOf(std::declval<Cells>()));

/// What an inverse gives where no operand will do, and its negative where every one will.
template <class Lane>
constexpr Lane kNoCellOf = Lane{1} << (8 * sizeof(Lane) - 2);
constexpr Cell kNoCell = kNoCellOf<Cell>;
constexpr Cell kAnyCell = -kNoCell;

template <class Cells>
[[gnu::always_inline]] inline Cells lesser(Cells a, Cells b) {
  return a < b ? a : b;
}

template <class Cells>
[[gnu::always_inline]] inline Cells greater(Cells a, Cells b) {
  return a > b ? a : b;
}

struct ValueSums {
  template <class Cells>
  [[gnu::always_inline]] static Cells add(Cells a, Cells b) {
    return a + b + (a & b & 1);
  }

  template <class Cells>
  [[gnu::always_inline]] static Cells leastAddend(Cells need, Cells other) {
    return need - other - (other & ~(need - other) & 1);
  }
};

/// Sums with the logarithm of zero and its negative. Those two cancel, as 0 -> 0 is 1.
struct LogSums {
  static constexpr Cell kInfinite = -Scale::kLogOfZero;
  static constexpr Cell kUnbounded = kInfinite - 1;

  template <class Cells>
  [[gnu::always_inline]] static Cells add(Cells a, Cells b) {
    const Cells zero{};
    const Cells least = lesser(a, b);
    const Cells most = greater(a, b);
    const Cells finite = most >= kUnbounded ? most : bounded(ValueSums::add(a, b));
    const Cells withZero = most == kInfinite ? zero : least;
    return least == -kInfinite ? withZero : finite;
  }

  /// `need` lies above the logarithm of zero, and at most at its negative.
  template <class Cells>
  [[gnu::always_inline]] static Cells leastAddend(Cells need, Cells other) {
    const Cells zero{};
    const Cells anyPositive = zero - kUnbounded;
    const Cells finite = other == kUnbounded ? anyPositive : bounded(ValueSums::leastAddend(need, other));
    const Cells ordinary = need == kInfinite ? need : need == -kUnbounded ? need : finite;
    const Cells besideInfinite = need <= 0 ? zero + kAnyCell : anyPositive;
    const Cells besideZero = need <= 0 ? zero + kInfinite : zero + kNoCell;
    return other == kInfinite ? besideInfinite : other == -kInfinite ? besideZero : ordinary;
  }

 private:
  template <class Cells>
  [[gnu::always_inline]] static Cells bounded(Cells cells) {
    return lesser(greater(cells, Cells{} - kUnbounded), Cells{} + kUnbounded);
  }
};

/// Whether raising a lower bound from `low` to `need` is worth a trail entry: tiny steps could go on without end.
/// A step must be `leastStep`, and the range (of at most `widest`) shifted right by `shift`. Making a bound strict
/// always counts, as it can happen only once. The result is a bool, or a mask for vectors.
template <class Cells>
[[gnu::always_inline]] inline auto isWorthRaising(Cells low, Cells high, Cells need, LaneOf<Cells> leastStep,
                                                  LaneOf<Cells> widest, int shift) {
  const Cells step = need - low;
  const Cells worthwhile = greater(lesser(high - low, Cells{} + widest) >> shift, Cells{} + leastStep);
  return step >= (need == (low | 1) ? Cells{} + 1 : worthwhile);
}

}  // namespace ht::search
