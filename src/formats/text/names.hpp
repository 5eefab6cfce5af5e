#pragma once

#include <span>
#include <string>
#include <string_view>

#include "formats/text/characters.hpp"

/// A plain name starts with a letter of any script or `_`, and goes on with those, digits, primes and inner dots. Any
/// other name stands in backquotes, where \\, \` and \xHH stand for single bytes.
namespace ht {

/// Past the rest of a plain name that began before `at`.
const char* restOfName(const char* at);
bool startsWithWideLetter(const char* at);

[[gnu::always_inline]] inline bool startsName(const char* at) {
  return isAsciiLetter(*at) || *at == '_' || (!isAscii(*at) && startsWithWideLetter(at));
}

/// Past the plain name that starts here, or `at`.
[[gnu::always_inline]] inline const char* nameEnd(const char* at) {
  if (!startsName(at)) return at;
  while (isAsciiNamePart(*at)) ++at;
  return *at == '.' || *at == '\'' || !isAscii(*at) ? restOfName(at) : at;
}

inline std::string_view wordAt(const char* at) { return between(at, nameEnd(at)); }
/// Past the quoted name that starts here. Throws SyntaxError.
const char* quotedNameEnd(const char* at);
/// The name in text that quotedNameEnd() accepted.
std::string unquoteName(std::string_view quoted);
std::string quoteName(std::string_view name);
/// Whether the name reads back as itself without quotes, keywords aside.
bool isPlainName(std::string_view name);

/// A spelling that is equal for names that differ only in case, or in how their accents are encoded.
std::string foldedName(std::string_view name);
/// "; did you mean TW?" for the candidate that `word` is most likely a slip for, or nothing. Letter case is ignored.
std::string didYouMean(std::string_view word, std::span<const std::string_view> candidates);

}  // namespace ht
