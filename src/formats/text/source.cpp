#include "formats/text/source.hpp"

#include <algorithm>

#include "formats/text/characters.hpp"
#include "formats/text/limits.hpp"

namespace ht {
namespace {

/// The cells a character takes on a terminal: none for a combining mark, two in the scripts of east Asia.
size_t displayWidth(char32_t point) {
  if (point >= 0x300 && point <= 0x36F) return 0;
  const bool wide = (point >= 0x2E80 && point <= 0xA4CF) || (point >= 0xAC00 && point <= 0xD7A3) ||
                    (point >= 0x1F300 && point <= 0x1FAFF) || (point >= 0x20000 && point <= 0x3FFFF);
  return wide ? 2 : 1;
}

uint32_t lineEndsIn(std::string_view text) {
  uint32_t count = 0;
  for (size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) ++count;
  return count;
}

}  // namespace

void refuseFile(const std::string& name, const std::string& message) {
  const Diagnostic error = Source({}, name).diagnose(Source::Severity::Error, nullptr, message);
  throw InputError(error.rendered, {error});
}

uint32_t Source::lineOf(const char* at) {
  if (at >= counted_) {
    countedLine_ += lineEndsIn(between(counted_, at));
  } else {
    countedLine_ -= lineEndsIn(between(at, counted_));
  }
  counted_ = at;
  return countedLine_;
}

uint32_t Source::columnOf(const char* at) const {
  return static_cast<uint32_t>(characterCount(between(lineStart(at), at)) + 1);
}

const char* Source::lineStart(const char* at) const {
  while (at != begin() && at[-1] != '\n') --at;
  return at;
}

std::string Source::excerptAt(const char* at) const {
  constexpr std::ptrdiff_t kBytesBefore = 70;
  constexpr std::ptrdiff_t kBytesAfter = 40;
  const char* first = at - std::min(at - lineStart(at), kBytesBefore);
  const char* last = at + std::min(lineEnd(at) - at, kBytesAfter);
  while (isContinuationByte(*first)) ++first;
  while (isContinuationByte(*last)) ++last;

  const bool cut = first != lineStart(at);
  std::string shown = cut ? "  …" : "  ";
  size_t indent = cut ? 3 : 2;
  while (first < last) {
    const bool before = first < at;
    const char32_t point = takeCodePoint(first);
    const bool control = point < ' ' || (point >= 0x7F && point < 0xA0);
    appendCodePoint(shown, control ? U' ' : point);
    if (before) indent += displayWidth(point);
  }
  return shown + (isLineEnd(*last) ? "\n" : "…\n") + std::string(indent, ' ') + "^";
}

Diagnostic Source::diagnose(Severity severity, const char* at, std::string message) {
  const std::string text = (severity == Severity::Error ? "error: " : "warning: ") + message;
  Diagnostic diagnostic{severity == Severity::Error, name_, 0, 0, std::move(message), name_};
  if (at != nullptr) {
    // The end of the input is shown where the last line with any text ends.
    if (at == end()) {
      while (at != begin() && (at[-1] == '\n' || isBlank(at[-1]))) --at;
    }
    diagnostic.line = lineOf(at);
    diagnostic.column = columnOf(at);
    diagnostic.rendered += ":" + std::to_string(diagnostic.line) + ":" + std::to_string(diagnostic.column);
  }
  diagnostic.rendered += (diagnostic.rendered.empty() ? "" : ": ") + text + (at == nullptr ? "" : "\n" + excerptAt(at));
  return diagnostic;
}

void Source::warn(const char* at, std::string message) {
  if (warnings_.size() > kMaxMessages) return;
  warnings_.push_back(warnings_.size() == kMaxMessages
                          ? diagnose(Severity::Warning, nullptr, "further warnings are not shown")
                          : diagnose(Severity::Warning, at, std::move(message)));
}

void Source::report(const SyntaxError& error) {
  if (!cause_.empty()) refuseFile(name_, cause_);
  if (errors_.size() == kMaxMessages) {
    errors_.push_back(diagnose(Severity::Error, nullptr, "too many errors; the rest was not read"));
    finish();
  }
  errors_.push_back(diagnose(Severity::Error, error.at(), error.what()));
}

std::vector<Diagnostic> Source::finish() {
  if (!hasErrors()) return std::move(warnings_);
  std::string text;
  for (const Diagnostic& error : errors_) text += (text.empty() ? "" : "\n") + error.rendered;
  throw InputError(text, std::move(errors_));
}

}  // namespace ht
