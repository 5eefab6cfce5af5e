#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "halftruth/halftruth.h"
#include "halftruth/solver.hpp"

namespace halftruth::detail {

/// Numbers for the formulas and conditions of one solver.
class TermTable {
 public:
  halftruth_term numberOf(const Formula& formula) { return intern({formula, std::nullopt}); }
  halftruth_term numberOf(const Condition& condition) { return intern({condition.indicator(), condition}); }
  /// These throw EarlierError for a negative term, and UsageError for any other that is not in the table.
  [[nodiscard]] Formula formula(halftruth_term term) const { return entry(term).formula; }
  [[nodiscard]] Condition condition(halftruth_term term) const;

 private:
  struct Entry {
    Formula formula;
    std::optional<Condition> condition;
  };

  halftruth_term intern(Entry wanted);
  [[nodiscard]] const Entry& entry(halftruth_term term) const;

  std::vector<Entry> entries_;
  std::unordered_multimap<size_t, halftruth_term> byHash_;
};

/// An error code was passed where a term belongs.
struct EarlierError {
  int code;
};

}  // namespace halftruth::detail

struct halftruth_solver {  // NOLINT(readability-identifier-naming): the C interface names it
  halftruth::Solver solver;
  halftruth::detail::TermTable terms;
  std::vector<halftruth_term> assumptions;

  /// The last answer, for as long as it may be read.
  std::optional<halftruth::ModelAnswer> answer;
  std::vector<halftruth_term> failed;
  /// Of the last audit.
  std::vector<halftruth::Finding> findings;

  std::string message;
  /// What the last call returned as a string.
  std::string text;
  std::deque<std::string> texts;
  bool inCall = false;
};

namespace halftruth::detail {

/// Inside a catch block: keeps the message, and returns the error code.
int recordError(halftruth_solver& handle) noexcept;

/// Every function of the C interface runs inside this.
template <class Work>
int guarded(halftruth_solver* handle, const Work& work) noexcept {
  if (handle == nullptr || handle->inCall) return HALFTRUTH_ERROR_USAGE;
  handle->inCall = true;
  int code = HALFTRUTH_OK;
  try {
    if constexpr (std::is_void_v<decltype(work())>) {
      work();
    } else {
      code = work();
    }
  } catch (...) {
    code = recordError(*handle);
  }
  handle->inCall = false;
  return code;
}

/// The code for an answer, whose message is kept.
int codeOf(halftruth_solver& handle, const Answer& answer);
/// A C string that is valid until the next call.
inline const char* keepText(halftruth_solver& handle, std::string text) {
  return (handle.text = std::move(text)).c_str();
}

template <class Pointee>
Pointee* nonNull(Pointee* pointer) {
  if (pointer == nullptr) throw UsageError("an argument is NULL");
  return pointer;
}

}  // namespace halftruth::detail
