#pragma once

#include <vector>

#include "number/rational.hpp"
#include "support/budget.hpp"

namespace ht {

/// Divides `whole` by `factor` as often as that goes, and says how often.
int64_t removeFactor(Rational& whole, const Rational& factor);
/// Rising and pairwise coprime integers above 1, of whose powers each of these positive integers is a product.
std::vector<Rational> coprimeBases(const std::vector<Rational>& wholes, Budget& budget);

}  // namespace ht
