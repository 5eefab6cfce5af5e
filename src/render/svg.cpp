#include "render/svg.hpp"

#include <array>
#include <charconv>

#include "halftruth/text.hpp"

namespace ht {
namespace {

/// The bytes of the first character if it is well-formed UTF-8 and allowed in XML, or else 0.
size_t xmlCharacterLength(std::string_view text) {
  const bool forbidden =
      static_cast<uint8_t>(text[0]) < ' ' || text.starts_with("\uFFFE") || text.starts_with("\uFFFF");
  return forbidden ? 0 : halftruth::detail::utf8Length(text);
}

std::string escapedForXml(std::string_view text, size_t mostCharacters) {
  std::string escaped;
  for (size_t count = 0; !text.empty(); ++count) {
    if (count == mostCharacters) return escaped + "…";
    const size_t length = xmlCharacterLength(text);
    switch (text[0]) {
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '&': escaped += "&amp;"; break;
      default: escaped += length == 0 ? "\uFFFD" : text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return escaped;
}

}  // namespace

std::string SvgWriter::pixels(double value) {
  std::array<char, 32> digits{};
  std::string text(digits.data(), std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, 2).ptr);
  while (text.back() == '0') text.pop_back();
  if (text.back() == '.') text.pop_back();
  return text;
}

void SvgWriter::element(std::string_view start, std::string_view style, std::string_view end) {
  body_.append(start).append(" ").append(style).append(end).append("\n");
}

void SvgWriter::path(const std::string& data, std::string_view style) {
  if (!data.empty()) element(R"(<path d=")" + data + '"', style, "/>");
}

void SvgWriter::dot(Spot spot, std::string_view style, double radius) {
  element(R"(<circle cx=")" + pixels(spot.x) + R"(" cy=")" + pixels(spot.y) + R"(" r=")" + pixels(radius) + '"', style,
          "/>");
}

void SvgWriter::text(Spot spot, std::string_view style, std::string_view content, size_t mostCharacters) {
  if (content.empty()) return;
  element(R"(<text x=")" + pixels(spot.x) + R"(" y=")" + pixels(spot.y) + '"', style,
          ">" + escapedForXml(content, mostCharacters) + "</text>");
}

void SvgWriter::uprightLabel(double x, std::string_view words) {
  text({-(kTop + kSide / 2), x}, R"svg(font-size="15" transform="rotate(-90)")svg", words, kMostInLabel);
}

std::string SvgWriter::page(double width, Spot spot, const std::vector<std::string>& captions, size_t mostCharacters) {
  constexpr double kLineHeight = 18;
  for (const std::string& caption : captions) {
    text(spot, R"(fill="#555")", caption, mostCharacters);
    spot.y += kLineHeight;
  }
  return R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" + pixels(width) + R"(" height=")" + pixels(spot.y) +
         R"(" viewBox="0 0 )" + at({width, spot.y}) +
         R"(" font-family="sans-serif" font-size="12" text-anchor="middle">)" + "\n" +
         R"(<rect width="100%" height="100%" fill="white"/>)" + "\n" + body_ + "</svg>\n";
}

}  // namespace ht
