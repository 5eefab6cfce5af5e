#include "engines/native/local/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engines/native/core/literal.hpp"
#include "engines/native/tune.hpp"

namespace ht::native {
namespace {

/// Products of two values up to this are exact in a float.
constexpr uint32_t kPreferredTop = 4096;
constexpr uint32_t kMostVariablesTried = 16;

const int kAll = tune("ALL", 0);
const double kSide = tune("SIDE", 0);
const double kSmooth = tune("SMOOTH", 0);
const double kKeep = tune("KEEP", 0.5);
const int kGrid = tune("GRID", 0);
const int kEnds = tune("ENDS", 1);
const int kTabu = tune("TABU", 0);

float topFor(int32_t denominator) {
  auto top = static_cast<uint32_t>(denominator);
  if (3 * 4 * top <= kPreferredTop) top *= 3;
  while (2 * top <= kPreferredTop) top *= 2;
  return static_cast<float>(top);
}

}  // namespace

LocalSearch::LocalSearch(const Task& task, uint64_t seed) : task_(task), random_(seed), builder_(task.graph, program_) {
  program_.top = topFor(task.denominator);
  const uint64_t steps = task.graph.truthSteps();
  tooLarge_ = steps != 0 && static_cast<uint64_t>(task.denominator) % steps != 0;
}

std::optional<Outcome> LocalSearch::run(uint64_t ticks, Budget& budget) {
  const uint64_t until = ticks_ + ticks;
  if (taskNumber_ != task_.number) beginQuery();
  if (!prepare(until, budget) && !tooLarge_) return std::nullopt;
  constexpr uint64_t kMostFalseAlarms = 64;
  while (ticks_ < until || failing_.empty()) {
    if (tooLarge_ || falseAlarms_ > kMostFalseAlarms)
      return Outcome::unknown("local search does not suit this problem");
    if (failing_.empty()) {
      if (std::optional<Outcome> outcome = confirm(budget)) return outcome;
    } else {
      if (steps_ >= nextRound_) chooseGrid();
      const uint64_t before = ticks_;
      step();
      if (before >> 18U != ticks_ >> 18U) budget.poll();
    }
  }
  return std::nullopt;
}

void LocalSearch::beginQuery() {
  taskNumber_ = task_.number;
  dropChecksFrom(lastingChecks_);
  std::fill(weights_.begin(), weights_.end(), 1);
  compiledAssumptions_ = 0;
  falseAlarms_ = 0;
  rounds_ = 0;
  chooseGrid();
}

bool LocalSearch::prepare(uint64_t until, Budget& budget) {
  // Each check has its own copy of what it shares with others, which could take quadratic room.
  const size_t mostInstructions = 100'000 + size_t{8} * task_.graph.size();
  while (compiledConditions_ < task_.conditions.size() || compiledAssumptions_ < task_.assumptions.size()) {
    if (ticks_ >= until || tooLarge_) return false;
    budget.pollSometimes();
    const bool lasting = compiledConditions_ < task_.conditions.size();
    if (!lasting) builder_.seal();
    tooLarge_ =
        !builder_.add(lasting ? task_.conditions[compiledConditions_++] : task_.assumptions[compiledAssumptions_++]) ||
        program_.instructions.size() > mostInstructions;
    if (tooLarge_) return false;
    indexNewChecks();
    if (lasting) lastingChecks_ = program_.checks.size();
  }
  return true;
}

void LocalSearch::indexNewChecks() {
  const auto top = static_cast<uint32_t>(program_.top);
  for (auto value = static_cast<uint32_t>(readers_.size()); value < program_.values.size(); ++value) {
    readers_.emplace_back();
    movedAt_.push_back(0);
    if (task_.graph.isConstant(program_.nodes[value])) continue;
    program_.values[value] = static_cast<float>(random_.below(top / strideOf(value) + 1) * strideOf(value));
  }
  // The last old check may have gained its second bound.
  const auto known = static_cast<uint32_t>(weights_.size());
  weights_.resize(program_.checks.size(), 1);
  placeInFailing_.resize(program_.checks.size(), kNone);
  for (uint32_t index = known == weights_.size() && known > 0 ? known - 1 : known - std::min(known, 1U);
       index < weights_.size(); ++index) {
    const Program::Check& check = program_.checks[index];
    for (uint32_t slot = 0; index >= known && slot < check.inputCount; ++slot) {
      const uint32_t value = program_.inputs[check.firstInput + slot];
      if (task_.graph.isConstant(program_.nodes[value])) continue;
      readers_[value].push_back(index);
      if (readers_[value].size() > trialFailures_.size()) {
        trialFailures_.resize(2 * readers_[value].size());
        bestFailures_.resize(trialFailures_.size());
      }
    }
    kernel_.fit(check);
    uint16_t failures = 0;
    kernel_.score(program_, {&index, 1}, weights_.data(), kNone, {}, &failures);
    setFailing(index, failures != 0);
    ticks_ += uint64_t{40} * (check.inputCount + 1);
  }
}

void LocalSearch::dropChecksFrom(size_t first) {
  builder_.seal();
  if (tooLarge_) return;
  for (; program_.checks.size() > first; program_.checks.pop_back()) {
    const auto index = static_cast<uint32_t>(program_.checks.size() - 1);
    const Program::Check& check = program_.checks.back();
    setFailing(index, false);
    for (uint32_t slot = 0; slot < check.inputCount; ++slot) {
      std::vector<uint32_t>& readers = readers_[program_.inputs[check.firstInput + slot]];
      if (!readers.empty()) readers.pop_back();
    }
    program_.inputs.resize(check.firstInput);
    program_.instructions.resize(check.firstInstruction);
  }
  weights_.resize(first);
  placeInFailing_.resize(first);
}

void LocalSearch::setFailing(uint32_t check, bool failing) {
  const uint32_t place = placeInFailing_[check];
  if (failing == (place != kNone)) return;
  if (failing) {
    placeInFailing_[check] = static_cast<uint32_t>(failing_.size());
    failing_.push_back(check);
    return;
  }
  failing_[place] = failing_.back();
  placeInFailing_[failing_.back()] = place;
  placeInFailing_[check] = kNone;
  failing_.pop_back();
}

void LocalSearch::step() {
  ++steps_;
  ticks_ += 50;
  const uint32_t picked = failing_[random_.below(static_cast<uint32_t>(failing_.size()))];
  const Program::Check& check = program_.checks[picked];
  struct Move {
    uint32_t value = kNone;
    uint32_t lane = 0;
    float target = 0;
    float gain = -1e30F;
  } best;
  const uint32_t start = random_.below(check.inputCount);
  for (uint32_t tried = 0; tried < std::min<uint32_t>(check.inputCount, kMostVariablesTried); ++tried) {
    const uint32_t value = program_.inputs[check.firstInput + (start + tried) % check.inputCount];
    if (readers_[value].empty()) continue;
    if (kTabu && movedAt_[value] + kTabu >= steps_ && steps_ > 20) continue;
    const Lanes candidates = candidatesFor(value);
    uint16_t pickedFailures = 0;
    kernel_.score(program_, {&picked, 1}, weights_.data(), value, candidates, &pickedFailures);
    ticks_ += 80 + uint64_t{5} * check.instructionCount;
    if (pickedFailures == UINT16_MAX) continue;
    const Lanes costs =
        kernel_.score(program_, readers_[value], weights_.data(), value, candidates, trialFailures_.data());
    ticks_ += readers_[value].size() * (8 + uint64_t{5} * check.instructionCount);
    const uint32_t firstLane = random_.below(kLanes);
    for (uint32_t offset = 0; offset < kLanes; ++offset) {
      const uint32_t lane = (firstLane + offset) % kLanes;
      const float gain = costs.at[0] - costs.at[lane];
      if ((pickedFailures >> lane & 1U) == 0 && gain > best.gain) best = {value, lane, candidates.at[lane], gain};
    }
    if (best.value == value) bestFailures_.swap(trialFailures_);
  }
  if (best.value == kNone) {
    // No single move satisfies the check
    const uint32_t value = program_.inputs[check.firstInput + start];
    raiseWeights(picked);
    if (readers_[value].empty()) return;
    const Lanes candidates = candidatesFor(value);
    const Lanes costs =
        kernel_.score(program_, readers_[value], weights_.data(), value, candidates, bestFailures_.data());
    ticks_ += readers_[value].size() * (8 + uint64_t{5} * check.instructionCount);
    const uint32_t firstLane = random_.below(kLanes);
    for (uint32_t offset = 0; offset < kLanes; ++offset) {
      const uint32_t lane = (firstLane + offset) % kLanes;
      const float gain = costs.at[0] - costs.at[lane];
      if (candidates.at[lane] != candidates.at[0] && gain > best.gain) best = {value, lane, candidates.at[lane], gain};
    }
    if (best.value == kNone || best.gain < -weights_[picked] * 0.25F) return;
  } else if (best.gain <= 0) {
    raiseWeights(picked);
    if (best.gain < 0 || !random_.chance(kSide)) return;
  }
  program_.values[best.value] = best.target;
  movedAt_[best.value] = steps_;
  const std::vector<uint32_t>& readers = readers_[best.value];
  for (size_t index = 0; index < readers.size(); ++index) {
    const uint32_t failures = bestFailures_[index];
    if (((failures >> best.lane ^ failures) & 1U) != 0) setFailing(readers[index], (failures & 1U) == 0);
  }
}

void LocalSearch::raiseWeights(uint32_t picked) {
  if (kAll) {
    for (const uint32_t check : failing_) weights_[check] += 1;
    raises_ += failing_.size();
  } else {
    weights_[picked] += 1;
    ++raises_;
  }
  if (kSmooth > 0 && raises_ > kSmooth * weights_.size()) {
    raises_ = 0;
    for (float& weight : weights_) weight = 1 + std::floor((weight - 1) * static_cast<float>(kKeep));
  }
}

uint32_t LocalSearch::strideOf(uint32_t value) const {
  const Graph& graph = task_.graph;
  if (graph.truthSteps() == 0 || graph.isHidden(graph.variableId(program_.nodes[value]))) return stride_;
  return static_cast<uint32_t>(static_cast<uint64_t>(program_.top) / graph.truthSteps());
}

/// The current value first, then both ends, both neighbours, and one value from each of several equal stretches.
Lanes LocalSearch::candidatesFor(uint32_t value) {
  const auto stride = static_cast<float>(strideOf(value));
  const float top = program_.top;
  const float current = program_.values[value];
  Lanes candidates{{current, 0, top, std::max(0.0F, current - stride), std::min(top, current + stride)}};
  constexpr uint32_t kFixed = 5;
  const float points = top / stride - 1;
  const auto shift = static_cast<float>(random_.fraction() * 0.999);
  for (uint32_t lane = kFixed; lane < kLanes; ++lane) {
    const float position = (static_cast<float>(lane - kFixed) + shift) * points / (kLanes - kFixed);
    candidates.at[lane] = stride * static_cast<float>(1 + static_cast<int32_t>(position));
  }
  return candidates;
}

/// Coarse grids hit boundaries that touch, and fine ones fit into narrow gaps; rounds of growing length take turns.
void LocalSearch::chooseGrid() {
  static constexpr std::array<uint32_t, 4> kDivisions{2, 6, 4, 48};
  const uint32_t coarse = static_cast<uint32_t>(program_.top) / static_cast<uint32_t>(task_.denominator);
  uint32_t division = kGrid ? kGrid : kDivisions[rounds_ % kDivisions.size()];
  if (!kGrid && (task_.arithmetic & kProducts) != 0 && rounds_ % 4 != 2) division = coarse;
  stride_ = coarse / std::gcd(coarse, division);
  const uint64_t length = (200 + 2 * task_.conditions.size()) << std::min(rounds_ / 4, 10U);
  nextRound_ = steps_ + length;
  ++rounds_;
}

std::optional<Outcome> LocalSearch::confirm(Budget& budget) {
  const Graph& graph = task_.graph;
  Outcome outcome;
  outcome.verdict = Verdict::Sat;
  outcome.model.resize(graph.variableCount());
  for (size_t value = 0; value < program_.values.size(); ++value) {
    if (graph.isConstant(program_.nodes[value])) continue;
    outcome.model[graph.variableId(program_.nodes[value])] =
        Rational(static_cast<int64_t>(program_.values[value]), static_cast<int64_t>(program_.top));
  }
  Evaluator evaluator(graph, outcome.model, budget);
  const auto holds = [&](NodeId condition) { return evaluator.holds(condition); };
  if (std::ranges::all_of(task_.assumptions, holds) && std::ranges::all_of(task_.conditions, holds)) return outcome;

  // Rounding misled it, so it starts again from other values.
  ++falseAlarms_;
  ticks_ += 1000 + 50 * program_.instructions.size();
  shake();
  return std::nullopt;
}

void LocalSearch::shake() {
  for (uint32_t value = 0; value < readers_.size(); ++value) {
    if (!readers_[value].empty()) program_.values[value] = candidatesFor(value).at[random_.below(kLanes)];
  }
  for (uint32_t index = 0; index < program_.checks.size(); ++index) {
    uint16_t failures = 0;
    kernel_.score(program_, {&index, 1}, weights_.data(), kNone, {}, &failures);
    setFailing(index, failures != 0);
  }
}

std::vector<double> LocalSearch::values() const {
  std::vector<double> values(task_.graph.variableCount());
  for (size_t value = 0; value < readers_.size(); ++value) {
    const NodeId node = program_.nodes[value];
    if (task_.graph.isVariable(node)) values[task_.graph.variableId(node)] = program_.values[value] / program_.top;
  }
  return values;
}

void LocalSearch::report(Statistics& statistics) const {
  statistics["local_steps"] += steps_;
  statistics["local_ticks"] += ticks_;
}

}  // namespace ht::native
