#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "number/rational.hpp"

namespace ht {

/// What code over both doubles and rationals asks of a number.
inline bool isNegligible(double value) { return std::abs(value) < 1e-14; }
inline bool isNegligible(const Rational& value) { return value.isZero(); }
inline double magnitudeOf(double value) { return std::abs(value); }
inline Rational magnitudeOf(const Rational& value) { return value.abs(); }

template <class Number>
struct SparseEntry {
  uint32_t index;
  Number value;
};

template <class Number>
using SparseEntries = std::vector<SparseEntry<Number>>;

/// A dense array with a list of the places that may hold more than zero, so that its uses cost only those.
template <class Number>
class SparseVector {
 public:
  /// Never shrinks.
  void reserve(size_t size) {
    if (size <= values_.size()) return;
    values_.resize(size);
    listed_.resize(size);
    indices_.resize(size + 1);
  }

  [[nodiscard]] std::span<const uint32_t> indices() const { return {indices_.data(), count_}; }
  const Number& operator[](uint32_t index) const { return values_[index]; }
  /// For writing. It has no branch, since none could be predicted.
  [[gnu::always_inline]] Number& at(uint32_t index) {
    indices_[count_] = index;
    count_ += 1 - std::exchange(listed_[index], 1);
    return values_[index];
  }

  void clear() {
    for (const uint32_t index : indices()) {
      values_[index] = 0;
      listed_[index] = 0;
    }
    count_ = 0;
  }

 private:
  std::vector<Number> values_;
  /// Not bytes, whose stores may alias everything.
  std::vector<uint16_t> listed_;
  std::vector<uint32_t> indices_;
  size_t count_ = 0;
};

}  // namespace ht
