#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "formats/fuzzydl/signature.hpp"
#include "formula/quantity.hpp"

namespace ht::fuzzydl {

/// Translates concepts and arithmetic into formulas over leaves.
class ConceptReader {
 public:
  /// Keeps references to all three.
  ConceptReader(Graph& graph, const KnowledgeBase& base, Signature& signature)
      : graph_(graph), base_(base), signature_(signature) {}

  NodeId read(const Item& item);
  /// A sum of multiples of numbers, variables and features. The features' degrees are added to `needed`, if given.
  NodeId readSum(std::span<const Item> items, std::vector<NodeId>* needed = nullptr);
  /// `kind` is "implies", with or without the letter of a logic in front. Nothing for any other word.
  std::optional<NodeId> implication(std::string_view kind, NodeId a, NodeId b);
  /// The degree of the role towards an individual, or with none, towards itself.
  NodeId edge(const Item& role, std::optional<IndividualId> target);
  NodeId strongOr(std::span<const NodeId> operands);
  std::vector<NodeId> readEach(std::span<const Item> items);

 private:
  NodeId readName(const Item& name);
  std::optional<NodeId> readJunction(const std::string& head, const Item& list);
  std::optional<NodeId> readWeighted(const std::string& head, const Item& list);
  std::optional<NodeId> readIntegral(const std::string& head, const Item& list);
  NodeId readQuantifier(const Item& list, bool universal);
  NodeId readRestriction(const Item& list);
  NodeId readThreshold(const Item& list);
  NodeId readQuantifiedAverage(const Item& list);
  NodeId readSigmaCount(const Item& list);
  NodeId readFactor(const Item& item, std::vector<NodeId>* needed);
  NodeId orderedAverage(std::span<const Rational> weights, std::vector<NodeId> operands);
  RoleId abstractRole(const Item& name);
  const FuzzyConcept& fuzzyConcept(const Item& name) const;
  NodeId junction(Op op, std::span<const NodeId> operands);
  NodeId complement(NodeId node) { return graph_.make(Op::Complement, {node}); }

  Graph& graph_;
  const KnowledgeBase& base_;
  Signature& signature_;
  /// The feature whose value the concept being read is about; empty for an individual.
  std::string_view feature_;
};

}  // namespace ht::fuzzydl
