#include "presolve/clamp_probe.hpp"

#include <algorithm>

namespace ht::presolve {
namespace {

constexpr size_t kMaxProbedCells = 64;
constexpr int kProbeSweeps = 3;

}  // namespace

ClampProbe::ClampProbe(const Workspace& work, Equality equality) : work_(work) {
  const Graph& graph = work.graph;
  difference_.add(graph, equality.left, 1);
  difference_.add(graph, equality.right, -1);
  difference_.combine();
  renameToCells(difference_);
  for (size_t cell = 0; cell < cells_.size(); ++cell) {
    const NodeId node = cells_[cell].node;
    if (!isClampedSum(graph.op(node)) || cells_.size() + graph.operandCount(node) > kMaxProbedCells) continue;
    Sum sum;
    sum.read(graph, node);
    renameToCells(sum);
    cells_[cell].sum = std::move(sum);
  }
}

bool ClampProbe::rulesOut(NodeId clamp, bool above) {
  const auto probed = std::find_if(cells_.begin(), cells_.end(), [&](const Cell& cell) { return cell.node == clamp; });
  if (probed == cells_.end() || probed->sum.terms.empty()) return false;
  work_.budget->poll();
  ranges_.clear();
  for (const Cell& cell : cells_) ranges_.push_back({work_.ranges.low(cell.node), work_.ranges.high(cell.node)});
  const Rational saturated = above ? 1 : 0;
  if (!narrowCell(static_cast<uint32_t>(probed - cells_.begin()), {saturated, saturated})) return true;
  for (int sweep = 0; sweep < kProbeSweeps; ++sweep) {
    if (!propagate()) return true;
    // A sum that only touches the limit loses nothing there.
    const Range reach = probed->sum.range(*this, *work_.budget);
    if (above ? reach.high <= 1 : reach.low.sign() >= 0) return true;
  }
  return false;
}

void ClampProbe::renameToCells(Sum& sum) {
  for (Term& term : sum.terms) {
    uint32_t cell = 0;
    while (cell < cells_.size() && cells_[cell].node != term.node) ++cell;
    if (cell == cells_.size()) cells_.push_back({term.node, {}});
    term.node = cell;
  }
}

/// This and the two below return false on a contradiction.
bool ClampProbe::propagate() {
  if (!narrowTerms(difference_, {0, 0})) return false;
  for (uint32_t cell = 0; cell < cells_.size(); ++cell) {
    const Sum& sum = cells_[cell].sum;
    if (sum.terms.empty()) continue;
    Range reach = sum.range(*this, *work_.budget);
    if (!narrowCell(cell, {std::min<Rational>(reach.low, 1), std::max<Rational>(reach.high, 0)})) return false;
    if (low(cell).sign() > 0) reach.low = low(cell);
    if (high(cell) < 1) reach.high = high(cell);
    if (!narrowTerms(sum, reach)) return false;
  }
  return true;
}

bool ClampProbe::narrowCell(uint32_t cell, const Range& range) {
  Range& known = ranges_[cell];
  if (range.low > known.high || range.high < known.low) return false;
  if (range.low > known.low && isWorkable(range.low)) known.low = range.low;
  if (range.high < known.high && isWorkable(range.high)) known.high = range.high;
  return true;
}

bool ClampProbe::narrowTerms(const Sum& sum, const Range& allowed) {
  const Range reach = sum.range(*this, *work_.budget);
  // How far the sum may rise from its least value, and fall from its greatest.
  const Rational rise = allowed.high - reach.low;
  const Rational fall = reach.high - allowed.low;
  if (rise.sign() < 0 || fall.sign() < 0) return false;
  return std::all_of(sum.terms.begin(), sum.terms.end(), [&](const Term& term) {
    const bool rising = term.weight.sign() > 0;
    const Rational size = term.weight.abs();
    return narrowCell(
        term.node, {high(term.node) - (rising ? fall : rise) / size, low(term.node) + (rising ? rise : fall) / size});
  });
}

}  // namespace ht::presolve
