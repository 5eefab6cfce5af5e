// Local search with constraint weighting: the breakout method (Morris, 1993), with weights that decay.
//
// A step takes a failing check and tries its variables at several values each, until a move lowers the weighted cost of
// all failing checks. At a local minimum the check's weight rises, until breaking other checks is the cheaper choice.
// The arithmetic is in floats, so a candidate counts only if no rounding occurred or the exact evaluator accepts it.
#include "search/local/local_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "support/tuning.hpp"

namespace ht::search {
namespace {

/// Products of two values up to this are exact in a float.
constexpr uint32_t kPreferredTop = 4096;

float topFor(int32_t denominator) {
  auto top = static_cast<uint32_t>(denominator);
  if (3 * 4 * top <= kPreferredTop) top *= 3;
  while (2 * top <= kPreferredTop) top *= 2;
  return static_cast<float>(top);
}

}  // namespace

LocalSearch::LocalSearch(const Task& task, Notes& notes, uint64_t seed)
    : task_(task), notes_(notes), random_(seed), builder_(task.graph, program_) {
  program_.top = topFor(task.denominator);
  const uint64_t steps = task.graph.truthSteps();
  tooLarge_ = steps != 0 && static_cast<uint64_t>(task.denominator) % steps != 0;
}

std::optional<Outcome> LocalSearch::run(uint64_t ticks, Budget& budget) {
  if (const std::optional<Box> box = std::exchange(notes_.promisingBox, std::nullopt)) enter(*box);
  const uint64_t until = this->ticks() + ticks;
  if (taskNumber_ != task_.number) beginQuery();
  if (!prepare(until, budget) && !tooLarge_) return std::nullopt;
  while (this->ticks() < until || failing_.empty()) {
    if (tooLarge_ || falseAlarms_ > tuning::kMostFalseAlarms)
      return Outcome::unknown("local search does not suit this problem");
    if (failing_.empty()) {
      if (std::optional<Outcome> outcome = confirm(budget)) return outcome;
    } else {
      if (steps_ >= nextRound_) chooseGrid();
      step(budget);
      if (failing_.size() <= tuning::kNearModelFailures && notes_.nearModel.empty()) noteNearModel();
    }
  }
  noteProgress();
  return std::nullopt;
}

void LocalSearch::noteProgress() {
  if (static_cast<double>(failing_.size()) < tuning::kLocalProgress * static_cast<double>(fewestFailing_)) {
    fewestFailing_ = failing_.size();
    lastProgress_ = ticks();
  }
  notes_.localStagnation =
      static_cast<double>(ticks() - queryStart_ + 1) / static_cast<double>(lastProgress_ - queryStart_ + 1);
}

void LocalSearch::noteNearModel() {
  for (size_t value = 0; value < program_.values.size(); ++value) {
    const double at = program_.values[value] / program_.top;
    if (program_.varies[value]) notes_.nearModel.push_back({program_.nodes[value], at, at});
  }
}

bool LocalSearch::isLarge() const { return program_.checks.size() > tuning::kChecksInCache; }

void LocalSearch::pollNowAndThen(Budget& budget) {
  if (ticks() < nextPoll_) return;
  budget.poll();
  nextPoll_ = ticks() + tuning::kTicksBetweenPolls;
}

void LocalSearch::step(Budget& budget) {
  ++steps_;
  ticks_ += 50;
  const uint32_t picked = failing_[random_.below(static_cast<uint32_t>(failing_.size()))];
  const Move best = bestMove(picked, budget);
  if (best.gain > 0) return apply(best.value, best.target);
  raiseWeight(picked);
  if (random_.chance(tuning::kDriftChance)) drift(picked);
}

/// The best move of the first variable that can lower the cost. Only moves that bring the check closer to its range
/// count; they need not reach it, since often no single move does.
LocalSearch::Move LocalSearch::bestMove(uint32_t picked, Budget& budget) {
  const Program::Check& check = program_.checks[picked];
  if (isLarge() && check.inputCount <= tuning::kMostVariablesTried)
    prefetchInputs(std::span(program_.inputs).subspan(check.firstInput, check.inputCount), false);
  Move best;
  const uint32_t start = random_.below(check.inputCount);
  for (uint32_t tried = 0; tried < std::min(check.inputCount, tuning::kMostVariablesTried) && best.gain <= 0; ++tried) {
    const uint32_t slot =
        check.inputCount > tuning::kMostVariablesTried ? sampleInput(check) : (start + tried) % check.inputCount;
    const uint32_t value = program_.inputs[check.firstInput + slot];
    if (readers_[value].empty()) continue;
    pollNowAndThen(budget);
    const Lanes candidates = candidatesFor(value);
    const Lanes distances = kernel_.distances(program_, program_.readers[check.firstInput + slot], value, candidates);
    ticks_ += 80;
    uint32_t closer = 0;
    for (uint32_t lane = 1; lane < kLanes; ++lane) closer |= (distances.at[lane] < distances.at[0] ? 1U : 0U) << lane;
    if (closer == 0) continue;
    const Lanes costs = costsOf(value, candidates);
    for (; closer != 0; closer &= closer - 1) {
      const auto lane = static_cast<uint32_t>(__builtin_ctz(closer));
      const Move move{value, candidates.at[lane], costs.at[0] - costs.at[lane], static_cast<uint32_t>(random_.next())};
      if (std::pair(move.gain, move.luck) > std::pair(best.gain, best.luck)) best = move;
    }
  }
  return best;
}

/// A sideways move: changes one of the check's variables at little cost, for checks that need two variables to move.
void LocalSearch::drift(uint32_t picked) {
  const Program::Check& check = program_.checks[picked];
  const uint32_t value = program_.inputs[check.firstInput + random_.below(check.inputCount)];
  if (readers_[value].empty()) return;
  const Lanes candidates = candidatesFor(value);
  const Lanes costs = costsOf(value, candidates);
  const float affordable = costs.at[0] + tuning::kMostDriftLoss * check.weight * static_cast<float>(random_.fraction());
  const uint32_t first = random_.below(kLanes);
  for (uint32_t offset = 0; offset < kLanes; ++offset) {
    const uint32_t lane = (first + 7 * offset) % kLanes;
    if (candidates.at[lane] == candidates.at[0] || costs.at[lane] > affordable) continue;
    return apply(value, candidates.at[lane]);
  }
}

/// Half the time an input near the root: in a deep formula those far below rarely matter.
uint32_t LocalSearch::sampleInput(const Program::Check& check) {
  const uint32_t span = std::max(1U, check.instructionCount >> random_.below(std::bit_width(check.instructionCount)));
  const Program::Instruction& late =
      program_.instructions[check.firstInstruction + check.instructionCount - 1 - random_.below(span)];
  const uint32_t slot = std::min(late.a, late.b);
  return slot < check.inputCount && random_.chance(tuning::kNearRootChance) ? slot : random_.below(check.inputCount);
}

Lanes LocalSearch::costsOf(uint32_t value, const Lanes& candidates) {
  if (isLarge()) {
    for (const Program::Reader reader : readers_[value]) {
      prefetchAt(program_.checks, reader.check);
      for (const size_t further : {0, 5, 9}) prefetchAt(program_.edges, reader.edge + further);
    }
  }
  return kernel_.costs(program_, readers_[value], value, candidates);
}

void LocalSearch::apply(uint32_t value, float target) {
  program_.values[value] = target;
  if (isLarge()) {
    for (const Program::Reader reader : readers_[value]) prefetchAt(placeInFailing_, reader.check);
  }
  for (const Program::Reader reader : readers_[value])
    setFailing(reader.check, kernel_.follow(program_, reader, target));
}

void LocalSearch::raiseWeight(uint32_t picked) {
  program_.checks[picked].weight += 1;
  if (tuning::kChecksPerRaise * ++raises_ <= program_.checks.size() + tuning::kExtraChecks) return;
  // Old weights fade, or they would describe a landscape that the search has left.
  raises_ = 0;
  for (Program::Check& check : program_.checks) check.weight = std::ceil(check.weight / 2);
}

float LocalSearch::randomValue(uint32_t value) {
  const uint32_t stride = strideOf(value);
  return static_cast<float>(stride * random_.below(static_cast<uint32_t>(program_.top) / stride + 1));
}

uint32_t LocalSearch::strideOf(uint32_t value) const {
  const Graph& graph = task_.graph;
  if (graph.truthSteps() == 0 || graph.isHidden(graph.variableId(program_.nodes[value]))) return stride_;
  return static_cast<uint32_t>(static_cast<uint64_t>(program_.top) / graph.truthSteps());
}

/// The current value first; then both ends, both neighbours, and one value from each of several equal stretches.
Lanes LocalSearch::candidatesFor(uint32_t value) {
  const auto stride = static_cast<float>(strideOf(value));
  const float top = program_.top;
  const float current = program_.values[value];
  constexpr uint32_t kFixed = 5;
  const float spacing = (top / stride - 1) / static_cast<float>(kLanes - kFixed);
  const float start = 1 + (static_cast<float>(random_.fraction() * 0.999) - kFixed) * spacing;
  Lanes candidates;
  for (int32_t lane = 0; lane < static_cast<int32_t>(kLanes); ++lane) {
    candidates.at[lane] = stride * static_cast<float>(static_cast<int32_t>(start + static_cast<float>(lane) * spacing));
  }
  const std::array<float, kFixed> fixed{current, 0, top, std::max(0.0F, current - stride),
                                        std::min(top, current + stride)};
  std::copy(fixed.begin(), fixed.end(), candidates.at.begin());
  return candidates;
}

/// Starts a round on the next grid. A coarse grid finds models that lie exactly on bounds, and a fine one those in
/// narrow regions, so they take turns.
void LocalSearch::chooseGrid() {
  static constexpr std::array<uint32_t, 8> kDivisions{2, 4, 2, 6, 2, 4, 2, 24};
  const uint32_t coarse = static_cast<uint32_t>(program_.top) / static_cast<uint32_t>(task_.denominator);
  uint32_t division = kDivisions[rounds_ % kDivisions.size()];
  if ((task_.arithmetic & kProducts) != 0 && rounds_ % 2 == 1) division *= tuning::kProductGridRefinement;
  if (task_.arithmetic == kOrderOnly) division /= 2;
  stride_ = coarse / std::gcd(coarse, division);
  const uint64_t length = (tuning::kRoundSteps + tuning::kRoundStepsPerCondition * task_.conditions.size())
                          << std::min<size_t>(rounds_ / kDivisions.size(), tuning::kMostRoundDoublings);
  nextRound_ = steps_ + length;
  ++rounds_;
}

std::optional<Outcome> LocalSearch::confirm(Budget& budget) {
  const Graph& graph = task_.graph;
  Outcome outcome = Outcome::sat(Valuation(graph.variableCount()));
  for (size_t value = 0; value < program_.values.size(); ++value) {
    if (!program_.varies[value]) continue;
    outcome.model[graph.variableId(program_.nodes[value])] =
        Rational(static_cast<int64_t>(program_.values[value]), static_cast<int64_t>(program_.top));
  }
  if (program_.exact || task_.isSatisfiedBy(outcome.model, budget)) return outcome;

  // Rounding misled it, so it starts again from other values.
  ++falseAlarms_;
  ticks_ += 1000 + 50 * program_.instructions.size();
  shake();
  return std::nullopt;
}

void LocalSearch::shake() {
  for (uint32_t value = 0; value < readers_.size(); ++value) {
    if (!readers_[value].empty()) program_.values[value] = randomValue(value);
  }
  for (uint32_t index = 0; index < program_.checks.size(); ++index) setFailing(index, kernel_.refresh(program_, index));
}

void LocalSearch::enter(const Box& box) {
  for (const Side& side : box) {
    const uint32_t value = builder_.valueIndex(side.variable);
    if (value >= readers_.size() || readers_[value].empty()) continue;
    const double current = program_.values[value] / program_.top;
    if (current >= side.low && current <= side.high) continue;
    const double stride = strideOf(value);
    const double target = (side.low + side.high) / 2;
    apply(value, static_cast<float>(stride * std::round(target * program_.top / stride)));
  }
}

void LocalSearch::report(Statistics& statistics) const {
  statistics["local_steps"] += steps_;
  statistics["local_ticks"] += ticks();
}

}  // namespace ht::search
