// Explanations of a condition's truth value at a point, for a covering.
//
// At a point every minimum, maximum and test has chosen a case, so each step equals one rational function: its piece.
// Only one side of that equation is ever needed. A minimum is at most its active operand whatever the other does, so
// an upper bound on it needs no comparison of the two. The fewer polynomials a reason has, the larger is the cell
// that it rules out.
#include "search/nonlinear/explainer.hpp"

#include <algorithm>

namespace ht::nonlinear {

Explainer::Explainer(const Tape& tape, AlgebraicPoint& point, FactorTable& table, Effort& effort)
    : tape_(tape),
      point_(point),
      table_(table),
      effort_(effort),
      states_(tape.steps.size()),
      steps_(tape.domains.size()),
      conditions_(tape.domains.size()),
      pieces_{{Multivariate(), Multivariate(1), {0, 0}}, {Multivariate(1), Multivariate(1), {1, 1}}} {
  for (StepId id = 0; id < tape.steps.size(); ++id) {
    const Step& step = tape.steps[id];
    int& variable = states_[id].variable;
    if (step.kind == Step::Kind::Variable) variable = static_cast<int>(step.number);
    for (const LinearTerm& term : step.form.terms) variable = std::max(variable, states_[term.variable].variable);
    steps_[variable].push_back(id);
  }
  for (const StepId condition : tape.conditions) conditions_[states_[condition].variable].push_back(condition);
}

std::optional<Reason> Explainer::conflict() {
  const int variable = point_.size() - 1;
  for (const StepId id : steps_[variable]) evaluate(id);
  std::optional<Reason> simplest;
  uint64_t leastCost = UINT64_MAX;
  for (const StepId condition : conditions_[variable]) {
    if (!pieces_[states_[condition].piece].numerator.isZero()) continue;
    Reason reason;
    explain(condition, 1, reason);
    uint64_t cost = 0;
    for (const FactorId id : reason) cost += table_[id].entries().size() * (1 + 4 * table_[id].degree(variable));
    if (cost < leastCost) simplest = std::move(reason);
    leastCost = std::min(leastCost, cost);
  }
  return simplest;
}

void Explainer::addReasonsForTruth(Reason& reason) {
  for (const StepId condition : conditions_[point_.size() - 1]) explain(condition, -1, reason);
}

void Explainer::evaluate(StepId id) {
  effort_.charge(200);
  const Step& step = tape_.steps[id];
  State& state = states_[id];
  switch (step.kind) {
    case Step::Kind::Variable:
    case Step::Kind::Sum:
    case Step::Kind::Product:
    case Step::Kind::Power: state.piece = arithmeticPiece(id); break;
    case Step::Kind::Min:
    case Step::Kind::Max:
      compareOperands(step, state);
      state.piece = states_[step.operand(state.active)].piece;
      break;
    case Step::Kind::Residuum:
      compareOperands(step, state);
      state.piece = state.active == 0 ? kOnePiece : arithmeticPiece(id);
      break;
    case Step::Kind::NonNegative:
    case Step::Kind::Positive: {
      const int sign = point_.sign(pieces_[states_[step.operand(0)].piece].numerator);
      state.piece = sign > 0 || (sign == 0 && step.kind == Step::Kind::NonNegative) ? kOnePiece : kZeroPiece;
    }
  }
}

/// Makes the greater operand of a maximum active, and otherwise the lesser. A residuum's premise wins a tie.
void Explainer::compareOperands(const Step& step, State& state) {
  const State& a = states_[step.operand(0)];
  const State& b = states_[step.operand(1)];
  const auto [entry, isNew] = differences_.try_emplace({a.piece, b.piece}, pieces_.size());
  if (isNew) pieces_.push_back(plus(pieces_[a.piece], pieces_[b.piece], -1, {-1, -1}));
  state.difference = entry->second;
  int order = point_.sign(pieces_[state.difference].numerator) * (step.kind == Step::Kind::Max ? -1 : 1);
  if (order == 0 && step.kind != Step::Kind::Residuum) order = a.variable - b.variable;
  state.active = order > 0 ? 1 : 0;
}

Explainer::PieceId Explainer::arithmeticPiece(StepId id) {
  std::vector<uint32_t> key{id};
  for (const LinearTerm& term : tape_.steps[id].form.terms) key.push_back(states_[term.variable].piece);
  const auto [entry, isNew] = results_.try_emplace(std::move(key), pieces_.size());
  if (isNew) pieces_.push_back(computePiece(tape_.steps[id]));
  return entry->second;
}

Explainer::Piece Explainer::computePiece(const Step& step) {
  const auto operand = [&](size_t index) -> const Piece& { return pieces_[states_[step.operand(index)].piece]; };
  if (step.kind == Step::Kind::Variable) {
    return {Multivariate::variable(static_cast<int>(step.number)), Multivariate(1), step.range};
  }
  if (step.kind == Step::Kind::Sum) {
    Piece sum{Multivariate(step.form.constant), Multivariate(1), step.weights.back()};
    for (size_t index = 0; index < step.form.terms.size(); ++index) {
      sum = plus(sum, operand(index), step.form.terms[index].coefficient, step.weights[index]);
    }
    return sum;
  }
  const Piece& a = operand(0);
  if (step.kind == Step::Kind::Power) {
    return {a.numerator.pow(step.number, effort_), a.denominator.pow(step.number, effort_), a.range.pow(step.number)};
  }
  const Piece& b = operand(1);
  if (step.kind == Step::Kind::Product) {
    return {a.numerator.times(b.numerator, effort_), a.denominator.times(b.denominator, effort_), a.range * b.range};
  }
  return {b.numerator.times(a.denominator, effort_), b.denominator.times(a.numerator, effort_),
          b.range / maximumOf(a.range, {})};
}

/// a + weight · b
Explainer::Piece Explainer::plus(const Piece& a, const Piece& b, const Rational& weight,
                                 DoubleInterval enclosedWeight) {
  effort_.charge(a.numerator.ticksToScale() + b.numerator.ticksToScale(weight.bitSize()));
  const DoubleInterval range = a.range + enclosedWeight * b.range;
  if (a.denominator == b.denominator) return {a.numerator + b.numerator * weight, a.denominator, range};
  return {a.numerator.times(b.denominator, effort_) + b.numerator.times(a.denominator, effort_) * weight,
          a.denominator.times(b.denominator, effort_), range};
}

void Explainer::explain(StepId condition, int side, Reason& reason) {
  std::vector<bool> done(2 * states_.size());
  for (std::vector<Obligation> needed{{condition, side}}; !needed.empty();) {
    const Obligation obligation = needed.back();
    needed.pop_back();
    const size_t place = 2 * obligation.step + (obligation.side > 0 ? 1 : 0);
    if (!done[place]) justify(obligation, needed, reason);
    done[place] = true;
  }
}

void Explainer::justify(Obligation obligation, std::vector<Obligation>& needed, Reason& reason) {
  effort_.charge(100);
  const Step& step = tape_.steps[obligation.step];
  const State& state = states_[obligation.step];
  const int side = obligation.side;
  const Piece& piece = pieces_[state.piece];
  const bool beyondRange = side > 0 ? piece.range.low >= step.range.high : piece.range.high <= step.range.low;
  if (beyondRange && piece.denominator.isConstant() && piece.numerator.isConstant()) return;
  const auto pieceOf = [&](size_t index) { return states_[step.operand(index)].piece; };
  switch (step.kind) {
    case Step::Kind::Variable:
    case Step::Kind::Sum:
      for (const LinearTerm& term : step.form.terms) needed.push_back({term.variable, side * term.coefficient.sign()});
      break;
    case Step::Kind::Product:
    case Step::Kind::Power:
      for (size_t index = 0; index < step.form.terms.size(); ++index) {
        needed.push_back({step.operand(index), side});
        if (side < 0) keepSign(pieceOf(index), 1, false, reason);
      }
      break;
    case Step::Kind::Min:
    case Step::Kind::Max:
      needed.push_back({step.operand(state.active), side});
      if ((step.kind == Step::Kind::Max) != (side > 0)) break;
      needed.push_back({step.operand(1 - state.active), side});
      keepSign(state.difference, state.active == 0 ? side : -side, false, reason);
      break;
    case Step::Kind::Residuum:
      if (state.active == 0 && side > 0) break;
      needed.insert(needed.end(), {{step.operand(0), -side}, {step.operand(1), side}});
      if (state.active == 1) keepSign(pieceOf(0), 1, true, reason);
      if (side < 0) keepSign(state.difference, state.active == 0 ? -1 : 1, false, reason);
      break;
    case Step::Kind::NonNegative:
    case Step::Kind::Positive:
      if ((state.piece == kOnePiece) == (side > 0)) break;
      needed.push_back({step.operand(0), side});
      keepSign(pieceOf(0), -side, (step.kind == Step::Kind::Positive) == (side < 0), reason);
  }
}

/// The piece has this sign, or is zero if that is allowed, and must stay so.
void Explainer::keepSign(PieceId id, int sign, bool strict, Reason& reason) {
  const Piece& piece = pieces_[id];
  const double margin = sign > 0 ? piece.range.low : -piece.range.high;
  if (margin < 0 || (margin == 0 && strict)) table_.addFactors(piece.numerator, reason);
}

}  // namespace ht::nonlinear
