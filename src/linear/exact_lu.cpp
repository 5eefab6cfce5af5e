// Exact solutions by numerical iterative refinement (Wan, 2006).
//
// Elimination over rationals takes a greatest common divisor of ever longer numbers for each entry that it touches.
// Here each round solves for the residual in floating point, which gives the solution's next few dozen bits, and
// the new residual is again short. Once there are twice as many bits as the solution's denominator has, a continued
// fraction finds that. The result is checked in integers, so nothing rests on floating point.
#include "linear/exact_lu.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "number/gmp.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

/// A square system, with each equation scaled to integers, and its solution so far: numerators / 2^bits.
class Refinement {
 public:
  Refinement(std::span<const SparseEntries<Rational>> equations, const SparseVector<Rational>& sides)
      : equations_(equations), own_(equations.size()), numerators_(equations.size()) {
    for (uint32_t index = 0; index < own_.size(); ++index) {
      Equation& own = own_[index];
      mpz_set(own.scale.get(), MpqView(sides[index]).denominator());
      for (const auto& entry : equations[index])
        mpz_lcm(own.scale.get(), own.scale.get(), MpqView(entry.value).denominator());
      size_t longest = 0;
      const auto scale = [&](Mpz& whole, const Rational& value) {
        mpz_divexact(whole.get(), own.scale.get(), MpqView(value).denominator());
        mpz_mul(whole.get(), whole.get(), MpqView(value).numerator());
        longest = std::max(longest, mpz_sizeinbase(whole.get(), 2));
      };
      own.weights = std::vector<Mpz>(equations[index].size());
      for (size_t term = 0; term < own.weights.size(); ++term) scale(own.weights[term], equations[index][term].value);
      scale(own.side, sides[index]);
      mpz_set(own.residual.get(), own.side.get());
      hadamardBits_ += longest + std::bit_width(own.weights.size());
    }
  }

  [[nodiscard]] uint64_t bits() const { return bits_; }
  /// With so many bits, a system that has only one solution would have been solved.
  [[nodiscard]] bool isHopeless() const { return bits_ > 4 * hadamardBits_ + 512; }

  void loadResiduals(SparseVector<double>& into) {
    into.clear();
    for (uint32_t index = 0; index < own_.size(); ++index) {
      long above = 0;
      long below = 0;
      const double ratio =
          mpz_get_d_2exp(&above, own_[index].residual.get()) / mpz_get_d_2exp(&below, own_[index].scale.get());
      if (ratio != 0) into.at(index) = std::scalbln(ratio, above - below);
    }
  }

  /// Takes the rough solution for the residuals. False if it is so large that the last one gained next to nothing.
  bool add(const SparseVector<double>& correction) {
    constexpr int kDigitBits = 50;
    double largest = 1;
    for (const uint32_t index : correction.indices()) {
      if (!(std::abs(correction[index]) < 0x1p42)) return false;
      largest = std::max(largest, std::abs(correction[index]));
    }
    const int shift = kDigitBits - std::ilogb(largest);
    std::vector<int64_t> digits(own_.size());
    for (uint32_t index = 0; index < own_.size(); ++index) {
      digits[index] = std::llround(std::ldexp(correction[index], shift));
      mpz_ptr numerator = numerators_[index].get();
      mpz_mul_2exp(numerator, numerator, shift);
      (digits[index] < 0 ? mpz_sub_ui : mpz_add_ui)(numerator, numerator, magnitudeOf(digits[index]));
    }
    for (uint32_t index = 0; index < own_.size(); ++index) {
      mpz_ptr residual = own_[index].residual.get();
      mpz_mul_2exp(residual, residual, shift);
      for (size_t term = 0; term < equations_[index].size(); ++term) {
        const int64_t digit = digits[equations_[index][term].index];
        (digit < 0 ? mpz_addmul_ui : mpz_submul_ui)(residual, own_[index].weights[term].get(), magnitudeOf(digit));
      }
    }
    bits_ += shift;
    return true;
  }

  /// False if the bits so far do not give the exact solution.
  bool reconstruct(SparseVector<Rational>& solution, Budget& budget) {
    Mpz denominator;
    mpz_set_ui(denominator.get(), 1);
    for (Mpz& numerator : numerators_) {
      budget.pollSometimes();
      if (!extend(denominator, numerator)) return false;
    }
    std::vector<Mpz> exact(own_.size());
    for (uint32_t index = 0; index < own_.size(); ++index) {
      mpz_ptr nearest = exact[index].get();
      mpz_mul(nearest, numerators_[index].get(), denominator.get());
      mpz_fdiv_q_2exp(nearest, nearest, bits_ - 1);
      mpz_cdiv_q_2exp(nearest, nearest, 1);
    }
    Mpz missing;
    for (uint32_t index = 0; index < own_.size(); ++index) {
      mpz_mul(missing.get(), own_[index].side.get(), denominator.get());
      for (size_t term = 0; term < equations_[index].size(); ++term)
        mpz_submul(missing.get(), own_[index].weights[term].get(), exact[equations_[index][term].index].get());
      if (mpz_sgn(missing.get()) != 0) return false;
    }
    solution.clear();
    const Rational inverse = denominator.toRational().inverse();
    for (uint32_t index = 0; index < own_.size(); ++index) {
      budget.pollSometimes();
      if (mpz_sgn(exact[index].get()) != 0) solution.at(index) = exact[index].toRational() * inverse;
    }
    return true;
  }

 private:
  struct Equation {
    std::vector<Mpz> weights;
    Mpz side;
    Mpz scale;
    Mpz residual;
  };

  /// Multiplies the denominator by the least factor that makes its product with this unknown nearly whole, by Euclid's
  /// algorithm. False if it gets so long that this could be chance.
  bool extend(Mpz& denominator, Mpz& numerator) const {
    constexpr size_t kSpareBits = 8;
    Mpz rest;
    Mpz earlierRest;
    Mpz factor;
    Mpz earlierFactor;
    Mpz quotient;
    mpz_mul(rest.get(), numerator.get(), denominator.get());
    mpz_fdiv_r_2exp(rest.get(), rest.get(), bits_);
    mpz_setbit(earlierRest.get(), bits_);
    mpz_set_ui(factor.get(), 1);
    while (mpz_sizeinbase(rest.get(), 2) > bits_ / 2) {
      mpz_tdiv_qr(quotient.get(), earlierRest.get(), earlierRest.get(), rest.get());
      mpz_addmul(earlierFactor.get(), quotient.get(), factor.get());
      mpz_swap(rest.get(), earlierRest.get());
      mpz_swap(factor.get(), earlierFactor.get());
    }
    mpz_mul(denominator.get(), denominator.get(), factor.get());
    return mpz_sizeinbase(denominator.get(), 2) + kSpareBits <= bits_ / 2;
  }

  std::span<const SparseEntries<Rational>> equations_;
  std::vector<Equation> own_;
  std::vector<Mpz> numerators_;
  uint64_t bits_ = 0;
  uint64_t hadamardBits_ = 0;
};

}  // namespace

auto ExactLu::factor(std::span<const SparseEntries<Rational>> columns, std::span<const uint32_t> chosen, Budget& budget)
    -> std::vector<SparseLu<Rational>::Replacement> {
  std::vector<SparseEntries<double>> rounded(chosen.size());
  std::vector<uint32_t> positions(chosen.size());
  std::iota(positions.begin(), positions.end(), 0);
  size_t entries = 0;
  for (const uint32_t position : positions) {
    rounded[position].reserve(columns[chosen[position]].size());
    for (const auto& [row, value] : columns[chosen[position]]) rounded[position].push_back({row, value.toDouble()});
    entries += rounded[position].size();
  }
  replaced_ = false;
  refining_ = !failed_ && rough_.factor(rounded, positions, budget).empty() &&
              rough_.eliminations() > tuning::kLuMostExactEliminations * entries;
  if (!refining_) return rational_.factor(columns, chosen, budget);
  columns_.clear();
  rows_.assign(chosen.size(), {});
  for (const uint32_t position : positions) {
    for (const auto& [row, value] : columns_.emplace_back(columns[chosen[position]]))
      rows_[row].push_back({position, value});
  }
  return {};
}

void ExactLu::replace(uint32_t position, const Rational& pivot) {
  replaced_ = true;
  if (!refining_) rational_.replace(position, pivot);
}

void ExactLu::refine(Vector& vector, bool transposed) {
  if (vector.indices().empty()) return;
  Refinement refinement(transposed ? columns_ : rows_, vector);
  SparseVector<double> correction;
  correction.reserve(rows_.size());
  for (uint64_t nextTry = 0; !refinement.isHopeless();) {
    budget_->poll();
    work_ += rows_.size();
    refinement.loadResiduals(correction);
    transposed ? rough_.solveTransposed(correction) : rough_.solve(correction);
    if (!refinement.add(correction)) break;
    if (refinement.bits() < nextTry) continue;
    if (refinement.reconstruct(vector, *budget_)) return;
    nextTry = refinement.bits() + refinement.bits() / 4;
  }
  failed_ = true;
  throw Inaccurate();
}

}  // namespace ht
