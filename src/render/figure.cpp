#include "render/figure.hpp"

#include <array>
#include <charconv>
#include <string_view>

#include "number/rational.hpp"

#include "halftruth/utf8.hpp"

namespace ht {
namespace {

constexpr double kPlotSide = 440;
constexpr double kPlotLeft = 80;
constexpr double kPlotTop = 52;
constexpr double kPlotBottom = kPlotTop + kPlotSide;
constexpr double kPlotMiddle = kPlotLeft + kPlotSide / 2;
constexpr double kPageWidth = 560;
constexpr double kLineHeight = 18;

constexpr std::string_view kAreaStyle = R"(fill="#a9cdec" stroke="#a9cdec" stroke-width="0.6")";
constexpr std::string_view kUndecidedStyle = R"(fill="#f3d9a4" stroke="#f3d9a4" stroke-width="0.6")";
constexpr std::string_view kLineStyle = R"(fill="none" stroke="#14508c" stroke-width="2.5" stroke-linecap="round")";
constexpr std::string_view kUnderDashStyle = R"(fill="none" stroke="white" stroke-width="2")";
constexpr std::string_view kDashStyle = R"(fill="none" stroke="#14508c" stroke-width="2" stroke-dasharray="6 5")";
constexpr std::string_view kDotStyle = R"(fill="#14508c")";
constexpr std::string_view kRingStyle = R"(fill="white" stroke="#14508c" stroke-width="1.8")";

/// Unlike printf, this ignores the locale.
std::string pixels(double value) {
  std::array<char, 32> digits{};
  std::string text(digits.data(), std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, 2).ptr);
  while (text.back() == '0') text.pop_back();
  if (text.back() == '.') text.pop_back();
  return text;
}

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

class SvgPage {
 public:
  explicit SvgPage(const Figure& figure) : figure_(figure) {}

  std::string render() {
    constexpr size_t kMostInLabel = 52;
    constexpr size_t kMostInCaption = 84;
    text({kPageWidth / 2, 30}, R"(font-size="16" font-weight="bold")", figure_.title, kMostInLabel);
    areas(figure_.undecidedAreas, kUndecidedStyle);
    areas(figure_.areas, kAreaStyle);
    axes();
    lines(figure_.excludedLines, kUnderDashStyle);
    lines(figure_.excludedLines, kDashStyle);
    lines(figure_.lines, kLineStyle);
    for (const Figure::Spot spot : figure_.dots) dot(onPage(spot), kDotStyle);
    for (const Figure::Spot spot : figure_.excludedDots) dot(onPage(spot), kRingStyle);
    text({kPlotMiddle, kPlotBottom + 44}, R"(font-size="15")", figure_.acrossLabel, kMostInLabel);
    text({-(kPlotTop + kPlotSide / 2), 28}, R"svg(font-size="15" transform="rotate(-90)")svg", figure_.upLabel,
         kMostInLabel);
    double y = kPlotBottom + 72;
    if (legend(y)) y += kLineHeight + 6;
    for (const std::string& caption : figure_.captions) {
      text({kPageWidth / 2, y}, R"(fill="#555")", caption, kMostInCaption);
      y += kLineHeight;
    }
    const std::string width = pixels(kPageWidth);
    return R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" + width + R"(" height=")" + pixels(y) +
           R"(" viewBox="0 0 )" + width + " " + pixels(y) +
           R"(" font-family="sans-serif" font-size="12" text-anchor="middle">)" + "\n" +
           R"(<rect width="100%" height="100%" fill="white"/>)" + "\n" + body_ + "</svg>\n";
  }

 private:
  static Figure::Spot onPage(Figure::Spot spot) {
    return {kPlotLeft + spot.x * kPlotSide, kPlotBottom - spot.y * kPlotSide};
  }
  static std::string at(Figure::Spot spot) { return pixels(spot.x) + " " + pixels(spot.y); }

  void element(std::string_view start, std::string_view style, std::string_view end) {
    body_.append(start).append(" ").append(style).append(end).append("\n");
  }
  void path(const std::string& data, std::string_view style) {
    if (!data.empty()) element(R"(<path d=")" + data + '"', style, "/>");
  }
  void dot(Figure::Spot spot, std::string_view style) {
    element(R"(<circle cx=")" + pixels(spot.x) + R"(" cy=")" + pixels(spot.y) + R"(" r="4")", style, "/>");
  }
  void text(Figure::Spot spot, std::string_view style, std::string_view content, size_t mostCharacters = SIZE_MAX) {
    if (content.empty()) return;
    element(R"(<text x=")" + pixels(spot.x) + R"(" y=")" + pixels(spot.y) + '"', style,
            ">" + escapedForXml(content, mostCharacters) + "</text>");
  }

  /// All areas turn the same way, so one path fills their union.
  void areas(const std::vector<Figure::Area>& all, std::string_view style) {
    std::string data;
    for (const Figure::Area& area : all) {
      for (size_t index = 0; index < area.size(); ++index) data += (index == 0 ? "M" : "L") + at(onPage(area[index]));
      data += "Z";
    }
    path(data, style);
  }

  void lines(const std::vector<Figure::Line>& all, std::string_view style) {
    std::string data;
    for (const Figure::Line& line : all) data += "M" + at(onPage(line.from)) + "L" + at(onPage(line.to));
    path(data, style);
  }

  void axes() {
    std::vector<Figure::Line> grid;
    for (int step = 0; step <= figure_.divisions; ++step) {
      const Rational value(step, figure_.divisions);
      const double place = value.toDouble();
      grid.push_back({{place, 0}, {place, 1}});
      grid.push_back({{0, place}, {1, place}});
      text({onPage({place, 0}).x, kPlotBottom + 21}, R"(fill="#333")", figure_.acrossRange.at(value).toString());
      text({kPlotLeft - 10, onPage({0, place}).y + 4}, R"(fill="#333" text-anchor="end")",
           figure_.upRange.at(value).toString());
    }
    lines(grid, R"(fill="none" stroke="black" stroke-opacity="0.12")");
    areas({{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}, R"(fill="none" stroke="#888")");
  }

  /// Explains the marks that occur, and says whether there are any.
  bool legend(double y) {
    constexpr double kLetterWidth = 6.6;
    double x = kPlotLeft;
    const auto label = [&](std::string_view words) {
      text({x + 26, y}, R"(text-anchor="start")", words);
      x += 42 + kLetterWidth * static_cast<double>(words.size());
    };
    const auto swatch = [&](std::string_view style) { path("M" + at({x, y - 10}) + "h20v12h-20Z", style); };
    const auto sample = [&](bool isLine, std::string_view lineStyle, std::string_view dotStyle) {
      isLine ? path("M" + at({x, y - 4}) + "h20", lineStyle) : dot({x + 14, y - 4}, dotStyle);
    };
    if (!figure_.areas.empty()) {
      swatch(kAreaStyle);
      label(figure_.areaLabel);
    }
    if (!figure_.lines.empty() || !figure_.dots.empty()) {
      sample(!figure_.lines.empty(), kLineStyle, kDotStyle);
      label(figure_.areas.empty() ? "solutions" : "included");
    }
    if (!figure_.excludedLines.empty() || !figure_.excludedDots.empty()) {
      sample(!figure_.excludedLines.empty(), kDashStyle, kRingStyle);
      label("excluded");
    }
    if (!figure_.undecidedAreas.empty()) {
      swatch(kUndecidedStyle);
      label("undecided");
    }
    return x > kPlotLeft;
  }

  const Figure& figure_;
  std::string body_;
};

}  // namespace

std::string renderSvg(const Figure& figure) { return SvgPage(figure).render(); }

}  // namespace ht
