#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "number/algebraic_point.hpp"
#include "search/nonlinear/factor_table.hpp"
#include "search/nonlinear/tape.hpp"

namespace ht::nonlinear {

/// Evaluates a tape's conditions at an algebraic point, one variable at a time, and says which polynomials' signs
/// their truth rests on.
class Explainer {
 public:
  Explainer(const Tape& tape, AlgebraicPoint& point, FactorTable& table, Effort& effort);

  /// Call it after each new coordinate. It evaluates the conditions whose last variable that is. If any fail, it
  /// gives the simplest reason for a failure.
  std::optional<Reason> conflict();
  /// After conflict() gave nothing for the point's last coordinate: adds the reasons why those conditions hold.
  void addReasonsForTruth(Reason& reason);

 private:
  using PieceId = uint32_t;
  static constexpr PieceId kZeroPiece = 0;
  static constexpr PieceId kOnePiece = 1;

  /// A rational function. Wherever it is used, its denominator is positive and its value lies in `range`.
  struct Piece {
    Multivariate numerator;
    Multivariate denominator;
    DoubleInterval range;
  };

  /// A step at the current point.
  struct State {
    /// The last variable that it depends on.
    int variable = 0;
    PieceId piece = kZeroPiece;
    /// Where it compares its operands: the first one's piece minus the second one's.
    PieceId difference = kZeroPiece;
    /// Of a minimum or a maximum: the operand that it equals.
    uint32_t active = 0;
  };

  /// That a step is at most its piece (side 1), or at least its piece (side -1), around the point.
  struct Obligation {
    StepId step;
    int side;
  };

  void evaluate(StepId id);
  void compareOperands(const Step& step, State& state);
  PieceId arithmeticPiece(StepId id);
  Piece computePiece(const Step& step);
  Piece plus(const Piece& a, const Piece& b, const Rational& weight, DoubleInterval enclosedWeight);

  void explain(StepId condition, int side, Reason& reason);
  void justify(Obligation obligation, std::vector<Obligation>& needed, Reason& reason);
  void keepSign(PieceId id, int sign, bool strict, Reason& reason);

  const Tape& tape_;
  AlgebraicPoint& point_;
  FactorTable& table_;
  Effort& effort_;
  std::vector<State> states_;
  /// By last variable.
  std::vector<std::vector<StepId>> steps_;
  std::vector<std::vector<StepId>> conditions_;
  std::deque<Piece> pieces_;
  /// By a step followed by its operands' pieces, and by the two pieces of a difference.
  std::map<std::vector<uint32_t>, PieceId> results_;
  std::map<std::pair<PieceId, PieceId>, PieceId> differences_;
};

}  // namespace ht::nonlinear
