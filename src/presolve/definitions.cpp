#include "presolve/definitions.hpp"

#include <algorithm>
#include <utility>

#include "formula/walk.hpp"
#include "presolve/equalities.hpp"
#include "presolve/gauss.hpp"
#include "presolve/rescaling.hpp"
#include "presolve/splitter.hpp"
#include "presolve/substitution.hpp"

namespace ht::presolve {
namespace {

constexpr int kMaxRounds = 32;
/// Each equality and hint pays for a few rounds; this many visits come on top.
constexpr size_t kFreeVisits = 100'000;
/// The most nodes, counted as a tree, of a claim that is tried for bounds in each round.
constexpr size_t kMaxHintNodes = 8;

class Rounds {
 public:
  Rounds(Workspace& work, Rewriter& rewriter, std::vector<Comparison>& claims, std::vector<Equality> equalities)
      : work_(work), rewriter_(rewriter), claims_(claims), equalities_(std::move(equalities)), splitter_(work) {}

  Progress run() {
    findVariablesAndHints();
    Progress progress = Progress::Some;
    size_t patience = kFreeVisits + 4 * (equalities_.size() + hints_.size());
    for (int count = 0; count < kMaxRounds && progress == Progress::Some; ++count) {
      const size_t visits = equalities_.size() + hints_.size();
      if (visits > patience) break;
      patience -= visits;
      progress = round();
    }
    if (progress == Progress::Contradiction) return progress;
    for (const auto [left, right] : equalities_) claims_.insert(claims_.end(), {{left, right}, {right, left}});
    rewriter_.catchUp();
    keepWidestVariables(work_, rewriter_, variables_);
    return Progress::Some;
  }

 private:
  void findVariablesAndHints() {
    const Graph& graph = work_.graph;
    std::vector<bool> involved(graph.size());
    const auto isInvolved = [&](NodeId node) -> bool { return involved[node]; };
    const auto involve = [&](NodeId node) {
      work_.budget->pollSometimes();
      involved[node] = true;
      if (graph.isVariable(node)) variables_.push_back(node);
    };
    for (const auto [left, right] : equalities_) {
      walkUp(graph, left, stack_, isInvolved, involve);
      walkUp(graph, right, stack_, isInvolved, involve);
    }
    for (const Comparison claim : claims_) {
      work_.budget->pollSometimes();
      if (isSmallAndWithin(claim, involved)) hints_.push_back(claim);
    }
  }

  bool isSmallAndWithin(Comparison claim, const std::vector<bool>& involved) {
    const Graph& graph = work_.graph;
    stack_.assign({claim.left, claim.right});
    for (size_t index = 0; index < stack_.size(); ++index) {
      const NodeId node = stack_[index];
      if (graph.isVariable(node) && !involved[node]) return false;
      if (stack_.size() + graph.operandCount(node) > kMaxHintNodes) return false;
      stack_.insert(stack_.end(), graph.operands(node).begin(), graph.operands(node).end());
    }
    return true;
  }

  Progress round() {
    rewriter_.catchUp();
    guards_.clear();
    Progress progress = rewriteEqualities();
    progress = std::max(progress, learnFromHints());
    if (progress == Progress::Contradiction) return progress;
    if (!equalities_.empty()) progress = std::max(progress, substitute(work_, equalities_, guards_));
    // Elimination comes last: narrower ranges and substitution may still open clamps for it.
    if (progress == Progress::None && !equalities_.empty()) progress = solveLinear(work_, equalities_, guards_);
    for (const Comparison guard : guards_) addClaim(guard);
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
        addClaim({left, right});
        addClaim({right, left});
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

  Progress learnFromHints() {
    Progress progress = Progress::None;
    size_t kept = 0;
    for (const Comparison hint : hints_) {
      const NodeId condition = rewriter_.rewrite(hint);
      if (condition != Graph::kOne) hints_[kept++] = hint;
      progress = std::max(progress, learnFrom(condition));
    }
    hints_.resize(kept);
    return progress;
  }

  Progress learnFrom(NodeId condition) {
    if (condition == Graph::kZero) return Progress::Contradiction;
    parts_.clear();
    splitter_.split(condition, parts_);
    return learnBounds(work_, parts_);
  }

  void addClaim(Comparison claim) {
    claims_.push_back(claim);
    hints_.push_back(claim);
  }

  Workspace& work_;
  Rewriter& rewriter_;
  std::vector<Comparison>& claims_;
  std::vector<Equality> equalities_;
  Splitter splitter_;
  /// Those in the equalities as they were given.
  std::vector<NodeId> variables_;
  /// Claims that may turn into bounds on those variables, as x <= y does once y is a constant.
  std::vector<Comparison> hints_;
  std::vector<Comparison> guards_;
  std::vector<Comparison> parts_;
  std::vector<NodeId> stack_;
};

}  // namespace

Progress eliminateDefined(Workspace& work, Rewriter& rewriter, std::vector<Comparison>& claims) {
  std::vector<Equality> equalities = takeEqualities(work, claims);
  if (equalities.empty()) return Progress::None;
  return Rounds(work, rewriter, claims, std::move(equalities)).run();
}

}  // namespace ht::presolve
