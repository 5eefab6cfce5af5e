#pragma once

#include <deque>
#include <map>
#include <unordered_map>
#include <vector>

#include "formats/fuzzydl/knowledge_base.hpp"

namespace ht::fuzzydl {

/// Hájek's reduction of a fuzzy description logic to propositional logic.
///
/// In a witnessed model each `some` takes its value at one individual. So where a `some` has to be high, it gets a new
/// individual, its witness, and is at most what that gives. Where it has to be low, it is at least what each known
/// individual gives. Over an acyclic terminology this ends, and the conditions have the same solutions as the base.
///
/// Past a given depth no witnesses are made. The conditions are then a relaxation, and with the *loops*, by which the
/// deepest individuals are their own witnesses, each solution is a model. An answer on which both agree is exact.
class Grounding {
 public:
  enum Polarity : uint8_t { kHigh = 1, kLow = 2 };

  /// Keeps references to all three.
  Grounding(Graph& graph, const KnowledgeBase& base, uint32_t depth, Budget& budget);

  /// The formula at an individual. It adds the conditions that make its least or greatest value right.
  NodeId ground(IndividualId individual, NodeId formula, Polarity wanted);

  [[nodiscard]] const std::vector<NodeId>& conditions() const { return conditions_; }
  [[nodiscard]] const std::vector<NodeId>& loops() const { return loops_; }
  /// A `some` that got no witness of its own.
  [[nodiscard]] const Leaf* cut() const { return cut_; }
  /// Whether that `some` also made one of the individual's ancestors, so that the tree has no end.
  [[nodiscard]] bool isEndless() const { return endless_; }
  /// Whether there are too many individuals to add another.
  [[nodiscard]] bool isFull() const;

 private:
  struct Fillers {
    /// The degree of the role towards each.
    std::map<IndividualId, NodeId> edges;
    /// The leaves of the role's quantifiers that have to be low.
    std::vector<NodeId> bounds;
  };

  struct Individual {
    uint32_t depth = 0;
    /// Of a witness: whose it is, and for which `some`.
    IndividualId parent = 0;
    NodeId cause = kNoNode;
    std::unordered_map<NodeId, NodeId> images;
    /// Bits of Polarity.
    std::unordered_map<NodeId, uint8_t> expanded;
    std::map<RoleId, Fillers> roles;
  };

  struct Need {
    IndividualId individual;
    NodeId formula;
    Polarity polarity;
  };

  /// A filler that a `some` of `from` has to cover.
  struct Filling {
    IndividualId from;
    NodeId some;
    IndividualId filler;
  };

  IndividualId addIndividual(Individual individual, bool isValue);
  /// The formula at an individual; its leaves are expanded later.
  NodeId need(IndividualId individual, NodeId formula, Polarity polarity);
  void require(IndividualId individual, NodeId condition) { conditions_.push_back(need(individual, condition, kHigh)); }
  void expand(const Need& next);
  void expandLeaf(const Need& next, const Leaf& leaf, bool isNew);
  void addWitness(IndividualId individual, NodeId some);
  NodeId edge(IndividualId from, RoleId role, IndividualId to);
  /// What one filler gives to a `some`.
  NodeId share(IndividualId from, NodeId some, IndividualId filler, Polarity polarity);
  void boundByFiller(const Filling& filling);
  NodeId imageOf(IndividualId individual, NodeId formula);
  NodeId variableFor(IndividualId individual, const Leaf& leaf);
  NodeId newDegree(bool crisp);

  Graph& graph_;
  const KnowledgeBase& base_;
  uint32_t depth_;
  Budget& budget_;
  std::deque<Individual> individuals_;
  std::deque<Need> pending_;
  std::deque<Filling> newFillers_;
  std::vector<NodeId> conditions_;
  std::vector<NodeId> loops_;
  const Leaf* cut_ = nullptr;
  bool endless_ = false;
};

}  // namespace ht::fuzzydl
