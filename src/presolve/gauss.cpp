#include "presolve/gauss.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "formula/walk.hpp"
#include "presolve/grid_check.hpp"
#include "presolve/row.hpp"
#include "presolve/sum_builder.hpp"

namespace ht::presolve {
namespace {

/// A row that elimination would lengthen beyond this is left to the engine.
constexpr size_t kMaxFilledTerms = 64;
/// Enough for a dense system of about that size.
constexpr size_t kFreeEliminationEffort = 1U << 16U;

class Elimination {
 public:
  Elimination(Workspace& work, std::vector<Comparison>& guards)
      : work_(work), guards_(guards), grid_(work), sums_(work), solutionOf_(work.graph.variableCount(), kUnsolved) {
    allowance_.earn(kFreeEliminationEffort);
  }

  Progress run(std::vector<Equality>& equalities) {
    std::vector<Row> rows;
    rows.reserve(equalities.size());
    for (const Equality equality : equalities) rows.push_back(makeRow(work_, equality));
    markBuried(rows);
    Progress progress = Progress::None;
    size_t kept = 0;
    for (size_t index = 0; index < rows.size() && progress != Progress::Contradiction; ++index) {
      const Progress used = use(rows[index]);
      if (used == Progress::None) equalities[kept++] = equalities[index];
      progress = std::max({progress, used, keepPremises(rows[index], used != Progress::None)});
    }
    equalities.resize(kept);
    defineSolved();
    return progress;
  }

 private:
  static constexpr uint32_t kUnsolved = UINT32_MAX;

  /// `value` names no variable that was solved earlier.
  struct Solution {
    NodeId variable;
    Sum value;
  };

  /// A variable inside an unopened term is never a pivot: its definition could close a cycle.
  void markBuried(const std::vector<Row>& rows) {
    buried_.assign(work_.graph.size(), false);
    std::vector<NodeId> stack;
    for (const Row& row : rows) {
      allowance_.earn(kFewOperands * row.sum.terms.size());
      for (const Term& term : row.sum.terms) {
        if (work_.graph.isVariable(term.node)) continue;
        walkUp(
            work_.graph, term.node, stack, [&](NodeId node) -> bool { return buried_[node]; },
            [&](NodeId node) {
              work_.budget->pollSometimes();
              buried_[node] = true;
            });
      }
    }
  }

  Progress use(Row& row) {
    Sum& sum = row.sum;
    if (!reduce(sum)) return Progress::None;
    if (sum.terms.empty()) return sum.bias.isZero() ? Progress::Some : Progress::Contradiction;
    Term* pivot = choosePivot(sum);
    if (pivot == nullptr) return Progress::None;
    const NodeId variable = pivot->node;
    sum.scale(-std::exchange(pivot->weight, 0).inverse());
    sum.combine();
    solutionOf_[work_.graph.variableId(variable)] = static_cast<uint32_t>(solutions_.size());
    solutions_.push_back({variable, std::move(sum)});
    return Progress::Some;
  }

  /// Those of a row that stays an equality still hold, but help only as new bounds on variables.
  Progress keepPremises(Row& row, bool rowIsUsed) {
    Progress progress = Progress::None;
    for (Sum& premise : row.premises) {
      const bool boundsVariable = premise.terms.size() == 1 && work_.graph.isVariable(premise.terms[0].node) &&
                                  isWorkable(premise.bias / premise.terms[0].weight);
      if (!rowIsUsed && !boundsVariable) continue;
      premises_.push_back(std::move(premise));
      progress = Progress::Some;
    }
    return progress;
  }

  /// The variable that moves the sum most. The others' weights then stay small, and its range is the likeliest to
  /// hold by itself. Among equals, the one that the user is least likely to think of as an input.
  Term* choosePivot(Sum& sum) {
    const Graph& graph = work_.graph;
    Term* best = nullptr;
    std::tuple<Rational, bool, NodeId> bestRank;
    for (Term& term : sum.terms) {
      if (buried_[term.node]) continue;
      std::tuple rank{term.weight.abs() * (work_.ranges.high(term.node) - work_.ranges.low(term.node)),
                      graph.isHidden(graph.variableId(term.node)), term.node};
      if (best != nullptr && rank < bestRank) continue;
      if (isOnGrid(graph, term.node) && !(allowance_.spend(sum.terms.size()) && grid_.maySolve(sum, term))) continue;
      best = &term;
      bestRank = std::move(rank);
    }
    return best;
  }

  /// Replaces solved variables, unless that makes the sum too large. Returns whether it did.
  bool reduce(Sum& sum) {
    const auto isSolved = [&](const Term& term) { return solution(term.node) != nullptr; };
    Sum reduced = sum;
    while (std::any_of(reduced.terms.begin(), reduced.terms.end(), isSolved)) {
      const size_t count = reduced.terms.size();
      if (!allowance_.spend(count)) return false;
      for (size_t index = 0; index < count; ++index) {
        work_.budget->pollSometimes();
        const Sum* value = solution(reduced.terms[index].node);
        if (value == nullptr) continue;
        if (!allowance_.spend(value->terms.size())) return false;
        reduced.add(*value, std::exchange(reduced.terms[index].weight, 0));
      }
      reduced.combine();
      if (reduced.terms.size() > std::max(kMaxFilledTerms, sum.terms.size()) || !reduced.hasWorkableNumbers()) {
        return false;
      }
    }
    sum = std::move(reduced);
    return true;
  }

  [[nodiscard]] const Sum* solution(NodeId node) const {
    const uint32_t index = work_.graph.isVariable(node) ? solutionOf_[work_.graph.variableId(node)] : kUnsolved;
    return index == kUnsolved ? nullptr : &solutions_[index].value;
  }

  void defineSolved() {
    for (size_t index = solutions_.size(); index-- > 0;) {
      work_.budget->pollSometimes();
      auto& [variable, value] = solutions_[index];
      reduce(value);
      Sum slack = value;
      slack.bias -= work_.ranges.low(variable);
      guardNonNegative(slack);
      slack = {work_.ranges.high(variable), {}};
      slack.add(value, -1);
      guardNonNegative(slack);
      Sum formula = value;
      work_.define(variable, sums_.clamp(formula));
    }
    for (Sum& premise : premises_) {
      reduce(premise);
      guardNonNegative(premise);
    }
  }

  void guardNonNegative(Sum& sum) {
    sum.bias += 1;
    if (const NodeId shifted = sums_.clamp(sum); shifted != Graph::kOne) guards_.push_back({Graph::kOne, shifted});
  }

  Workspace& work_;
  std::vector<Comparison>& guards_;
  GridCheck grid_;
  SumBuilder sums_;
  Allowance allowance_;
  std::vector<bool> buried_;
  std::vector<uint32_t> solutionOf_;
  std::vector<Solution> solutions_;
  std::vector<Sum> premises_;
};

}  // namespace

Progress solveLinear(Workspace& work, std::vector<Equality>& equalities, std::vector<Comparison>& guards) {
  return Elimination(work, guards).run(equalities);
}

}  // namespace ht::presolve
