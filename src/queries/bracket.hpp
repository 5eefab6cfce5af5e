#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "queries/optimize.hpp"

namespace ht {

/// What is known of one extreme. It lies between an inner bound, which solutions reach or approach, and an outer one,
/// which none passes. A *score* is a value, or 1 minus it where the least is wanted, so that more is always better.
class Bracket {
 public:
  explicit Bracket(Objective objective) : objective_(objective) { setOuter(1, false); }

  [[nodiscard]] bool maximizing() const { return objective_.direction == Direction::Maximize; }
  [[nodiscard]] bool beats(const Real& a, const Real& b) const { return maximizing() ? a > b : a < b; }
  /// Between values and scores.
  [[nodiscard]] Rational mirrored(const Rational& value) const { return maximizing() ? value : 1 - value; }

  [[nodiscard]] bool hasSolution() const { return result_.witness.has_value(); }
  /// These two need a solution. The bound is attained only when the witness attains it, and its score is rounded up.
  [[nodiscard]] const RegionOptimum& inner() const { return inner_; }
  [[nodiscard]] Rational innerScore() const;
  [[nodiscard]] const Rational& outerScore() const { return outer_; }
  [[nodiscard]] bool boundsMeet() const {
    return hasSolution() && inner_.value == result_.value && (inner_.attained || outerIsOpen_);
  }

  /// A solution, near which others approach `reach`. Gives whether the inner bound now comes from it.
  bool record(const Graph& graph, const Valuation& model, const std::optional<Real>& reach, Budget& budget);
  /// The best solution, whose value is known.
  void recordBest(const Valuation& model, const Real& value);
  /// It is open where no solution has that score either.
  void setOuter(const Rational& score, bool open);
  void setExact(bool exact) { result_.exact = exact; }

  /// A score that was asked for in vain.
  void noteUndecided(const Rational& score) { undecided_.push_back(score); }
  void forgetUndecided() { undecided_.clear(); }
  /// The scores between the bounds, or the wider side of the undecided ones. Needs a solution.
  [[nodiscard]] std::pair<Rational, Rational> unexplored() const;

  /// No solution is better than the inner bound, or without one, there is none.
  void conclude();
  /// Does nothing once it is finished.
  void giveUp(const std::string& reason);
  [[nodiscard]] bool finished() const { return finished_; }
  /// Until it is concluded, its value is the outer bound.
  [[nodiscard]] const Extreme& result() const { return result_; }

 private:
  Objective objective_;
  Extreme result_;
  bool finished_ = false;
  RegionOptimum inner_;
  Rational outer_;
  bool outerIsOpen_ = false;
  std::vector<Rational> undecided_;
};

}  // namespace ht
