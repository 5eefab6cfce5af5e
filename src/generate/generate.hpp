#pragma once

#include <string>
#include <vector>

#include "halftruth/generate.hpp"
#include "support/budget.hpp"

namespace ht {

using FamilyInfo = halftruth::Family;

using halftruth::Recipe;

std::vector<FamilyInfo> problemFamilies();

/// A clause file, or for a structured family the halftruth language: the same bytes for the same recipe on every
/// machine. Throws UsageError or Stopped.
std::string generateProblem(const Recipe& recipe, Budget& budget);

}  // namespace ht
