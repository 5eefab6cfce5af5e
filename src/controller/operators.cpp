#include "controller/operators.hpp"

namespace ht::control {
namespace {

/// `function` rises with both operands. It takes and gives intervals so that it rounds outward.
template <class Interval, class Function>
Interval atBothEnds(const Interval& a, const Interval& b, const Function& function) {
  const Interval low = function(Interval::point(a.low), Interval::point(b.low));
  const bool arePoints = a.low == a.high && b.low == b.high;
  const Interval high = arePoints ? low : function(Interval::point(a.high), Interval::point(b.high));
  return clampedTo(Interval{low.low, high.high}, Interval(), Interval::point(1));
}

/// `ifAbove` where `value` exceeds `threshold`, and otherwise `ifNot`.
template <class Interval>
Interval chosenBy(const Interval& value, const Interval& threshold, const Interval& ifAbove, const Interval& ifNot) {
  if (value.low > threshold.high) return ifAbove;
  return value.high <= threshold.low ? ifNot : hullOf(ifAbove, ifNot);
}

}  // namespace

template <class Interval>
Interval IntervalOperators<Interval>::conjoined(Norm norm, const Interval& a, const Interval& b) {
  if (norm == Norm::Minimum) return minimumOf(a, b);
  if (norm == Norm::Product) return a * b;
  return atBothEnds(a, b, [norm](const Interval& x, const Interval& y) {
    const Interval one = Interval::point(1);
    if (x.low == 0 || y.low == 0 || x.low == 1 || y.low == 1) return minimumOf(x, y);
    if (norm == Norm::Lukasiewicz) return x + y - one;
    if (norm == Norm::Einstein) return x * y / (one + (one - x) * (one - y));
    if (norm == Norm::Hamacher) return x * y / (x + y * (one - x));
    return norm == Norm::Drastic ? Interval() : chosenBy(x + y, one, minimumOf(x, y), Interval());
  });
}

template <class Interval>
Interval IntervalOperators<Interval>::disjoined(Norm norm, const Interval& a, const Interval& b) {
  if (norm == Norm::Minimum) return maximumOf(a, b);
  if (norm == Norm::Sum) return a + b;
  // Written out, since the dual of the t-norm would round small values away.
  return atBothEnds(a, b, [norm](const Interval& x, const Interval& y) {
    const Interval one = Interval::point(1);
    if (x.low == 0 || y.low == 0 || x.low == 1 || y.low == 1) return maximumOf(x, y);
    if (norm == Norm::Lukasiewicz) return x + y;
    if (norm == Norm::Product) return x + y * (one - x);
    if (norm == Norm::Einstein) return (x + y) / (one + x * y);
    if (norm == Norm::Hamacher) return (x * (one - y) + y * (one - x)) / (one - x * y);
    return norm == Norm::Drastic ? one : chosenBy(one, x + y, maximumOf(x, y), one);
  });
}

template <class Interval>
Interval IntervalOperators<Interval>::hedged(const Hedge& hedge, const Interval& value) {
  const Interval one = Interval::point(1);
  if (hedge.kind == Hedge::Kind::Not) return one - value;
  return atBothEnds(value, value, [&](const Interval& x, const Interval& /*same*/) {
    if (x.low == 0 || x.low == 1) return x;
    if (hedge.kind == Hedge::Kind::Power) return powerOf(x, Interval::around(hedge.exponent));
    const Interval two = Interval::point(2);
    const auto lowerHalf = [&](const Interval& y) {
      return hedge.kind == Hedge::Kind::Seldom ? (y / two).sqrt() : two * y * y;
    };
    return x.low * 2 <= 1 ? lowerHalf(x) : one - lowerHalf(one - x);
  });
}

template struct IntervalOperators<DoubleInterval>;
template struct IntervalOperators<ExactInterval>;

}  // namespace ht::control
