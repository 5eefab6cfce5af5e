#include "queries/bracket.hpp"

#include <algorithm>

namespace ht {

Rational Bracket::innerScore() const {
  constexpr uint32_t kBits = 60;
  if (inner_.value.isRational()) return mirrored(inner_.value.rational());
  const auto [low, high] = inner_.value.enclose(kBits);
  return mirrored(maximizing() ? high : low);
}

bool Bracket::record(const Graph& graph, const Valuation& model, const std::optional<Real>& reach, Budget& budget) {
  const Real value = Evaluator(graph, model, budget).value(objective_.formula).simplified();
  const Real& inner = reach && beats(*reach, value) ? *reach : value;
  const bool taken = !hasSolution() || beats(inner, inner_.value) || value == inner_.value;
  if (taken) inner_ = {inner, inner == value};
  if (!hasSolution() || beats(value, result_.witnessValue)) {
    result_.witness = model;
    result_.witnessValue = value;
  }
  // Only a refutation in floating point can be proved wrong like this.
  if (beats(inner_.value, result_.value)) setOuter(1, false);
  return taken;
}

void Bracket::recordBest(const Valuation& model, const Real& value) {
  inner_ = {value, true};
  result_.witness = model;
  result_.witnessValue = value;
}

void Bracket::setOuter(const Rational& score, bool open) {
  outer_ = score;
  outerIsOpen_ = open;
  result_.value = mirrored(score);
}

std::pair<Rational, Rational> Bracket::unexplored() const {
  const Rational low = innerScore();
  Rational firstDoubt = outer_;
  Rational lastDoubt = low;
  for (const Rational& score : undecided_) {
    if (score <= low || score > outer_) continue;
    firstDoubt = std::min(firstDoubt, score);
    lastDoubt = std::max(lastDoubt, score);
  }
  if (firstDoubt - low > outer_ - lastDoubt) return {low, firstDoubt};
  return {lastDoubt, outer_};
}

void Bracket::conclude() {
  finished_ = true;
  result_.verdict = hasSolution() ? Verdict::Sat : Verdict::Unsat;
  if (!hasSolution()) return;
  result_.value = inner_.value;
  result_.attained = inner_.attained;
}

void Bracket::giveUp(const std::string& reason) {
  if (!finished_) result_.reason = reason;
  finished_ = true;
}

}  // namespace ht
