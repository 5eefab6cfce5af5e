#include "render/plot.hpp"

#include <algorithm>
#include <cmath>

#include "queries/fixture.hpp"
#include "queries/regions.hpp"
#include "render/cell_map.hpp"
#include "render/draw_regions.hpp"

namespace ht::testing {
namespace {

Figure figureOf(const std::string& text) {
  Loaded loaded(text);
  const std::vector<NodeId> axes{loaded.formula("x"), loaded.formula("y")};
  Figure figure;
  drawRegions(coverByRegions(loaded.session, axes, 100, loaded.budget).regions, loaded.graph.variableId(axes[0]),
              figure, loaded.budget);
  return figure;
}

double totalLength(const std::vector<Figure::Line>& lines) {
  double length = 0;
  for (const Figure::Line& line : lines) length += std::hypot(line.to.x - line.from.x, line.to.y - line.from.y);
  return length;
}

Plot plotOf(const std::string& text, Budget budget = {}) {
  Loaded loaded(text);
  return plotSolutions(loaded.session, loaded.formula("x"), loaded.formula("y"), "", budget);
}

size_t occurrences(const std::string& text, const std::string& part) {
  size_t count = 0;
  for (size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST(Plot, DrawsOnlyTheBorderOfTheUnionAndDashesWhatIsOpen) {
  const Figure figure = figureOf("min(x, y) < 1/4");
  EXPECT_DOUBLE_EQ(totalLength(figure.lines), 2.5);
  EXPECT_DOUBLE_EQ(totalLength(figure.excludedLines), 1.5);
  EXPECT_EQ(figure.excludedDots.size(), 2U);
}

TEST(Plot, ShowsPointsSegmentsSlitsAndHoles) {
  const Figure points = figureOf("y = 1/4\nx in {1/2, 1}");
  ASSERT_EQ(points.dots.size(), 2U);
  EXPECT_EQ(points.dots[0].y, 0.25);
  EXPECT_EQ(figureOf("x < 1e-30\ny < 1e-30").dots.size(), 1U);

  const Figure segment = figureOf("y = 1/2\nx < 3/4");
  EXPECT_DOUBLE_EQ(totalLength(segment.lines), 0.75);
  EXPECT_TRUE(segment.areas.empty());
  EXPECT_EQ(segment.excludedDots.size(), 1U);

  EXPECT_DOUBLE_EQ(totalLength(figureOf("x != 1/2").excludedLines), 1);

  const Figure punctured = figureOf("min(x <-> 1/2, y <-> 1/2) < 1");
  EXPECT_DOUBLE_EQ(totalLength(punctured.lines), 4);
  EXPECT_TRUE(punctured.excludedLines.empty());
  EXPECT_EQ(punctured.excludedDots.size(), 1U);
}

TEST(Plot, MarksExactlyTheCellsThatHoldASolution) {
  Loaded loaded("logic product\nx & y >= 1/4\nx < 3/4");
  Oracle oracle(loaded.session, loaded.budget);
  std::vector<Rational> starts;
  for (int64_t cell = 0; cell < 12; ++cell) starts.emplace_back(cell, 12);
  const CellMap map = mapCells(oracle, loaded.formula("x"), loaded.formula("y"), starts);
  for (size_t row = 0; row < 12; ++row) {
    for (size_t column = 0; column < 12; ++column) {
      const bool solved = column < 9 && 4 * (column + 1) * (row + 1) > 144;
      EXPECT_EQ(map.at(column, row), solved ? CellMap::State::Solved : CellMap::State::Empty) << column << " " << row;
    }
  }
}

TEST(Plot, HasADotForEachPairOfTruthValues) {
  const Plot plot = plotOf("logic lukasiewicz(5)\nx < y");
  EXPECT_EQ(plot.verdict, Verdict::Sat);
  EXPECT_EQ(occurrences(plot.svg, "<circle"), 10U + 1) << "one is in the legend";
}

TEST(Plot, SaysWhenThereIsNoSolution) {
  for (const char* text : {"x < y\ny < x", "logic product\nx & y > x"}) {
    const Plot plot = plotOf(text);
    EXPECT_EQ(plot.verdict, Verdict::Unsat);
    EXPECT_EQ(occurrences(plot.svg, "There is no solution."), 1U);
  }
}

TEST(Plot, AStopLeavesAWholePictureThatSaysSo) {
  for (const char* text : {"x != y", "logic product\nx & y >= 0.9"}) {
    forEachStop([&](Budget& budget) {
      const Plot plot = plotOf(text, budget);
      EXPECT_TRUE(plot.svg.ends_with("</svg>\n"));
      EXPECT_EQ(occurrences(plot.svg, "Unfinished: interrupted."), plot.verdict == Verdict::Sat ? 0U : 1U);
      return plot.verdict == Verdict::Sat;
    });
  }
}

TEST(Plot, AnyTextIsSafeInTheFile) {
  Figure figure;
  figure.title = "a<b>&c \x01 \xFF \xC0\x80 \xED\xA0\x80";
  figure.acrossLabel = "жара";
  figure.upLabel = std::string(1000, 'y');
  const std::string svg = renderSvg(figure);
  EXPECT_EQ(occurrences(svg, ">a&lt;b&gt;&amp;c \uFFFD \uFFFD \uFFFD\uFFFD \uFFFD\uFFFD\uFFFD<"), 1U);
  EXPECT_EQ(occurrences(svg, ">жара<"), 1U);
  EXPECT_EQ(occurrences(svg, "y…<"), 1U);
}

}  // namespace
}  // namespace ht::testing
