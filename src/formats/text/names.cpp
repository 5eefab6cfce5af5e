#include "formats/text/names.hpp"

#include <algorithm>
#include <array>

#include "formats/text/decode.hpp"
#include "formats/text/source.hpp"

namespace ht {
namespace {

struct CodeRange {
  char32_t first;
  char32_t last;
};

/// Punctuation, arrows, mathematical signs and raised digits. All else beyond ASCII counts as a letter.
constexpr std::array<CodeRange, 18> kSigns{{{0x80, 0xA9},
                                            {0xAB, 0xB4},
                                            {0xB6, 0xB9},
                                            {0xBB, 0xBF},
                                            {0xD7, 0xD7},
                                            {0xF7, 0xF7},
                                            {0x2C6, 0x2C6},
                                            {0x2DC, 0x2DC},
                                            {0x2000, 0x200B},
                                            {0x200E, 0x2031},
                                            {0x2035, 0x207F},
                                            {0x20A0, 0x20CF},
                                            {0x2150, 0x2BFF},
                                            {0x2E00, 0x2E7F},
                                            {0x3000, 0x3004},
                                            {0x3008, 0x3020},
                                            {0xFE10, 0xFE6F},
                                            {0xFFF0, 0xFFFF}}};

constexpr std::string_view kHexDigits = "0123456789abcdef";

size_t hexValue(char digit) { return kHexDigits.find(lowerAscii(digit)); }

/// Latin, Greek and Cyrillic.
char32_t lowerCase(char32_t point) {
  const auto in = [point](char32_t first, char32_t last) { return point >= first && point <= last; };
  if (in('A', 'Z') || in(0xC0, 0xDE) || in(0x391, 0x3AB) || in(0x410, 0x42F)) return point + 0x20;
  if (in(0x400, 0x40F)) return point + 0x50;
  if (in(0x100, 0x12F) || in(0x132, 0x137) || in(0x14A, 0x177) || in(0x460, 0x481) || in(0x48A, 0x4BF)) {
    return point | 1U;
  }
  if (in(0x139, 0x148) || in(0x179, 0x17E)) return point + (point & 1U);
  return point;
}

/// Splits the accented letters of western Europe and Russia into a letter and a combining mark.
void appendDecomposed(std::string& text, char32_t point) {
  constexpr std::u32string_view kComposed = U"àáâãäåçèéêëìíîïñòóôõöùúûüýÿйё";
  constexpr std::u32string_view kLetters = U"aaaaaaceeeeiiiinooooouuuuyyие";
  constexpr std::array<unsigned char, kComposed.size()> kMarks{0, 1, 2, 3, 8, 10, 39, 0, 1, 2, 8, 0, 1, 2, 8,
                                                               3, 0, 1, 2, 3, 8,  0,  1, 2, 8, 1, 8, 6, 8};
  constexpr char32_t kFirstMark = 0x300;
  const size_t index = point < 0x80 ? std::u32string_view::npos : kComposed.find(point);
  appendCodePoint(text, index == std::u32string_view::npos ? point : kLetters[index]);
  if (index != std::u32string_view::npos) appendCodePoint(text, kFirstMark + kMarks[index]);
}

}  // namespace

bool startsWithWideLetter(const char* at) {
  const char32_t point = takeCodePoint(at);
  return std::ranges::none_of(kSigns, [point](CodeRange range) { return point >= range.first && point <= range.last; });
}

const char* restOfName(const char* at) {
  while (true) {
    if (isAsciiNamePart(*at) || *at == '\'' || (*at == '.' && (isDigit(at[1]) || startsName(at + 1)))) {
      ++at;
    } else if (startsName(at)) {
      takeCodePoint(at);
    } else {
      return at;
    }
  }
}

const char* quotedNameEnd(const char* at) {
  const char* end = at + 1;
  for (; *end != '`'; ++end) {
    if (isLineEnd(*end)) throw SyntaxError(at, "this quoted name is never closed; end it with `");
    if (*end != '\\') continue;
    const bool byte = end[1] == 'x' && hexValue(end[2]) < kHexDigits.size() && hexValue(end[3]) < kHexDigits.size();
    if (!byte && end[1] != '\\' && end[1] != '`') throw SyntaxError(end, R"(unknown escape; write \\, \` or \xHH)");
    ++end;
  }
  if (end == at + 1) throw SyntaxError(at, "a name cannot be empty");
  return end + 1;
}

std::string unquoteName(std::string_view quoted) {
  std::string name;
  for (size_t at = 1; at + 1 < quoted.size(); ++at) {
    if (quoted[at] != '\\') {
      name += quoted[at];
    } else if (quoted[++at] != 'x') {
      name += quoted[at];
    } else {
      name += static_cast<char>(hexValue(quoted[at + 1]) * 16 + hexValue(quoted[at + 2]));
      at += 2;
    }
  }
  return name;
}

std::string quoteName(std::string_view name) {
  std::string quoted = "`";
  while (!name.empty()) {
    const size_t length = keptLength(name);
    if (length == 0) {
      const auto byte = static_cast<unsigned char>(name[0]);
      quoted += {'\\', 'x', kHexDigits[byte / 16], kHexDigits[byte % 16]};
    } else {
      if (name[0] == '\\' || name[0] == '`') quoted += '\\';
      quoted += name.substr(0, length);
    }
    name.remove_prefix(std::max<size_t>(length, 1));
  }
  return quoted + '`';
}

bool isPlainName(std::string_view name) {
  for (std::string_view rest = name; !rest.empty();) {
    const size_t length = keptLength(rest);
    if (length == 0) return false;
    rest.remove_prefix(length);
  }
  const std::string terminated(name);
  return !name.empty() && *nameEnd(terminated.c_str()) == '\0';
}

std::string foldedName(std::string_view name) {
  if (std::ranges::all_of(name, isAscii)) return lowerAscii(name);
  const std::string terminated(name);
  std::string folded;
  for (const char* at = terminated.c_str(); at < terminated.c_str() + terminated.size();) {
    appendDecomposed(folded, lowerCase(takeCodePoint(at)));
  }
  return folded;
}

std::string didYouMean(std::string_view word, std::span<const std::string_view> candidates) {
  constexpr size_t kLongestWord = 32;
  if (word.size() > kLongestWord) return {};
  std::string_view closest;
  size_t least = 2 + word.size() / 5;
  for (const std::string_view candidate : candidates) {
    const size_t distance = halftruth::detail::editDistance(lowerAscii(word), lowerAscii(candidate));
    if (distance >= least || distance >= std::max(word.size(), candidate.size())) continue;
    least = distance;
    closest = candidate;
  }
  return closest.empty() ? std::string() : "; did you mean " + std::string(closest) + "?";
}

}  // namespace ht
