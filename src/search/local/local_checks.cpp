// Keeping the local search's checks in step with the task's conditions.
#include <algorithm>

#include "search/cdcl/literal.hpp"
#include "search/local/local_search.hpp"
#include "support/prefetch.hpp"
#include "support/tuning.hpp"

namespace ht::search {

void LocalSearch::beginQuery() {
  taskNumber_ = task_.number;
  dropChecksFrom(lastingChecks_);
  for (Program::Check& check : program_.checks) check.weight = 1;
  compiledAssumptions_ = 0;
  falseAlarms_ = 0;
  rounds_ = 0;
  queryStart_ = ticks();
  fewestFailing_ = SIZE_MAX;
  chooseGrid();
}

bool LocalSearch::prepare(uint64_t until, Budget& budget) {
  // Each check has its own copy of what it shares with others, which could take quadratic room.
  const size_t mostInstructions = std::min<size_t>(
      tuning::kLocalInstructions + tuning::kLocalInstructionsPerNode * task_.graph.size(), INT32_MAX / 2);
  // Conditions go several at a time, so that the tables of their variables can be fetched side by side.
  while (compiledConditions_ < task_.conditions.size() || compiledAssumptions_ < task_.assumptions.size()) {
    if (ticks() >= until || tooLarge_) return false;
    pollNowAndThen(budget);
    const bool lasting = compiledConditions_ < task_.conditions.size();
    size_t& compiled = lasting ? compiledConditions_ : compiledAssumptions_;
    std::span<const NodeId> next = std::span(lasting ? task_.conditions : task_.assumptions).subspan(compiled);
    next = next.first(std::min<size_t>(next.size(), tuning::kConditionsAtOnce));
    if (isLarge()) builder_.prefetch(next);
    for (const NodeId condition : next) {
      if (!lasting) builder_.seal();
      builder_.add(condition);
      tooLarge_ =
          program_.instructions.size() > mostInstructions || program_.checks.size() > Program::Reader::kMostChecks;
      if (tooLarge_) return false;
    }
    compiled += next.size();
    indexNewChecks();
    if (!lasting) continue;
    lastingChecks_ = program_.checks.size();
    if (compiled == task_.conditions.size() && lastingChecks_ >= 2 * sortedChecks_) sortReaders();
  }
  return true;
}

void LocalSearch::indexNewChecks() {
  for (auto value = static_cast<uint32_t>(readers_.size()); value < program_.values.size(); ++value) {
    readers_.emplace_back();
    if (!program_.varies[value]) continue;
    // Factors start at 1, from where a single move gives their product any value.
    program_.values[value] = task_.arithmetic == kProducts ? program_.top : randomValue(value);
  }
  // The last old check may have gained its second bound.
  const auto known = static_cast<uint32_t>(placeInFailing_.size());
  placeInFailing_.resize(program_.checks.size(), kNone);
  if (isLarge() && known < program_.checks.size())
    prefetchInputs(std::span(program_.inputs).subspan(program_.checks[known].firstInput), true);
  for (uint32_t index = std::max(known, 1U) - 1; index < placeInFailing_.size(); ++index) {
    const Program::Check& check = program_.checks[index];
    for (uint32_t slot = 0; index >= known && slot < check.inputCount; ++slot) {
      const uint32_t value = program_.inputs[check.firstInput + slot];
      if (!program_.varies[value]) continue;
      readers_[value].push_back(program_.readers[check.firstInput + slot]);
    }
    kernel_.fit(check);
    setFailing(index, kernel_.refresh(program_, index));
    ticks_ += uint64_t{40} * (check.inputCount + 1);
  }
}

void LocalSearch::prefetchInputs(std::span<const uint32_t> inputs, bool lastReaders) const {
  for (const uint32_t value : inputs) {
    prefetchAt(readers_, value);
    prefetchAt(program_.values, value);
  }
  for (const uint32_t value : inputs)
    prefetchAddress(readers_[value].data() + (lastReaders ? readers_[value].size() : 0));
}

/// By path length, so that the branch predictor knows where each path ends.
void LocalSearch::sortReaders() {
  sortedChecks_ = lastingChecks_;
  for (std::vector<Program::Reader>& readers : readers_) {
    std::ranges::sort(readers, {},
                      [](Program::Reader reader) { return uint64_t{reader.length} << 32U | reader.check; });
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
      std::vector<Program::Reader>& readers = readers_[program_.inputs[check.firstInput + slot]];
      if (!readers.empty()) readers.pop_back();
    }
    program_.inputs.resize(check.firstInput);
    program_.readers.resize(check.firstInput);
    program_.instructions.resize(check.firstInstruction);
  }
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

}  // namespace ht::search
