#include "engines/native/native_engine.hpp"

#include <algorithm>
#include <map>

#include "engines/native/parts.hpp"
#include "engines/native/team.hpp"
#include "formula/walk.hpp"

namespace ht {
namespace native {
namespace {

bool sameObjective(const std::optional<Objective>& a, const std::optional<Objective>& b) {
  return a && b ? a->formula == b->formula && a->direction == b->direction : !a && !b;
}

/// Keeps a team in step with the conditions and queries, and so keeps what it has learned.
class WholeEngine final : public Engine {
 public:
  WholeEngine(const Graph& graph, const Settings& settings, Derivation* refutation)
      : task_{graph, {}, {}, {}}, settings_(settings), refutation_(refutation) {}

  void add(NodeId condition) override {
    task_.conditions.push_back(condition);
    lasting_ |= task_.graph.arithmetic(condition);
    resumable_ = false;
  }

  Outcome solve(const Query& query, Budget& budget) override {
    if (!resumable_ || !std::ranges::equal(query.assumptions, task_.assumptions) ||
        !sameObjective(query.objective, task_.objective)) {
      pose(query);
    }
    resumable_ = true;
    Outcome outcome = team_->solve(budget);
    resumable_ = false;
    if (refutation_ != nullptr && outcome.verdict == Verdict::Unsat) {
      *refutation_ = team_->leader().takeRefutation();
      retire();
    }
    return outcome;
  }

  [[nodiscard]] std::optional<Split> bestSplit() const override {
    return team_ ? team_->leader().bestSplit() : std::nullopt;
  }

  void report(Statistics& statistics) const override {
    for (const auto& [name, count] : retired_) statistics[name] += count;
    if (team_) team_->report(statistics);
  }

  [[nodiscard]] const std::vector<NodeId>& conditions() const { return task_.conditions; }

  [[nodiscard]] Arithmetic arithmeticWith(const Query& query) const {
    unsigned bits = lasting_;
    for (const NodeId assumption : query.assumptions) bits |= task_.graph.arithmetic(assumption);
    if (query.objective) bits |= task_.graph.arithmetic(query.objective->formula);
    return static_cast<Arithmetic>(bits);
  }

 private:
  void pose(const Query& query) {
    task_.assumptions.assign(query.assumptions.begin(), query.assumptions.end());
    task_.objective = query.objective;
    ++task_.number;
    const Arithmetic needed = arithmeticWith(query);
    const bool suits = needed == task_.arithmetic || (needed == kOrderOnly && !task_.isNonlinear()) ||
                       (needed == kSums && task_.arithmetic == kOrderOnly);
    if (team_ && (!suits || isCluttered())) retire();
    if (!team_ || needed != kOrderOnly) task_.arithmetic = needed;
    if (team_) return;
    std::vector<NodeId> roots = task_.conditions;
    roots.insert(roots.end(), task_.assumptions.begin(), task_.assumptions.end());
    task_.denominator = commonDenominator(task_.graph, roots);
    team_ = std::make_unique<Team>(task_, settings_, refutation_ != nullptr);
    usefulSize_ = 0;
  }

  /// What old assumptions left behind slows every later query, so at some point a fresh start is cheaper.
  bool isCluttered() {
    const uint32_t size = team_->leader().size();
    usefulSize_ = std::max(usefulSize_, size - std::min(size, lastSize_));
    lastSize_ = size;
    return size > 4000 + 8 * (usefulSize_ + task_.conditions.size());
  }

  void retire() {
    team_->report(retired_);
    team_.reset();
    lastSize_ = 0;
  }

  Task task_;
  Settings settings_;
  Derivation* refutation_;
  unsigned lasting_ = kOrderOnly;
  std::unique_ptr<Team> team_;
  /// Whether the last query was stopped, so that asking it again goes on from there.
  bool resumable_ = false;
  /// The most that one query has added to the searches, and its size after the last.
  uint32_t usefulSize_ = 0;
  uint32_t lastSize_ = 0;
  Statistics retired_;
};

/// Solves the parts with sums, with products and with both apart, where they share no variable.
class PartsEngine final : public Engine {
 public:
  PartsEngine(const Graph& graph, const Settings& settings, Derivation* refutation)
      : graph_(graph), settings_(settings), refutation_(refutation), whole_(graph, settings, refutation) {}

  void add(NodeId condition) override { whole_.add(condition); }

  Outcome solve(const Query& query, Budget& budget) override {
    if (whole_.arithmeticWith(query) != kSumsAndProducts) return whole_.solve(query, budget);
    std::vector<NodeId> roots = whole_.conditions();
    roots.insert(roots.end(), query.assumptions.begin(), query.assumptions.end());
    if (query.objective) roots.push_back(query.objective->formula);
    const std::vector<Arithmetic> kinds = arithmeticOfParts(graph_, roots);
    if (std::ranges::all_of(kinds, [](Arithmetic kind) { return kind == kSumsAndProducts; }))
      return whole_.solve(query, budget);

    Outcome combined;
    combined.verdict = Verdict::Sat;
    combined.model.resize(graph_.variableCount());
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
          engineFor(kind, conditions).solve({assumptions, hasObjective ? query.objective : std::nullopt}, budget);
      if (outcome.verdict != Verdict::Sat) return outcome;
      if (hasObjective) combined.reach = outcome.reach;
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
}  // namespace native

std::unique_ptr<Engine> makeNativeEngine(const Graph& graph, const Settings& settings, native::Derivation* refutation) {
  return std::make_unique<native::PartsEngine>(graph, settings, refutation);
}

}  // namespace ht
