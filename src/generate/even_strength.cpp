#include "generate/even_strength.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <limits>

namespace ht {
namespace {

// Only +, -, * and / touch the samples, and IEEE 754 fixes their results, so a seed means the same everywhere.
static_assert(std::numeric_limits<float>::is_iec559 && FLT_EVAL_METHOD == 0);

constexpr uint32_t kSamples = 48;
constexpr uint32_t kWindows = 4096;

/// Two grid points cut [0, 1] into three intervals; any one of them.
GridBounds drawGridBounds(uint32_t steps, Random& random) {
  const uint32_t first = random.below(steps + 1);
  const uint32_t second = random.below(steps + 1);
  const std::array cuts{0U, std::min(first, second), std::max(first, second), steps};
  const uint32_t interval = random.below(3);
  return {cuts[interval], cuts[interval + 1]};
}

}  // namespace

EvenStrength::EvenStrength(const Family& family, Random& random) : family_(family), pool_(kWindows + kSamples) {
  for (float& value : pool_) value = static_cast<float>(random.below(family.gridSteps + 1));
}

std::optional<GridBounds> EvenStrength::tryBounds(const RandomFormula& formula, Random& random) {
  const GridBounds bounds = drawGridBounds(family_.gridSteps, random);
  const uint64_t salt = random.next();
  formula.evaluate<kSamples>(static_cast<float>(family_.gridSteps), stack_, [&](uint32_t variable, float* row) {
    std::copy_n(&pool_[mixBits(salt + variable) % kWindows], kSamples, row);
  });
  const auto low = static_cast<float>(bounds.low);
  const auto high = static_cast<float>(bounds.high);
  uint32_t admitted = 0;
  for (uint32_t sample = 0; sample < kSamples; ++sample) {
    admitted += static_cast<uint32_t>(stack_[sample] <= high) - static_cast<uint32_t>(stack_[sample] < low);
  }
  const uint32_t percent = 100 * admitted / kSamples;
  if (percent < family_.leastAdmittedPercent || percent > family_.mostAdmittedPercent) return std::nullopt;
  return bounds;
}

}  // namespace ht
