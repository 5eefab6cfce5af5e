#include "search/native_engine.hpp"

#include <algorithm>
#include <map>

#include "formula/walk.hpp"
#include "search/parts.hpp"
#include "search/whole_engine.hpp"

namespace ht {
namespace search {
namespace {

/// Solves the parts with sums, with products and with both apart, where they share no variable.
class PartsEngine final : public Engine {
 public:
  PartsEngine(const Graph& graph, const Settings& settings, Derivation* refutation)
      : graph_(graph), settings_(settings), refutation_(refutation), whole_(graph, settings, refutation) {}

  void add(NodeId condition) override { whole_.add(condition); }

  Outcome solve(const Query& query, Budget& budget) override {
    if (whole_.arithmeticWith(query) != kSumsAndProducts) return whole_.solve(query, budget);
    std::vector<NodeId> roots = concatenated(whole_.conditions(), query.assumptions);
    if (query.objective) roots.push_back(query.objective->formula);
    const std::vector<Arithmetic> kinds = arithmeticOfParts(graph_, roots);
    if (std::ranges::all_of(kinds, [](Arithmetic kind) { return kind == kSumsAndProducts; }))
      return whole_.solve(query, budget);

    Outcome combined = Outcome::sat(Valuation(graph_.variableCount()));
    for (const Arithmetic kind : {kOrderOnly, kSums, kProducts, kSumsAndProducts}) {
      std::vector<NodeId> conditions;
      std::vector<NodeId> assumptions;
      for (size_t index = 0; index < whole_.conditions().size() + query.assumptions.size(); ++index) {
        if (kinds[index] == kind)
          (index < whole_.conditions().size() ? conditions : assumptions).push_back(roots[index]);
      }
      const bool hasObjective = query.objective && kinds.back() == kind;
      if (conditions.empty() && assumptions.empty() && !hasObjective) continue;
      Outcome outcome =
          engineFor(kind, conditions)
              .solve({assumptions, hasObjective ? query.objective : std::nullopt, query.tickLimit}, budget);
      if (outcome.verdict != Verdict::Sat) return outcome;
      if (hasObjective) combined.optimum = outcome.optimum;
      conditions.insert(conditions.end(), assumptions.begin(), assumptions.end());
      if (hasObjective) conditions.push_back(query.objective->formula);
      for (const NodeId node : reachable(graph_, conditions)) {
        if (graph_.isVariable(node)) combined.model[graph_.variableId(node)] = outcome.model[graph_.variableId(node)];
      }
    }
    return combined;
  }

  [[nodiscard]] std::optional<Split> bestSplit() const override {
    const std::optional<Split> split = whole_.bestSplit();
    return split || lastPart_ == nullptr ? split : lastPart_->bestSplit();
  }

  void report(Statistics& statistics) const override {
    whole_.report(statistics);
    for (const auto& [kind, part] : parts_) part->report(statistics);
  }

 private:
  WholeEngine& engineFor(Arithmetic kind, const std::vector<NodeId>& conditions) {
    std::unique_ptr<WholeEngine>& part = parts_[kind];
    if (!part || part->conditions() != conditions) {
      part = std::make_unique<WholeEngine>(graph_, settings_, refutation_);
      for (const NodeId condition : conditions) part->add(condition);
    }
    lastPart_ = part.get();
    return *part;
  }

  const Graph& graph_;
  Settings settings_;
  Derivation* refutation_;
  WholeEngine whole_;
  std::map<Arithmetic, std::unique_ptr<WholeEngine>> parts_;
  const WholeEngine* lastPart_ = nullptr;
};

}  // namespace
}  // namespace search

std::unique_ptr<Engine> makeNativeEngine(const Graph& graph, const Settings& settings, search::Derivation* refutation) {
  return std::make_unique<search::PartsEngine>(graph, settings, refutation);
}

}  // namespace ht
