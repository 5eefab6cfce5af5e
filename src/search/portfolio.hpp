#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "search/derivation.hpp"
#include "search/methods.hpp"

namespace ht::search {

/// Runs the methods of methods.cpp in turns on one thread. Each is built when its first turn comes, so an easy problem
/// pays for little.
class Portfolio {
 public:
  /// `rank` counts the threads from 0. `mailbox` may be null.
  /// With `recording`, the methods keep derivations.
  Portfolio(const Task& task, const Settings& settings, uint32_t rank, Mailbox* mailbox, bool recording);
  Portfolio(const Portfolio&) = delete;
  Portfolio& operator=(const Portfolio&) = delete;

  /// Gives one method a turn. An outcome ends the query.
  std::optional<Outcome> takeTurn(Budget& budget);
  /// On the current query.
  [[nodiscard]] uint64_t ticksSpent() const;

  /// Of the method that refuted the task.
  Derivation takeRefutation() { return std::move(latest_->derivation); }
  /// Of the method that worked longest on the query, among those that have one.
  [[nodiscard]] std::optional<Split> bestSplit() const;
  void report(Statistics& statistics) const;
  /// The variables of the largest method, which grow with every new assumption.
  [[nodiscard]] uint32_t size() const;

 private:
  struct Slot {
    const MethodKind* kind = nullptr;
    Derivation derivation;
    std::unique_ptr<Method> method;
    /// These two are of the current query. The share is 0 once the method has given up.
    double share = 0;
    uint64_t spent = 0;
  };

  void beginQuery();
  [[nodiscard]] bool isHopeless() const;
  /// The ticks that the slot has had, divided by its share.
  [[nodiscard]] double virtualTime(const Slot& slot) const;
  Slot* nextSlot();

  MethodContext context_;
  std::vector<Slot> slots_;
  Slot* latest_ = nullptr;
  uint64_t taskNumber_ = 0;
  std::string lastReason_;
};

}  // namespace ht::search
