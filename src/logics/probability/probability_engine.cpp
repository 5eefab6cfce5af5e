// Probabilities as a lazy theory, in the manner of Hájek's two-layer logic FP(Ł).
//
// An inner session takes the terms P(…) for free variables. Around each of its models lies a polyhedron in which the
// conditions hold. Column generation finds a point in it that some distribution gives, or else an inequality that all
// distributions satisfy and that cuts the model off. The session gets that inequality for good, and is asked again.
#include "logics/probability/probability_engine.hpp"

#include <algorithm>

#include "formula/arithmetic.hpp"
#include "formula/quantity.hpp"
#include "formula/walk.hpp"
#include "logics/inner_session.hpp"
#include "logics/probability/column_generation.hpp"
#include "logics/probability/event_formula.hpp"
#include "queries/linear_piece.hpp"

namespace ht {
namespace {

std::vector<NodeId> termsBelow(const Graph& graph, std::span<const NodeId> roots) {
  std::vector<NodeId> terms = reachable(graph, roots);
  std::erase_if(terms, [&](NodeId node) { return !isProbability(graph, node); });
  std::ranges::sort(terms);
  return terms;
}

/// That the weights add up to 1, and each term is the sum of those of the worlds in which its formula holds.
/// truthOf(index of a world, event) is a condition.
template <class TruthOf>
std::vector<NodeId> mixtureConditions(Graph& graph, std::span<const NodeId> terms, std::span<const NodeId> weights,
                                      const TruthOf& truthOf, Budget& budget) {
  std::unordered_map<NodeId, uint32_t> numbers;
  std::vector<EventFormula> formulas;
  for (const NodeId term : terms) formulas.emplace_back(graph, graph.probabilities().formulaOfTerm.at(term), numbers);
  const std::map<NodeId, uint32_t> events(numbers.begin(), numbers.end());
  std::vector<std::vector<Summand>> sums(terms.size() + 1);
  for (size_t world = 0; world < weights.size(); ++world) {
    budget.poll();
    std::vector<NodeId> truths(events.size());
    for (const auto& [event, number] : events) truths[number] = truthOf(world, event);
    for (size_t index = 0; index < terms.size(); ++index) {
      sums[index].push_back({1, graph.make(Op::Min, {weights[world], formulas[index].build(graph, truths)})});
    }
    sums.back().push_back({1, weights[world]});
  }
  std::vector<NodeId> conditions;
  for (size_t index = 0; index < sums.size(); ++index) {
    const NodeId total = index < terms.size() ? terms[index] : Graph::kOne;
    conditions.push_back(compareValues(graph, weightedSum(graph, 0, sums[index]), Relation::Equal, total));
  }
  return conditions;
}

class ProbabilityEngine final : public Engine {
 public:
  ProbabilityEngine(Graph& graph, const Settings& settings, Session::EngineMaker inner, DistributionLog& log)
      : graph_(graph), inner_(graph, settings, std::move(inner)), columns_(graph, settings), log_(log) {}

  void add(NodeId condition) override {
    conditions_.push_back(condition);
    inner_.add(condition);
  }

  Outcome solve(const Query& query, Budget& budget) override {
    std::vector<NodeId> conditions = concatenated(conditions_, query.assumptions);
    std::vector<NodeId> roots = conditions;
    if (query.objective) roots.push_back(query.objective->formula);
    const Question question{query, conditions, termsBelow(graph_, roots), hasProducts(arithmeticOf(graph_, roots))};
    while (true) {
      // With products the polyhedra are not enough to reach an optimum, so the inner engine must look for one too.
      Outcome outcome = inner_.solve(
          {query.assumptions, question.hasProducts ? query.objective : std::nullopt, query.tickLimit}, budget);
      if (outcome.verdict == Verdict::Sat && !makeCoherent(outcome, question, budget)) continue;
      outcome.exact = outcome.exact && cutsAreExact_;
      return outcome;
    }
  }

  void report(Statistics& statistics) const override {
    reportInner(inner_, statistics);
    for (const auto& [name, count] : columns_.statistics()) statistics[name] += count;
    statistics["probability_cuts"] += inner_.conditions().size() - conditions_.size();
  }

 private:
  struct Question {
    const Query& query;
    const std::vector<NodeId>& conditions;
    std::vector<NodeId> terms;
    bool hasProducts;
  };

  /// Puts a model with a distribution in place of the inner session's. False where that was cut off instead.
  bool makeCoherent(Outcome& outcome, const Question& question, Budget& budget) {
    outcome.optimum.reset();
    const std::optional<Objective> objective = question.query.objective;
    const std::optional<LinearPiece> piece = linearPiece(graph_, question.conditions, objective, outcome.model, budget);
    if (!piece) return makeIrrationalCoherent(outcome, question, budget);

    LinearProgram program = piece->program();
    for (VariableId id = 0; id < graph_.variableCount(); ++id) {
      if (graph_.truthStepsOf(graph_.variableNode(id)) != 0) program.bounds[id] = {piece->point[id], piece->point[id]};
    }

    CoherentSolution found = solveProgram(std::move(program), question, piece->point, budget);
    if (!found.solution.feasible) return false;
    if (objective) found.solution.point.pop_back();
    outcome.model.assign(found.solution.point.begin(), found.solution.point.end());
    log_.apply(std::move(found.distribution), outcome.model, budget);
    const int sign = objective && objective->direction == Direction::Maximize ? -1 : 1;
    if (objective && !question.hasProducts) outcome.optimum = {found.solution.value * sign, found.solution.attained};
    return true;
  }

  /// A linear program can only find worlds that come close to the terms' values. The inner engine then weights them.
  bool makeIrrationalCoherent(Outcome& outcome, const Question& question, Budget& budget) {
    constexpr uint32_t kBits = 80;
    LinearProgram program;
    program.bounds.resize(graph_.variableCount());
    std::vector<Rational> point(graph_.variableCount());
    for (const NodeId term : question.terms) {
      const VariableId id = graph_.variableId(term);
      const auto [low, high] = outcome.model[id].enclose(kBits);
      program.bounds[id] = {low, high};
      point[id] = low;
    }
    CoherentSolution near = solveProgram(std::move(program), question, point, budget);
    if (!near.solution.feasible) return false;

    Distribution& distribution = near.distribution;
    std::vector<NodeId> weights;
    while (weights.size() < distribution.size()) weights.push_back(graph_.hiddenVariable());
    const auto truthOf = [&](size_t world, NodeId event) {
      return std::ranges::binary_search(distribution[world].world, event) ? Graph::kOne : Graph::kZero;
    };
    std::vector<NodeId> assumed =
        concatenated(mixtureConditions(graph_, question.terms, weights, truthOf, budget), question.query.assumptions);
    outcome = Oracle(inner_, budget).decide(assumed);
    if (outcome.verdict == Verdict::Unsat) throw Stopped("no distribution was found for irrational probabilities");
    for (size_t world = 0; world < weights.size(); ++world) {
      distribution[world].probability = outcome.model[graph_.variableId(weights[world])];
    }
    std::erase_if(distribution, [](const WeightedWorld& world) { return world.probability.sign() == 0; });
    log_.apply(std::move(distribution), outcome.model, budget);
    return true;
  }

  CoherentSolution solveProgram(LinearProgram program, const Question& question, std::span<const Rational> point,
                                Budget& budget) {
    CoherentSolution found = columns_.solve(std::move(program), question.terms, point, budget);
    cutsAreExact_ = cutsAreExact_ && found.exact;
    if (found.cut && !found.cut->form.terms.empty()) inner_.add(conditionOf(graph_, *found.cut));
    return found;
  }

  Graph& graph_;
  /// It holds these conditions and the cuts.
  Session inner_;
  std::vector<NodeId> conditions_;
  ColumnGeneration columns_;
  DistributionLog& log_;
  bool cutsAreExact_ = true;
};

}  // namespace

void DistributionLog::apply(Distribution distribution, Valuation& model, Budget& budget) {
  Real total;
  for (const WeightedWorld& world : distribution) total = total + world.probability;
  const auto isPositive = [](const WeightedWorld& world) { return world.probability.sign() > 0; };
  if (total != 1 || !std::ranges::all_of(distribution, isPositive)) {
    throw Stopped("the worlds that were found are not exactly a distribution");
  }
  setProbabilities(graph_, distribution, model, budget);
  distributions_.insert_or_assign(valuesOfTerms(model), std::move(distribution));
}

Distribution DistributionLog::distributionOf(const Valuation& model) const {
  if (!hasProbabilities(graph_)) return {{1, {}}};
  const auto found = distributions_.find(valuesOfTerms(model));
  if (found == distributions_.end()) throw Stopped::internalError("a model has no distribution");
  return found->second;
}

std::vector<Real> DistributionLog::valuesOfTerms(const Valuation& model) const {
  std::vector<Real> values;
  for (const auto& [term, formula] : graph_.probabilities().formulaOfTerm) {
    if (graph_.variableId(term) < model.size()) values.push_back(model[graph_.variableId(term)]);
  }
  return values;
}

std::unique_ptr<Engine> makeProbabilityEngine(Graph& graph, const Settings& settings, Session::EngineMaker inner,
                                              DistributionLog& log) {
  return std::make_unique<ProbabilityEngine>(graph, settings, std::move(inner), log);
}

// By Carathéodory's theorem, one world more than there are terms is enough.
std::vector<NodeId> withCoherence(Graph& graph, std::vector<NodeId> conditions, Budget& budget) {
  const std::vector<NodeId> terms = hasProbabilities(graph) ? termsBelow(graph, conditions) : std::vector<NodeId>();
  if (terms.empty()) return conditions;
  std::vector<NodeId> weights;
  while (weights.size() <= terms.size()) weights.push_back(graph.hiddenVariable());
  const auto anyTruth = [&](size_t /*world*/, NodeId /*event*/) {
    return graph.make(Op::Delta, {graph.hiddenVariable()});
  };
  for (const NodeId more : mixtureConditions(graph, terms, weights, anyTruth, budget)) conditions.push_back(more);
  return conditions;
}

}  // namespace ht
