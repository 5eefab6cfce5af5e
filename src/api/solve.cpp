#include <unordered_set>

#include "api/solver_state.hpp"

namespace halftruth {
namespace {

/// An assumption that was given twice is named once.
std::vector<size_t> placesOfFailed(const std::vector<ht::NodeId>& assumptions, const std::vector<ht::NodeId>& failed) {
  std::unordered_set<ht::NodeId> left(failed.begin(), failed.end());
  std::vector<size_t> places;
  for (size_t place = 0; place < assumptions.size(); ++place) {
    if (left.erase(assumptions[place]) != 0) places.push_back(place);
  }
  return places;
}

}  // namespace

Result Solver::solve(const std::vector<Condition>& assumptions) {
  return state().ask(Result(), [&](ht::Budget& budget) {
    const std::vector<ht::NodeId> assumed = detail::Bridge::nodes(*state_->context, assumptions);
    ht::Outcome outcome = state_->session().solve({assumed, std::nullopt}, budget);
    Result result;
    result.status = detail::published(outcome.verdict);
    result.exact = outcome.exact;
    result.message = std::move(outcome.message);
    if (result.status == Status::Sat) result.witness = state_->model(std::move(outcome.model));
    if (result.status == Status::Unsat) result.failedAssumptions = placesOfFailed(assumed, outcome.failedAssumptions);
    return result;
  });
}

}  // namespace halftruth
