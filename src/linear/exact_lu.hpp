#pragma once

#include "linear/sparse_lu.hpp"

namespace ht {

/// SparseLu over rationals, with the same calls. Where elimination would make long numbers, it keeps floating-point
/// factors instead and refines their solutions until they are exact.
class ExactLu {
 public:
  using Vector = SparseVector<Rational>;
  /// A solve throws this where floating point was too inaccurate. The next factors will be rational.
  struct Inaccurate {};

  /// Solves poll it, so it must outlive them.
  void setBudget(Budget& budget) { budget_ = &budget; }
  std::vector<SparseLu<Rational>::Replacement> factor(std::span<const SparseEntries<Rational>> columns,
                                                      std::span<const uint32_t> chosen, Budget& budget);
  void solve(Vector& vector, bool entering = false) {
    refining_ ? refine(vector, false) : rational_.solve(vector, entering);
  }
  void solveTransposed(Vector& vector, bool leaving = false) {
    refining_ ? refine(vector, true) : rational_.solveTransposed(vector, leaving);
  }
  void replace(uint32_t position, const Rational& pivot);

  [[nodiscard]] bool isStale() const { return refining_ ? replaced_ : rational_.isStale(); }
  [[nodiscard]] uint64_t work() const { return rational_.work() + work_; }

 private:
  void refine(Vector& vector, bool transposed);

  SparseLu<Rational> rational_;
  SparseLu<double> rough_;
  /// While refining, the matrix by rows and by columns.
  std::vector<SparseEntries<Rational>> rows_;
  std::vector<SparseEntries<Rational>> columns_;
  bool refining_ = false;
  bool replaced_ = false;
  bool failed_ = false;
  Budget* budget_ = nullptr;
  uint64_t work_ = 0;
};

}  // namespace ht
