#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/errors.hpp"

namespace ht {

/// Ends the reading of one statement. The reader reports it and goes on with the next.
class SyntaxError : public std::runtime_error {
 public:
  SyntaxError(const char* at, const std::string& message) : std::runtime_error(message), at_(at) {}
  [[nodiscard]] const char* at() const { return at_; }

 private:
  const char* at_;
};

/// Throws an InputError about a file as a whole.
[[noreturn]] void refuseFile(const std::string& name, const std::string& message);

/// A decoded text and the messages about it. A place is a pointer into the text, or null for all of it.
class Source {
 public:
  /// `text` outlives this, and a NUL follows it.
  Source(std::string_view text, std::string name) : text_(text), name_(std::move(name)), counted_(text.data()) {}

  [[nodiscard]] const char* begin() const { return text_.data(); }
  [[nodiscard]] const char* end() const { return text_.data() + text_.size(); }
  /// Counts from the place last asked about, so it is fast when the places come in order.
  uint32_t lineOf(const char* at);
  /// In characters, from 1.
  [[nodiscard]] uint32_t columnOf(const char* at) const;
  [[nodiscard]] const char* lineStart(const char* at) const;

  enum class Severity : uint8_t { Warning, Error };
  Diagnostic diagnose(Severity severity, const char* at, std::string message);
  void warn(const char* at, std::string message);
  /// Should any error be reported, this message about the whole file is the only one.
  void explainErrorsBy(std::string cause) { cause_ = std::move(cause); }
  /// Throws InputError once there are too many errors to be of use.
  void report(const SyntaxError& error);
  /// Runs read(), and reports the SyntaxError that it may throw.
  template <class Read>
  void attempt(const Read& read) {
    try {
      read();
    } catch (const SyntaxError& error) {
      report(error);
    }
  }
  [[nodiscard]] bool hasErrors() const { return !errors_.empty(); }
  /// Throws InputError if an error was reported; otherwise returns the warnings.
  std::vector<Diagnostic> finish();

 private:
  [[nodiscard]] std::string excerptAt(const char* at) const;

  std::string_view text_;
  std::string name_;
  std::string cause_;
  const char* counted_;
  uint32_t countedLine_ = 1;
  std::vector<Diagnostic> errors_;
  std::vector<Diagnostic> warnings_;
};

}  // namespace ht
