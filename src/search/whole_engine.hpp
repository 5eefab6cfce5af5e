#pragma once

#include <memory>
#include <vector>

#include "search/engine.hpp"
#include "search/team.hpp"

namespace ht::search {

/// The incremental engine for one set of conditions. It keeps its searches, and what they learned, between queries.
class WholeEngine final : public Engine {
 public:
  /// `refutation` may be null.
  WholeEngine(const Graph& graph, const Settings& settings, Derivation* refutation)
      : task_{graph, {}, {}, {}}, settings_(settings), refutation_(refutation) {}

  void add(NodeId condition) override;
  Outcome solve(const Query& query, Budget& budget) override;
  [[nodiscard]] std::optional<Split> bestSplit() const override;
  void report(Statistics& statistics) const override;

  [[nodiscard]] const std::vector<NodeId>& conditions() const { return task_.conditions; }
  [[nodiscard]] Arithmetic arithmeticWith(const Query& query) const;

 private:
  void pose(const Query& query);
  bool isCluttered();
  void retire();

  Task task_;
  Settings settings_;
  Derivation* refutation_;
  unsigned lasting_ = kOrderOnly;
  std::unique_ptr<Team> team_;
  /// Whether the last query was stopped, so that asking it again goes on from there.
  bool resumable_ = false;
  /// The most variables that one query has added to the searches, and how many they had after the last.
  uint32_t usefulSize_ = 0;
  uint32_t lastSize_ = 0;
  Statistics retired_;
};

}  // namespace ht::search
