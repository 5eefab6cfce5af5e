// Logic-based Benders decomposition (Hooker and Ottosson), for products that meet sums only through conditions.
//
// The *links* are the conditions that compare products, and those that products have as operands. The master problem
// has everything, with each value x on the side of the products replaced by 1 + t·log x for a small t > 0, and 0 by 0.
// That turns product logic into Łukasiewicz's (Baaz, Hájek, Krajíček and Švejda). The logarithms of constants are only
// enclosed, so the master is a close relaxation. The subproblem is the side of the products as it is, with the links as
// the master set them. If it has no solution, the links that it blames become a clause of the master. There are
// finitely many such clauses, so this ends.
#include "logics/sum/sum_engine.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "formula/arithmetic.hpp"
#include "formula/condition.hpp"
#include "formula/walk.hpp"
#include "logics/inner_session.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

/// By node, the arithmetic of all that is connected to it by graded values. Conditions and constants connect nothing.
std::vector<Arithmetic> arithmeticOfSides(const Graph& graph, std::span<const NodeId> nodes) {
  const std::vector<NodeId> leaders =
      componentsOf(graph, nodes, [&](NodeId node) { return !graph.isCondition(node) && !graph.isConstant(node); });
  std::vector<Arithmetic> sides(graph.size(), kOrderOnly);
  for (const NodeId node : nodes) sides[leaders[node]] = joined(sides[leaders[node]], graph.traits(node).arithmetic);
  for (const NodeId node : nodes) sides[node] = sides[leaders[node]];
  return sides;
}

/// The two problems for one query, on a copy of the graph.
class Decomposition {
 public:
  Decomposition(Graph graph, const Settings& settings, std::span<const NodeId> nodes, std::vector<Arithmetic> sides)
      : graph_(std::move(graph)),
        sides_(std::move(sides)),
        variableCount_(graph_.variableCount()),
        inMaster_(graph_.size()),
        inSubproblem_(graph_.size(), kNoNode),
        master_(graph_, settings),
        subproblem_(graph_, settings),
        scale_(graph_.hiddenVariable()) {
    for (const NodeId node : nodes) {
      std::vector<NodeId> operands(graph_.operands(node).begin(), graph_.operands(node).end());
      if (isProductSide(node)) inSubproblem_[node] = subproblemNode(node, operands);
      if (isProductSide(node) && graph_.isCondition(node)) links_.push_back(node);
      for (NodeId& operand : operands) {
        operand = isProductSide(node) && graph_.isConstant(operand) ? logarithmOf(operand) : inMaster_[operand];
      }
      inMaster_[node] =
          graph_.traits(node).isProduct() ? linearized(node, operands) : graph_.withOperands(node, operands);
    }
  }

  Outcome solve(std::span<const NodeId> conditions, const Query& query, Statistics& statistics, Budget& budget) {
    for (const NodeId condition : conditions) master_.add(inMaster_[condition]);
    std::vector<NodeId> assumed;
    for (const NodeId condition : query.assumptions) assumed.push_back(inMaster_[condition]);
    std::optional<Outcome> outcome;
    while (!(outcome = round(assumed, query.objective, budget))) ++statistics["benders_cuts"];
    blameOriginals(*outcome, assumed, query.assumptions);
    outcome->exact = exact_;
    reportInner(master_, statistics);
    reportInner(subproblem_, statistics);
    return *std::move(outcome);
  }

 private:
  [[nodiscard]] bool isProductSide(NodeId node) const { return sides_[node] == kProducts; }

  NodeId subproblemNode(NodeId node, std::vector<NodeId> operands) {
    for (NodeId& operand : operands) {
      if (graph_.isConstant(operand)) continue;
      if (inSubproblem_[operand] == kNoNode) {
        inSubproblem_[operand] = graph_.make(Op::Delta, {graph_.hiddenVariable()});
        links_.push_back(operand);
      }
      operand = inSubproblem_[operand];
    }
    return graph_.withOperands(node, operands);
  }

  /// A variable of the master that is about 1 + t·log c.
  NodeId logarithmOf(NodeId constant) {
    if (graph_.isCondition(constant)) return constant;
    const auto [entry, isNew] = logarithms_.try_emplace(constant);
    if (!isNew) return entry->second;
    const NodeId image = entry->second = graph_.hiddenVariable();
    const auto [low, high] = LogNumber::log2(graph_.value(constant)).enclose(tuning::kLogarithmBits);
    const Rational grid = Rational(2).pow(tuning::kLogarithmBits);
    const auto end = [&](const Rational& steps) {
      return graph_.linear(1, std::array{steps / grid}, std::array{scale_});
    };
    master_.add(within(graph_, end((low * grid).floor()), image, end((high * grid).ceil())));
    master_.add(compare(graph_, image, Relation::Greater, Graph::kZero));
    master_.add(compare(graph_, image, Relation::Less, Graph::kOne));
    return image;
  }

  NodeId linearized(NodeId node, const std::vector<NodeId>& operands) {
    const Connective& traits = graph_.traits(node);
    if (traits.isImplication()) {
      const NodeId isPositive = negate(graph_, negate(graph_, graph_.make(Op::GodelImplies, operands)));
      return graph_.make(Op::Min, {graph_.make(Op::LukImplies, operands), isPositive});
    }
    const NodeId sum = traits.repeated ? graph_.repeat(Op::LukPower, operands[0], graph_.times(node))
                                       : graph_.make(Op::LukAnd, operands);
    // For a small enough t, no sum is cut off at 0.
    master_.add(compare(graph_, negate(graph_, sum), Relation::LessEqual, negate(graph_, allOf(graph_, operands))));
    return sum;
  }

  Outcome ask(Session& session, const Query& query, Budget& budget) {
    Outcome outcome = session.solve(query, budget);
    exact_ = exact_ && outcome.exact;
    return outcome;
  }

  /// Nothing where it added a clause to the master.
  std::optional<Outcome> round(std::vector<NodeId> assumed, std::optional<Objective> objective, Budget& budget) {
    Outcome sums = ask(master_, {assumed, std::nullopt}, budget);
    if (sums.verdict != Verdict::Sat) return sums;
    std::vector<NodeId> masterLinks;
    std::vector<NodeId> productLinks;
    Evaluator evaluator(graph_, sums.model, budget);
    for (const NodeId link : links_) {
      const bool holds = evaluator.holds(inMaster_[link]);
      masterLinks.push_back(holds ? inMaster_[link] : negate(graph_, inMaster_[link]));
      productLinks.push_back(holds ? inSubproblem_[link] : negate(graph_, inSubproblem_[link]));
    }

    const bool optimizesProducts = objective && isProductSide(objective->formula);
    if (objective) objective->formula = (optimizesProducts ? inSubproblem_ : inMaster_)[objective->formula];
    Outcome products = ask(subproblem_, {productLinks, optimizesProducts ? objective : std::nullopt}, budget);
    if (products.verdict == Verdict::Unknown) return products;
    if (products.verdict == Verdict::Unsat) {
      std::vector<NodeId> clash;
      for (const size_t index : blamed(products, productLinks)) clash.push_back(masterLinks[index]);
      master_.add(negate(graph_, allOf(graph_, clash)));
      return std::nullopt;
    }

    if (objective && !optimizesProducts) {
      assumed.insert(assumed.end(), masterLinks.begin(), masterLinks.end());
      Outcome best = ask(master_, {assumed, objective}, budget);
      if (best.verdict == Verdict::Sat) sums = std::move(best);
    }
    if (optimizesProducts) sums.optimum = std::move(products.optimum);
    sums.model.resize(variableCount_);
    for (VariableId id = 0; id < variableCount_; ++id) {
      if (isProductSide(graph_.variableNode(id))) sums.model[id] = products.model[id];
    }
    return sums;
  }

  Graph graph_;
  std::vector<Arithmetic> sides_;
  /// Of the graph as it was given.
  uint32_t variableCount_;
  /// The images of its nodes. A variable is its own image in both problems.
  std::vector<NodeId> inMaster_;
  std::vector<NodeId> inSubproblem_;
  std::vector<NodeId> links_;
  std::unordered_map<NodeId, NodeId> logarithms_;
  Session master_;
  Session subproblem_;
  /// The variable t.
  NodeId scale_;
  bool exact_ = true;
};

class ProductBendersEngine final : public Engine {
 public:
  ProductBendersEngine(Graph& graph, const Settings& settings) : plain_(graph, settings) {}

  void add(NodeId condition) override { plain_.add(condition); }

  Outcome solve(const Query& query, Budget& budget) override {
    const Graph& graph = plain_.graph();
    std::vector<NodeId> roots = concatenated(plain_.conditions(), query.assumptions);
    if (query.objective) roots.push_back(query.objective->formula);
    if (!isNonlinear(graph, arithmeticOf(graph, roots))) return plain_.solve(query, budget);
    const std::vector<NodeId> nodes = reachable(graph, roots);
    std::vector<Arithmetic> sides = arithmeticOfSides(graph, nodes);
    if (std::ranges::count(sides, kSumsAndProducts) != 0) return plain_.solve(query, budget);
    Decomposition decomposition(graph, plain_.settings(), nodes, std::move(sides));
    return decomposition.solve(plain_.conditions(), query, statistics_, budget);
  }

  void report(Statistics& statistics) const override {
    reportInner(plain_, statistics);
    for (const auto& [name, count] : statistics_) statistics[name] += count;
  }

 private:
  Session plain_;
  /// Of the decompositions.
  Statistics statistics_;
};

}  // namespace

std::unique_ptr<Engine> makeProductBendersEngine(Graph& graph, const Settings& settings) {
  return std::make_unique<ProductBendersEngine>(graph, settings);
}

}  // namespace ht
