#pragma once

#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

#include "search/cdcl/literal.hpp"

namespace ht::search {

struct Reason {
  enum class Kind : uint32_t { Decision, Clause, Tree };

  Kind kind = Kind::Decision;
  uint32_t id = 0;
};

/// True literals that cannot hold together.
struct Conflict {
  std::vector<Lit> facts;
  /// What shows it, for a derivation: a tree, or else a lemma.
  uint32_t tree = kNone;
  uint32_t lemma = kNone;
};

/// The current bounds, and how each came about. The entries of one view are chained, latest first.
class Trail {
 public:
  struct Entry {
    Lit lit;
    Cell previousBound;
    uint32_t previousEntry;
    Reason reason;
    uint32_t level;
  };

  Trail() { addVariable(0, 0); }

  Var addVariable(Cell low, Cell high) {
    upper_.insert(upper_.end(), {high, -low});
    rootUpper_.insert(rootUpper_.end(), {high, -low});
    lastEntry_.resize(upper_.size(), kNone);
    return variableCount() - 1;
  }

  [[nodiscard]] uint32_t variableCount() const { return static_cast<uint32_t>(upper_.size() / 2); }
  [[nodiscard]] uint32_t viewCount() const { return static_cast<uint32_t>(upper_.size()); }
  [[nodiscard]] Cell upper(View view) const { return upper_[view]; }
  [[nodiscard]] const Cell* uppers() const { return upper_.data(); }
  /// The bound that holds before any decision.
  [[nodiscard]] Cell rootUpper(View view) const { return rootUpper_[view]; }
  [[nodiscard]] Cell high(Var var) const { return upper_[plus(var)]; }
  [[nodiscard]] Cell low(Var var) const { return -upper_[minus(var)]; }
  [[nodiscard]] bool isTrue(Lit lit) const { return upper_[lit.view] <= lit.bound; }
  [[nodiscard]] bool isFalse(Lit lit) const { return isTrue(~lit); }
  [[nodiscard]] bool isOpen(Lit lit) const { return !isTrue(lit) && !isFalse(lit); }
  [[nodiscard]] bool isRootFact(Lit lit) const { return rootUpper_[lit.view] <= lit.bound; }

  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(entries_.size()); }
  [[nodiscard]] const Entry& operator[](uint32_t index) const { return entries_[index]; }
  [[nodiscard]] uint32_t level() const { return static_cast<uint32_t>(levelStarts_.size()); }
  /// How many entries lie at or below this level.
  [[nodiscard]] uint32_t levelEnd(uint32_t level) const {
    return level < levelStarts_.size() ? levelStarts_[level] : size();
  }
  [[nodiscard]] uint32_t lastEntry(View view) const { return lastEntry_[view]; }

  /// The entry that first made `lit` true, which is no root fact.
  [[nodiscard]] uint32_t entryOf(Lit lit) const {
    assert(isTrue(lit) && !isRootFact(lit));
    uint32_t index = lastEntry_[lit.view];
    while (entries_[index].previousBound <= lit.bound) index = entries_[index].previousEntry;
    return index;
  }

  /// The view's bound before the entry `end`, and the entry that set it, or kNone.
  [[nodiscard]] std::pair<Cell, uint32_t> boundBefore(View view, uint32_t end) const {
    Cell bound = upper_[view];
    uint32_t index = lastEntry_[view];
    for (; index != kNone && index >= end; index = entries_[index].previousEntry) bound = entries_[index].previousBound;
    return {bound, index};
  }

  void assign(Lit lit, Reason reason) {
    assert(isOpen(lit));
    entries_.push_back({lit, upper_[lit.view], lastEntry_[lit.view], reason, level()});
    upper_[lit.view] = lit.bound;
    lastEntry_[lit.view] = size() - 1;
    if (levelStarts_.empty()) rootUpper_[lit.view] = lit.bound;
  }

  void openLevel() { levelStarts_.push_back(size()); }

  /// Calls undoing(entry) for each entry above `level`, latest first, while it still holds.
  template <class Undoing>
  void backtrack(uint32_t level, const Undoing& undoing) {
    const uint32_t end = levelEnd(level);
    while (size() > end) {
      const Entry& entry = entries_.back();
      undoing(entry);
      upper_[entry.lit.view] = entry.previousBound;
      lastEntry_[entry.lit.view] = entry.previousEntry;
      entries_.pop_back();
    }
    if (level < levelStarts_.size()) levelStarts_.resize(level);
  }

 private:
  std::vector<Cell> upper_;
  std::vector<Cell> rootUpper_;
  std::vector<uint32_t> lastEntry_;
  std::vector<Entry> entries_;
  std::vector<uint32_t> levelStarts_;
};

}  // namespace ht::search
