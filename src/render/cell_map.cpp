// Blocks of cells are halved until they are empty or single. Large blocks go first, so a stop leaves a coarse picture
// of the whole square, not a fine one of a corner.
#include "render/cell_map.hpp"

#include <algorithm>
#include <array>
#include <deque>

#include "formula/arithmetic.hpp"
#include "formula/condition.hpp"

namespace ht {
namespace {

class CellMapper {
 public:
  CellMapper(Oracle& oracle, std::array<NodeId, 2> axes, CellMap& map) : oracle_(oracle), axes_(axes), map_(map) {
    Graph& graph = oracle.graph();
    nonlinear_ = isNonlinear(graph, arithmeticOf(graph, oracle.session().conditions()));
  }

  void run() {
    const size_t side = map_.starts.size();
    std::deque<Block> waiting{{{{0, side}, {0, side}}}};
    for (bool whole = true; !waiting.empty(); whole = false) {
      const Block block = waiting.front();
      waiting.pop_front();
      if (!holdsKnownSolution(block) && !mayHoldSolution(block, whole)) continue;
      const size_t axis = block[0].size() >= block[1].size() ? 0 : 1;
      if (block[axis].size() == 1) continue;
      const size_t middle = block[axis].first + block[axis].size() / 2;
      waiting.emplace_back(block)[axis].end = middle;
      waiting.emplace_back(block)[axis].first = middle;
    }
  }

 private:
  struct Span {
    size_t first;
    size_t end;
    [[nodiscard]] size_t size() const { return end - first; }
  };
  using Block = std::array<Span, 2>;

  CellMap::State& state(size_t column, size_t row) { return map_.states[row * map_.starts.size() + column]; }

  template <class Visit>
  void forEachCell(const Block& block, const Visit& visit) {
    for (size_t row = block[1].first; row < block[1].end; ++row) {
      for (size_t column = block[0].first; column < block[0].end; ++column) visit(state(column, row));
    }
  }

  bool holdsKnownSolution(const Block& block) {
    bool found = false;
    forEachCell(block, [&](CellMap::State cell) { found = found || cell == CellMap::State::Solved; });
    return found;
  }

  std::vector<NodeId> boundsOf(const Block& block) {
    Graph& graph = oracle_.graph();
    std::vector<NodeId> bounds;
    for (size_t axis = 0; axis < 2; ++axis) {
      const auto [first, end] = block[axis];
      if (first > 0)
        bounds.push_back(compare(graph, graph.constant(map_.starts[first]), Relation::LessEqual, axes_[axis]));
      if (end < map_.starts.size()) {
        bounds.push_back(compare(graph, axes_[axis], Relation::Less, graph.constant(map_.starts[end])));
      }
    }
    return bounds;
  }

  /// A solution from floating point may lie just outside its block.
  size_t cellOf(const Valuation& model, const Block& block, size_t axis) {
    const Real& value = model[oracle_.graph().variableId(axes_[axis])];
    size_t cell = block[axis].first;
    while (cell + 1 < block[axis].end && value >= map_.starts[cell + 1]) ++cell;
    return cell;
  }

  bool mayHoldSolution(const Block& block, bool whole) {
    // A cell that only touches the solutions of a nonlinear problem may never be decided.
    constexpr double kSecondsPerBlock = 1;
    constexpr int kMostUndecided = 64;
    const std::optional<double> seconds = nonlinear_ && !whole ? std::optional(kSecondsPerBlock) : std::nullopt;
    const Outcome outcome = oracle_.attempt({boundsOf(block), std::nullopt}, seconds);
    switch (outcome.verdict) {
      case Verdict::Sat:
        state(cellOf(outcome.model, block, 0), cellOf(outcome.model, block, 1)) = CellMap::State::Solved;
        break;
      case Verdict::Unsat: forEachCell(block, [](CellMap::State& cell) { cell = CellMap::State::Empty; }); break;
      case Verdict::Unknown:
        map_.reason = outcome.timedOut() ? "some cells were too hard to decide" : outcome.message;
        if (++undecided_ == kMostUndecided) throw Stopped(map_.reason);
        break;
    }
    return outcome.verdict != Verdict::Unsat;
  }

  Oracle& oracle_;
  std::array<NodeId, 2> axes_;
  CellMap& map_;
  bool nonlinear_ = false;
  int undecided_ = 0;
};

}  // namespace

CellMap mapCells(Oracle& oracle, NodeId across, NodeId up, std::vector<Rational> starts) {
  CellMap map;
  map.states.resize(starts.size() * starts.size());
  map.starts = std::move(starts);
  try {
    CellMapper(oracle, {across, up}, map).run();
  } catch (const Stopped& stop) {
    map.reason = stop.what();
  }
  if (std::ranges::count(map.states, CellMap::State::Undecided) == 0) map.reason.clear();
  return map;
}

}  // namespace ht
