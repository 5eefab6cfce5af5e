#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "queries/session.hpp"

namespace ht {

class Simplifier;

namespace nonlinear {
class BranchAndBound;
}

/// The search for the extreme of an objective that is tied to products and sums. It works in turns of growing length,
/// between which the caller may ask the session for better solutions.
class NonlinearExtreme {
 public:
  struct Progress {
    enum class Status : uint8_t { Open, Exact, Enclosed, GaveUp };

    Status status = Status::Open;
    /// The best solution that it knows, checked exactly.
    Valuation model;
    /// A value that solutions attain or approach. When the status is Exact, it is the extreme.
    std::optional<RegionOptimum> inner;
    /// No solution passes this.
    Rational outer;
    /// Why it gave up.
    std::optional<Stopped> stop;
  };

  /// `model` is any solution. Null if the objective's part of the problem is linear, or the engine is not the native
  /// one.
  static std::unique_ptr<NonlinearExtreme> start(Session& session, Objective objective,
                                                 std::span<const NodeId> assumptions, const Valuation& model,
                                                 Budget& budget);
  NonlinearExtreme(Session& session, Objective objective, Valuation model);
  ~NonlinearExtreme();

  /// Whether the caller has had its share of time since the last turn.
  [[nodiscard]] bool isDue() const;
  /// A reached limit ends the turn early, and is returned with the progress so far.
  Progress advance(Budget& budget);

 private:
  bool isolatePart(Budget& budget);
  std::optional<Progress> solveComplemented(Budget& budget);
  void checkValue(const Real& value, Budget& budget) const;
  void adopt(Valuation model, Budget& budget);

  Graph& graph_;
  Settings settings_;
  /// As they were stated.
  std::vector<NodeId> conditions_;
  NodeId statedFormula_;
  std::unique_ptr<Simplifier> simplifier_;
  /// Simplified: the objective, and the conditions that are connected with it.
  Objective objective_;
  std::vector<NodeId> part_;
  Valuation model_;
  std::unique_ptr<nonlinear::BranchAndBound> search_;
  uint32_t turns_ = 0;
  Budget::Clock::time_point due_;
};

}  // namespace ht
