#include "render/figure.hpp"

#include <string_view>

#include "number/rational.hpp"

namespace ht {
namespace {

constexpr double kPlotLeft = 80;
constexpr double kPageWidth = 560;

constexpr std::string_view kAreaStyle = R"(fill="#a9cdec" stroke="#a9cdec" stroke-width="0.6")";
constexpr std::string_view kUndecidedStyle = R"(fill="#f3d9a4" stroke="#f3d9a4" stroke-width="0.6")";
constexpr std::string_view kLineStyle = R"(fill="none" stroke="#14508c" stroke-width="2.5" stroke-linecap="round")";
constexpr std::string_view kUnderDashStyle = R"(fill="none" stroke="white" stroke-width="2")";
constexpr std::string_view kDashStyle = R"(fill="none" stroke="#14508c" stroke-width="2" stroke-dasharray="6 5")";
constexpr std::string_view kDotStyle = R"(fill="#14508c")";
constexpr std::string_view kRingStyle = R"(fill="white" stroke="#14508c" stroke-width="1.8")";

class SvgPage : SvgWriter {
 public:
  explicit SvgPage(const Figure& figure) : figure_(figure) {}

  std::string render() {
    constexpr size_t kMostInCaption = 84;
    title(kPageWidth / 2, figure_.title);
    areas(figure_.undecidedAreas, kUndecidedStyle);
    areas(figure_.areas, kAreaStyle);
    axes();
    lines(figure_.excludedLines, kUnderDashStyle);
    lines(figure_.excludedLines, kDashStyle);
    lines(figure_.lines, kLineStyle);
    for (const Figure::Spot spot : figure_.dots) dot(onPage(spot), kDotStyle);
    for (const Figure::Spot spot : figure_.excludedDots) dot(onPage(spot), kRingStyle);
    labelBelow(kPlotLeft + kSide / 2, figure_.acrossLabel);
    uprightLabel(28, figure_.upLabel);
    const double y = kLegendLine + (legend(kLegendLine) ? 24 : 0);
    return page(kPageWidth, {kPageWidth / 2, y}, figure_.captions, kMostInCaption);
  }

 private:
  static Figure::Spot onPage(Figure::Spot spot) { return {kPlotLeft + spot.x * kSide, kBottom - spot.y * kSide}; }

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
      tickBelow(onPage({place, 0}).x, figure_.acrossRange.at(value).toString());
      tickLeftOf(onPage({0, place}), figure_.upRange.at(value).toString());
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
};

}  // namespace

std::string renderSvg(const Figure& figure) { return SvgPage(figure).render(); }

}  // namespace ht
