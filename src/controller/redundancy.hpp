#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "controller/locator.hpp"

namespace ht::control {

/// Shows that rules can be removed with no change to any output.
class RedundancyCheck {
 public:
  /// `gone` marks, by rule, those that never fire or that count as removed. It is kept by reference.
  RedundancyCheck(const Embedding& embedding, Grid& grid, Locator& locator, const std::vector<bool>& gone,
                  const Settings& settings, Budget& budget);

  /// If the rule can go: the other rules that do its work, of which there may be none.
  std::optional<std::vector<uint32_t>> substitutes(uint32_t rule);

 private:
  std::optional<std::vector<uint32_t>> substitutes(uint32_t rule, const Conclusion& conclusion);
  /// The rules whose conclusion about the output holds all of this channel's, or else those whose does not.
  std::vector<uint32_t> rulesCovering(uint32_t output, const Channel& channel, uint32_t rule, bool covering);
  bool isInside(uint32_t output, uint32_t column, uint32_t other);
  bool canOccur(std::span<const uint32_t> firing, std::span<const uint32_t> silent);
  [[nodiscard]] bool subsumes(uint32_t wider, uint32_t rule) const;
  bool exceedsAtPeak(uint32_t rule, const std::vector<uint32_t>& others);
  bool neverExceeds(uint32_t rule, std::vector<uint32_t>& others);

  const Embedding& embedding_;
  const Plan& plan_;
  Grid& grid_;
  Locator& locator_;
  const std::vector<bool>& gone_;
  const Settings& settings_;
  Budget& budget_;
  Translator translator_;
  Inference<DoubleInterval> inference_;
  std::map<std::array<uint32_t, 3>, bool> inside_;
};

}  // namespace ht::control
