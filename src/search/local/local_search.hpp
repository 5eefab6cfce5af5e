#pragma once

#include <vector>

#include "search/local/kernel.hpp"
#include "search/local/program.hpp"
#include "search/method.hpp"
#include "support/prefetch.hpp"
#include "support/random.hpp"

namespace ht::search {

/// Looks for a model by changing one variable at a time. It never refutes.
class LocalSearch final : public Method {
 public:
  LocalSearch(const Task& task, Notes& notes, uint64_t seed);

  std::optional<Outcome> run(uint64_t ticks, Budget& budget) override;
  [[nodiscard]] uint64_t ticks() const override { return ticks_ + kernel_.ticks(); }
  void report(Statistics& statistics) const override;

 private:
  struct Move {
    uint32_t value = UINT32_MAX;
    float target = 0;
    float gain = -1e30F;
    /// Breaks ties.
    uint32_t luck = 0;
  };

  /// Whether its tables have outgrown the cache.
  [[nodiscard]] bool isLarge() const;

  // local_checks.cpp
  void beginQuery();
  bool prepare(uint64_t until, Budget& budget);
  void indexNewChecks();
  /// Their values, and the start or the end of their readers.
  void prefetchInputs(std::span<const uint32_t> inputs, bool lastReaders) const;
  void sortReaders();
  void dropChecksFrom(size_t first);
  void setFailing(uint32_t check, bool failing);

  // local_search.cpp
  void pollNowAndThen(Budget& budget);
  void noteProgress();
  void noteNearModel();
  void step(Budget& budget);
  Move bestMove(uint32_t picked, Budget& budget);
  uint32_t sampleInput(const Program::Check& check);
  void drift(uint32_t picked);
  Lanes costsOf(uint32_t value, const Lanes& candidates);
  void apply(uint32_t value, float target);
  void raiseWeight(uint32_t picked);
  Lanes candidatesFor(uint32_t value);
  float randomValue(uint32_t value);
  [[nodiscard]] uint32_t strideOf(uint32_t value) const;
  void chooseGrid();
  void shake();
  /// Moves the variables that lie outside the box into it.
  void enter(const Box& box);
  std::optional<Outcome> confirm(Budget& budget);

  const Task& task_;
  Notes& notes_;
  Random random_;
  Program program_;
  ProgramBuilder builder_;
  Kernel kernel_;
  uint64_t taskNumber_ = 0;
  size_t compiledConditions_ = 0;
  size_t compiledAssumptions_ = 0;
  /// The checks after these come from assumptions.
  size_t lastingChecks_ = 0;
  size_t sortedChecks_ = 0;
  bool tooLarge_ = false;

  /// By value, the checks that read it; empty for a constant.
  std::vector<std::vector<Program::Reader>> readers_;
  /// By check.
  std::vector<uint32_t> placeInFailing_;
  std::vector<uint32_t> failing_;

  /// Values are tried at multiples of this.
  uint32_t stride_ = 1;
  uint32_t rounds_ = 0;
  uint64_t nextRound_ = 0;
  /// The ticks at which this query began, and at which the failing checks last fell clearly, to so many.
  uint64_t queryStart_ = 0;
  uint64_t lastProgress_ = 0;
  size_t fewestFailing_ = SIZE_MAX;
  uint64_t nextPoll_ = 0;
  uint64_t steps_ = 0;
  uint64_t raises_ = 0;
  uint64_t falseAlarms_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
