#include "queries/fuzzydl/witnesses.hpp"

#include "formula/condition.hpp"
#include "formula/quantity.hpp"
#include "formula/walk.hpp"

namespace ht::fuzzydl {
namespace {

/// A tree of witnesses can be exponentially large.
constexpr size_t kMaxWitnesses = 20'000;

}  // namespace

Grounding::Grounding(Graph& graph, const KnowledgeBase& base, uint32_t depth, Budget& budget)
    : graph_(graph), base_(base), depth_(depth), budget_(budget) {
  while (individuals_.size() < base.individualCount) addIndividual({}, false);
  for (const Assertion& assertion : base.assertions) require(assertion.individual, assertion.condition);
  ground(0, Graph::kOne, kHigh);
}

NodeId Grounding::ground(IndividualId individual, NodeId formula, Polarity wanted) {
  const NodeId image = need(individual, formula, wanted);
  while (!pending_.empty() || !newFillers_.empty()) {
    for (; !pending_.empty(); pending_.pop_front()) expand(pending_.front());
    for (; !newFillers_.empty(); newFillers_.pop_front()) boundByFiller(newFillers_.front());
  }
  return image;
}

bool Grounding::isFull() const { return individuals_.size() >= base_.individualCount + kMaxWitnesses; }

IndividualId Grounding::addIndividual(Individual individual, bool isValue) {
  const auto added = static_cast<IndividualId>(individuals_.size());
  individuals_.push_back(std::move(individual));
  if (isValue) return added;
  for (const NodeId axiom : base_.terminology) require(added, axiom);
  return added;
}

NodeId Grounding::need(IndividualId individual, NodeId formula, Polarity polarity) {
  pending_.push_back({individual, formula, polarity});
  return imageOf(individual, formula);
}

void Grounding::expand(const Need& next) {
  budget_.pollSometimes();
  uint8_t& expanded = individuals_[next.individual].expanded[next.formula];
  if ((expanded & next.polarity) != 0) return;
  const bool isNew = expanded == 0;
  expanded |= next.polarity;
  if (const auto leaf = base_.leaves.find(next.formula); leaf != base_.leaves.end()) {
    return expandLeaf(next, leaf->second, isNew);
  }
  for (uint32_t index = 0; index < graph_.operandCount(next.formula); ++index) {
    const bool high = (graph_.slope(next.formula, index) > 0) == (next.polarity == kHigh);
    pending_.push_back({next.individual, graph_.operand(next.formula, index), high ? kHigh : kLow});
  }
}

void Grounding::expandLeaf(const Need& next, const Leaf& leaf, bool isNew) {
  const IndividualId here = next.individual;
  if (leaf.kind == Leaf::Kind::Some && next.polarity == kHigh) {
    addWitness(here, next.formula);
  } else if (leaf.kind == Leaf::Kind::Some) {
    Fillers& fillers = individuals_[here].roles[leaf.role];
    fillers.bounds.push_back(next.formula);
    for (const auto& [filler, degree] : fillers.edges) newFillers_.push_back({here, next.formula, filler});
  } else if (leaf.body != kNoNode) {
    const NodeId meaning = need(leaf.individual.value_or(here), leaf.body, next.polarity);
    if (isNew) conditions_.push_back(compare(graph_, imageOf(here, next.formula), Relation::Equal, meaning));
  } else if (next.polarity == kHigh) {
    // A concept that only has to be low can be 0, where its axioms hold.
    for (const NodeId axiom : leaf.axioms) require(here, axiom);
  }
}

void Grounding::addWitness(IndividualId individual, NodeId some) {
  const Leaf& leaf = base_.leaves.at(some);
  const bool isValue = base_.roles[leaf.role].concrete;
  const uint32_t depth = individuals_[individual].depth;
  const bool isCut = !isValue && (depth >= depth_ || isFull());
  for (IndividualId above = individual; isCut && !endless_; above = individuals_[above].parent) {
    cut_ = &leaf;
    endless_ = individuals_[above].cause == some;
    if (individuals_[above].depth == 0) break;
  }
  const IndividualId witness = isCut ? individual : addIndividual({depth + 1, individual, some, {}, {}, {}}, isValue);
  const NodeId condition =
      graph_.make(Op::AtMost, {imageOf(individual, some), share(individual, some, witness, kHigh)});
  (isCut ? loops_ : conditions_).push_back(condition);
}

NodeId Grounding::edge(IndividualId from, RoleId role, IndividualId to) {
  const auto [place, isNew] = individuals_[from].roles[role].edges.try_emplace(to);
  if (!isNew) return place->second;
  place->second = newDegree(base_.roles[role].crisp);
  for (const NodeId some : individuals_[from].roles[role].bounds) newFillers_.push_back({from, some, to});
  return place->second;
}

NodeId Grounding::share(IndividualId from, NodeId some, IndividualId filler, Polarity polarity) {
  const Leaf& leaf = base_.leaves.at(some);
  return graph_.make(base_.strongAnd, {edge(from, leaf.role, filler), need(filler, leaf.body, polarity)});
}

void Grounding::boundByFiller(const Filling& filling) {
  budget_.pollSometimes();
  const auto [from, some, filler] = filling;
  conditions_.push_back(graph_.make(Op::AtMost, {share(from, some, filler, kLow), imageOf(from, some)}));
}

NodeId Grounding::imageOf(IndividualId individual, NodeId formula) {
  std::unordered_map<NodeId, NodeId>& images = individuals_[individual].images;
  return mapUp(graph_, formula, images, [&](NodeId node) {
    const auto leaf = base_.leaves.find(node);
    if (leaf != base_.leaves.end()) return variableFor(individual, leaf->second);
    return graph_.withOperands(node, mappedOperands(graph_, node, images));
  });
}

NodeId Grounding::variableFor(IndividualId individual, const Leaf& leaf) {
  if (leaf.kind == Leaf::Kind::Edge) return edge(individual, leaf.role, leaf.individual.value_or(individual));
  if (!leaf.steps) return newDegree(leaf.crisp && leaf.body == kNoNode);
  // A whole number is a sum of bits. What passes the top of its range is clamped to that.
  std::vector<Summand> bits;
  for (Rational bit = 1; bit <= *leaf.steps; bit *= 2) bits.push_back({bit / *leaf.steps, newDegree(true)});
  return clampedSum(graph_, 0, bits);
}

NodeId Grounding::newDegree(bool crisp) {
  const NodeId variable = graph_.hiddenVariable();
  return crisp ? graph_.make(Op::Delta, {variable}) : variable;
}

}  // namespace ht::fuzzydl
