#pragma once

#include <string_view>
#include <vector>

#include "formats/controller/words.hpp"
#include "support/budget.hpp"

namespace ht::control {

/// Past white space and FCL's comments. Throws SyntaxError.
const char* skipFclSpace(const char* at);

/// The statements of the first function block, without their semicolons. Each begins with its keyword or with a
/// variable's name. A missing semicolon is forgiven where a keyword follows, as jFuzzyLogic's parser forgives it.
/// Throws SyntaxError.
std::vector<std::vector<std::string_view>> splitFclStatements(const char* text, Budget& budget);

}  // namespace ht::control
