#pragma once

#include "search/icp/sums.hpp"
#include "search/icp/tree.hpp"

namespace ht::search {

/// A gate that does not multiply, without its offset, or a vector of such gates. Which kind comes next is hard to
/// predict, so all kinds are computed and one result is picked. With `kOnlySums`, every gate is a sum.
template <class Sums, class Cells, bool kOnlySums>
struct PlainGate {
  using enum Gate::Kind;

  Cells kind;
  Cells low;
  Cells high;
  Cells threshold;

  [[nodiscard, gnu::always_inline]] Cells apply(Cells a, Cells b) const {
    const Cells sum = Sums::add(a, b);
    const Cells clamped = lesser(greater(sum, low), high);
    if constexpr (kOnlySums) return clamped;
    const Cells whenReached = is(NegGodel) ? b : high;
    const Cells whenMissed = is(Godel) ? b : low;
    const Cells tested = sum >= threshold ? whenReached : whenMissed;
    const Cells extreme = is(Min) ? lesser(a, b) : greater(a, b);
    return is(Sum) ? clamped : isExtreme() ? extreme : tested;
  }

  /// The least value of the first or second operand with which the gate reaches `need`, which is at most `high`.
  [[nodiscard, gnu::always_inline]] Cells leastOperand(bool first, Cells need, Cells other) const {
    const Cells anything = Cells{} - kNoCellOf<LaneOf<Cells>>;
    if constexpr (kOnlySums) return need <= low ? anything : Sums::leastAddend(need, other);
    const Cells nothing = Cells{} + kNoCellOf<LaneOf<Cells>>;
    const Cells opening = Sums::leastAddend(is(Sum) ? need : threshold, other);
    const Cells asMin = other >= need ? need : nothing;
    const Cells asMax = other >= need ? anything : need;
    const Cells asGodel = first ? (other >= need ? anything : opening) : lesser(need, opening);
    const Cells asNegGodel = first ? (other >= need ? opening : nothing) : greater(need, opening);
    const Cells extreme = is(Min) ? asMin : asMax;
    const Cells tested = is(Godel) ? asGodel : is(NegGodel) ? asNegGodel : opening;
    return need <= low ? anything : isExtreme() ? extreme : tested;
  }

 private:
  [[nodiscard, gnu::always_inline]] auto is(Gate::Kind other) const {
    return kind == static_cast<LaneOf<Cells>>(other);
  }
  [[nodiscard, gnu::always_inline]] auto isExtreme() const { return kind < static_cast<LaneOf<Cells>>(Sum); }
};

}  // namespace ht::search
