#pragma once

#include <vector>

#include "number/effort.hpp"
#include "number/multivariate.hpp"

/// Division, resultants and common factors of polynomials with whole coefficients.
namespace ht {

/// c^k · dividend = quotient · divisor + remainder, where c is the divisor's leading coefficient in `variable` and k
/// is one more than the difference of the degrees. The dividend's degree is at least the divisor's.
Multivariate pseudoRemainder(Multivariate dividend, const Multivariate& divisor, int variable, Effort& effort,
                             Multivariate* quotient = nullptr);

/// The subresultants whose degree equals their index, up to sign and by falling degree. At a point where neither
/// leading coefficient vanishes, the last one whose own leading coefficient does not vanish is the greatest common
/// divisor. Both polynomials have a positive degree in `variable`.
std::vector<Multivariate> subresultants(Multivariate a, Multivariate b, int variable, Effort& effort);

/// Up to sign. It vanishes wherever the two have a common root in `variable`, in which both have a positive degree.
Multivariate resultant(const Multivariate& a, const Multivariate& b, int variable, Effort& effort);

/// Up to sign.
Multivariate greatestCommonDivisor(const Multivariate& a, const Multivariate& b, Effort& effort);

/// Factors that are not constant, whose powers multiply to the polynomial up to a number. Each has coprime whole
/// coefficients, the first positive, and no repeated factor. It may be reducible, but only into factors that all
/// have the same variables. Takes any rational coefficients.
std::vector<Multivariate> squareFreeFactors(const Multivariate& polynomial, Effort& effort);

}  // namespace ht
