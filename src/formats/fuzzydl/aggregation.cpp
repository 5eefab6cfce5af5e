// fuzzyDL's weighted concepts and aggregation operators.
#include <array>

#include "formats/fuzzydl/concepts.hpp"
#include "formats/text/words.hpp"
#include "formula/evaluate.hpp"

namespace ht::fuzzydl {
namespace {

/// Sorting and the integrals take a number of nodes that is the square of this.
constexpr size_t kMaxAggregated = 200;

void requireFew(const Item& list, size_t count) {
  if (count > kMaxAggregated) list.refuse("at most " + std::to_string(kMaxAggregated) + " concepts may be aggregated");
}

}  // namespace

std::optional<NodeId> ConceptReader::readWeighted(const std::string& head, const Item& list) {
  if (!isOneOf(head, {"w-sum", "w-sum-zero", "w-max", "w-min"})) return std::nullopt;
  std::vector<Summand> summands;
  std::vector<NodeId> operands;
  Rational total;
  for (const Item& pair : list.arguments(1, kAnyNumber)) {
    if (pair.items.size() != 2)
      pair.refuse("expected a weight and a concept in brackets, found " + inQuotes(pair.text));
    const Rational weight = pair.items[0].degree();
    const NodeId node = read(pair.items[1]);
    summands.push_back({weight, node});
    total += weight;
    operands.push_back(head == "w-max"   ? graph_.make(Op::Min, {graph_.constant(weight), node})
                       : head == "w-min" ? graph_.make(Op::Max, {graph_.constant(1 - weight), node})
                                         : node);
  }
  if (head == "w-max" || head == "w-min") return junction(head == "w-max" ? Op::Max : Op::Min, operands);
  if (total > 1) list.refuse("the weights add up to more than 1");
  const NodeId sum = clampedSum(graph_, 0, summands);
  if (head == "w-sum") return sum;
  return graph_.make(Op::Min, {sum, graph_.make(Op::Below, {Graph::kZero, junction(Op::Min, operands)})});
}

/// The weights go to the operands' values from the greatest down, which a network of minima and maxima sorts.
NodeId ConceptReader::orderedAverage(std::span<const Rational> weights, std::vector<NodeId> operands) {
  std::vector<Summand> summands;
  for (size_t place = 0; place < operands.size(); ++place) {
    for (size_t other = place + 1; other < operands.size(); ++other) {
      const std::array pair{operands[place], operands[other]};
      operands[place] = graph_.make(Op::Max, pair);
      operands[other] = graph_.make(Op::Min, pair);
    }
    summands.push_back({weights[place], operands[place]});
  }
  return clampedSum(graph_, 0, summands);
}

std::optional<NodeId> ConceptReader::readIntegral(const std::string& head, const Item& list) {
  if (!isOneOf(head, {"owa", "choquet", "sugeno", "q-sugeno"})) return std::nullopt;
  const std::span<const Item> given = list.arguments(2);
  if (given[0].items.empty() || given[0].items.size() != given[1].items.size()) {
    list.refuse(inQuotes(head) + " takes a list of weights and a list of as many concepts");
  }
  requireFew(list, given[0].items.size());
  const std::vector<NodeId> operands = readEach(given[1].items);
  std::vector<Rational> weights;
  Rational total;
  for (const Item& item : given[0].items) {
    // Choquet's weights are running totals.
    weights.push_back(head == "choquet" ? item.degree() - total : item.degree());
    if (weights.back().sign() < 0) item.refuse("the weights of 'choquet' must not fall");
    total += weights.back();
  }
  if (head == "owa" && total > 1) list.refuse("the weights add up to more than 1");
  if (head == "owa" || head == "choquet") return orderedAverage(weights, operands);

  // Sugeno's integral: each operand is joined with the total weight of the operands that are at least as great.
  std::vector<NodeId> candidates;
  for (const NodeId level : operands) {
    std::vector<Summand> reaching;
    for (size_t index = 0; index < operands.size(); ++index) {
      const NodeId other = operands[index];
      reaching.push_back({weights[index], other == level ? Graph::kOne : graph_.make(Op::AtMost, {level, other})});
    }
    candidates.push_back(
        graph_.make(head == "sugeno" ? Op::Min : Op::LukAnd, {level, clampedSum(graph_, 0, reaching)}));
  }
  return junction(Op::Max, candidates);
}

const FuzzyConcept& ConceptReader::fuzzyConcept(const Item& name) const {
  const FuzzyConcept* found = signature_.findFuzzyConcept(name.name());
  if (found == nullptr) name.refuse(inQuotes(name.text) + " is no fuzzy concept that the file defines");
  return *found;
}

NodeId ConceptReader::readQuantifiedAverage(const Item& list) {
  const std::span<const Item> given = list.arguments(2, kAnyNumber);
  const FuzzyConcept& quantifier = fuzzyConcept(given[0]);
  requireFew(list, given.size() - 1);
  const std::vector<NodeId> operands = readEach(given.subspan(1));
  const auto count = static_cast<int64_t>(operands.size());
  const Valuation none;
  Budget unlimited;
  std::vector<Rational> weights;
  Rational total;
  for (int64_t place = 1; place <= count; ++place) {
    const NodeId share = quantifier.of(graph_.constant({place, count}));
    weights.push_back(Evaluator(graph_, none, unlimited).value(share).rational() - total);
    if (weights.back().sign() < 0) given[0].refuse("the quantifier " + inQuotes(given[0].text) + " must not fall");
    total += weights.back();
  }
  return orderedAverage(weights, operands);
}

NodeId ConceptReader::readSigmaCount(const Item& list) {
  const std::span<const Item> given = list.arguments(4);
  if (given[2].items.empty()) given[2].refuse("expected individuals in braces, found " + inQuotes(given[2].text));
  std::vector<Summand> counted;
  Leaf there{.body = read(given[1])};
  for (const Item& name : given[2].items) {
    there.individual = signature_.individual(name);
    counted.push_back({1, graph_.make(base_.strongAnd, {edge(given[0], there.individual), signature_.leaf(there)})});
  }
  return fuzzyConcept(given[3]).of(weightedSum(graph_, 0, counted));
}

}  // namespace ht::fuzzydl
