#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formula/semantics.hpp"

namespace ht {

/// By Logic.
inline constexpr std::array kLogicNames = {"lukasiewicz", "godel", "product", "sum", "bl"};

struct LogicChoice {
  Logic logic = Logic::Lukasiewicz;
  /// As Graph::truthSteps().
  uint64_t truthSteps = 0;
  /// As Graph::ordinalSum().
  OrdinalSum sum{};

  friend bool operator==(const LogicChoice&, const LogicChoice&) = default;
};

/// "lukasiewicz", "godel(5)", "bl", "sum(product, 0.3, lukasiewicz)", and the like.
std::optional<LogicChoice> parseLogicChoice(std::string_view text);
/// What is wrong with a name that starts with "sum", for the user. Empty for any other, and where nothing is.
std::string faultInSumName(std::string_view text);
/// What parseLogicChoice() reads as this choice.
std::string nameOfLogic(const LogicChoice& choice);

}  // namespace ht
