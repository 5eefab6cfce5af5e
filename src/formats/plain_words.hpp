#pragma once

#include <bit>
#include <cstdint>

#include "formats/text/characters.hpp"

/// Finds the ends of names and numbers eight bytes at a time. There is no branch for each character, as their lengths
/// are hard to predict.
namespace ht::plain {

struct Word {
  const char* end;
  /// As shortKeyOf() gives it.
  uint64_t key;
};

using EightBytes = uint8_t __attribute__((vector_size(8)));

/// All bits of each byte that is one of `count` from `first` on. Signed, as SSE2 compares no other bytes.
inline auto inRange(EightBytes bytes, uint8_t first, int8_t count) {
  using Signed = int8_t __attribute__((vector_size(8)));
  return std::bit_cast<Signed>(bytes + static_cast<uint8_t>(0x80 - first)) < static_cast<int8_t>(INT8_MIN + count);
}

/// Up to the first byte that `stops`, which is not 0, marks.
inline Word wordBefore(const char* at, uint64_t bytes, uint64_t stops) {
  return {at + static_cast<unsigned>(std::countr_zero(stops)) / 8, bytes & (stops - 1) & ~stops};
}

inline bool startsAsciiName(char c) { return isAsciiLetter(c) || c == '_'; }

/// Letters, digits and `_`.
[[gnu::always_inline]] inline Word nameAt(const char* at) {
  const auto outsiders = [](uint64_t word) {
    const auto bytes = std::bit_cast<EightBytes>(word);
    return ~std::bit_cast<uint64_t>(inRange(bytes | 0x20, 'a', 26) | inRange(bytes, '0', 10) | (bytes == '_'));
  };
  const uint64_t first = eightBytesAt(at);
  uint64_t stops = outsiders(first);
  if (stops != 0) [[likely]]
    return wordBefore(at, first, stops);
  const char* end = at;
  while (stops == 0) stops = outsiders(eightBytesAt(end += 8));
  end += std::countr_zero(stops) / 8;
  return {end, end == at + 8 ? first : 0};
}

/// A decimal or a fraction that starts with a digit.
[[gnu::always_inline]] inline Word numberAt(const char* at) {
  const uint64_t first = eightBytesAt(at);
  const auto bytes = std::bit_cast<EightBytes>(first);
  const auto digits = std::bit_cast<uint64_t>(inRange(bytes, '0', 10));
  const uint64_t firstOther = (~digits & (digits + 1)) * 0xFFU;
  const uint64_t separator = std::bit_cast<uint64_t>((bytes | 1) == '/') & firstOther & (digits >> 8U);
  const uint64_t stops = ~(digits | separator);
  // The last byte may be a separator whose digit is out of sight.
  if ((stops << 8U) != 0) [[likely]]
    return wordBefore(at, first, stops);
  const char* end = skipDigits(at);
  if ((*end == '.' || *end == '/') && isDigit(end[1])) end = skipDigits(end + 1);
  const std::ptrdiff_t unused = 8 - (end - at);
  return {end, unused < 0 ? 0 : first & (UINT64_MAX >> (8 * unused))};
}

/// As callKey() for a word of letters. Digits stay as they are, and `_` becomes a byte that no name has.
inline uint64_t inLowerCase(uint64_t key) { return key | (key & 0x4040404040404040U) >> 1U; }

}  // namespace ht::plain
