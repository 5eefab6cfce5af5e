#pragma once

#include <cstdint>

/// The search sees each variable as an integer. For a truth value that integer is its cell (see scale.hpp); for a
/// Boolean it is 0 or 1. A view is a variable or its negative, so that every bound is an upper bound.
namespace ht::search {

using Var = uint32_t;
using View = uint32_t;
using Cell = int32_t;

constexpr uint32_t kNone = UINT32_MAX;

constexpr View plus(Var var) { return 2 * var; }
constexpr View minus(Var var) { return 2 * var + 1; }
constexpr View signedView(Var var, int sign) { return sign > 0 ? plus(var) : minus(var); }
constexpr View opposite(View view) { return view ^ 1U; }
constexpr Var varOf(View view) { return view >> 1U; }
constexpr bool isPlus(View view) { return (view & 1U) == 0; }

/// view <= bound
struct Lit {
  View view;
  Cell bound;

  constexpr Lit operator~() const { return {opposite(view), -bound - 1}; }
  friend constexpr bool operator==(Lit, Lit) = default;
};

constexpr Lit atMost(Var var, Cell cell) { return {plus(var), cell}; }
constexpr Lit atLeast(Var var, Cell cell) { return {minus(var), -cell}; }

/// Always 0; constants are offsets from it.
constexpr Var kZeroVar = 0;
constexpr Lit kTrueLit = atMost(kZeroVar, 0);
constexpr Lit kFalseLit = ~kTrueLit;

}  // namespace ht::search
