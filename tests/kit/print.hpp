#pragma once

#include <ostream>

#include "number/real.hpp"

/// How GoogleTest shows numbers.
namespace ht {

inline void PrintTo(const Rational& value, std::ostream* out) { *out << value.toString(); }
inline void PrintTo(const LogNumber& value, std::ostream* out) { *out << value.toString(); }
inline void PrintTo(const Real& value, std::ostream* out) { *out << value.toString(); }

}  // namespace ht
