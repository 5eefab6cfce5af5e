#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "formula/ordinal_sum.hpp"
#include "support/errors.hpp"

namespace ht {

/// Where a value lies in an ordinal sum of Łukasiewicz parts. Only the order of parts counts, and the first is 0.
/// The value 1 has both at 1, and any other has both below 1.
struct Position {
  NodeId part;
  NodeId place;
};

/// Translates the formulas of basic logic into Łukasiewicz logic with comparisons.
class Positions {
 public:
  struct Variable {
    /// A variable or a term P(…) of the source.
    NodeId source;
    /// The target's two variables for it, which may take any values.
    Position free;
    Position position;
  };

  /// If the two graphs are one, the new variables are hidden. Otherwise those for x are named x.part and x.place.
  Positions(const Graph& source, Graph& target) : source_(source), target_(target) {}

  /// Both throw Unsupported.
  Position positionOf(NodeId formula);
  NodeId translate(NodeId condition);

  /// The condition a <= b.
  NodeId atMost(Position a, Position b);
  /// Those that the translations so far have.
  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }

 private:
  Position imageOf(NodeId node);
  Position imageOfVariable(NodeId variable);
  Position combine(Op op, Position a, Position b);
  /// The places as the lower of the two parts sees them, where a value of a higher part is 1.
  std::pair<NodeId, NodeId> placesInLowerPart(Position a, Position b);

  const Graph& source_;
  Graph& target_;
  std::unordered_map<NodeId, Position> images_;
  std::vector<Variable> variables_;
};

/// The formula of basic logic with the connectives of one ordinal sum, and so with the values that it has there.
/// `images` keeps the work for later calls with that sum. Throws Unsupported.
NodeId readInSum(Graph& graph, NodeId formula, const OrdinalSum& sum, std::unordered_map<NodeId, NodeId>& images);

}  // namespace ht
