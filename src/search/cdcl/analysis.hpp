#pragma once

#include <span>
#include <vector>

#include "search/cdcl/clauses.hpp"
#include "search/derivation.hpp"
#include "search/icp/propagator.hpp"

namespace ht::search {

/// Learns a clause from each conflict, and records in the derivation how it follows.
class Analysis {
 public:
  struct LearnedClause {
    /// The first literal is implied at `level`; the second, if any, turns false there.
    std::vector<Lit> clause;
    uint32_t level = 0;
    /// The number of levels among its literals, also called LBD.
    uint32_t glue = 0;
    uint32_t lemma = kNone;
    /// The bounds that the analysis met, whose variables are to be bumped.
    std::vector<Lit> involved;
  };

  Analysis(Trail& trail, Clauses& clauses, Propagator& propagator, Derivation* derivation)
      : trail_(trail), clauses_(clauses), propagator_(propagator), derivation_(derivation) {}

  /// The highest level among the facts.
  [[nodiscard]] uint32_t levelOf(const Conflict& conflict) const;
  /// `level` is levelOf(conflict), and has a single decision.
  const LearnedClause& learn(const Conflict& conflict, uint32_t level);
  /// The decisions that the facts follow from.
  std::vector<Lit> decisionsBehind(std::span<const Lit> facts);

  /// Call it after the trail shrinks.
  void rewind() { explained_ = std::min(explained_, trail_.size()); }

  /// Adds level 0's new entries to the derivation; call it before their reasons go.
  void recordRootFacts();
  /// For a conflict at level 0.
  void recordRefutation(const Conflict& conflict);

  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  enum class Mark : uint8_t { None, Needed, Redundant, Essential };

  /// Why a tree implied `bound` on an entry's view. Entries of early levels outlast many conflicts.
  struct Explanation {
    Cell bound = kNoCell;
    std::vector<Lit> facts;
  };

  void need(Lit fact);
  void explain(uint32_t entry, Cell bound, std::vector<Lit>& facts);
  void mark(uint32_t entry, Mark mark);
  void clearMarks();
  void dropWeakerBounds();
  void minimize();
  bool isImplied(uint32_t entry, Cell bound, uint32_t depth);
  void buildLearnedClause(uint32_t implicationPoint);
  [[nodiscard]] Derivation::Hint hintFor(Reason reason, Lit implied) const;
  uint32_t recordChain(const Conflict& conflict, std::span<const Lit> clause);

  Trail& trail_;
  Clauses& clauses_;
  Propagator& propagator_;
  Derivation* derivation_;

  /// By trail entry.
  std::vector<Mark> marks_;
  std::vector<Cell> neededBounds_;
  std::vector<Explanation> explanations_;
  /// The explanations from here on are of entries that were undone.
  uint32_t explained_ = 0;
  std::vector<uint32_t> marked_;
  /// Needed entries below the conflict's level, and how many are left at that level.
  std::vector<uint32_t> earlier_;
  uint32_t levelStart_ = 0;
  uint32_t pending_ = 0;
  /// By view, the entry that stands for it in the clause.
  std::vector<uint32_t> inClause_;
  std::vector<uint64_t> levelStamps_;
  uint64_t stamp_ = 0;
  std::vector<Lit> facts_;
  /// The entries that were resolved away, with their bounds; only for a derivation.
  std::vector<std::pair<uint32_t, Cell>> resolved_;
  uint32_t recordedRootFacts_ = 0;
  LearnedClause learned_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
