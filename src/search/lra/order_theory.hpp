#pragma once

#include <vector>

#include "search/atom.hpp"
#include "search/cdcl/store.hpp"

namespace ht::search {

/// Finds strict cycles among comparisons of two variables.
class OrderTheory {
 public:
  explicit OrderTheory(Store& store) : store_(store) {}

  /// Takes the inequality if it is such a comparison.
  void addInequality(Lit guard, const Atom& atom);
  /// Whether every inequality so far is a difference of two variables, so that the simplex can wait for the final
  /// check.
  [[nodiscard]] bool coversAll() const { return coversAll_; }

  /// False on a conflict, which is then in the store.
  bool check();
  /// Call it after the trail shrinks.
  void rewind();
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  struct Edge {
    Var less = kNone;
    Var more = kNone;
    bool strict = false;
    Lit guard = kTrueLit;
  };

  struct Visit {
    uint64_t stamp = 0;
    View edge = kNone;
    uint32_t from = kNone;
  };

  bool activate(View view, uint32_t entry);
  bool closesStrictCycle(const Edge& edge);
  void explainCycle(const Edge& edge, uint32_t state);

  Store& store_;
  /// By the view of the guard.
  std::vector<Edge> edges_;
  std::vector<std::vector<View>> outgoing_;
  /// The trail entry and the lesser variable of each edge in force.
  std::vector<std::pair<uint32_t, Var>> active_;
  /// Edges whose guard was true before they were added.
  std::vector<View> late_;
  uint32_t head_ = 0;
  bool coversAll_ = true;

  /// By state: twice the variable, plus one if the path to it had a strict step.
  std::vector<Visit> visits_;
  std::vector<uint32_t> frontier_;
  uint64_t stamp_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
