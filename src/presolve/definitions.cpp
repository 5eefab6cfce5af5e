// Variable elimination by substitution, as in SMT preprocessors. An equality that defines a variable can replace it
// everywhere, and the definition gives its value back afterwards.

#include <algorithm>
#include <utility>

#include "formula/walk.hpp"
#include "presolve/equalities.hpp"
#include "presolve/splitter.hpp"
#include "support/tuning.hpp"

namespace ht::presolve {
namespace {

class Rounds {
 public:
  Rounds(Workspace& work, Rewriter& rewriter, std::vector<Comparison>& constraints, std::vector<Equality> equalities)
      : work_(work),
        rewriter_(rewriter),
        constraints_(constraints),
        equalities_(std::move(equalities)),
        splitter_(work) {}

  Progress run() {
    findVariablesAndCandidates();
    Progress progress = Progress::Some;
    size_t visitsLeft = tuning::kFreeEqualityVisits + 4 * (equalities_.size() + candidates_.size());
    for (uint32_t count = 0; count < tuning::kMostEliminationRounds && progress == Progress::Some; ++count) {
      const size_t visits = equalities_.size() + candidates_.size();
      if (visits > visitsLeft) break;
      visitsLeft -= visits;
      progress = round();
    }
    if (progress == Progress::Contradiction) return progress;
    for (const auto [left, right] : equalities_)
      constraints_.insert(constraints_.end(), {{left, right}, {right, left}});
    rewriter_.catchUp();
    keepWidestVariables(work_, rewriter_, variables_);
    return Progress::Some;
  }

 private:
  void findVariablesAndCandidates() {
    const Graph& graph = work_.graph;
    std::vector<NodeId> sides;
    for (const auto [left, right] : equalities_) sides.insert(sides.end(), {left, right});
    std::vector<bool> involved(graph.size());
    for (const NodeId node : reachable(graph, sides)) {
      involved[node] = true;
      if (graph.isVariable(node)) variables_.push_back(node);
    }
    for (const Comparison constraint : constraints_) {
      work_.budget->pollSometimes();
      if (isSmallAndWithin(constraint, involved)) candidates_.push_back(constraint);
    }
  }

  bool isSmallAndWithin(Comparison constraint, const std::vector<bool>& involved) {
    const Graph& graph = work_.graph;
    stack_.assign({constraint.low, constraint.high});
    for (size_t index = 0; index < stack_.size(); ++index) {
      const NodeId node = stack_[index];
      if (graph.isVariable(node) && !involved[node]) return false;
      if (stack_.size() + graph.operandCount(node) > tuning::kMostCandidateNodes) return false;
      stack_.insert(stack_.end(), graph.operands(node).begin(), graph.operands(node).end());
    }
    return true;
  }

  Progress round() {
    rewriter_.catchUp();
    guards_.clear();
    Progress progress = rewriteEqualities();
    progress = std::max(progress, learnFromCandidates());
    if (progress == Progress::Contradiction) return progress;
    if (!equalities_.empty()) progress = std::max(progress, substitute(work_, equalities_, guards_));
    // Elimination comes last: narrower ranges and substitution may still open clamps for it.
    if (progress == Progress::None && !equalities_.empty()) progress = solveLinear(work_, equalities_, guards_);
    for (const Comparison guard : guards_) addConstraint(guard);
    return progress;
  }

  Progress rewriteEqualities() {
    const Graph& graph = work_.graph;
    Progress progress = Progress::None;
    size_t kept = 0;
    for (const Equality equality : equalities_) {
      const NodeId left = rewriter_.rewrite(equality.left);
      const NodeId right = rewriter_.rewrite(equality.right);
      if (left == right) continue;
      if (std::min(left, right) <= Graph::kOne) {
        addConstraint({left, right});
        addConstraint({right, left});
        continue;
      }
      equalities_[kept++] = {left, right};
      const NodeId later = std::max(left, right);
      const bool isOwnComplement =
          graph.op(later) == Op::Complement && graph.operand(later, 0) == std::min(left, right);
      if (graph.isConstant(left) || graph.isConstant(right) || isOwnComplement) {
        progress = std::max({progress, learnFrom(rewriter_.rewrite(Comparison{left, right})),
                             learnFrom(rewriter_.rewrite(Comparison{right, left}))});
      }
    }
    equalities_.resize(kept);
    return progress;
  }

  Progress learnFromCandidates() {
    Progress progress = Progress::None;
    size_t kept = 0;
    for (const Comparison candidate : candidates_) {
      const NodeId condition = rewriter_.rewrite(candidate);
      if (condition != Graph::kOne) candidates_[kept++] = candidate;
      progress = std::max(progress, learnFrom(condition));
    }
    candidates_.resize(kept);
    return progress;
  }

  Progress learnFrom(NodeId condition) {
    if (condition == Graph::kZero) return Progress::Contradiction;
    parts_.clear();
    splitter_.split(condition, parts_);
    return learnBounds(work_, parts_);
  }

  void addConstraint(Comparison constraint) {
    constraints_.push_back(constraint);
    candidates_.push_back(constraint);
  }

  Workspace& work_;
  Rewriter& rewriter_;
  std::vector<Comparison>& constraints_;
  std::vector<Equality> equalities_;
  Splitter splitter_;
  /// The variables of the equalities as they were given.
  std::vector<NodeId> variables_;
  /// Constraints that may turn into bounds on those variables, as x <= y does once y is a constant.
  std::vector<Comparison> candidates_;
  std::vector<Comparison> guards_;
  std::vector<Comparison> parts_;
  std::vector<NodeId> stack_;
};

}  // namespace

Progress eliminateDefined(Workspace& work, Rewriter& rewriter, std::vector<Comparison>& constraints) {
  std::vector<Equality> equalities = takeEqualities(work, constraints);
  if (equalities.empty()) return Progress::None;
  return Rounds(work, rewriter, constraints, std::move(equalities)).run();
}

}  // namespace ht::presolve
