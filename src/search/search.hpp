#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "search/cdcl/brancher.hpp"
#include "search/cdcl/restarts.hpp"
#include "search/cdcl/store.hpp"
#include "search/exchange.hpp"
#include "search/icp/tree_builder.hpp"
#include "search/lra/encoder.hpp"
#include "search/method.hpp"

namespace ht::search {

/// The CDCL loop over bounds and linear inequalities, in one of two styles. Complete unless the task is nonlinear.
class Search final : public Method {
 public:
  enum class Style : uint8_t {
    /// Interval constraint propagation: it splits ranges and propagates bounds through the formulas. A condition is
    /// given to the simplex only once it fails in a box too small to be worth splitting.
    Icp,
    /// CDCL(LRA): it turns every condition into clauses over linear inequalities at the start, branches on those, and
    /// checks the theories at each step.
    Lra,
  };

  /// `derivation` and `mailbox` may be null.
  Search(const Task& task, Notes& notes, Style style, uint64_t seed, Derivation* derivation, Mailbox* mailbox);

  std::optional<Outcome> run(uint64_t ticks, Budget& budget) override;
  [[nodiscard]] uint64_t ticks() const override;
  void report(Statistics& statistics) const override;
  std::optional<Split> bestSplit() override;
  [[nodiscard]] uint32_t variableCount() const override { return store_.trail.variableCount(); }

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
  void introduce(Var var);
  void excludeBetweenSteps(Var var);
  void excludeBetweenTruthValues(NodeId variable, const Rational& below);

  // search.cpp: the loop.
  bool propagate(Budget& budget);
  std::optional<Outcome> resolveConflict();
  std::optional<Outcome> assume();
  void restart(Budget& budget);
  void rephase();
  void backtrack(uint32_t level);
  void reopen();
  bool checkLinear(Budget& budget);
  void setGrain(double grain);
  [[nodiscard]] Outcome unsat(std::span<const Lit> assumed) const;

  // lookahead.cpp
  bool returnToAssumptions(Budget& budget);
  double gainOf(Lit lit, Budget& budget);

  // search_closing.cpp: the final check, when nothing is left to decide.
  std::optional<Outcome> close(Budget& budget);
  std::optional<Outcome> closeByUnfolding(Budget& budget);
  std::optional<Outcome> closeNonlinear(const Valuation& corner, Budget& budget);
  std::optional<Outcome> closeObjective(Budget& budget);
  [[nodiscard]] Box currentBox() const;
  [[nodiscard]] Valuation boxCentre() const;
  std::vector<NodeId> failingConditions(const Valuation& valuation, Budget& budget);
  bool splitOffGrid();

  const Task& task_;
  Notes& notes_;
  Style style_;
  ValueGrid grid_;
  Store store_;
  TreeBuilder trees_;
  LinearTheory linear_;
  OrderTheory order_;
  Encoder encoder_;
  Brancher brancher_;
  Restarts restarts_;
  std::optional<Exchange::Port> port_;

  /// The literal of each condition that was ever included.
  std::unordered_map<NodeId, Lit> guards_;
  size_t measuredConditions_ = 0;
  size_t includedConditions_ = 0;
  Var introducedVariables_ = 0;
  uint64_t taskNumber_ = 0;
  bool prepared_ = false;
  /// They are all decided on level 1. The first ones stand for the task's assumptions.
  std::vector<Lit> assumptions_;
  std::optional<Goal> goal_;

  /// Boxes of the finest grain that settled nothing, in this query.
  uint32_t deadEnds_ = 0;
  /// How often the simplex ended between truth values, in this query.
  uint64_t offGridRounds_ = 0;
  uint64_t decisions_ = 0;
  /// Clauses from other threads and processes.
  uint64_t imported_ = 0;
  uint64_t ticks_ = 0;
  /// Where the current turn ends.
  uint64_t lastTick_ = 0;
};

}  // namespace ht::search
