#include "formats/text/decode.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>

#include "formats/text/characters.hpp"
#include "formats/text/source.hpp"

namespace ht {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kDropped = 0xFFFFFFFF;
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
/// The bytes looked at between two polls.
constexpr size_t kStride = size_t{1} << 16U;

/// What a character is read as.
char32_t plainForm(char32_t point) {
  const auto in = [point](char32_t first, char32_t last) { return point >= first && point <= last; };
  constexpr char32_t kFullWidthOffset = 0xFF01 - '!';
  if (in(' ', '~')) return point;
  if (point == '\r' || point == 0x85 || in(0x2028, 0x2029)) return '\n';
  if (in('\v', '\f') || point == 0xA0 || in(0x2000, 0x200A) || point == 0x202F || point == 0x205F || point == 0x3000) {
    return ' ';
  }
  if (point == 0xAD || point == 0x200B || in(0x200E, 0x200F) || in(0x202A, 0x202E) || in(0x2060, 0x2069) ||
      point == 0xFEFF) {
    return kDropped;
  }
  if (point == 0x2212) return '-';
  return in(0xFF01, 0xFF5E) ? point - kFullWidthOffset : point;
}

/// 0 for a printable ASCII character, a tab or a line feed.
unsigned char oddness(char c) {
  return -static_cast<unsigned char>(static_cast<signed char>(c + 1) <= ' ') &
         -static_cast<unsigned char>(static_cast<signed char>(c + 128 - '\t') > -128 + '\n' - '\t');
}

/// How many bytes at the start are printable ASCII. The last seven bytes may go uncounted.
size_t printablePrefixOf(std::string_view bytes) {
  size_t length = 0;
  // Eight at a time, as long as they are printable: each then stays below 128 when 1 is added, and passes it with 96.
  for (constexpr uint64_t kOnes = 0x0101010101010101U; length + sizeof(uint64_t) <= bytes.size(); length += 8) {
    const uint64_t word = eightBytesAt(bytes.data() + length);
    const uint64_t others = (word | (word + kOnes) | ~(word + 96 * kOnes)) & (128 * kOnes);
    if (others != 0) return length + static_cast<size_t>(std::countr_zero(others)) / 8;
  }
  return length;
}

bool isAllPlain(std::string_view bytes, Budget& budget) {
  constexpr size_t kBlock = 256;
  for (size_t at = 0; at < bytes.size(); at += kStride) {
    // Blocks of a fixed size and no branches, so that the loop runs in vector registers.
    unsigned char odd = 0;
    std::string_view stride = bytes.substr(at, kStride);
    for (; stride.size() >= kBlock; stride.remove_prefix(kBlock)) {
      for (size_t index = 0; index < kBlock; ++index) odd |= oddness(stride[index]);
    }
    for (const char c : stride) odd |= oddness(c);
    if (odd != 0) return false;
    budget.pollSometimes();
  }
  return true;
}

void refuseOtherFormats(std::string_view bytes, const std::string& name) {
  struct Signature {
    std::string_view start;
    std::string_view advice;
  };
  static constexpr std::array<Signature, 6> kSignatures{{
      {"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
      {"\xD0\xCF\x11\xE0", "an Office document; save it as CSV or plain text"},
      {"\xFD\x37zXZ", "packed with xz; unpack it, or pack it with gzip"},
      {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or pack it with gzip"},
      {"%PDF-", "a PDF document; save the problem as plain text"},
      {"{\\rtf", "rich text; save it as plain text"},
  }};
  // The level comes before the mark of the first block, or of the end where there is no block.
  if (bytes.size() > 4 && bytes.starts_with("BZh") && bytes[3] >= '1' && bytes[3] <= '9' &&
      (bytes.substr(4).starts_with("1AY&SY") || bytes.substr(4).starts_with("\x17rE8P\x90"))) {
    refuseFile(name, "the file is packed with bzip2; unpack it, or pack it with gzip");
  }
  for (const Signature& signature : kSignatures) {
    if (bytes.starts_with(signature.start)) refuseFile(name, "the file is " + std::string(signature.advice));
  }
}

struct WideEncoding {
  size_t width;
  bool bigEndian;
};

std::optional<WideEncoding> wideEncodingOf(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  // Without a mark, UTF-16 is recognised by its zero bytes, which are all at even or all at odd places.
  constexpr size_t kSample = 4096;
  const size_t sampled = std::min(bytes.size(), kSample);
  std::array<size_t, 2> zeros{};
  for (size_t at = 0; at < sampled; ++at) zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more * 8 <= sampled || fewer * 4 > more || bytes.size() % 2 != 0) return std::nullopt;
  return WideEncoding{2, zeros[0] > zeros[1]};
}

std::string fromWide(std::string_view bytes, WideEncoding encoding, const std::string& name, Budget& budget) {
  const std::string kind = "UTF-" + std::to_string(8 * encoding.width);
  size_t at = 0;
  const auto takeUnit = [&] {
    if (bytes.size() - at < encoding.width) refuseFile(name, "the file ends inside a " + kind + " character");
    char32_t unit = 0;
    for (size_t index = 0; index < encoding.width; ++index) {
      const size_t offset = encoding.bigEndian ? index : encoding.width - 1 - index;
      unit = (unit << 8U) | static_cast<unsigned char>(bytes[at + offset]);
    }
    at += encoding.width;
    return unit;
  };
  std::string text;
  text.reserve(bytes.size() / encoding.width);
  while (at < bytes.size()) {
    char32_t point = takeUnit();
    if (point >= 0xD800 && point < 0xDC00) {
      const char32_t low = takeUnit();
      if (low >= 0xDC00 && low < 0xE000) point = 0x10000 + ((point - 0xD800) << 10U) + (low - 0xDC00);
    }
    if ((point >= 0xD800 && point < 0xE000) || point > 0x10FFFF) {
      refuseFile(name, "the file is damaged " + kind + " before byte " + std::to_string(at));
    }
    appendCodePoint(text, point);
    budget.pollSometimes();
  }
  return text;
}

std::string fromWindows1252(std::string_view bytes, Budget& budget) {
  constexpr std::u32string_view kFrom0x80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(kFrom0x80.size() == 0x20);
  std::string text;
  text.reserve(bytes.size());
  for (const char c : bytes) {
    const char32_t byte = static_cast<unsigned char>(c);
    appendCodePoint(text, byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte);
    budget.pollSometimes();
  }
  return text;
}

/// The bytes up to the first that is not UTF-8.
size_t wellFormedLength(std::string_view bytes, Budget& budget) {
  for (size_t at = 0; at < bytes.size();) {
    const size_t printable = printablePrefixOf(bytes.substr(at, kStride));
    const size_t length = printable != 0 ? printable : utf8Length(bytes.substr(at));
    if (length == 0) return at;
    at += length;
    if (at % kStride < length) budget.poll();
  }
  return bytes.size();
}

/// Whether more characters beyond ASCII are well-formed than not, which no code page gives by chance.
bool isMostlyUtf8(std::string_view bytes) {
  std::ptrdiff_t lead = 0;
  for (bytes = bytes.substr(0, 16 * kStride); !bytes.empty();) {
    const size_t length = utf8Length(bytes);
    if (length != 1) lead += length == 0 ? -1 : 1;
    bytes.remove_prefix(std::max<size_t>(length, 1));
  }
  return lead > 0;
}

[[noreturn]] void refuseByte(std::string text, size_t offset, const std::string& name, const std::string& message) {
  text.resize(offset);
  text += '?';
  const Diagnostic error = Source(text, name).diagnose(Source::Severity::Error, text.c_str() + offset, message);
  throw InputError(error.rendered, {error});
}

/// In place, as no character's plain form is longer than it is.
void makePlain(std::string& text, const std::string& name, Budget& budget) {
  constexpr char kDosEndOfFile = '\x1A';
  while (text.ends_with(kDosEndOfFile)) text.pop_back();
  char* kept = text.data();
  const char* end = text.c_str() + text.size();
  for (const char* at = text.c_str(); at != end;) {
    const size_t plainBytes = printablePrefixOf(between(at, end).substr(0, kStride));
    std::memmove(kept, at, plainBytes);
    kept += plainBytes;
    at += plainBytes;
    budget.pollSometimes();
    if (at == end) break;
    if (*at == '\0') {
      refuseByte(text, static_cast<size_t>(kept - text.data()), name, "a NUL byte: the file is damaged, or not text");
    }
    if (startsWith(at, "\r\r\n")) ++at;
    if (startsWith(at, "\r\n")) ++at;
    const char* start = at;
    const char32_t point = takeCodePoint(at);
    const char32_t plain = plainForm(point);
    if (plain == point) {
      while (start != at) *kept++ = *start++;
    } else if (plain != kDropped) {
      *kept++ = static_cast<char>(plain);
    }
  }
  text.resize(static_cast<size_t>(kept - text.data()));
}

}  // namespace

DecodedText decodeText(std::string bytes, const std::string& name, Budget& budget) {
  refuseOtherFormats(bytes, name);
  if (isAllPlain(bytes, budget)) return {std::move(bytes), false};
  bool guessed = false;
  if (const std::optional<WideEncoding> wide = wideEncodingOf(bytes)) {
    bytes = fromWide(bytes, *wide, name, budget);
  } else if (const size_t good = wellFormedLength(bytes, budget); good != bytes.size()) {
    const size_t mark = bytes.starts_with(kUtf8Mark) ? kUtf8Mark.size() : 0;
    if (mark != 0 || isMostlyUtf8(bytes)) {
      refuseByte(bytes.substr(mark), good - mark, name,
                 "the file is UTF-8, but this byte is not; save it again as UTF-8");
    }
    bytes = fromWindows1252(bytes, budget);
    guessed = true;
  }
  makePlain(bytes, name, budget);
  return {std::move(bytes), guessed};
}

size_t keptLength(std::string_view text) {
  const size_t length = utf8Length(text);
  if (length == 0) return 0;
  const char* at = text.data();
  const char32_t point = takeCodePoint(at);
  return point < ' ' || (point >= 0x7F && point < 0xA0) || plainForm(point) != point ? 0 : length;
}

}  // namespace ht
