#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "formula/graph.hpp"

namespace ht {

/// The coordinates of a linear problem: truth values, or their logarithms to base 2, in which products are sums.
enum class Space : uint8_t { Values, Logarithms };

constexpr Arithmetic joined(Arithmetic a, Arithmetic b) { return static_cast<Arithmetic>(unsigned{a} | unsigned{b}); }
constexpr bool hasProducts(Arithmetic arithmetic) { return (arithmetic & kProducts) != 0; }

/// What these formulas need together.
inline Arithmetic arithmeticOf(const Graph& graph, std::span<const NodeId> formulas) {
  Arithmetic needed = kOrderOnly;
  for (const NodeId formula : formulas) needed = joined(needed, graph.arithmetic(formula));
  return needed;
}

/// The space in which formulas that need this arithmetic are piecewise linear. There is none where products meet sums,
/// or meet finitely many truth values, which are not evenly spaced among logarithms.
inline std::optional<Space> linearSpace(const Graph& graph, Arithmetic arithmetic) {
  if (!hasProducts(arithmetic)) return Space::Values;
  if (arithmetic == kProducts && graph.truthSteps() == 0) return Space::Logarithms;
  return std::nullopt;
}

inline bool isNonlinear(const Graph& graph, Arithmetic arithmetic) { return !linearSpace(graph, arithmetic); }

}  // namespace ht
