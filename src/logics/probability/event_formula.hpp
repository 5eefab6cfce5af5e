#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "formula/graph.hpp"

namespace ht {

/// A classical formula as straight-line code, which is run for 64 worlds at once.
class EventFormula {
 public:
  /// `numbers` gives each event a number, and gets the next one for an event that it lacks.
  EventFormula(const Graph& graph, NodeId formula, std::unordered_map<NodeId, uint32_t>& numbers);

  /// The numbers of the events that it has, each once.
  [[nodiscard]] const std::vector<uint32_t>& events() const { return events_; }

  /// `truths` is by the number of an event.
  [[nodiscard]] bool holds(const std::vector<bool>& truths) const;
  /// The same. `critical` gets the numbers of the events that would change the result if they alone were flipped.
  bool holds(const std::vector<bool>& truths, std::vector<uint32_t>& critical) const;
  /// Bit i of an index is the truth of events()[i].
  [[nodiscard]] std::vector<bool> truthTable() const;
  /// The formula in another graph, over these variables by number.
  NodeId build(Graph& graph, std::span<const NodeId> variables) const;

 private:
  /// Operands are earlier gates. A variable's `first` is its place in events(), and a constant's is its value.
  struct Gate {
    Op op;
    uint32_t first;
    uint32_t second;
  };

  /// wordOf(i) gives 64 truths of events()[i].
  template <class WordOf>
  uint64_t run(const WordOf& wordOf) const;

  std::vector<uint32_t> events_;
  std::vector<Gate> gates_;
  mutable std::vector<uint64_t> words_;
};

}  // namespace ht
