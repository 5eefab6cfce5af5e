#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "halftruth/options.hpp"

namespace halftruth {

/// A kind of random problem, and its size where a recipe gives none. A size that is 0 does not apply to it.
struct Family {
  std::string name;
  std::string summary;
  uint32_t variables = 0;
  uint32_t clauses = 0;
  /// Variable occurrences in each clause.
  uint32_t leaves = 0;
};

struct Recipe {
  std::string family;
  std::optional<uint32_t> variables;
  std::optional<uint32_t> clauses;
  std::optional<uint32_t> leaves;
  /// Keeps only clauses that one hidden valuation satisfies, so the problem is satisfiable.
  bool planted = false;
  uint64_t seed = 0;
};

HALFTRUTH_API std::vector<Family> families();

/// A clause file, or for a structured family the halftruth language: the same for the same recipe on every machine.
/// Throws UsageError or Stopped.
HALFTRUTH_API std::string generate(const Recipe& recipe, const Limits& limits = {});

}  // namespace halftruth
