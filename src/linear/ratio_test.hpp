// The dual ratio test with long steps (Fourer, 1994; Koberstein, 2005) and Harris's tolerance (1973).
//
// As the dual step grows, one reduced cost after another reaches zero. Such a variable need not enter the basis: it can
// move to its other bound, which uses up a part of the leaving variable's excess. The one that would use up the rest
// enters. In floating point, of those that reach zero at about that step, the one with the largest pivot does.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "linear/sparse_vector.hpp"

namespace ht {

/// How far floating-point values may leave their bounds, and reduced costs their sign.
constexpr double kLpTolerance = 1e-9;

template <class Number, class Value>
class RatioTest {
 public:
  void start(Value excess) {
    excess_ = std::move(excess);
    candidates_.clear();
    longest_ = std::numeric_limits<double>::infinity();
  }
  /// `room` is how far a reduced cost is from zero, and `pivot` how fast the step takes it there.
  [[nodiscard]] bool mayReach(const Number& room, const Number& pivot) const {
    if constexpr (kRough) {
      // One comparison, which nearly always fails, is much cheaper than a guess at the pivot's sign.
      return std::min(pivot - kLpTolerance, longest_ * pivot - room) >= 0;
    } else {
      return pivot.sign() > 0;
    }
  }
  void add(uint32_t variable, const Number& room, const Number& pivot, const Value& range) {
    candidates_.push_back({variable, room > Number(0) ? room / pivot : Number(0), range * pivot, pivot});
    if constexpr (kRough) {
      if (range * pivot >= excess_) longest_ = std::min(longest_, candidates_.back().step + kLpTolerance / pivot);
    }
  }

  /// The entering variable; nothing if all of them together cannot use up the excess. Without `longStep` it follows
  /// Bland's rule.
  std::optional<uint32_t> choose(bool longStep) {
    flips_.clear();
    std::make_heap(candidates_.begin(), candidates_.end(), comesLater);
    auto end = candidates_.end();
    for (; longStep && end != candidates_.begin() && leavesExcess(excess_, candidates_[0].use); --end) {
      excess_ -= candidates_[0].use;
      std::pop_heap(candidates_.begin(), end, comesLater);
    }
    if (end == candidates_.begin()) return std::nullopt;
    uint32_t entering = candidates_[0].variable;
    if constexpr (kRough) entering = chooseStable(end);
    for (; end != candidates_.end(); ++end) flips_.push_back(end->variable);
    return entering;
  }

  /// The variables that the step passes.
  [[nodiscard]] std::span<const uint32_t> flips() const { return flips_; }

 private:
  static constexpr bool kRough = std::is_same_v<Number, double>;

  struct Candidate {
    uint32_t variable;
    Number step;
    Value use;
    Number pivot;
  };
  using Iterator = typename std::vector<Candidate>::iterator;

  static constexpr auto comesLater = [](const Candidate& a, const Candidate& b) {
    return a.step != b.step ? a.step > b.step : a.variable > b.variable;
  };

  static bool leavesExcess(const Value& excess, const Value& use) {
    if constexpr (kRough) {
      return excess - use > kLpTolerance;
    } else {
      return excess > use;
    }
  }

  /// Those from `passed` on were passed, the last first. A shorter step takes some of them back.
  uint32_t chooseStable(Iterator& passed) {
    double longest = candidates_[0].step + kLpTolerance / candidates_[0].pivot;
    for (auto other = candidates_.begin(); other != passed; ++other) {
      if (other->step < longest) longest = std::min(longest, other->step + kLpTolerance / other->pivot);
    }
    auto best = candidates_.begin();
    for (auto other = candidates_.begin(); other != passed; ++other) {
      if (other->step <= longest && other->pivot > best->pivot) best = other;
    }
    constexpr double kSmallPivot = 1e-4;
    for (auto other = passed; other != candidates_.end() && best->pivot < kSmallPivot; ++other) {
      if (other->pivot < 10 * best->pivot) continue;
      best = other;
      passed = other + 1;
    }
    return best->variable;
  }

  Value excess_{};
  /// In floating point, the step cannot pass this.
  double longest_ = 0;
  std::vector<Candidate> candidates_;
  std::vector<uint32_t> flips_;
};

}  // namespace ht
