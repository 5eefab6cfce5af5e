#pragma once

#include <string>
#include <vector>

#include "formula/graph.hpp"
#include "render/svg.hpp"

namespace ht {

/// What a plot shows, in the coordinates of the unit square.
struct Figure {
  using Spot = SvgWriter::Spot;
  using Area = std::vector<Spot>;
  struct Line {
    Spot from;
    Spot to;
  };

  /// Where the solutions are, and where it is not known.
  std::vector<Area> areas;
  std::vector<Area> undecidedAreas;
  /// Those of solutions, and those that solutions only come close to.
  std::vector<Line> lines;
  std::vector<Line> excludedLines;
  std::vector<Spot> dots;
  std::vector<Spot> excludedDots;

  std::string title;
  std::string acrossLabel;
  std::string upLabel;
  /// The numbers along the axes.
  ValueRange acrossRange;
  ValueRange upRange;
  /// What the areas stand for, in the legend.
  std::string areaLabel = "solutions";
  /// One line each.
  std::vector<std::string> captions;
  /// The axes are divided into so many parts.
  int divisions = 4;
};

/// Texts may hold any bytes.
std::string renderSvg(const Figure& figure);

}  // namespace ht
