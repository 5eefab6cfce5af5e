#include "render/plot.hpp"

#include <algorithm>
#include <array>

#include "formula/arithmetic.hpp"
#include "formula/quantity.hpp"
#include "queries/regions.hpp"
#include "render/cell_map.hpp"
#include "render/draw_regions.hpp"

namespace ht {
namespace {

void plotRegions(Session& session, NodeId across, NodeId up, Budget& budget, Figure& figure, Plot& plot) {
  constexpr size_t kMostRegions = 2000;
  const RegionCover cover = coverByRegions(session, std::array{across, up}, kMostRegions, budget);
  plot.verdict = cover.verdict;
  plot.exact = cover.exact;
  plot.reason = cover.reason;
  try {
    // After a stop, the regions found so far get their border only if that is quick.
    constexpr double kSecondsAfterStop = 0.03;
    Budget afterStop;
    afterStop.limitSeconds(kSecondsAfterStop);
    drawRegions(cover.regions, session.graph().variableId(across), figure,
                cover.verdict == Verdict::Unknown ? afterStop : budget);
  } catch (const Stopped& stop) {
    plot.verdict = Verdict::Unknown;
    if (plot.reason.empty()) plot.reason = stop.what();
    figure.captions.emplace_back("Not all of the border is drawn.");
  }
  if (cover.verdict == Verdict::Unknown) figure.captions.emplace_back("There may be solutions in the white part too.");
}

/// Cells of one state that stand side by side become one area. Cell i reaches from edges[i] to edges[i + 1].
std::vector<Figure::Area> areasOfCells(const CellMap& map, CellMap::State state, const std::vector<double>& edges) {
  std::vector<Figure::Area> areas;
  const size_t side = map.starts.size();
  for (size_t row = 0; row < side; ++row) {
    for (size_t column = 0; column < side; ++column) {
      if (map.at(column, row) != state) continue;
      const double left = edges[column];
      while (column + 1 < side && map.at(column + 1, row) == state) ++column;
      const double right = edges[column + 1];
      areas.push_back({{left, edges[row]}, {right, edges[row]}, {right, edges[row + 1]}, {left, edges[row + 1]}});
    }
  }
  return areas;
}

void drawCells(const CellMap& map, Figure& figure) {
  std::vector<double> edges;
  for (const Rational& start : map.starts) edges.push_back(start.toDouble());
  edges.push_back(1);
  figure.areas = areasOfCells(map, CellMap::State::Solved, edges);
  figure.undecidedAreas = areasOfCells(map, CellMap::State::Undecided, edges);
  figure.areaLabel = "cells that hold a solution";
  const std::string side = std::to_string(map.starts.size());
  figure.captions.push_back("A grid of " + side + " by " + side + " cells. The white ones hold no solution.");
}

/// Each cell holds one pair of truth values.
void drawTruthValues(const CellMap& map, Figure& figure) {
  const size_t side = map.starts.size();
  std::vector<double> edges{0};
  for (size_t cell = 1; cell < side; ++cell) edges.push_back((map.starts[cell - 1] + map.starts[cell]).toDouble() / 2);
  edges.push_back(1);
  figure.undecidedAreas = areasOfCells(map, CellMap::State::Undecided, edges);
  for (size_t row = 0; row < side; ++row) {
    for (size_t column = 0; column < side; ++column) {
      if (map.at(column, row) != CellMap::State::Solved) continue;
      figure.dots.push_back({map.starts[column].toDouble(), map.starts[row].toDouble()});
    }
  }
  constexpr size_t kMostLabelled = 13;
  if (side <= kMostLabelled) figure.divisions = static_cast<int>(side) - 1;
  figure.captions.push_back("Each variable has " + std::to_string(side) + " truth values.");
}

void plotCells(Session& session, NodeId across, NodeId up, Budget& budget, Figure& figure, Plot& plot) {
  constexpr int64_t kCellsPerSide = 64;
  constexpr uint64_t kMostStepsAsDots = 50;
  const uint64_t steps = session.graph().truthSteps();
  const bool asDots = steps != 0 && steps <= kMostStepsAsDots;
  const int64_t parts = asDots ? static_cast<int64_t>(steps) : kCellsPerSide;
  std::vector<Rational> starts;
  for (int64_t cell = 0; cell < (asDots ? parts + 1 : parts); ++cell) starts.emplace_back(cell, parts);

  Oracle oracle(session, budget);
  const CellMap map = mapCells(oracle, across, up, std::move(starts));
  asDots ? drawTruthValues(map, figure) : drawCells(map, figure);
  if (map.reason.empty()) {
    plot.verdict = std::ranges::count(map.states, CellMap::State::Solved) > 0 ? Verdict::Sat : Verdict::Unsat;
  }
  plot.exact = oracle.exact();
  plot.reason = map.reason;
}

}  // namespace

Plot plotSolutions(Session& session, NodeId across, NodeId up, std::string_view title, Budget& budget) {
  const Graph& graph = session.graph();
  Figure figure;
  figure.title = title;
  figure.acrossLabel = graph.variableName(graph.variableId(across));
  figure.upLabel = graph.variableName(graph.variableId(up));
  figure.acrossRange = rangeOf(graph, across);
  figure.upRange = rangeOf(graph, up);
  Plot plot;
  if (graph.truthSteps() == 0 && !hasProducts(arithmeticOf(graph, session.conditions()))) {
    plotRegions(session, across, up, budget, figure, plot);
  } else {
    plotCells(session, across, up, budget, figure, plot);
  }
  if (plot.verdict == Verdict::Unsat) figure.captions = {"There is no solution."};
  if (plot.verdict == Verdict::Unknown) figure.captions.push_back("Unfinished: " + plot.reason + ".");
  if (!plot.exact) figure.captions.emplace_back("The picture rests on floating-point answers.");
  plot.svg = renderSvg(figure);
  return plot;
}

}  // namespace ht
