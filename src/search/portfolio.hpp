#pragma once

#include <array>
#include <memory>
#include <optional>

#include "search/exchange.hpp"
#include "search/local/local_search.hpp"
#include "search/search.hpp"
#include "search/settings.hpp"

namespace ht::search {

/// Runs local search and the two learning searches in turns on one thread. None of them wins everywhere: the first
/// finds most models, boxes refute most problems, and cases settle equalities, tautologies and optima.
/// Each is built when its first turn comes, so an easy problem pays for little.
class Portfolio {
 public:
  /// Where the portfolios of several threads meet.
  struct Exchanges {
    Exchange boxes;
    Exchange cases;
  };

  /// `rank` counts the threads from 0, and `exchanges` is null for a single one. With `recording`, the searches keep
  /// derivations.
  Portfolio(const Task& task, const Settings& settings, uint32_t rank, Exchanges* exchanges, bool recording)
      : task_(task), settings_(settings), rank_(rank), exchanges_(exchanges), recording_(recording) {}

  /// Gives one method a turn. An outcome ends the query.
  std::optional<Outcome> takeTurn(Budget& budget);
  /// On the current query.
  [[nodiscard]] uint64_t ticksSpent() const { return spent_[kLocal] + spent_[kIcp] + spent_[kLra]; }

  /// Of the search that refuted the task.
  Derivation takeRefutation() { return std::move(derivations_[winner_]); }
  [[nodiscard]] std::optional<Split> bestSplit() const;
  void report(Statistics& statistics) const;
  /// The variables of the larger search, which grow with every new assumption.
  [[nodiscard]] uint32_t size() const;

 private:
  enum Slot : uint8_t { kLocal, kIcp, kLra, kSlotCount };

  void beginQuery();
  [[nodiscard]] double shareOf(Slot slot) const;
  [[nodiscard]] std::optional<Slot> nextSlot() const;
  Method& method(Slot slot);

  const Task& task_;
  Settings settings_;
  uint32_t rank_;
  Exchanges* exchanges_;
  bool recording_;
  std::unique_ptr<LocalSearch> local_;
  std::array<std::unique_ptr<Search>, kSlotCount> searches_;
  std::array<Derivation, kSlotCount> derivations_;

  uint64_t taskNumber_ = 0;
  std::array<uint64_t, kSlotCount> spent_{};
  std::array<bool, kSlotCount> running_{};
  bool boundsWideSum_ = false;
  std::string lastReason_;
  Slot winner_ = kLocal;
};

}  // namespace ht::search
