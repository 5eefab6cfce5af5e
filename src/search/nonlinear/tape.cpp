#include "search/nonlinear/tape.hpp"

#include <algorithm>
#include <cassert>

namespace ht::nonlinear {
namespace {

using Kind = Step::Kind;

/// Real keeps a long product as an expression. That would be far longer to write out than the fraction, and two of them
/// could not be shown to be equal.
Real expandedProduct(const Real& a, const Real& b) {
  if (!a.isRational() || !b.isRational()) return a * b;
  const bool fits = a.rational().bitSize() + b.rational().bitSize() <= Rational::kMaxBits / 8;
  return fits ? Real(a.rational() * b.rational()) : a * b;
}

/// `at(i)` is the value of operand i. The step is not a variable.
template <class Operands>
Real exactValue(const Step& step, const Operands& at, Budget& budget) {
  const auto less = [&](const Real& a, const Real& b) { return Real::compare(a, b, budget) < 0; };
  switch (step.kind) {
    case Kind::Variable:
    case Kind::Sum: break;
    case Kind::Product: return expandedProduct(at(0), at(1));
    case Kind::Power: return at(0).pow(step.number);
    case Kind::Min: return less(at(1), at(0)) ? at(1) : at(0);
    case Kind::Max: return less(at(0), at(1)) ? at(1) : at(0);
    case Kind::Residuum: return less(at(1), at(0)) ? at(1) / at(0) : 1;
    case Kind::NonNegative: return less(at(0), 0) ? 0 : 1;
    case Kind::Positive: return less(0, at(0)) ? 1 : 0;
  }
  Real sum = step.form.constant;
  for (size_t index = 0; index < step.form.terms.size(); ++index) {
    sum = sum + at(index) * step.form.terms[index].coefficient;
  }
  return sum;
}

}  // namespace

DoubleInterval Step::enclose(std::span<const DoubleInterval> values) const {
  if (kind == Kind::Sum) {
    DoubleInterval sum = weights.back();
    for (size_t index = 0; index < form.terms.size(); ++index) sum += weights[index] * values[operand(index)];
    return sum;
  }
  const DoubleInterval a = values[operand(0)];
  const DoubleInterval b = values[form.terms.back().variable];
  switch (kind) {
    case Kind::Variable:
    case Kind::Sum:
    case Kind::Product: break;
    case Kind::Power: return a.pow(number);
    case Kind::Min: return minimumOf(a, b);
    case Kind::Max: return maximumOf(a, b);
    case Kind::Residuum: {
      if (a.high <= std::max(b.low, 0.0)) return {1, 1};
      const DoubleInterval quotient = maximumOf(b, {}) / maximumOf(a, {});
      return {std::min(quotient.low, 1.0), a.low <= b.high ? 1 : std::min(quotient.high, 1.0)};
    }
    case Kind::NonNegative: return {a.low >= 0 ? 1.0 : 0.0, a.high >= 0 ? 1.0 : 0.0};
    case Kind::Positive: return {a.low > 0 ? 1.0 : 0.0, a.high > 0 ? 1.0 : 0.0};
  }
  return a * b;
}

std::optional<StepId> Step::plainOperand(std::span<const DoubleInterval> values) const {
  if (kind != Kind::Min && kind != Kind::Max) return std::nullopt;
  for (const size_t lesser : {0, 1}) {
    const StepId a = operand(lesser);
    const StepId b = operand(1 - lesser);
    if (a == b || values[a].high <= values[b].low) return kind == Kind::Min ? a : b;
  }
  return std::nullopt;
}

std::vector<Real> Tape::evaluate(std::span<const Real> point, Budget& budget) const {
  std::vector<Real> values;
  values.reserve(steps.size());
  for (const Step& step : steps) {
    const bool isShort = values.empty() || (values.back().isRational() && values.back().rational().isSmall());
    isShort ? budget.pollSometimes() : budget.poll();
    const auto at = [&](size_t index) -> const Real& { return values[step.operand(index)]; };
    values.push_back(step.kind == Kind::Variable ? point[step.number] : exactValue(step, at, budget));
  }
  return values;
}

std::optional<std::pair<uint32_t, RationalInterval>> boundOf(const Tape& tape, const Step& test) {
  if (!test.isTest()) return std::nullopt;
  const Step& side = tape.steps[test.operand(0)];
  const bool scaled = side.kind == Kind::Sum && side.form.terms.size() == 1;
  const Step& variable = scaled ? tape.steps[side.operand(0)] : side;
  if (variable.kind != Kind::Variable) return std::nullopt;
  const Rational slope = scaled ? side.form.terms[0].coefficient : 1;
  const Rational border = scaled ? -side.form.constant / slope : 0;
  RationalInterval domain = tape.domains[variable.number];
  Rational& end = slope.sign() > 0 ? domain.low : domain.high;
  bool& open = slope.sign() > 0 ? domain.lowOpen : domain.highOpen;
  if (const int gain = (border - end).sign() * slope.sign(); gain >= 0) {
    open = test.kind == Kind::Positive || (gain == 0 && open);
    end = border;
  }
  return std::pair(variable.number, std::move(domain));
}

StepId TapeBuilder::append(Step step) {
  ranges_.push_back(step.range);
  tape_.steps.push_back(std::move(step));
  return static_cast<StepId>(ranges_.size() - 1);
}

StepId TapeBuilder::variable(const RationalInterval& domain) {
  assert(!domain.isEmpty());
  const auto number = static_cast<uint32_t>(tape_.domains.size());
  tape_.domains.push_back(domain);
  if (domain.isPoint()) return constant(domain.low);
  const DoubleInterval range = DoubleInterval::around(domain.low, domain.high);
  return append({Kind::Variable, number, {}, {}, range});
}

StepId TapeBuilder::sum(const LinearForm& form) {
  // Terms cancel only within one sum. Copying long sums into their users would take quadratic space.
  constexpr size_t kMostTermsCopied = 8;
  Step step;
  step.form.constant = form.constant;
  for (const LinearTerm& term : form.terms) {
    const Step& operand = tape_.steps[term.variable];
    if (operand.kind == Kind::Sum && operand.form.terms.size() <= kMostTermsCopied) {
      step.form.append(operand.form, term.coefficient);
    } else {
      step.form.terms.push_back(term);
    }
  }
  step.form.normalize();
  const LinearTerms& terms = step.form.terms;
  if (terms.size() == 1 && terms[0].coefficient.isOne() && step.form.constant.isZero()) return terms[0].variable;
  step.weights.reserve(terms.size() + 1);
  for (const LinearTerm& term : terms) step.weights.push_back(DoubleInterval::around(term.coefficient));
  step.weights.push_back(DoubleInterval::around(step.form.constant));
  step.range = step.enclose(ranges_);
  return append(std::move(step));
}

/// Decides a bound on one variable exactly. Rounded intervals would leave open the bounds that its domain came from.
std::optional<bool> TapeBuilder::decideBound(const Step& test) const {
  const auto bound = boundOf(tape_, test);
  if (!bound) return std::nullopt;
  const RationalInterval& passing = bound->second;
  if (passing.isEmpty()) return false;
  return passing == tape_.domains[bound->first] ? std::optional(true) : std::nullopt;
}

StepId TapeBuilder::apply(Kind kind, std::span<const StepId> operands, uint32_t number) {
  Step step{kind, number, {}, {}, {}};
  for (const StepId operand : operands) step.form.terms.push_back({operand, 1});
  const auto isConstant = [&](StepId operand) { return tape_.steps[operand].isConstant(); };
  const auto constantAt = [&](size_t index) { return tape_.steps[operands[index]].form.constant; };
  if (std::ranges::all_of(operands, isConstant)) {
    Budget unlimited;
    const Real value = exactValue(
        step, [&](size_t index) { return Real(constantAt(index)); }, unlimited);
    if (value.isRational()) return constant(value.rational());
  } else if (kind == Kind::Product && std::ranges::any_of(operands, isConstant)) {
    const size_t factor = isConstant(operands[0]) ? 0 : 1;
    return sum(LinearForm::of(operands[1 - factor], constantAt(factor)));
  }
  if (const std::optional<StepId> operand = step.plainOperand(ranges_)) return *operand;
  if (const std::optional<bool> holds = decideBound(step)) return constant(*holds ? 1 : 0);
  step.range = step.enclose(ranges_);
  if (step.range.low == step.range.high) return constant(Rational::fromDouble(step.range.low));
  return append(std::move(step));
}

void TapeBuilder::require(StepId condition) {
  for (std::vector<StepId> waiting{condition}; !waiting.empty();) {
    StepId part = waiting.back();
    waiting.pop_back();
    if (tape_.steps[part].kind == Kind::Min) {
      // Shared conjunctions could otherwise be visited exponentially often.
      if (!split_.insert(part).second) continue;
      for (const LinearTerm& term : tape_.steps[part].form.terms) waiting.push_back(term.variable);
      continue;
    }
    if (!tape_.steps[part].isTest()) part = apply(Kind::NonNegative, {sum({{{part, 1}}, -1})});
    if (ranges_[part].low != 1) tape_.conditions.push_back(part);
  }
}

std::optional<StepId> TapeBuilder::include(const Tape& other, std::span<const StepId> variables, Budget& budget) {
  std::vector<StepId> copies;
  std::vector<StepId> operands;
  for (const Step& step : other.steps) {
    budget.pollSometimes();
    if (step.kind == Kind::Variable) {
      copies.push_back(variables[step.number]);
    } else if (step.kind == Kind::Sum) {
      LinearForm form = step.form;
      for (LinearTerm& term : form.terms) term.variable = copies[term.variable];
      copies.push_back(sum(form));
    } else {
      operands.clear();
      for (const LinearTerm& term : step.form.terms) operands.push_back(copies[term.variable]);
      copies.push_back(apply(step.kind, operands, step.number));
    }
  }
  for (const StepId condition : other.conditions) require(copies[condition]);
  return other.score ? std::optional(copies[*other.score]) : std::nullopt;
}

// Keeps only the steps that the conditions and the score use.
Tape TapeBuilder::finish(std::optional<StepId> score) && {
  std::vector<bool> used(tape_.steps.size());
  for (const StepId condition : tape_.conditions) used[condition] = true;
  if (score) used[*score] = true;
  for (size_t index = used.size(); index-- > 0;) {
    if (!used[index]) continue;
    for (const LinearTerm& term : tape_.steps[index].form.terms) used[term.variable] = true;
  }
  Tape tape{std::move(tape_.domains), {}, std::move(tape_.conditions), {}};
  std::vector<StepId> places(used.size());
  for (size_t index = 0; index < used.size(); ++index) {
    if (!used[index]) continue;
    places[index] = static_cast<StepId>(tape.steps.size());
    Step& step = tape.steps.emplace_back(std::move(tape_.steps[index]));
    for (LinearTerm& term : step.form.terms) term.variable = places[term.variable];
  }
  for (StepId& condition : tape.conditions) condition = places[condition];
  if (score) tape.score = places[*score];
  return tape;
}

}  // namespace ht::nonlinear
