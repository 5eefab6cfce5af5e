// Backward proof checking with core-first propagation, as in DRAT-trim (Heule, Hunt and Wetzler, 2013).
//
// A SAT solver lists the clauses that it derived, but not why they hold. Each follows by unit propagation from its
// negation, and the clauses that propagate are the hints that a certificate needs. Going backwards from the empty
// clause, only clauses that a later one used are looked at. Preferring those that are needed anyway keeps the proof
// small.
#include "search/sat/drup.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "support/random.hpp"

namespace ht::search {
namespace {

/// A literal is the view that it bounds.
class ProofReplay {
 public:
  ProofReplay(const Derivation& derivation, Budget& budget)
      : budget_(budget),
        given_(static_cast<uint32_t>(derivation.lemmas.size())),
        reasons_(2 * derivation.meanings.size(), kNone),
        seen_(derivation.meanings.size()),
        watches_(reasons_.size()) {
    uint64_t next = 0;
    for (const Derivation::Lemma& lemma : derivation.lemmas) {
      for (; next < lemma.literalsEnd; ++next) literals_.push_back(derivation.literals[next].view);
      addClause();
    }
  }

  void read(std::span<const char> proof) {
    for (auto next = proof.begin(); next != proof.end() && clash_ == kNone;) {
      const bool deletes = *next++ == 'd';
      for (uint32_t code = 0, shift = 0; next != proof.end();) {
        const auto byte = static_cast<uint8_t>(*next++);
        code |= (byte & 127U) << shift;
        shift += 7;
        if (byte >= 128) continue;
        if (code == 0) break;
        literals_.push_back(opposite(code));
        code = shift = 0;
      }
      if (deletes) {
        deleteClause();
      } else if (literals_.size() == end_) {
        return;
      } else {
        addClause();
      }
    }
  }

  bool check() {
    for (uint32_t id = 0; id < clauses_.size(); ++id) {
      if (clauses_[id].active) watch(id);
    }
    const auto empty = static_cast<uint32_t>(clauses_.size());
    clauses_.push_back({end_, 0, false, true});
    if (clash_ != kNone ? !collectHints(empty, clash_) : !derive(empty)) return false;
    for (uint32_t id = empty; id-- > given_;) {
      for (; !deletions_.empty() && deletions_.back().first > id; deletions_.pop_back())
        watch(deletions_.back().second);
      clauses_[id].active = false;
      if (reasons_[literalsOf(id)[0]] == id) reasons_[literalsOf(id)[0]] = kNone;
      if (clauses_[id].needed && !derive(id)) return false;
    }
    return true;
  }

  void write(Derivation& derivation) {
    std::vector<uint32_t> lemmas(clauses_.size());
    std::vector<Lit> clause;
    derivation.hints.reserve(hints_.size());
    for (; !chains_.empty(); chains_.pop_back()) {
      const auto [id, firstHint] = chains_.back();
      for (; hints_.size() > firstHint; hints_.pop_back()) {
        derivation.hints.push_back({false, hints_.back() < given_ ? hints_.back() : lemmas[hints_.back()], kFalseLit});
      }
      clause.clear();
      for (const View view : literalsOf(id)) clause.push_back({view, isPlus(view) ? 0 : -1});
      lemmas[id] = derivation.addLemma(Derivation::Lemma::Kind::Chain, clause);
    }
  }

 private:
  struct Clause {
    size_t first;
    uint32_t size;
    bool active;
    bool needed;
  };

  struct Watch {
    uint32_t clause;
    View blocker;
  };

  /// The reason of a literal that the clause under test assumes.
  static constexpr uint32_t kAssumed = kNone - 1;

  std::span<View> literalsOf(uint32_t id) { return {literals_.data() + clauses_[id].first, clauses_[id].size}; }
  [[nodiscard]] bool isTrue(View view) const { return reasons_[view] != kNone; }

  /// Sorts the literals past the last clause, drops repeats, and gives their hash.
  uint64_t tidyPending() {
    budget_.pollSometimes();
    const auto first = literals_.begin() + static_cast<std::ptrdiff_t>(end_);
    std::sort(first, literals_.end());
    literals_.erase(std::unique(first, literals_.end()), literals_.end());
    uint64_t hash = 0;
    for (size_t index = end_; index < literals_.size(); ++index) hash = mixBits(hash + literals_[index]);
    return hash;
  }

  void addClause() {
    const auto id = static_cast<uint32_t>(clauses_.size());
    const uint64_t hash = tidyPending();
    clauses_.push_back({end_, static_cast<uint32_t>(literals_.size() - end_), true, false});
    end_ = literals_.size();
    const std::span<const View> clause = literalsOf(id);
    if (clause.size() >= 2) {
      byHash_.emplace(hash, id);
    } else if (clause.empty() || isTrue(opposite(clause[0]))) {
      clash_ = id;
    } else if (!isTrue(clause[0])) {
      reasons_[clause[0]] = id;
    }
  }

  void deleteClause() {
    const auto found = byHash_.find(tidyPending());
    literals_.resize(end_);
    if (found == byHash_.end()) return;
    clauses_[found->second].active = false;
    deletions_.emplace_back(clauses_.size(), found->second);
    byHash_.erase(found);
  }

  /// Going backwards, unit clauses only go away. So the literals to watch are those that units falsified last, or
  /// never.
  void watch(uint32_t id) {
    clauses_[id].active = true;
    const std::span<View> clause = literalsOf(id);
    if (clause.size() < 2) return;
    std::partial_sort(clause.begin(), clause.begin() + 2, clause.end(), [&](View a, View b) {
      return std::pair(reasons_[opposite(a)], a) > std::pair(reasons_[opposite(b)], b);
    });
    watches_[clause[0]].push_back({id, clause[1]});
    watches_[clause[1]].push_back({id, clause[0]});
  }

  void assign(View view, uint32_t reason) {
    reasons_[view] = reason;
    trail_.push_back(view);
  }

  bool derive(uint32_t id) {
    budget_.pollSometimes();
    uint32_t conflict = kNone;
    for (const View view : literalsOf(id)) {
      if (isTrue(view)) conflict = reasons_[view];
    }
    for (const View view : literalsOf(id)) {
      if (conflict == kNone && !isTrue(opposite(view))) assign(opposite(view), kAssumed);
    }
    if (conflict == kNone) conflict = propagate();
    // The solver lists what units imply as units too, but not always before it uses that.
    for (View view = 0; conflict == kNone && view < reasons_.size(); ++view) {
      if (!isTrue(view)) continue;
      conflict = visit(opposite(view), true);
      if (conflict == kNone) conflict = visit(opposite(view), false);
      if (conflict == kNone) conflict = propagate();
    }
    return conflict != kNone && collectHints(id, conflict);
  }

  /// Gives a clause that is false, or kNone.
  uint32_t propagate() {
    uint32_t conflict = kNone;
    while (conflict == kNone && head_ < trail_.size()) {
      const bool needed = neededHead_ < trail_.size();
      conflict = visit(opposite(trail_[needed ? neededHead_++ : head_++]), needed);
    }
    return conflict;
  }

  /// Looks at the clauses that watch a false literal: those that are needed already, or the others.
  uint32_t visit(View falsified, bool needed) {
    std::vector<Watch>& list = watches_[falsified];
    for (size_t index = list.size(); index-- > 0;) {
      const auto [id, blocker] = list[index];
      if (isTrue(blocker) || (clauses_[id].active && clauses_[id].needed != needed)) continue;
      if (clauses_[id].active) {
        const std::span<View> clause = literalsOf(id);
        if (clause[0] == falsified) std::swap(clause[0], clause[1]);
        list[index].blocker = clause[0];
        if (isTrue(clause[0])) continue;
        const auto open = std::find_if(clause.begin() + 2, clause.end(), [&](View v) { return !isTrue(opposite(v)); });
        if (open == clause.end()) {
          if (isTrue(opposite(clause[0]))) return id;
          assign(clause[0], id);
          continue;
        }
        std::swap(clause[1], *open);
        watches_[clause[1]].push_back({id, clause[0]});
      }
      list[index] = list.back();
      list.pop_back();
    }
    return kNone;
  }

  /// Notes the clauses behind the conflict, last first, and takes the assumptions back.
  bool collectHints(uint32_t id, uint32_t conflict) {
    chains_.emplace_back(id, hints_.size());
    std::vector<View> met;
    const auto use = [&](uint32_t clause) {
      hints_.push_back(clause);
      clauses_[clause].needed = true;
      for (const View view : literalsOf(clause)) {
        if (!isTrue(opposite(view)) || seen_[varOf(view)]) continue;
        seen_[varOf(view)] = true;
        met.push_back(opposite(view));
      }
    };
    use(conflict);
    for (; !trail_.empty(); trail_.pop_back()) {
      const View view = trail_.back();
      if (seen_[varOf(view)] && reasons_[view] != kAssumed) use(reasons_[view]);
      reasons_[view] = kNone;
    }
    head_ = neededHead_ = 0;
    for (const View view : met) {
      seen_[varOf(view)] = false;
      if (!isTrue(view)) continue;
      hints_.push_back(reasons_[view]);
      clauses_[reasons_[view]].needed = true;
    }
    return true;
  }

  Budget& budget_;
  /// So many clauses come from the derivation; the rest come from the proof.
  uint32_t given_;
  std::vector<Clause> clauses_;
  std::vector<View> literals_;
  /// Where the last clause ends.
  size_t end_ = 0;
  std::unordered_multimap<uint64_t, uint32_t> byHash_;
  /// How many clauses there were, and which one went.
  std::vector<std::pair<uint32_t, uint32_t>> deletions_;
  /// An empty clause of the derivation, or a unit that contradicts an earlier one.
  uint32_t clash_ = kNone;

  /// By literal, the clause that made it true. Unit clauses hold without being on the trail.
  std::vector<uint32_t> reasons_;
  std::vector<bool> seen_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<View> trail_;
  size_t head_ = 0;
  size_t neededHead_ = 0;

  /// Each needed clause, last first, with where its hints start.
  std::vector<std::pair<uint32_t, size_t>> chains_;
  std::vector<uint32_t> hints_;
};

}  // namespace

bool addSatRefutation(Derivation& derivation, std::span<const char> proof, Budget& budget) {
  ProofReplay replay(derivation, budget);
  replay.read(proof);
  if (!replay.check()) return false;
  replay.write(derivation);
  return true;
}

}  // namespace ht::search
