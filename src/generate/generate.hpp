#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/budget.hpp"

namespace ht {

/// A kind of random problem, and its size where a recipe gives none.
struct FamilyInfo {
  std::string_view name;
  std::string_view summary;
  uint32_t variables = 0;
  uint32_t clauses = 0;
  /// Variable occurrences in each clause.
  uint32_t leaves = 0;
};

struct Recipe {
  std::string family;
  std::optional<uint32_t> variables;
  /// Otherwise the usual number, which in most families grows with the variables.
  std::optional<uint32_t> clauses;
  std::optional<uint32_t> leaves;
  /// Keeps only clauses that one hidden valuation satisfies, so the problem is satisfiable.
  bool planted = false;
  uint64_t seed = 0;
};

std::vector<FamilyInfo> problemFamilies();

/// A clause file, or for a structured family the halftruth language: the same bytes for the same recipe on every
/// machine. Throws std::invalid_argument, whose what() is for the user, or Stopped.
std::string generateProblem(const Recipe& recipe, Budget& budget);

}  // namespace ht
