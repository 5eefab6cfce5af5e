#include "halftruth/generate.hpp"

#include "api/allowance.hpp"
#include "api/bridge.hpp"
#include "generate/generate.hpp"

namespace halftruth {

std::vector<Family> families() {
  std::vector<Family> all;
  for (const ht::FamilyInfo& family : ht::problemFamilies()) {
    all.push_back(
        {std::string(family.name), std::string(family.summary), family.variables, family.clauses, family.leaves});
  }
  return all;
}

std::string generate(const Recipe& recipe, const Limits& limits) {
  detail::requireValid(limits);
  std::atomic<bool> interrupted = false;
  detail::Allowance allowance(limits, interrupted);
  try {
    return ht::generateProblem(
        {recipe.family, recipe.variables, recipe.clauses, recipe.leaves, recipe.planted, recipe.seed},
        allowance.budget());
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  } catch (...) {
    allowance.rethrowFromHeartbeat();
    detail::rethrowPublished();
  }
}

}  // namespace halftruth
