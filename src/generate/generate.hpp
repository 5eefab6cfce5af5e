#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "halftruth/generate.hpp"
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

using halftruth::Recipe;

std::vector<halftruth::Family> problemFamilies();

/// A clause file, or for a structured family the halftruth language: the same bytes for the same recipe on every
/// machine. Throws UsageError or Stopped.
std::string generateProblem(const Recipe& recipe, Budget& budget);

}  // namespace ht
