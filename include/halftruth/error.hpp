#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "halftruth/export.h"

namespace halftruth {

/// A message about a place in the input.
struct Diagnostic {
  bool isError = true;
  std::string file;
  /// From 1, the column in characters; 0 where the message is about the whole file.
  uint32_t line = 0;
  uint32_t column = 0;
  std::string message;
  /// As a compiler would print it: the place, the message, and the line with a caret. No line end follows.
  std::string rendered;
};

/// The base of all that the library throws, apart from std::bad_alloc and what callbacks throw.
class HALFTRUTH_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The call broke a rule of the interface. Nothing was changed.
class HALFTRUTH_API UsageError : public Error {
 public:
  using Error::Error;
};

/// A file or a text could not be read. what() is all the diagnostics, rendered.
class HALFTRUTH_API InputError : public Error {
 public:
  InputError(const std::string& rendered, std::vector<Diagnostic> diagnostics)
      : Error(rendered), diagnostics_(std::move(diagnostics)) {}
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

/// The chosen engine is not installed; what() says how to get it.
class HALFTRUTH_API MissingEngine : public Error {
 public:
  using Error::Error;
};

/// The format has no way to say part of the problem, or the query does not apply to it; what() names the part.
class HALFTRUTH_API Unsupported : public Error {
 public:
  using Error::Error;
};

/// A limit ended a call that has no status to report it in, such as loading. what() is the reason.
class HALFTRUTH_API Stopped : public Error {
 public:
  using Error::Error;
};

}  // namespace halftruth
