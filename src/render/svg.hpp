#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ht {

/// Collects the elements of an SVG chart: a square with a title, ticks, labels and captions around it. A style is a
/// list of attributes.
class SvgWriter {
 public:
  struct Spot {
    double x = 0;
    double y = 0;
  };

  /// The square, in pixels.
  static constexpr double kSide = 440;
  static constexpr double kTop = 52;
  static constexpr double kBottom = kTop + kSide;
  static constexpr double kLegendLine = kBottom + 72;

  /// Unlike printf, this ignores the locale.
  static std::string pixels(double value);
  static std::string at(Spot spot) { return pixels(spot.x) + " " + pixels(spot.y); }

  void path(const std::string& data, std::string_view style);
  void dot(Spot spot, std::string_view style, double radius = 4);
  /// `content` may hold any bytes, and stays text.
  void text(Spot spot, std::string_view style, std::string_view content, size_t mostCharacters = SIZE_MAX);
  void title(double x, std::string_view words) {
    text({x, 30}, R"(font-size="16" font-weight="bold")", words, kMostInLabel);
  }
  void tickBelow(double x, std::string_view words) { text({x, kBottom + 21}, R"(fill="#333")", words); }
  void tickLeftOf(Spot spot, std::string_view words) {
    text({spot.x - 10, spot.y + 4}, R"(fill="#333" text-anchor="end")", words);
  }
  void labelBelow(double x, std::string_view words) {
    text({x, kBottom + 44}, R"(font-size="15")", words, kMostInLabel);
  }
  void uprightLabel(double x, std::string_view words);
  /// The whole picture, on white. It ends with the captions, the first of them at `spot`.
  std::string page(double width, Spot spot, const std::vector<std::string>& captions, size_t mostCharacters);

 private:
  static constexpr size_t kMostInLabel = 52;

  void element(std::string_view start, std::string_view style, std::string_view end);

  std::string body_;
};

}  // namespace ht
