#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "halftruth/answer.hpp"

namespace halftruth {

/// One query of a fuzzyDL knowledge base. An `all-instances?` gives one for each individual.
struct QueryAnswer {
  uint32_t line = 0;
  /// As the file has it.
  std::string text;
  /// Empty but for `all-instances?`.
  std::string individual;
  /// Absent where the base is inconsistent, or a limit came first. `sat?` has the value 1.
  std::optional<Number> value;
};

/// Unsat: the base is inconsistent. Sat: it is consistent, and every query has its value.
struct QueryAnswers : Answer {
  std::vector<QueryAnswer> queries;
};

}  // namespace halftruth
