// Branching on Gomory's split disjunctions (Karamanov and Cornuéjols, 2011).
//
// Branching on one variable at a time crawls along a thin strip that holds no point of the grid. A row of the tableau
// shows the strip's direction: it gives an off-grid variable in terms of columns that sit at their bounds. Taking away
// the nearest whole multiples of those leaves a sum that takes only multiples of a step, but is now between two of
// them, and that hardly changes along the strip. It is at most the one or at least the other, and often neither is
// feasible.
#include "search/lra/linear_theory.hpp"
#include "support/tuning.hpp"

namespace ht::search {

std::optional<Atom> LinearTheory::splitAcross(Var var, ValueGrid& grid) {
  std::vector<NodeId> nodes;
  for (Var other = 0; other < columns_.size(); ++other) {
    if (columns_[other] == kNone) continue;
    nodes.resize(columns_[other] + 1, kNoNode);
    nodes.back() = store_.variables.node(other);
  }
  const auto formOf = [&](Column column) {
    if (simplex_.form(column).empty()) return LinearForm::of(nodes[column]);
    LinearForm form{simplex_.form(column), 0};
    for (LinearTerm& term : form.terms) term.variable = nodes[term.variable];
    return form;
  };

  LinearForm sum = formOf(columns_[var]);
  const Rational step = grid.stepOfSum(sum.terms);
  for (const auto& [column, coefficient] : simplex_.rowOf(columns_[var])) {
    const LinearForm form = formOf(column);
    const Rational ownStep = grid.stepOfSum(form.terms);
    if (ownStep.isZero()) continue;
    const Rational multiple = (coefficient * ownStep / step + Rational(1, 2)).floor();
    sum.append(form, -multiple * step / ownStep);
  }
  sum.normalize();

  Rational value;
  for (const auto& [node, coefficient] : sum.terms) {
    if (coefficient.bitSize() > tuning::kMostSplitCoefficientBits) return std::nullopt;
    value += coefficient * valueOf(store_.variables.find(node)).real.rationalPart();
  }
  if (sum.terms.size() < 2 || (value / grid.stepOfSum(sum.terms)).isInteger()) return std::nullopt;
  return Atom{Atom::Kind::NonNegativeSum, std::move(sum.terms), -value};
}

}  // namespace ht::search
