// Column generation for probabilistic satisfiability (Georgakopoulos, Kavvadias and Papadimitriou; Jaumard, Hansen and
// Poggi de Aragão).
//
// The program gets a variable for each world's probability, a row that makes these add up to 1, and for each term a row
// that makes it the sum over the worlds in which its formula holds. Only a few worlds are listed. The multipliers of
// the terms' rows are weights, and a world can help only if it scores more with them than all that are listed. If none
// does, then no distribution gives the weighted sum of the terms more than the best listed world, and that is the cut.
//
// Worlds are first generated for the floating-point program, with slack in the terms' rows. A cut holds whatever its
// weights are, as its bound is found exactly. Any other answer comes from the exact program.
#include "logics/probability/column_generation.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "linear/lp_solver.hpp"
#include "logics/probability/world_search.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

class WorldProgram {
 public:
  WorldProgram(const Graph& graph, LinearProgram program, std::span<const NodeId> terms, const Settings& settings,
               Statistics& statistics, Budget& budget)
      : search_(graph, terms, settings),
        random_(settings.seed),
        statistics_(statistics),
        budget_(budget),
        objective_(std::exchange(program.objective, {})),
        firstSlack_(static_cast<uint32_t>(program.bounds.size())),
        firstWorld_(firstSlack_ + 2 * static_cast<uint32_t>(terms.size())),
        firstRow_(static_cast<uint32_t>(program.rows.size())) {
    for (const NodeId term : terms) {
      variables_.push_back(graph.variableId(term));
      const uint32_t over = program.addVariable();
      const uint32_t under = program.addVariable();
      program.rows.push_back({{{{variables_.back(), -1}, {over, 1}, {under, -1}}, 0}, LinearRow::Kind::Equal});
      program.objective.terms.insert(program.objective.terms.end(), {{over, 1}, {under, 1}});
    }
    program.rows.push_back({{{}, -1}, LinearRow::Kind::Equal});
    solver_.emplace(std::move(program));
  }

  void add(const World& world) { list(search_.truthsOf(world)); }

  CoherentSolution solve(std::span<const Rational> point) {
    std::optional<LinearRow> cut = estimate(true);
    if (cut && !cut->holdsAt(point)) return {{}, {}, std::move(cut), search_.exact()};
    for (uint32_t slack = firstSlack_; slack < firstWorld_; ++slack) solver_->setBounds(slack, {0, 0});
    solver_->setObjective(objective_);
    if (!objective_.terms.empty()) estimate(false);
    return solveExactly();
  }

  /// Those that the last solution used.
  [[nodiscard]] std::vector<World> usedWorlds() const {
    std::vector<World> worlds;
    for (const size_t index : used_) worlds.push_back(search_.worldOf(listed_[index].truths));
    return worlds;
  }

 private:
  using Truths = WorldSearch::Truths;

  struct Listed {
    Truths truths;
    std::vector<uint32_t> holding;
  };

  /// False where a listed world has the same formulas holding.
  bool list(const Truths& truths) {
    std::vector<uint32_t> holding = search_.holdingIn(truths);
    if (!columns_.insert(holding).second) return false;
    LinearTerms entries;
    for (const uint32_t term : holding) entries.push_back({firstRow_ + term, 1});
    entries.push_back({firstRow_ + static_cast<uint32_t>(variables_.size()), 1});
    // An upper bound that is never met keeps every world of a solution in its basis.
    solver_->addVariable({0, 2}, 0, entries);
    listed_.push_back({truths, std::move(holding)});
    ++statistics_["worlds"];
    return true;
  }

  template <class Number>
  [[nodiscard]] std::vector<Number> weightsOf(const std::vector<Number>& multipliers) const {
    std::vector<Number> weights;
    for (size_t term = 0; term < variables_.size(); ++term) weights.push_back(-multipliers[firstRow_ + term]);
    return weights;
  }

  template <class Number>
  [[nodiscard]] Number bestListed(const std::vector<Number>& weights) const {
    Number best = scoreOf<Number>(listed_[0].holding, weights);
    for (const Listed& world : listed_) best = std::max(best, scoreOf<Number>(world.holding, weights));
    return best;
  }

  template <class Number>
  void noteUsed(const std::vector<Number>& point) {
    used_.clear();
    for (size_t index = 0; firstWorld_ + index < point.size(); ++index) {
      if (point[firstWorld_ + index] > 0) used_.push_back(index);
    }
  }

  /// Lists the worlds that tabu search finds with a score above `least`. False where it finds none.
  bool listByClimbing(const std::vector<double>& weights, double least) {
    uint32_t found = 0;
    for (uint32_t climb = 0; climb < (found == 0 ? tuning::kMostClimbs : tuning::kFewestClimbs); ++climb) {
      const size_t start = used_.empty() ? 0 : used_[random_.below(static_cast<uint32_t>(used_.size()))];
      const Truths truths = search_.climb(listed_[start].truths, weights, budget_);
      if (scoreOf<double>(search_.holdingIn(truths), weights) > least && list(truths)) ++found;
    }
    return found > 0;
  }

  /// Lists a world that beats the listed ones by more than `margin`. If there is none, it gives the cut.
  std::optional<LinearRow> listOrCut(const std::vector<Rational>& weights, const Rational& margin) {
    ++statistics_["world_searches"];
    Rational best = bestListed(weights);
    const Rational enough = best + margin;
    for (const Truths& truths : search_.findAbove(weights, best, enough, budget_)) {
      list(truths);
      best = scoreOf<Rational>(listed_.back().holding, weights);
    }
    if (best > enough) return std::nullopt;
    LinearForm form{{}, -best};
    for (size_t term = 0; term < weights.size(); ++term) form.terms.push_back({variables_[term], weights[term]});
    form.normalize();
    return LinearRow::inequality(std::move(form), false);
  }

  /// Lists worlds until the floating-point program needs no more. With slack, it gives a cut where some is left.
  std::optional<LinearRow> estimate(bool hasSlack) {
    constexpr double kNegligible = 1e-7;
    while (true) {
      const LpEstimate estimate = solver_->estimate(budget_);
      if (estimate.point.empty() || estimate.multipliers.empty()) return std::nullopt;
      noteUsed(estimate.point);
      double slack = 0;
      for (uint32_t variable = firstSlack_; variable < firstWorld_; ++variable) slack += estimate.point[variable];
      if (hasSlack && slack < kNegligible) return std::nullopt;

      // A world removes no more slack than it scores above the listed ones. So if none gains half, a cut is at hand.
      const std::vector<double> weights = weightsOf(estimate.multipliers);
      const double margin = hasSlack ? slack / 2 : kNegligible;
      if (!std::isfinite(margin) ||
          !std::ranges::all_of(weights, [](double weight) { return std::isfinite(weight); })) {
        return std::nullopt;
      }
      if (listByClimbing(weights, bestListed(weights) + margin)) continue;
      // Rounding moves no score by more than a sixteenth of the margin.
      const double scale = std::exp2(std::ceil(std::log2(8 * static_cast<double>(weights.size()) / margin)));
      std::vector<Rational> rounded;
      for (const double weight : weights) rounded.push_back(Rational::fromDouble(std::round(weight * scale)));
      if (std::optional<LinearRow> cut = listOrCut(rounded, Rational::fromDouble(margin * scale))) return cut;
    }
  }

  CoherentSolution solveExactly() {
    while (true) {
      CoherentSolution found{solver_->solve(budget_), {}, std::nullopt, true};
      LpSolution& solution = found.solution;
      if (!solution.feasible || !objective_.terms.empty()) {
        found.cut = listOrCut(weightsOf(solution.multipliers), 0);
        if (!found.cut) continue;
      }
      found.exact = search_.exact();
      solution.multipliers.clear();
      if (!solution.feasible) return found;
      noteUsed(solution.point);
      for (const size_t index : used_) {
        found.distribution.push_back({solution.point[firstWorld_ + index], search_.worldOf(listed_[index].truths)});
      }
      solution.point.resize(firstSlack_);
      return found;
    }
  }

  WorldSearch search_;
  Random random_;
  Statistics& statistics_;
  Budget& budget_;
  /// The program's own. The solver minimises the slack first.
  LinearForm objective_;
  /// The solver's variables are the program's, two slacks for each term, and the listed worlds.
  uint32_t firstSlack_;
  uint32_t firstWorld_;
  /// Its rows are the program's, one for each term, and the sum of the worlds.
  uint32_t firstRow_;
  /// By term.
  std::vector<VariableId> variables_;
  std::optional<LpSolver> solver_;
  std::vector<Listed> listed_;
  std::set<std::vector<uint32_t>> columns_;
  std::vector<size_t> used_;
};

}  // namespace

CoherentSolution ColumnGeneration::solve(LinearProgram program, std::span<const NodeId> terms,
                                         std::span<const Rational> point, Budget& budget) {
  WorldProgram worlds(graph_, std::move(program), terms, settings_, statistics_, budget);
  worlds.add({});
  for (const World& world : kept_) worlds.add(world);
  CoherentSolution found = worlds.solve(point);

  std::vector<World> latest = worlds.usedWorlds();
  for (World& world : kept_) {
    if (latest.size() > tuning::kKeptWorldsPerTerm * terms.size()) break;
    if (std::ranges::find(latest, world) == latest.end()) latest.push_back(std::move(world));
  }
  kept_ = std::move(latest);
  return found;
}

}  // namespace ht
