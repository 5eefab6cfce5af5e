#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "queries/session.hpp"

namespace ht {
namespace bnb {
class BranchAndBound;
}

/// The search by branch and bound for one extreme of a piecewise linear problem. It takes turns with the questions
/// that its caller puts to the engine, and keeps the account of whose turn it is, in ticks.
class PiecewiseExtreme {
 public:
  struct Progress {
    /// If so, the best of all solutions that either side has found is the extreme, or there is none.
    bool finished = false;
    /// A new best solution, checked exactly, and the value that it has or that others near it approach.
    std::optional<Valuation> model;
    Rational reach;
    /// No solution that is still to be found has a better value.
    Rational outer;
    /// A limit ended the turn.
    std::optional<Stopped> stop;
  };

  /// Whether the session's settings and engine permit it.
  static bool isAllowed(const Session& session);
  /// Null where the problem does not suit it. Keeps a reference to the session.
  static std::unique_ptr<PiecewiseExtreme> start(Session& session, Objective objective,
                                                 std::span<const NodeId> assumptions, Budget& budget);
  PiecewiseExtreme(const PiecewiseExtreme&) = delete;
  PiecewiseExtreme& operator=(const PiecewiseExtreme&) = delete;
  ~PiecewiseExtreme();

  [[nodiscard]] bool isDue() const;
  /// `known` is the best that the caller has.
  Progress advance(const RegionOptimum* known, Budget& budget);
  /// The limit for the engine's next question.
  [[nodiscard]] uint64_t engineTurn() const;
  void chargeEngine(bool paused);

 private:
  PiecewiseExtreme(Session& session, Direction direction, std::span<const NodeId> assumptions);

  [[nodiscard]] Rational mirrored(const Rational& value) const { return maximizing_ ? value : 1 - value; }
  [[nodiscard]] double allowance() const;

  Session& session_;
  bool maximizing_;
  std::vector<NodeId> assumptions_;
  std::unique_ptr<bnb::BranchAndBound> tree_;
  double share_ = 0;
  uint64_t engineTicks_ = 0;
  /// Of the last solution that was handed over.
  std::optional<std::pair<Rational, bool>> reported_;
  Statistics counted_;
};

}  // namespace ht
