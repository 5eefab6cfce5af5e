#include "queries/piecewise_extreme.hpp"

#include <algorithm>

#include "search/bnb/branch_and_bound.hpp"
#include "search/bnb/suitability.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

/// An enclosure is rounded outward to this many parts of 1.
constexpr int64_t kEnclosureParts = 1'000'000'000;

}  // namespace

PiecewiseExtreme::PiecewiseExtreme(Session& session, Direction direction, std::span<const NodeId> assumptions)
    : session_(session),
      maximizing_(direction == Direction::Maximize),
      assumptions_(assumptions.begin(), assumptions.end()) {}

PiecewiseExtreme::~PiecewiseExtreme() = default;

bool PiecewiseExtreme::isAllowed(const Session& session) {
  return session.settings().engine == EngineKind::Native && session.settings().branchAndBound &&
         !session.hasOwnEngine();
}

std::unique_ptr<PiecewiseExtreme> PiecewiseExtreme::start(Session& session, Objective objective,
                                                          std::span<const NodeId> assumptions, Budget& budget) {
  const std::optional<Session::Reduced> reduced = session.reduced(assumptions, objective.formula, budget);
  if (!reduced) return nullptr;
  objective.formula = reduced->formula;
  const double share = bnb::suitability(session.graph(), reduced->conditions, objective);
  if (share == 0) return nullptr;
  std::optional<bnb::Network> network = bnb::Network::of(session.graph(), reduced->conditions, objective, budget);
  if (!network) return nullptr;
  std::unique_ptr<PiecewiseExtreme> search(new PiecewiseExtreme(session, objective.direction, assumptions));
  search->tree_ = std::make_unique<bnb::BranchAndBound>(std::move(*network), true, false);
  search->share_ = share;
  // The engine counts as having had a turn, so that the first relaxation comes first.
  search->engineTicks_ = tuning::kFirstEngineTicks + 5 * search->tree_->ticks();
  return search;
}

double PiecewiseExtreme::allowance() const {
  return share_ * tree_->promise() * static_cast<double>(engineTicks_) - static_cast<double>(tree_->ticks());
}

bool PiecewiseExtreme::isDue() const { return allowance() > 0; }

uint64_t PiecewiseExtreme::engineTurn() const { return engineTicks_ / 2; }

/// The engine does not say what an answer took, so that counts as a quarter of its turn.
void PiecewiseExtreme::chargeEngine(bool paused) { engineTicks_ += paused ? engineTurn() : engineTurn() / 4; }

PiecewiseExtreme::Progress PiecewiseExtreme::advance(const RegionOptimum* known, Budget& budget) {
  if (known != nullptr && known->value.isRational()) tree_->beat(mirrored(known->value.rational()), known->attained);
  Progress progress;
  try {
    progress.finished =
        tree_->run(static_cast<uint64_t>(std::clamp(allowance(), 0.0, double{tuning::kLongestTreeTurn})), budget);
  } catch (const Stopped& stop) {
    progress.stop = stop;
  }
  Statistics counts;
  tree_->report(counts);
  for (const auto& [name, count] : counts) session_.count(name, count - std::exchange(counted_[name], count));

  const bnb::BestSolution* best = tree_->best();
  if (best != nullptr && reported_ != std::pair(best->score, best->attained)) {
    // The check is one pass over the problem, and the solution is worth that even after a limit.
    Budget unlimited;
    progress.model = session_.completed(best->model, assumptions_, progress.stop ? unlimited : budget);
    progress.reach = mirrored(best->score);
    reported_.emplace(best->score, best->attained);
  }
  const Rational bound = Rational::fromDouble(std::clamp(tree_->outerBound(), 0.0, 1.0));
  progress.outer = mirrored((bound * kEnclosureParts).ceil() / kEnclosureParts);
  return progress;
}

}  // namespace ht
