#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace ht {

/// A function of one or two inputs, with the places where it has no value.
struct Surface {
  struct Axis {
    std::string label;
    double low = 0;
    double high = 1;
  };
  /// In the axes' units. It may be a line or a point.
  struct Gap {
    double left;
    double right;
    double bottom;
    double top;
  };

  std::string title;
  Axis across;
  /// With one row there is no second input, and the values are drawn as a curve.
  Axis up;
  std::string valueLabel;
  size_t columns = 0;
  size_t rows = 0;
  /// At the middle of each cell, row by row from the bottom. NaN stands for no value. It may be empty.
  std::vector<double> values;
  std::vector<Gap> gaps;
  /// One line each.
  std::vector<std::string> captions;
};

/// Texts may hold any bytes.
std::string renderSvg(const Surface& surface);

}  // namespace ht
