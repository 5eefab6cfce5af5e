#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "search/cdcl/trail.hpp"

namespace ht::search {

/// Clauses over bounds, with two watched literals each. A view has one watch list for all its bounds; a watch
/// carries the bound at which its literal turns false.
class Clauses {
 public:
  /// A clause's place in the arena.
  using Ref = uint32_t;
  /// The glue of a clause that is never deleted.
  static constexpr uint32_t kPermanent = 0;

  explicit Clauses(Trail& trail) : trail_(trail) {}

  /// Watches the first two literals, where there are two. No two literals have the same view.
  Ref add(std::span<const Lit> literals, uint32_t glue, uint32_t lemma);

  /// Propagates the trail's new entries; returns a clause that is false, or kNone.
  Ref propagate();
  void rewind() { head_ = std::min(head_, trail_.size()); }
  /// Call it after the trail gains variables.
  void grow() { watches_.resize(trail_.viewCount()); }

  [[nodiscard]] std::span<const Lit> literals(Ref ref) const { return {&arena_[ref + 1], arena_[ref].view}; }
  [[nodiscard]] uint32_t lemma(Ref ref) const { return records_[arena_[ref].bound].lemma; }
  /// Notes that the clause took part in a conflict.
  void touch(Ref ref) { records_[arena_[ref].bound].used = true; }

  /// Deletes the least useful learned clauses and all satisfied ones. Needs level 0, fully propagated; every Ref
  /// is void afterwards.
  void reduce();

  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  struct Watch {
    Cell trigger;
    Ref ref;
    /// A literal of the clause; while it is true the clause need not be read.
    Lit blocker;
  };

  struct Record {
    Ref ref;
    uint32_t glue;
    uint32_t lemma;
    bool used;
  };

  void watch(Lit lit, Lit blocker, Ref ref) { watches_[opposite(lit.view)].push_back({(~lit).bound, ref, blocker}); }
  Ref propagateView(View view);
  [[nodiscard]] std::vector<bool> chooseDeleted() const;

  Trail& trail_;
  /// Each clause is one slot with its size and its record's index, then its literals.
  std::vector<Lit> arena_;
  std::vector<Record> records_;
  std::vector<std::vector<Watch>> watches_;
  uint32_t head_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
