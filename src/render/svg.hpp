#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace ht {

/// Collects the elements of an SVG picture. A style is a list of attributes.
class SvgWriter {
 public:
  struct Spot {
    double x = 0;
    double y = 0;
  };

  /// Unlike printf, this ignores the locale.
  static std::string pixels(double value);
  static std::string at(Spot spot) { return pixels(spot.x) + " " + pixels(spot.y); }

  void path(const std::string& data, std::string_view style);
  void dot(Spot spot, std::string_view style, double radius = 4);
  /// `content` may hold any bytes, and stays text.
  void text(Spot spot, std::string_view style, std::string_view content, size_t mostCharacters = SIZE_MAX);
  /// The whole picture, on white.
  [[nodiscard]] std::string page(double width, double height) const;

 private:
  void element(std::string_view start, std::string_view style, std::string_view end);

  std::string body_;
};

}  // namespace ht
