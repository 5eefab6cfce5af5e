#include "queries/session.hpp"

#include <algorithm>
#include <new>
#include <unordered_set>

#include "external/external.hpp"
#include "presolve/simplifier.hpp"
#include "search/model_checker.hpp"
#include "search/native_engine.hpp"

namespace ht {

/// A simplifier and an engine that have seen the same conditions. Those outside every scope go in for good; the
/// others are assumed in each query, so that nothing learned from them needs undoing.
struct Session::Pipeline {
  std::optional<Simplifier> simplifier;
  std::unique_ptr<Engine> engine;
  ModelChecker checker;
  size_t absorbed = 0;
  /// The lasting conditions have no model, and the engine has not seen them.
  bool refuted = false;

  Pipeline(const Graph& graph, std::unique_ptr<Engine> own) : engine(std::move(own)), checker(graph) {}

  Pipeline(Graph& graph, const Settings& settings, std::span<const NodeId> lasting, Budget& budget,
           PassSeconds& seconds)
      : checker(graph) {
    const bool isNative = settings.engine == EngineKind::Native;
    engine = isNative ? makeNativeEngine(graph, settings) : makeExternalEngine(graph, settings);
    if (isNative && settings.externalFallback) engine = withNonlinearFallback(std::move(engine), graph, settings);
    if (!settings.presolve || (!isNative && settings.encoding == Encoding::Paper)) return;
    simplifier.emplace(graph);
    const std::vector<NodeId> reduced = simplifier->presolve(lasting, budget, &seconds);
    refuted = isNative && reduced == std::vector{Graph::kZero};
    if (refuted) return;
    for (const NodeId condition : reduced) engine->add(condition);
    absorbed = lasting.size();
  }

  NodeId rewrite(NodeId formula, Budget& budget) { return simplifier ? simplifier->rewrite(formula, budget) : formula; }

  Outcome solve(std::span<const NodeId> lasting, std::span<const NodeId> scoped, const Query& query, Budget& budget) {
    if (refuted) return Outcome::unsat();
    for (; absorbed < lasting.size(); ++absorbed) engine->add(rewrite(lasting[absorbed], budget));
    std::vector<NodeId> assumed;
    for (const NodeId condition : query.assumptions) assumed.push_back(rewrite(condition, budget));
    for (const NodeId condition : scoped) assumed.push_back(rewrite(condition, budget));
    std::optional<Objective> objective = query.objective;
    if (objective) objective->formula = rewrite(objective->formula, budget);

    Outcome outcome = engine->solve({assumed, objective, query.tickLimit}, budget);
    std::unordered_set<NodeId> failed(outcome.failedAssumptions.begin(), outcome.failedAssumptions.end());
    outcome.failedAssumptions.clear();
    for (size_t index = 0; index < query.assumptions.size() && !failed.empty(); ++index) {
      if (failed.erase(assumed[index]) != 0) outcome.failedAssumptions.push_back(query.assumptions[index]);
    }
    return outcome;
  }
};

Session::Session(Graph& graph, const Settings& settings, EngineMaker ownEngine)
    : graph_(graph), settings_(settings), ownEngine_(std::move(ownEngine)) {}
Session::~Session() = default;

void Session::add(NodeId condition) { conditions_.push_back(condition); }

void Session::push() { scopeStarts_.push_back(conditions_.size()); }

void Session::pop() {
  conditions_.resize(scopeStarts_.back());
  scopeStarts_.pop_back();
}

Outcome Session::solve(const Query& query, Budget& budget) {
  try {
    budget.poll();
    const std::span<const NodeId> all(conditions_);
    const size_t lasting = scopeStarts_.empty() ? all.size() : scopeStarts_.front();
    // Once most conditions are new to presolve, it is worth more than what was learned.
    if (pipeline_ && lasting > 64 + 2 * presolved_) retirePipeline();
    if (!pipeline_) {
      pipeline_ = ownEngine_ ? std::make_unique<Pipeline>(graph_, ownEngine_())
                             : std::make_unique<Pipeline>(graph_, settings_, all.first(lasting), budget, passSeconds_);
      presolved_ = lasting;
    }
    Outcome outcome = pipeline_->solve(all.first(lasting), all.subspan(lasting), query, budget);
    if (outcome.verdict != Verdict::Sat) return outcome;
    outcome.model.resize(graph_.variableCount());
    if (pipeline_->simplifier) pipeline_->simplifier->complete(outcome.model, budget);
    std::vector<NodeId> passing(query.assumptions.begin(), query.assumptions.end());
    passing.insert(passing.end(), all.begin() + static_cast<std::ptrdiff_t>(lasting), all.end());
    if (outcome.exact && !pipeline_->checker.accepts(outcome.model, all.first(lasting), passing, budget)) {
      throw Stopped::internalError("a model failed the exact check");
    }
    return outcome;
  } catch (const Stopped& stopped) {
    return Outcome::unknown(stopped);
  } catch (const std::bad_alloc&) {
    // An allocation can fail anywhere, so nothing half done is kept.
    pipeline_.reset();
    return Outcome::unknown(Stopped(StopReason::MemoryLimit));
  }
}

void Session::retirePipeline() {
  pipeline_->engine->report(retired_);
  pipeline_.reset();
}

std::optional<Split> Session::bestSplit() const { return pipeline_ ? pipeline_->engine->bestSplit() : std::nullopt; }

Statistics Session::statistics() const {
  Statistics statistics = retired_;
  statistics["nodes"] = graph_.size();
  if (pipeline_) pipeline_->engine->report(statistics);
  if (pipeline_ && pipeline_->simplifier)
    statistics["removed_variables"] = pipeline_->simplifier->removedVariableCount();
  return statistics;
}

}  // namespace ht
