#include "render/surface.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "render/svg.hpp"

namespace ht {
namespace {

constexpr double kSurfaceLeft = 84;
constexpr double kSurfaceMiddle = kSurfaceLeft + SvgWriter::kSide / 2;
constexpr size_t kColourBands = 24;

constexpr std::string_view kGapStyle = R"(fill="#fde0dd" stroke="#d7191c" stroke-width="2")";
constexpr std::string_view kGapFillStyle = R"(fill="#fde0dd")";
constexpr std::string_view kGapLineStyle = R"(fill="none" stroke="#d7191c" stroke-width="4" stroke-linecap="round")";
constexpr std::string_view kGapDotStyle = R"(fill="#d7191c" stroke="white")";

/// From dark blue to pale yellow, always getting lighter, and far from the red of the gaps.
std::string bandStyle(size_t band) {
  constexpr std::array<std::array<double, 3>, 4> kStops{
      {{24, 40, 104}, {30, 124, 168}, {110, 196, 170}, {246, 246, 176}}};
  const double place = (static_cast<double>(band) + 0.5) / kColourBands * (kStops.size() - 1);
  const auto stop = static_cast<size_t>(place);
  std::string colour = "rgb(";
  for (size_t part = 0; part < 3; ++part) {
    const double level = std::lerp(kStops[stop][part], kStops[stop + 1][part], place - static_cast<double>(stop));
    colour += std::to_string(std::lround(level)) + (part < 2 ? "," : ")");
  }
  return "fill=\"" + colour + R"(" shape-rendering="crispEdges")";
}

/// About five round numbers, each with its text.
std::vector<std::pair<double, std::string>> ticksOf(const Surface::Axis& axis) {
  constexpr int kMostTicks = 12;
  const double rough = (axis.high - axis.low) / 7;
  const double unit = std::pow(10, std::floor(std::log10(rough)));
  const double step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
  std::vector<std::pair<double, std::string>> ticks;
  for (int count = 0; count < kMostTicks; ++count) {
    const double value = (std::ceil(axis.low / step - 1e-9) + count) * step;
    if (!(value <= axis.high + step * 1e-9)) break;
    std::array<char, 32> digits{};
    ticks.emplace_back(
        value, std::string(digits.data(),
                           std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 7).ptr));
  }
  return ticks;
}

class SurfacePage : SvgWriter {
 public:
  explicit SurfacePage(const Surface& surface)
      : surface_(surface), values_(rangeOfValues()), up_(isCurve() ? values_ : surface.up) {}

  std::string render() {
    constexpr size_t kMostInCaption = 92;
    title(kSurfaceMiddle, surface_.title);
    if (!surface_.values.empty() && !isCurve()) bands();
    axes();
    gaps();
    if (!surface_.values.empty()) isCurve() ? curve() : colourBar();
    double y = kLegendLine;
    if (!surface_.gaps.empty()) {
      path(rectangle(kSurfaceLeft, y - 10, 20, 12), kGapStyle);
      text({kSurfaceLeft + 28, y}, R"(text-anchor="start")", "no rule fires");
      y += 24;
    }
    return page(isCurve() ? 570 : 650, {kSurfaceMiddle, y}, surface_.captions, kMostInCaption);
  }

 private:
  [[nodiscard]] bool isCurve() const { return surface_.rows == 1; }

  [[nodiscard]] Surface::Axis rangeOfValues() const {
    Surface::Axis range{surface_.valueLabel, HUGE_VAL, -HUGE_VAL};
    for (const double value : surface_.values)
      range = {range.label, std::fmin(range.low, value), std::fmax(range.high, value)};
    if (range.low > range.high) return {range.label, 0, 1};
    const double least = std::max(std::abs(range.high), 1e-6) * 1e-3;
    const double margin = range.high - range.low < least ? least * 100 : isCurve() ? (range.high - range.low) / 20 : 0;
    return {range.label, range.low - margin, range.high + margin};
  }

  static double partOf(const Surface::Axis& axis, double value) { return (value - axis.low) / (axis.high - axis.low); }
  [[nodiscard]] double xOf(double value) const { return kSurfaceLeft + partOf(surface_.across, value) * kSide; }
  static double yOf(const Surface::Axis& axis, double value) { return kBottom - partOf(axis, value) * kSide; }
  static std::string rectangle(double x, double y, double width, double height) {
    return "M" + at({x, y}) + "H" + pixels(x + width) + "V" + pixels(y + height) + "H" + pixels(x) + "Z";
  }

  /// One path for each colour, and one more for no value, with a rectangle for each run of cells.
  void bands() {
    const double width = kSide / static_cast<double>(surface_.columns);
    const double height = kSide / static_cast<double>(surface_.rows);
    const auto bandAt = [&](size_t row, size_t column) {
      const double value = surface_.values[row * surface_.columns + column];
      return std::isnan(value) ? kColourBands
                               : std::min(kColourBands - 1, static_cast<size_t>(partOf(values_, value) * kColourBands));
    };
    std::array<std::string, kColourBands + 1> data;
    for (size_t row = 0; row < surface_.rows; ++row) {
      for (size_t first = 0, end = 0; first < surface_.columns; first = end) {
        while (end < surface_.columns && bandAt(row, end) == bandAt(row, first)) ++end;
        data[bandAt(row, first)] += rectangle(kSurfaceLeft + static_cast<double>(first) * width,
                                              kBottom - static_cast<double>(row + 1) * height,
                                              static_cast<double>(end - first) * width, height);
      }
    }
    for (size_t band = 0; band < kColourBands; ++band) path(data[band], bandStyle(band));
    path(data[kColourBands], kGapFillStyle);
  }

  void curve() {
    std::string data;
    for (size_t column = 0; column < surface_.columns; ++column) {
      if (std::isnan(surface_.values[column])) continue;
      const double x =
          kSurfaceLeft + (static_cast<double>(column) + 0.5) / static_cast<double>(surface_.columns) * kSide;
      data += (column == 0 || std::isnan(surface_.values[column - 1]) ? "M" : "L") +
              at({x, yOf(values_, surface_.values[column])});
    }
    path(data, R"(fill="none" stroke="#14508c" stroke-width="2.5" stroke-linejoin="round")");
  }

  void gaps() {
    std::string areas;
    std::string lines;
    std::vector<Spot> dots;
    for (const Surface::Gap& gap : surface_.gaps) {
      const Spot from{xOf(gap.left), isCurve() ? kTop : yOf(up_, gap.top)};
      const Spot to{xOf(gap.right), isCurve() ? kBottom : yOf(up_, gap.bottom)};
      if (from.x != to.x && from.y != to.y) {
        areas += rectangle(from.x, from.y, to.x - from.x, to.y - from.y);
      } else if (from.x != to.x || from.y != to.y) {
        lines += "M" + at(from) + "L" + at(to);
      } else {
        dots.push_back(from);
      }
    }
    // The second fill hides the edges inside a union of boxes.
    path(areas, R"(fill="none" stroke="#d7191c" stroke-width="4")");
    path(areas, kGapFillStyle);
    path(lines, kGapLineStyle);
    for (const Spot spot : dots) dot(spot, kGapDotStyle, 5.5);
  }

  void axes() {
    std::string marks;
    for (const auto& [value, label] : ticksOf(surface_.across)) {
      marks += "M" + at({xOf(value), kBottom}) + "v6";
      tickBelow(xOf(value), label);
    }
    for (const auto& [value, label] : ticksOf(up_)) {
      marks += "M" + at({kSurfaceLeft, yOf(up_, value)}) + "h-6";
      tickLeftOf({kSurfaceLeft, yOf(up_, value)}, label);
    }
    path(marks + rectangle(kSurfaceLeft, kTop, kSide, kSide), R"(fill="none" stroke="#888")");
    labelBelow(kSurfaceMiddle, surface_.across.label);
    uprightLabel(24, up_.label);
  }

  void colourBar() {
    constexpr double kBarLeft = kSurfaceLeft + kSide + 22;
    constexpr double kBandHeight = kSide / kColourBands;
    for (size_t band = 0; band < kColourBands; ++band) {
      path(rectangle(kBarLeft, kBottom - static_cast<double>(band + 1) * kBandHeight, 16, kBandHeight),
           bandStyle(band));
    }
    for (const auto& [value, label] : ticksOf(values_)) {
      text({kBarLeft + 22, yOf(values_, value) + 4}, R"(fill="#333" text-anchor="start")", label);
    }
    uprightLabel(kBarLeft + 88, values_.label);
  }

  const Surface& surface_;
  Surface::Axis values_;
  Surface::Axis up_;
};

}  // namespace

std::string renderSvg(const Surface& surface) { return SurfacePage(surface).render(); }

}  // namespace ht
