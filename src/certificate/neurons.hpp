#pragma once

#include <optional>
#include <set>
#include <span>
#include <unordered_map>
#include <vector>

#include "certificate/facts.hpp"
#include "linear/infinitesimal.hpp"

namespace ht::certificate {

/// Under every valuation each neuron has a sum and an output. A solution of the premises keeps each sum in its range.
/// The terms of its sums name the outputs of earlier neurons in the place of nodes.
struct CheckedNeuron {
  enum class Kind : uint8_t { Input, Clamp, Step, Row };

  /// Of a neuron whose sum is always the greater or the lesser of two others.
  struct Choice {
    Sum first;
    Sum second;
    bool greatest;
  };

  Kind kind;
  Sum sum;
  DeltaRational low;
  DeltaRational high;
  std::optional<Choice> choice;

  [[nodiscard]] DeltaRational output(const DeltaRational& at) const;
};

/// Turns nodes and premises into neurons, as the format lays down. Both functions throw Rejection.
class NeuronTable {
 public:
  NeuronTable(const Graph& graph, std::span<const NodeId> premises);

  /// Adds the neurons that give this node's value.
  void unfold(NodeId node);
  /// Adds the row which says that the node is 1, or is 0.
  void demand(NodeId node, bool truth);

  std::vector<CheckedNeuron> neurons;

 private:
  [[nodiscard]] Sum valueOf(NodeId node) const;
  Sum add(CheckedNeuron::Kind kind, Sum sum);
  Sum choose(const Sum& first, const Sum& second, bool greatest);
  /// The value 1 if low <= high, or low < high, and otherwise 0.
  Sum test(NodeId low, NodeId high, bool strict);
  Sum translate(NodeId node);

  const Graph& graph_;
  /// The nodes that the premises make 1, and make 0.
  std::set<std::pair<NodeId, bool>> known_;
  std::unordered_map<NodeId, Sum> values_;
};

}  // namespace ht::certificate
