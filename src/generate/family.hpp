#pragma once

#include <cstdint>
#include <span>

#include "formula/connective.hpp"
#include "generate/generate.hpp"

namespace ht {

/// How random formulas are built: binary trees with uniformly chosen splits, connectives and variables.
struct Grammar {
  std::span<const Op> connectives;
  Op negation = Op::Complement;
  uint32_t negatedLeavesPercent = 0;
  uint32_t negatedBranchesPercent = 0;
};

enum class BoundsRule : uint8_t {
  /// The low bound is the formula's value, rounded down, under one of two valuations; the high bound is 1.
  LowFromValuation,
  /// The same low bound, and any high bound that is not below it.
  LowFromValuationAnyHigh,
  /// Any bounds that admit a set share of random valuations.
  EvenStrength,
};

struct Family {
  FamilyInfo info;
  Grammar grammar;
  BoundsRule rule = BoundsRule::EvenStrength;
  /// Bounds are multiples of 1 / gridSteps, which divides 100.
  uint32_t gridSteps = 0;
  uint32_t leastAdmittedPercent = 0;
  uint32_t mostAdmittedPercent = 0;
  /// Whether the usual number of clauses grows with the variables.
  bool scalesClauses = true;
};

std::span<const Family> familyTable();

}  // namespace ht
