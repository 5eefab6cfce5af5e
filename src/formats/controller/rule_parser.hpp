#pragma once

#include <optional>

#include "formats/controller/draft.hpp"

namespace ht::control {

/// The operators of a block of rules. One is absent where the file names none, or one that is not supported.
struct RuleBlock {
  std::optional<Norm> conjunction;
  std::optional<Norm> disjunction;
  std::optional<Norm> implication;
};

/// Adds "if ... then ... [with ...]", as FCL and FLL write it. Brackets and commas are words of their own.
/// A rule that names what does not exist is kept, with a fault. Throws SyntaxError where the words are no rule.
void readRule(Draft& draft, const RuleBlock& block, const char* at, Words words);

}  // namespace ht::control
