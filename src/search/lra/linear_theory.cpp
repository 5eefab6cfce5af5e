#include "search/lra/linear_theory.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/tuning.hpp"

namespace ht::search {
namespace {

Simplex::Reason asSimplexReason(Lit lit) { return std::bit_cast<Simplex::Reason>(lit); }

}  // namespace

void LinearTheory::addColumns() {
  const Scale& scale = store_.scale;
  for (auto var = static_cast<Var>(columns_.size()); var < store_.trail.variableCount(); ++var) {
    const bool isValue = store_.variables.node(var) != kNoNode;
    columns_.push_back(isValue ? simplex_.addVariable() : kNone);
    if (isValue) late_.insert(late_.end(), {atLeast(var, scale.bottom()), atMost(var, scale.top())});
  }
  inequalityOf_.resize(store_.trail.viewCount(), kNone);
}

void LinearTheory::addInequality(Lit guard, const Atom& atom) {
  for (const LinearTerm& term : atom.terms) store_.variables.of(term.variable);
  addColumns();
  const int sign = atom.terms[0].coefficient.sign();
  LinearTerms form;
  for (const LinearTerm& term : atom.terms)
    form.push_back({columns_[store_.variables.of(term.variable)], term.coefficient * sign});
  inequalityOf_[guard.view] = static_cast<uint32_t>(inequalities_.size());
  inequalities_.push_back({columnOfForm(std::move(form)),
                           sign > 0 ? Simplex::kLower : Simplex::kUpper,
                           {atom.constant * -sign, atom.isStrict() ? sign : 0}});
  if (store_.trail.isTrue(guard)) late_.push_back(guard);
}

Column LinearTheory::columnOfForm(LinearTerms form) {
  if (form.size() == 1) return form[0].variable;
  mergeTerms(form);
  const uint64_t hash = hashTerms(form);
  const auto matches = [&](Column other) { return simplex_.form(other) == form; };
  return forms_.findOrInsert(hash, matches, [&] { return simplex_.addForm(std::move(form)); });
}

bool LinearTheory::check(Budget& budget, uint64_t ticks) {
  rewind();  // A stop inside plainModel() leaves its trial bounds behind.
  if (catchUp() && simplex_.check(budget, ticks)) return true;
  reportConflict();
  return false;
}

bool LinearTheory::catchUp() {
  addColumns();
  for (; !late_.empty(); late_.pop_back()) {
    if (!assertLiteral(late_.back())) return false;
  }
  const Trail& trail = store_.trail;
  const auto isTaken = [&](const Trail::Entry& entry) {
    return takesPropagated_ || entry.reason.kind != Reason::Kind::Tree || columns_[varOf(entry.lit.view)] == kNone;
  };
  for (; head_ < trail.size(); ++head_) {
    const Trail::Entry& entry = trail[head_];
    if (entry.level > boundsBelowLevel_.size()) boundsBelowLevel_.resize(entry.level, simplex_.boundCount());
    const uint32_t latest = trail.lastEntry(entry.lit.view);
    const bool outdone = latest != head_ && trail[latest].level == entry.level && isTaken(trail[latest]);
    if (!outdone && isTaken(entry) && !assertLiteral(entry.lit)) return false;
  }
  return true;
}

void LinearTheory::rewind() {
  head_ = std::min(head_, store_.trail.size());
  const uint32_t level = store_.trail.level();
  if (level >= boundsBelowLevel_.size()) return;
  simplex_.retractTo(boundsBelowLevel_[level]);
  boundsBelowLevel_.resize(level);
}

bool LinearTheory::assertLiteral(Lit lit) {
  const Column column = columns_[varOf(lit.view)];
  if (column == kNone) {
    if (inequalityOf_[lit.view] == kNone) return true;
    const Inequality& inequality = inequalities_[inequalityOf_[lit.view]];
    return simplex_.assertBound(inequality.column, inequality.side, inequality.value, asSimplexReason(lit));
  }
  // Whether a value is zero is for clauses to say; such a bound has no finite logarithm.
  if (lit.bound >= LogSums::kUnbounded || lit.bound == -LogSums::kInfinite) return true;
  const int sign = isPlus(lit.view) ? 1 : -1;
  const int open = lit.bound & 1;
  const DeltaNumber value{store_.scale.point(sign * (lit.bound + open)), -sign * open};
  return simplex_.assertBound(column, sign > 0 ? Simplex::kUpper : Simplex::kLower, value, asSimplexReason(lit));
}

void LinearTheory::reportConflict() {
  std::vector<Lit> facts;
  for (const auto& [reason, multiplier] : simplex_.conflict()) {
    facts.push_back(std::bit_cast<Lit>(reason));
    if (store_.derivation != nullptr) store_.derivation->multipliers.push_back(multiplier);
  }
  store_.failByFarkas(std::move(facts));
}

std::optional<DeltaNumber> LinearTheory::optimize(Var var, int sign, Budget& budget) {
  if (!simplex_.optimize(columns_[var], sign > 0 ? Simplex::kUpper : Simplex::kLower, budget)) return std::nullopt;
  return valueOf(var);
}

bool LinearTheory::isZero(Var var) const { return store_.trail.high(var) == store_.scale.bottom(); }

Valuation LinearTheory::model() {
  const bool logarithmic = store_.scale.logarithmic();
  // Among logarithms δ = log2(1 + 1/parts) is below 2/parts, and keeps rational values rational.
  const Rational parts = (2 / simplex_.greatestDelta()).ceil();
  const LogNumber delta = logarithmic ? LogNumber::log2(1 + parts.inverse()) : parts.inverse();
  Valuation valuation(graph_.variableCount());
  for (VariableId id = 0; id < valuation.size(); ++id) {
    const Var var = store_.variables.find(graph_.variableNode(id));
    if (var == kNone || isZero(var)) continue;
    const LogNumber coordinate = valueOf(var).at(delta);
    valuation[id] = logarithmic ? Real::exp2(coordinate) : coordinate.rationalPart();
  }
  return valuation;
}

Valuation LinearTheory::plainModel(Budget& budget) {
  Valuation valuation = model();
  if (std::ranges::all_of(valuation, &Real::isRational)) return valuation;
  // A level of their own lets rewind() retract the trial bounds.
  boundsBelowLevel_.resize(store_.trail.level() + 1, simplex_.boundCount());
  for (VariableId id = 0; id < valuation.size(); ++id) {
    const Var var = store_.variables.find(graph_.variableNode(id));
    if (var != kNone && !isZero(var)) makeRational(columns_[var], budget);
  }
  valuation = model();
  rewind();
  return valuation;
}

/// Fixes the variable to a simple rational at or near its value, if the bounds allow one.
void LinearTheory::makeRational(Column column, Budget& budget) {
  const LogNumber coordinate = simplex_.value(column).real;
  const double octaves = -coordinate.toDouble();
  if (octaves > tuning::kMostOctaves) return;
  const Real current = Real::exp2(coordinate);
  if (current.isRational() && tryToFix(column, current.rational(), budget)) return;
  for (const uint32_t precision : {2U, 8U, 24U, 80U, 240U}) {
    const Rational near = current.enclose(static_cast<uint32_t>(octaves) + precision + 8).first;
    const Rational reach = near / Rational(2).pow(precision);
    if (tryToFix(column, simplestBetween(near + reach / 4, near + reach), budget)) return;
    if (tryToFix(column, simplestBetween(near - reach, near - reach / 4), budget)) return;
  }
}

bool LinearTheory::tryToFix(Column column, const Rational& value, Budget& budget) {
  const size_t before = simplex_.boundCount();
  const DeltaNumber coordinate{LogNumber::log2(value), 0};
  if (simplex_.assertBound(column, Simplex::kLower, coordinate, asSimplexReason(kTrueLit)) &&
      simplex_.assertBound(column, Simplex::kUpper, coordinate, asSimplexReason(kTrueLit)) && simplex_.check(budget)) {
    return true;
  }
  simplex_.retractTo(before);
  simplex_.check(budget);
  return false;
}

}  // namespace ht::search
