#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "presolve/simplifier.hpp"
#include "search/engine.hpp"
#include "search/settings.hpp"

namespace ht {

/// The incremental solver: simplification, an engine, and the exact check of every model against the conditions as
/// they were given. What it learns is kept between calls.
class Session {
 public:
  using EngineMaker = std::function<std::unique_ptr<Engine>()>;

  /// Keeps a reference to the graph, and adds nodes to it. An engine of its own gets the conditions as they are.
  Session(Graph& graph, const Settings& settings, EngineMaker ownEngine = {});
  ~Session();

  [[nodiscard]] Graph& graph() const { return graph_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }
  /// If so, the engine may know constraints that the conditions do not show. Every model must then come from solve().
  [[nodiscard]] bool hasOwnEngine() const { return static_cast<bool>(ownEngine_); }

  /// The condition holds until the scope it was added in is popped. Presolve sees those outside every scope.
  void add(NodeId condition);
  void push();
  /// Needs depth() > 0.
  void pop();
  [[nodiscard]] size_t depth() const { return scopeStarts_.size(); }
  /// All that hold now, in the order they were added.
  [[nodiscard]] const std::vector<NodeId>& conditions() const { return conditions_; }

  /// A reached limit gives Unknown and leaves the session usable. A model has a value for each variable of the graph.
  /// Throws MissingEngine when the settings name one that is not installed.
  Outcome solve(const Query& query, Budget& budget);

  /// What the engine would be asked about: all conditions and a formula, after presolve.
  struct Reduced {
    std::vector<NodeId> conditions;
    NodeId formula = kNoNode;
  };
  /// These two let a query search on its own, and may throw Stopped. The first gives nothing where presolve has found
  /// that there is no solution. The second makes a model of the reduced conditions into one of those given, and checks
  /// it.
  std::optional<Reduced> reduced(std::span<const NodeId> assumptions, NodeId formula, Budget& budget);
  Valuation completed(Valuation model, std::span<const NodeId> assumptions, Budget& budget);
  /// If set, a search for an extreme tells it the outer bound after each step, and the inner one unless that is null.
  /// A repair does so for its least cost, with no formula in the objective.
  using Watcher = std::function<void(Objective objective, const Real& outer, const Real* inner)>;
  Watcher watcher;
  void tellCosts(const Real& lowerBound, const Real& best) const {
    if (watcher) watcher({kNoNode, Direction::Minimize}, lowerBound, &best);
  }
  /// Adds to one of the statistics.
  void count(const std::string& name, uint64_t more) { retired_[name] += more; }

  /// Presolves afresh. Later queries trade learned clauses through the mailbox, until a condition is added outside
  /// every scope. May throw Stopped.
  std::shared_ptr<search::Mailbox> openMailbox(Budget& budget);
  /// Where to cut the last query in two.
  [[nodiscard]] std::optional<Split> bestSplit() const;
  [[nodiscard]] Statistics statistics() const;
  /// Kept apart from the statistics, which are the same in every run.
  [[nodiscard]] const PassSeconds& passSeconds() const { return passSeconds_; }

 private:
  struct Pipeline;

  [[nodiscard]] size_t lastingCount() const { return scopeStarts_.empty() ? conditions_.size() : scopeStarts_.front(); }
  void preparePipeline(Budget& budget);
  void complete(Valuation& model, std::span<const NodeId> assumptions, bool exact, Budget& budget);
  void retirePipeline();

  Graph& graph_;
  Settings settings_;
  EngineMaker ownEngine_;
  std::vector<NodeId> conditions_;
  std::vector<size_t> scopeStarts_;
  std::unique_ptr<Pipeline> pipeline_;
  /// How many conditions the pipeline started with.
  size_t presolved_ = 0;
  Statistics retired_;
  PassSeconds passSeconds_;
};

}  // namespace ht
