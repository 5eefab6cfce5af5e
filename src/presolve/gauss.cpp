// Gaussian elimination on the equalities whose clamps are idle. Solving a row for a variable keeps the same solutions
// as long as that variable's bounds stay behind as constraints on the rest of the row.
#include "presolve/equalities.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "formula/value_grid.hpp"
#include "formula/walk.hpp"
#include "presolve/row.hpp"
#include "presolve/sum_builder.hpp"
#include "support/tuning.hpp"

namespace ht::presolve {
namespace {

class Elimination {
 public:
  Elimination(Workspace& work, std::vector<Comparison>& guards)
      : work_(work),
        guards_(guards),
        grid_(work.graph),
        sums_(work),
        solutionOf_(work.graph.variableCount(), kUnsolved) {
    effort_.earn(tuning::kFreeEliminationEffort);
  }

  Progress run(std::vector<Equality>& equalities) {
    std::vector<Row> rows;
    rows.reserve(equalities.size());
    RowMaker maker(work_);
    for (const Equality equality : equalities) rows.push_back(maker.make(equality));
    markNested(rows);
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
    LinearForm value;
  };

  /// A variable inside an unopened term is never a pivot: its definition could close a cycle.
  void markNested(const std::vector<Row>& rows) {
    std::vector<NodeId> unopened;
    for (const Row& row : rows) {
      effort_.earn(kFewOperands * row.sum.terms.size());
      for (const LinearTerm& term : row.sum.terms) {
        if (!work_.graph.isVariable(term.variable)) unopened.push_back(term.variable);
      }
    }
    nested_.assign(work_.graph.size(), false);
    for (const NodeId node : reachable(work_.graph, unopened)) nested_[node] = true;
  }

  Progress use(Row& row) {
    LinearForm& sum = row.sum;
    if (!reduce(sum)) return Progress::None;
    if (sum.terms.empty()) return sum.constant.isZero() ? Progress::Some : Progress::Contradiction;
    LinearTerm* pivot = choosePivot(sum);
    if (pivot == nullptr) return Progress::None;
    const NodeId variable = pivot->variable;
    sum.scale(-std::exchange(pivot->coefficient, 0).inverse());
    combineTerms(sum);
    solutionOf_[work_.graph.variableId(variable)] = static_cast<uint32_t>(solutions_.size());
    solutions_.push_back({variable, std::move(sum)});
    return Progress::Some;
  }

  /// A row that was used needs all its premises. Of any other, only those that bound a variable are worth keeping.
  Progress keepPremises(Row& row, bool rowIsUsed) {
    Progress progress = Progress::None;
    for (LinearForm& premise : row.premises) {
      const bool boundsVariable = premise.terms.size() == 1 && work_.graph.isVariable(premise.terms[0].variable) &&
                                  isWorkable(premise.constant / premise.terms[0].coefficient);
      if (!rowIsUsed && !boundsVariable) continue;
      premises_.push_back(std::move(premise));
      progress = Progress::Some;
    }
    return progress;
  }

  /// The variable that moves the sum most. The others' weights then stay small, and its range is the likeliest to
  /// hold by itself. Among equals, the one that the user is least likely to think of as an input.
  LinearTerm* choosePivot(LinearForm& sum) {
    const Graph& graph = work_.graph;
    LinearTerm* best = nullptr;
    std::tuple<Rational, bool, NodeId> bestRank;
    for (LinearTerm& term : sum.terms) {
      if (nested_[term.variable]) continue;
      std::tuple rank{term.coefficient.abs() * (work_.ranges.high(term.variable) - work_.ranges.low(term.variable)),
                      graph.isHidden(graph.variableId(term.variable)), term.variable};
      if (best != nullptr && rank < bestRank) continue;
      if (graph.truthStepsOf(term.variable) != 0 &&
          !(effort_.spend(sum.terms.size()) && solutionStaysOnGrid(sum, term)))
        continue;
      best = &term;
      bestRank = std::move(rank);
    }
    return best;
  }

  bool solutionStaysOnGrid(const LinearForm& sum, const LinearTerm& pivot) {
    const Rational step = grid_.stepOfSum(sum.terms);
    const auto steps = static_cast<int64_t>(work_.graph.truthSteps());
    return !step.isZero() && (gcd(step, sum.constant) / pivot.coefficient * steps).isInteger();
  }

  /// Replaces solved variables, unless that makes the sum too large. Returns whether it did.
  bool reduce(LinearForm& sum) {
    const auto isSolved = [&](const LinearTerm& term) { return solution(term.variable) != nullptr; };
    LinearForm reduced = sum;
    while (std::any_of(reduced.terms.begin(), reduced.terms.end(), isSolved)) {
      const size_t count = reduced.terms.size();
      if (!effort_.spend(count)) return false;
      for (size_t index = 0; index < count; ++index) {
        work_.budget->pollSometimes();
        const LinearForm* value = solution(reduced.terms[index].variable);
        if (value == nullptr) continue;
        if (!effort_.spend(value->terms.size())) return false;
        reduced.append(*value, std::exchange(reduced.terms[index].coefficient, 0));
      }
      combineTerms(reduced);
      if (reduced.terms.size() > std::max<size_t>(tuning::kMostFilledTerms, sum.terms.size()) ||
          !hasWorkableNumbers(reduced)) {
        return false;
      }
    }
    sum = std::move(reduced);
    return true;
  }

  [[nodiscard]] const LinearForm* solution(NodeId node) const {
    const uint32_t index = work_.graph.isVariable(node) ? solutionOf_[work_.graph.variableId(node)] : kUnsolved;
    return index == kUnsolved ? nullptr : &solutions_[index].value;
  }

  void defineSolved() {
    for (size_t index = solutions_.size(); index-- > 0;) {
      work_.budget->pollSometimes();
      auto& [variable, value] = solutions_[index];
      reduce(value);
      LinearForm slack = value;
      slack.constant -= work_.ranges.low(variable);
      guardNonNegative(slack);
      slack = {{}, work_.ranges.high(variable)};
      slack.append(value, -1);
      guardNonNegative(slack);
      LinearForm formula = value;
      work_.define(variable, sums_.clamp(formula));
    }
    for (LinearForm& premise : premises_) {
      reduce(premise);
      guardNonNegative(premise);
    }
  }

  void guardNonNegative(LinearForm& sum) {
    sum.constant += 1;
    if (const NodeId shifted = sums_.clamp(sum); shifted != Graph::kOne) guards_.push_back({Graph::kOne, shifted});
  }

  Workspace& work_;
  std::vector<Comparison>& guards_;
  ValueGrid grid_;
  SumBuilder sums_;
  EffortLimit effort_;
  std::vector<bool> nested_;
  std::vector<uint32_t> solutionOf_;
  std::vector<Solution> solutions_;
  std::vector<LinearForm> premises_;
};

}  // namespace

Progress solveLinear(Workspace& work, std::vector<Equality>& equalities, std::vector<Comparison>& guards) {
  return Elimination(work, guards).run(equalities);
}

}  // namespace ht::presolve
