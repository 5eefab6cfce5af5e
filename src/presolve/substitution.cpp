#include "presolve/equalities.hpp"

#include <algorithm>
#include <utility>

#include "formula/value_grid.hpp"
#include "formula/walk.hpp"

namespace ht::presolve {
namespace {

class Substitution {
 public:
  Substitution(Workspace& work, std::vector<Comparison>& guards)
      : work_(work), guards_(guards), grid_(work.graph), used_(work.graph.size()) {}

  bool use(Equality equality) {
    // Of two variables, the later one goes.
    if (equality.left < equality.right) std::swap(equality.left, equality.right);
    return define(equality.left, equality.right) || define(equality.right, equality.left);
  }

 private:
  bool define(NodeId side, NodeId formula) {
    const Graph& graph = work_.graph;
    const bool complemented = graph.op(side) == Op::Complement;
    const NodeId variable = complemented ? graph.operand(side, 0) : side;
    if (!graph.isVariable(variable) || used_[variable] || work_.definition(variable) != kNoNode) return false;
    if ((graph.truthStepsOf(variable) != 0 && !staysOnGrid(formula)) || !markUsedUnlessItNames(formula, variable))
      return false;
    formula = work_.nodeOf({formula, complemented});
    work_.define(variable, formula);
    const Rational& low = work_.ranges.low(variable);
    const Rational& high = work_.ranges.high(variable);
    if (!low.isZero()) guards_.push_back({work_.constant(low), formula});
    if (!high.isOne()) guards_.push_back({formula, work_.constant(high)});
    return true;
  }

  bool staysOnGrid(NodeId formula) {
    const uint64_t steps = grid_.stepsOf(formula);
    return steps != 0 && work_.graph.truthSteps() % steps == 0;
  }

  bool markUsedUnlessItNames(NodeId formula, NodeId variable) {
    marked_.clear();
    walkUp(
        work_.graph, formula, stack_, [&](NodeId node) -> bool { return used_[node]; },
        [&](NodeId node) {
          work_.budget->pollSometimes();
          used_[node] = true;
          marked_.push_back(node);
        });
    if (!used_[variable]) return true;
    // The marks are taken back if the effort allows. Leaving them is safe, but keeps other variables from being
    // defined.
    if (work_.effort.spend(marked_.size())) {
      for (const NodeId node : marked_) used_[node] = false;
    }
    return false;
  }

  Workspace& work_;
  std::vector<Comparison>& guards_;
  ValueGrid grid_;
  std::vector<bool> used_;
  std::vector<NodeId> marked_;
  std::vector<NodeId> stack_;
};

}  // namespace

Progress substitute(Workspace& work, std::vector<Equality>& equalities, std::vector<Comparison>& guards) {
  Substitution substitution(work, guards);
  size_t kept = 0;
  for (const Equality equality : equalities) {
    if (!substitution.use(equality)) equalities[kept++] = equality;
  }
  const Progress progress = kept < equalities.size() ? Progress::Some : Progress::None;
  equalities.resize(kept);
  // Definitions that follow their uses are in order for the next call.
  std::reverse(equalities.begin(), equalities.end());
  return progress;
}

}  // namespace ht::presolve
