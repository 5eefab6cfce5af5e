#pragma once

#include "number/algebraic_point.hpp"
#include "number/effort.hpp"
#include "number/real.hpp"

namespace ht {

/// The number as a root of a polynomial in variable 0. Throws Stopped where that would take too long.
Coordinate asRootOfPolynomial(const Real& value, Effort& effort);

}  // namespace ht
