#include "halftruth/generate.hpp"

#include "api/allowance.hpp"
#include "generate/generate.hpp"

namespace halftruth {

std::vector<Family> families() { return ht::problemFamilies(); }

std::string generate(const Recipe& recipe, const Limits& limits) {
  detail::requireValid(limits);
  std::atomic<bool> interrupted = false;
  return detail::Allowance(limits, interrupted).run([&](ht::Budget& budget) {
    return ht::generateProblem(recipe, budget);
  });
}

}  // namespace halftruth
