#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "number/rational.hpp"

/// Numbers as text: 0.1, .5, 2.5e-1, 3/4 and 25%, with an optional sign.
namespace ht {

/// Past the number that starts here, or `at`.
const char* numberEnd(const char* at, char decimalMark = '.');
/// The value of text that numberEnd() accepted. Throws SyntaxError past the limits, and on a zero denominator.
Rational numberValue(std::string_view text);
/// Halves round away from zero.
Rational roundedToPlaces(const Rational& value, uint32_t places);
/// Whether this is a short decimal as a double prints it after some arithmetic: 0.19999999999999996.
bool looksLikeFloatNoise(std::string_view text, const Rational& value);
/// A decimal where one is exact and not much longer, else a fraction.
std::string numberText(const Rational& value);

}  // namespace ht
