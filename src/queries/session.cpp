#include "queries/session.hpp"

#include <algorithm>
#include <new>
#include <unordered_set>

#include "external/external.hpp"
#include "presolve/simplifier.hpp"
#include "search/mailbox.hpp"
#include "search/model_checker.hpp"
#include "search/native_engine.hpp"

namespace ht {

/// A simplifier and an engine that have seen the same conditions. Those outside every scope go in for good; the
/// others are assumed in each query, so that nothing learned from them needs undoing.
struct Session::Pipeline {
  /// First, since the engine must not outlive it.
  std::shared_ptr<search::Mailbox> mailbox;
  std::optional<Simplifier> simplifier;
  std::unique_ptr<Engine> engine;
  ModelChecker checker;
  size_t absorbed = 0;
  /// What the engine has been given.
  std::vector<NodeId> given;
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
    for (const NodeId condition : reduced) give(condition);
    absorbed = lasting.size();
  }

  void give(NodeId condition) {
    engine->add(condition);
    given.push_back(condition);
  }

  NodeId rewrite(NodeId formula, Budget& budget) { return simplifier ? simplifier->rewrite(formula, budget) : formula; }

  /// Brings the engine up to date, and gives what is to be assumed.
  std::vector<NodeId> pose(std::span<const NodeId> lasting, std::span<const NodeId> scoped,
                           std::span<const NodeId> assumptions, Budget& budget) {
    for (; absorbed < lasting.size(); ++absorbed) give(rewrite(lasting[absorbed], budget));
    std::vector<NodeId> assumed;
    for (const NodeId condition : assumptions) assumed.push_back(rewrite(condition, budget));
    for (const NodeId condition : scoped) assumed.push_back(rewrite(condition, budget));
    return assumed;
  }

  Outcome solve(std::span<const NodeId> lasting, std::span<const NodeId> scoped, const Query& query, Budget& budget) {
    if (refuted) return Outcome::unsat();
    const std::vector<NodeId> assumed = pose(lasting, scoped, query.assumptions, budget);
    std::optional<Objective> objective = query.objective;
    if (objective) objective->formula = rewrite(objective->formula, budget);

    Outcome outcome = engine->solve({assumed, objective, query.tickLimit, query.branchAndBound, mailbox.get()}, budget);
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

void Session::add(NodeId condition) {
  if (depth() == 0 && pipeline_ && pipeline_->mailbox) pipeline_->mailbox->close();
  conditions_.push_back(condition);
}

void Session::push() { scopeStarts_.push_back(conditions_.size()); }

void Session::pop() {
  conditions_.resize(scopeStarts_.back());
  scopeStarts_.pop_back();
}

Outcome Session::solve(const Query& query, Budget& budget) {
  try {
    budget.poll();
    preparePipeline(budget);
    const std::span<const NodeId> all(conditions_);
    Outcome outcome = pipeline_->solve(all.first(lastingCount()), all.subspan(lastingCount()), query, budget);
    if (outcome.verdict == Verdict::Sat) complete(outcome.model, query.assumptions, outcome.exact, budget);
    return outcome;
  } catch (const Stopped& stopped) {
    return Outcome::unknown(stopped);
  } catch (const std::bad_alloc&) {
    // An allocation can fail anywhere, so nothing half done is kept.
    pipeline_.reset();
    return Outcome::unknown(Stopped(StopReason::MemoryLimit));
  }
}

std::optional<Session::Reduced> Session::reduced(std::span<const NodeId> assumptions, NodeId formula, Budget& budget) {
  try {
    preparePipeline(budget);
    if (pipeline_->refuted) return std::nullopt;
    const std::span<const NodeId> all(conditions_);
    Reduced problem{pipeline_->pose(all.first(lastingCount()), all.subspan(lastingCount()), assumptions, budget),
                    pipeline_->rewrite(formula, budget)};
    problem.conditions.insert(problem.conditions.begin(), pipeline_->given.begin(), pipeline_->given.end());
    return problem;
  } catch (const std::bad_alloc&) {
    pipeline_.reset();
    throw Stopped(StopReason::MemoryLimit);
  }
}

Valuation Session::completed(Valuation model, std::span<const NodeId> assumptions, Budget& budget) {
  complete(model, assumptions, true, budget);
  return model;
}

void Session::preparePipeline(Budget& budget) {
  const size_t lasting = lastingCount();
  // Once most conditions are new to presolve, it is worth more than what was learned.
  if (pipeline_ && lasting > 64 + 2 * presolved_) retirePipeline();
  if (pipeline_) return;
  pipeline_ = ownEngine_ ? std::make_unique<Pipeline>(graph_, ownEngine_())
                         : std::make_unique<Pipeline>(graph_, settings_, std::span(conditions_).first(lasting), budget,
                                                      passSeconds_);
  presolved_ = lasting;
}

void Session::complete(Valuation& model, std::span<const NodeId> assumptions, bool exact, Budget& budget) {
  model.resize(graph_.variableCount());
  if (pipeline_->simplifier) pipeline_->simplifier->complete(model, budget);
  const std::span<const NodeId> all(conditions_);
  const std::vector<NodeId> passing =
      concatenated({assumptions.begin(), assumptions.end()}, all.subspan(lastingCount()));
  if (exact && !pipeline_->checker.accepts(model, all.first(lastingCount()), passing, budget))
    throw Stopped::internalError("a model failed the exact check");
}

void Session::retirePipeline() {
  pipeline_->engine->report(retired_);
  pipeline_.reset();
}

std::shared_ptr<search::Mailbox> Session::openMailbox(Budget& budget) {
  // What an engine of its own learns need not follow from the conditions, so its mailbox stays empty.
  if (ownEngine_) return std::make_shared<search::Mailbox>();
  if (pipeline_) retirePipeline();
  reduced({}, Graph::kOne, budget);
  return pipeline_->mailbox = std::make_shared<search::Mailbox>(graph_, pipeline_->given);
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
