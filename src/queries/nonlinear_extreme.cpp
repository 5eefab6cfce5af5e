// Only the conditions that are connected with the objective can hold it back, so the others keep the values of the
// first solution. Branch and bound comes first, since it settles most extremes at once. What it leaves open may be
// linear among the logarithms of complements, and is then solved there.
#include "queries/nonlinear_extreme.hpp"

#include <algorithm>

#include "formula/arithmetic.hpp"
#include "presolve/simplifier.hpp"
#include "queries/optimize.hpp"
#include "search/nonlinear/branch_and_bound.hpp"
#include "search/nonlinear/complements.hpp"
#include "search/parts.hpp"
#include "support/tuning.hpp"

namespace ht {

NonlinearExtreme::NonlinearExtreme(Session& session, Objective objective, Valuation model)
    : graph_(session.graph()),
      settings_(session.settings()),
      conditions_(session.conditions()),
      statedFormula_(objective.formula),
      objective_(objective),
      model_(std::move(model)) {}

NonlinearExtreme::~NonlinearExtreme() = default;

std::unique_ptr<NonlinearExtreme> NonlinearExtreme::start(Session& session, Objective objective,
                                                          std::span<const NodeId> assumptions, const Valuation& model,
                                                          Budget& budget) {
  const Graph& graph = session.graph();
  const Arithmetic stated = joined(arithmeticOf(graph, session.conditions()), arithmeticOf(graph, assumptions));
  const bool isNative = session.settings().engine == EngineKind::Native && !session.hasOwnEngine();
  if (!isNative || !isNonlinear(graph, joined(stated, graph.arithmetic(objective.formula)))) return nullptr;
  auto extreme = std::make_unique<NonlinearExtreme>(session, objective, model);
  extreme->model_.resize(graph.variableCount());
  extreme->conditions_.insert(extreme->conditions_.end(), assumptions.begin(), assumptions.end());
  try {
    return extreme->isolatePart(budget) ? std::move(extreme) : nullptr;
  } catch (const Stopped& stop) {
    if (stop.reason() != StopReason::GaveUp) throw;
    return nullptr;
  }
}

/// Returns whether the objective's part is nonlinear, and then sets up its search.
bool NonlinearExtreme::isolatePart(Budget& budget) {
  std::vector<NodeId> roots = conditions_;
  if (settings_.presolve) {
    simplifier_ = std::make_unique<Simplifier>(graph_);
    roots = simplifier_->presolve(conditions_, budget);
    objective_.formula = simplifier_->rewrite(objective_.formula, budget);
  }
  roots.push_back(objective_.formula);
  const std::vector<NodeId> parts = search::partsOf(graph_, roots);
  for (size_t index = 0; index + 1 < roots.size(); ++index) {
    if (parts[index] == parts.back()) part_.push_back(roots[index]);
  }
  if (!isNonlinear(graph_, joined(arithmeticOf(graph_, part_), graph_.arithmetic(objective_.formula)))) return false;
  search_ = std::make_unique<nonlinear::BranchAndBound>(graph_, part_, objective_, settings_.seed, budget);
  return true;
}

// The caller's turns serve to find solutions. Where the only conditions are bounds, it needs none.
bool NonlinearExtreme::isDue() const { return search_->isUnconstrained() || Budget::Clock::now() >= due_; }

NonlinearExtreme::Progress NonlinearExtreme::advance(Budget& budget) {
  using Status = nonlinear::BranchAndBound::Status;
  const Budget::Clock::time_point begun = Budget::Clock::now();
  Progress progress;
  try {
    constexpr uint32_t kMostDoublings = 3;
    constexpr uint32_t kTurnsWithoutLimit = 16;
    const Status status = search_->run(tuning::kFirstExtremeTicks << std::min(turns_++, kMostDoublings), budget);
    if (status != Status::Solved && turns_ == 1) {
      if (std::optional<Progress> solved = solveComplemented(budget)) return *std::move(solved);
    }
    if (status == Status::Solved && !search_->inner()) throw Stopped::internalError("a solution was lost");
    if (search_->hasSolution()) {
      Valuation model = model_;
      search_->writeSolution(model);
      adopt(std::move(model), budget);
    }
    progress.inner = search_->inner();
    if (progress.inner && progress.inner->attained) checkValue(progress.inner->value, budget);
    if (status == Status::Solved) progress.status = Progress::Status::Exact;
    // An extreme that is attained along a whole curve may never be settled, so without a time limit the search ends.
    if (status == Status::GaveUp || (status == Status::Open && !budget.deadline && turns_ == kTurnsWithoutLimit)) {
      progress.status = search_->isEnclosed() ? Progress::Status::Enclosed : Progress::Status::GaveUp;
    }
  } catch (const Stopped& stop) {
    if (stop.reason() == StopReason::InternalError) throw;
    progress.status = Progress::Status::GaveUp;
    progress.stop = stop;
  }
  progress.model = model_;
  progress.outer = search_->outer();
  const Budget::Clock::time_point now = Budget::Clock::now();
  due_ = now + (now - begun) / 2;
  return progress;
}

std::optional<NonlinearExtreme::Progress> NonlinearExtreme::solveComplemented(Budget& budget) {
  const auto problem = nonlinear::ComplementedProblem::of(graph_, part_, objective_, budget);
  if (!problem) return std::nullopt;
  Session session(problem->graph, settings_);
  for (const NodeId condition : problem->conditions) session.add(condition);
  Extreme extreme = optimize(session, *problem->objective, {}, budget);
  if (extreme.verdict != Verdict::Sat) return std::nullopt;
  Outcome outcome = Outcome::sat(*std::move(extreme.witness));
  outcome.optimum = {extreme.value, extreme.attained};
  problem->translateBack(outcome, model_);
  adopt(std::move(outcome.model), budget);
  return Progress{Progress::Status::Exact, model_, outcome.optimum, search_->outer(), std::nullopt};
}

/// The search's value is exact. The evaluator confirms its first digits, since all of them may be too many.
void NonlinearExtreme::checkValue(const Real& value, Budget& budget) const {
  constexpr uint32_t kBits = 100;
  const auto [low, high] = value.enclose(kBits);
  const auto [ownLow, ownHigh] = Evaluator(graph_, model_, budget).value(statedFormula_).enclose(kBits);
  if (ownHigh < low || high < ownLow) throw Stopped::internalError("an extreme is not the value in its model");
}

void NonlinearExtreme::adopt(Valuation model, Budget& budget) {
  if (simplifier_) simplifier_->complete(model, budget);
  if (!isModel(graph_, model, conditions_, budget)) throw Stopped::internalError("a model failed the exact check");
  model_ = std::move(model);
}

}  // namespace ht
