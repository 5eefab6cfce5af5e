#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "engines/native/boxes/tree_builder.hpp"
#include "engines/native/cases/encoder.hpp"
#include "engines/native/core/brancher.hpp"
#include "engines/native/core/restarts.hpp"
#include "engines/native/core/store.hpp"
#include "engines/native/method.hpp"

namespace ht::native {

/// Conflict-driven learning over bounds and linear inequalities. Complete unless the task is nonlinear.
class Search final : public Method {
 public:
  enum class Style : uint8_t {
    /// Halves ranges and propagates intervals. A condition is unfolded into its cases only once it fails in a box
    /// too small to be worth halving.
    Boxes,
    /// Unfolds every condition at the start, branches on the cases, and runs the simplex at each step.
    Cases,
  };

  /// `derivation` may be null.
  Search(const Task& task, Style style, uint64_t seed, Derivation* derivation);

  std::optional<Outcome> run(uint64_t ticks, Budget& budget) override;
  [[nodiscard]] uint64_t ticks() const override;
  void report(Statistics& statistics) const override;

  /// Values, by variable, to try first.
  void suggest(std::span<const double> values);
  [[nodiscard]] std::optional<Split> bestSplit() const;
  /// How often intervals alone were not enough.
  [[nodiscard]] uint64_t stalls() const { return stalls_; }
  [[nodiscard]] uint32_t variableCount() const { return store_.trail.variableCount(); }

 private:
  /// The objective, as a variable to be moved towards `sign`.
  struct Goal {
    NodeId node;
    int sign;
  };

  // search_setup.cpp: bringing the task's conditions into the store.
  bool prepare(uint64_t until, Budget& budget);
  void beginQuery();
  Lit include(NodeId condition);
  void addTrees(NodeId condition, Lit guard);
  void restrictToTruthValues();
  void excludeBetweenTruthValues(NodeId variable, const Rational& below);

  // search.cpp: the loop.
  bool propagate(Budget& budget);
  std::optional<Outcome> resolveConflict();
  std::optional<Outcome> assume();
  void restart(Budget& budget);
  void backtrack(uint32_t level);
  void reopen();
  [[nodiscard]] Outcome unsat(std::span<const Lit> assumed) const;

  // search_closing.cpp: what happens when nothing is left to decide.
  std::optional<Outcome> close(Budget& budget);
  std::optional<Outcome> closeNonlinear(const Valuation& centre, Budget& budget);
  std::optional<Outcome> closeObjective(Budget& budget);
  [[nodiscard]] Valuation boxCentre() const;
  std::vector<NodeId> failingConditions(const Valuation& valuation, Budget& budget);
  bool splitOffGrid();

  const Task& task_;
  Style style_;
  Store store_;
  TreeBuilder trees_;
  LinearTheory linear_;
  OrderTheory order_;
  Encoder encoder_;
  Brancher brancher_;
  Restarts restarts_;

  /// The literal of each condition that was ever included.
  std::unordered_map<NodeId, Lit> guards_;
  size_t includedConditions_ = 0;
  Var restrictedVariables_ = 0;
  uint64_t taskNumber_ = 0;
  bool prepared_ = false;
  /// They are all decided on level 1. The first ones stand for the task's assumptions.
  std::vector<Lit> assumptions_;
  std::optional<Goal> goal_;

  uint64_t decisions_ = 0;
  uint64_t stalls_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::native
