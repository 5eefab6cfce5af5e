#pragma once

#include <span>
#include <vector>

#include "formula/probability.hpp"
#include "logics/probability/event_formula.hpp"
#include "queries/session.hpp"
#include "support/random.hpp"

namespace ht {

/// Finds worlds of high score, where a world's score is the sum of the weights of the formulas that hold in it.
/// This is weighted MaxSAT, the pricing problem of probabilistic satisfiability.
class WorldSearch {
 public:
  /// A world, by the search's own numbers for the events of its formulas.
  using Truths = std::vector<bool>;

  /// The formulas of these terms, in their order.
  WorldSearch(const Graph& graph, std::span<const NodeId> terms, const Settings& settings);

  [[nodiscard]] Truths truthsOf(const World& world) const;
  [[nodiscard]] World worldOf(const Truths& truths) const;
  /// The rising indices of the formulas that hold.
  [[nodiscard]] std::vector<uint32_t> holdingIn(const Truths& truths) const;

  /// The best world that a short tabu search from `start` meets.
  Truths climb(Truths start, std::span<const double> weights, Budget& budget);
  /// Worlds that score above `floor`, each better than the one before. The last is the best there is, unless it scores
  /// above `enough`. If there is none, that is proved.
  std::vector<Truths> findAbove(std::span<const Rational> weights, Rational floor, const Rational& enough,
                                Budget& budget);

  /// False once an answer has rested on floating point.
  [[nodiscard]] bool exact() const { return exact_; }

 private:
  class Chain;

  /// False where it gave up.
  bool searchTables(std::span<const Rational> weights, Chain& chain, Budget& budget) const;
  void searchBooleans(std::span<const Rational> weights, Chain& chain, Budget& budget);

  Settings settings_;
  Random random_;
  /// By number.
  std::vector<NodeId> events_;
  std::vector<EventFormula> formulas_;
  /// By event, the formulas that have it.
  std::vector<std::vector<uint32_t>> uses_;
  bool exact_ = true;
};

template <class Number>
Number scoreOf(std::span<const uint32_t> holding, std::span<const Number> weights) {
  Number score = 0;
  for (const uint32_t formula : holding) score += weights[formula];
  return score;
}

}  // namespace ht
