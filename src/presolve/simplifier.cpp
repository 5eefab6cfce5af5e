// Presolve as a list of named passes. Each keeps the set of solutions as it is, given the ranges and the definitions of
// variables in the workspace.
#include "presolve/simplifier.hpp"

#include <array>
#include <utility>

#include "presolve/equalities.hpp"
#include "presolve/rewriter.hpp"
#include "presolve/splitter.hpp"
#include "presolve/variable_bounds.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

using presolve::Linearization;
using presolve::Progress;
using presolve::Rewriter;

/// Tried in turn on what needs both sums and products.
constexpr std::array kLinearizations{Linearization{.scaling = true}, Linearization{.unfolding = true},
                                     Linearization{.scaling = true, .unfolding = true}};

/// A growing conjunction, with each conjunct once and none a conjunction itself.
class Conjunction {
 public:
  explicit Conjunction(const Graph& graph) : graph_(graph) {}

  void add(NodeId condition) {
    arithmetic_ |= graph_.arithmetic(condition);
    if (condition >= seen_.size()) seen_.resize(graph_.size() + graph_.size() / 2);
    pending_.push_back(condition);
    while (!pending_.empty()) {
      const NodeId node = pending_.back();
      pending_.pop_back();
      if (node == Graph::kOne || seen_[node]) continue;
      seen_[node] = true;
      if (graph_.op(node) == Op::Min) {
        pending_.insert(pending_.end(), graph_.operands(node).rbegin(), graph_.operands(node).rend());
      } else {
        conjuncts_.push_back(node);
      }
    }
  }

  [[nodiscard]] bool isFalse() const { return !seen_.empty() && seen_[Graph::kZero]; }
  [[nodiscard]] unsigned arithmetic() const { return arithmetic_; }
  std::vector<NodeId> take() { return std::move(conjuncts_); }

 private:
  const Graph& graph_;
  std::vector<NodeId> conjuncts_;
  std::vector<NodeId> pending_;
  std::vector<bool> seen_;
  unsigned arithmetic_ = kOrderOnly;
};

}  // namespace

struct Simplifier::State {
  explicit State(Graph& graph) : work(graph), propagated(graph), rewriter(work) {}

  // The passes. Each returns false on a contradiction.

  bool split() {
    constraints.clear();
    constraints.reserve(conditions.size());
    presolve::Splitter splitter(work);
    for (const NodeId condition : conditions) splitter.split(condition, constraints);
    return learnBounds(work, constraints) != Progress::Contradiction;
  }

  /// Fixed variables go at once. The other bounds would only slow the rewriting down, so they wait for tighten().
  bool propagate() { return propagateBounds(work, constraints, propagated) && keepBounds(work, propagated, true); }

  bool eliminate() { return eliminateDefined(work, rewriter, constraints) != Progress::Contradiction; }

  bool rewriteAll() {
    rewriter.catchUp();
    Conjunction conjunction(work.graph);
    for (const Comparison constraint : std::exchange(constraints, {})) {
      conjunction.add(rewriter.rewrite(constraint));
      if (conjunction.isFalse()) return false;
    }
    arithmetic = conjunction.arithmetic();
    conditions = conjunction.take();
    return true;
  }

  bool tighten() { return keepBounds(work, propagated, false); }

  /// Rewriting can uncover bounds. Engines propagate those faster, but a fixed factor may make a product linear.
  bool linearize() {
    tryLinearizations();
    for (uint32_t count = 0; count < tuning::kMostLinearizeRounds && arithmetic == kSumsAndProducts; ++count) {
      if (!split()) return false;
      if (work.changed.empty()) break;
      if (!rewriteAll()) return false;
      tryLinearizations();
    }
    return true;
  }

  /// Records the removed variables, and asserts the ranges of the others.
  bool settle() {
    for (VariableId id = 0; id < work.graph.variableCount(); ++id) {
      work.budget->pollSometimes();
      const NodeId variable = work.graph.variableNode(id);
      if (const NodeId formula = rewriter.rewrite(variable); formula != variable) {
        removed.emplace_back(id, formula);
      } else {
        assertRange(work, variable, conditions);
      }
    }
    return true;
  }

  void tryLinearizations() {
    for (size_t attempt = 0; attempt < kLinearizations.size() && arithmetic == kSumsAndProducts; ++attempt) {
      Conjunction conjunction(work.graph);
      for (size_t index = 0; index < conditions.size() && conjunction.arithmetic() != kSumsAndProducts; ++index) {
        conjunction.add(linearizer(attempt).rewrite(conditions[index]));
      }
      arithmetic = conjunction.arithmetic();
      if (arithmetic != kSumsAndProducts) conditions = conjunction.take();
      linearizers[attempt].reset();
    }
  }

  Rewriter& linearizer(size_t attempt) {
    if (!linearizers[attempt]) linearizers[attempt] = std::make_unique<Rewriter>(work, kLinearizations[attempt]);
    return *linearizers[attempt];
  }

  presolve::Workspace work;
  presolve::Ranges propagated;
  Rewriter rewriter;
  std::array<std::unique_ptr<Rewriter>, kLinearizations.size()> linearizers;
  /// The problem, which from split() to rewriteAll() is in the second form.
  std::vector<NodeId> conditions;
  std::vector<Comparison> constraints;
  /// Of what presolve returned.
  unsigned arithmetic = kOrderOnly;
  /// Each with its formula over the remaining variables.
  std::vector<std::pair<VariableId, NodeId>> removed;
};

Simplifier::Simplifier(Graph& graph) : state_(std::make_unique<State>(graph)) {}

Simplifier::~Simplifier() = default;

std::vector<NodeId> Simplifier::presolve(std::span<const NodeId> conditions, Budget& budget, PassSeconds* seconds) {
  using Pass = std::pair<const char*, bool (State::*)()>;
  constexpr std::array kPasses{Pass{"split", &State::split},         Pass{"propagate", &State::propagate},
                               Pass{"eliminate", &State::eliminate}, Pass{"rewrite", &State::rewriteAll},
                               Pass{"tighten", &State::tighten},     Pass{"linearize", &State::linearize},
                               Pass{"settle", &State::settle}};
  state_->work.budget = &budget;
  state_->conditions.assign(conditions.begin(), conditions.end());
  for (const auto& [name, run] : kPasses) {
    const Budget::Clock::time_point start = Budget::Clock::now();
    const bool consistent = (*state_.*run)();
    if (seconds != nullptr) (*seconds)[name] += secondsSince(start);
    if (!consistent) return {Graph::kZero};
  }
  return std::move(state_->conditions);
}

NodeId Simplifier::rewrite(NodeId formula, Budget& budget) {
  State& state = *state_;
  state.work.budget = &budget;
  const auto isLinear = [&](NodeId node) {
    return (state.arithmetic | state.work.graph.arithmetic(node)) != kSumsAndProducts;
  };
  const NodeId result = state.rewriter.rewrite(formula);
  if (isLinear(result) || state.arithmetic == kSumsAndProducts) return result;
  for (size_t attempt = 0; attempt < kLinearizations.size(); ++attempt) {
    if (const NodeId linearized = state.linearizer(attempt).rewrite(result); isLinear(linearized)) return linearized;
  }
  return result;
}

void Simplifier::complete(Valuation& valuation, Budget& budget) const {
  const Graph& graph = state_->work.graph;
  if (valuation.size() < graph.variableCount()) valuation.resize(graph.variableCount());
  if (state_->removed.empty()) return;
  // The formulas name no removed variable, so the values that change are never read.
  Evaluator evaluator(graph, valuation, budget);
  for (const auto& [id, formula] : state_->removed) valuation[id] = evaluator.value(formula);
}

uint32_t Simplifier::removedVariableCount() const { return static_cast<uint32_t>(state_->removed.size()); }

}  // namespace ht
