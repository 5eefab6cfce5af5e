#include "presolve/row.hpp"

#include <optional>

#include "presolve/clamp_probe.hpp"

namespace ht::presolve {
namespace {

constexpr int kMaxClampsTried = 64;

class RowMaker {
 public:
  RowMaker(Workspace& work, Equality equality)
      : work_(work),
        equality_(equality),
        hasConstantSide_(work.graph.isConstant(equality.left) || work.graph.isConstant(equality.right)) {}

  Row make() {
    const Graph& graph = work_.graph;
    Sum& sum = row_.sum;
    sum.add(graph, equality_.left, 1);
    sum.add(graph, equality_.right, -1);
    int tried = 0;
    for (size_t index = 0; index < sum.terms.size() && tried < kMaxClampsTried; ++index) {
      const Term term = sum.terms[index];
      if (!isClampedSum(graph.op(term.node)) || !work_.allowance.spend(graph.operandCount(term.node))) continue;
      ++tried;
      inner_.read(graph, term.node);
      // A clamp that equals a number strictly between 0 and 1 cuts nothing off.
      if (!(hasConstantSide_ && index == 0) && !isIdle(term.node)) continue;
      sum.terms[index].weight = 0;
      sum.add(inner_, term.weight);
    }
    sum.combine();
    return std::move(row_);
  }

 private:
  /// `clamp` is over inner_.
  bool isIdle(NodeId clamp) {
    const Range reach = inner_.range(work_.ranges, *work_.budget);
    const bool idleBelow = reach.low.sign() >= 0 || probe(clamp, false);
    const bool idleAbove = reach.high <= 1 || probe(clamp, true);
    return idleBelow && idleAbove;
  }

  bool probe(NodeId clamp, bool above) {
    if (!probe_) probe_.emplace(work_, equality_);
    if (!probe_->rulesOut(clamp, above)) return false;
    Sum& premise = row_.premises.emplace_back();
    premise.bias = above ? 1 : 0;
    premise.add(inner_, above ? -1 : 1);
    return true;
  }

  Workspace& work_;
  Equality equality_;
  bool hasConstantSide_;
  std::optional<ClampProbe> probe_;
  Sum inner_;
  Row row_;
};

}  // namespace

Row makeRow(Workspace& work, Equality equality) { return RowMaker(work, equality).make(); }

}  // namespace ht::presolve
