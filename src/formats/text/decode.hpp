#pragma once

#include <string>
#include <string_view>

#include "support/budget.hpp"

namespace ht {

struct DecodedText {
  /// UTF-8 with no NUL, only \n for line ends, only spaces and tabs for white space, and no invisible marks.
  std::string text;
  /// The bytes were in no Unicode encoding, and were taken as Windows-1252.
  bool guessedCodePage = false;
};

/// From UTF-8, UTF-16, UTF-32 or Windows-1252. Throws InputError where the bytes are not text, or Stopped.
DecodedText decodeText(std::string bytes, const std::string& name, Budget& budget);

/// The bytes of the first character of `text` if it is visible and decoding keeps it as it is, else 0.
size_t keptLength(std::string_view text);

}  // namespace ht
