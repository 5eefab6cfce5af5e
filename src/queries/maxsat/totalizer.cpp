#include "queries/maxsat/totalizer.hpp"

#include <algorithm>
#include <vector>

#include "formula/condition.hpp"

namespace ht {
namespace {

/// Element i says that more than i of some conditions hold.
using Tally = std::vector<NodeId>;

Tally addTallies(Graph& graph, const Tally& left, const Tally& right, size_t limit, Budget& budget) {
  Tally sum;
  for (size_t total = 1; total <= std::min(limit, left.size() + right.size()); ++total) {
    budget.pollSometimes();
    std::vector<NodeId> ways;
    if (total <= left.size()) ways.push_back(left[total - 1]);
    if (total <= right.size()) ways.push_back(right[total - 1]);
    for (size_t fromLeft = 1; fromLeft < total && fromLeft <= left.size(); ++fromLeft) {
      const size_t fromRight = total - fromLeft;
      if (fromRight <= right.size()) ways.push_back(graph.make(Op::Min, {left[fromLeft - 1], right[fromRight - 1]}));
    }
    sum.push_back(anyOf(graph, ways));
  }
  return sum;
}

}  // namespace

NodeId atLeast(Graph& graph, std::span<const NodeId> conditions, size_t count, Budget& budget) {
  std::vector<Tally> level;
  for (const NodeId condition : conditions) level.push_back({condition});
  while (level.size() > 1) {
    std::vector<Tally> next;
    for (size_t at = 0; at + 1 < level.size(); at += 2) {
      next.push_back(addTallies(graph, level[at], level[at + 1], count, budget));
    }
    if (level.size() % 2 == 1) next.push_back(std::move(level.back()));
    level = std::move(next);
  }
  return level[0][count - 1];
}

}  // namespace ht
