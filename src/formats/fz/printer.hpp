#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/fz/grammar.hpp"
#include "formula/logic.hpp"
#include "formula/ordinal_sum.hpp"
#include "support/budget.hpp"

namespace ht {

/// Appends formulas to a text, so that reading them gives the same nodes.
class Printer {
 public:
  /// With a logic, formulas are infix in that logic; without, they are calls as in a clause file. Printing stops soon
  /// after the text has `maxBytes`.
  Printer(const Graph& graph, std::optional<Logic> logic, size_t maxBytes, Budget& budget)
      : graph_(graph), logic_(logic), maxBytes_(maxBytes), budget_(budget) {}

  [[nodiscard]] std::string& text() { return text_; }
  [[nodiscard]] bool isFull() const { return text_.size() > maxBytes_; }
  /// In brackets if it binds looser than `least`. A quantity or a sum is printed in its own units.
  void print(NodeId formula, Level least = Level::Bracket);
  /// How the sides of one comparison, or of a chain of them, are printed.
  struct Sides {
    /// The units of their numbers. Where the sides share none, all are printed as truth values.
    std::optional<ValueRange> range;
    /// Whether one of them is plainly arithmetic.
    bool showArithmetic = false;
  };
  [[nodiscard]] Sides sidesOf(std::span<const NodeId> sides) const;
  void printSide(NodeId side, const Sides& sides);
  /// In backquotes where it needs them.
  void printName(std::string_view name);
  /// From now on the node is printed as this name.
  void setName(NodeId node, std::string name) { names_.emplace(node, std::move(name)); }
  [[nodiscard]] bool hasName(NodeId node) const { return !names_.empty() && names_.contains(node); }
  /// The operands that the node's text shows: a <-> b shows a and b once each.
  [[nodiscard]] std::span<const NodeId> shownOperands(NodeId node) const;
  /// The variables printed so far, in order of first appearance.
  [[nodiscard]] const std::vector<VariableId>& variablesSeen() const { return variablesSeen_; }

 private:
  struct Form {
    /// Atom for a call.
    Level level;
    std::string_view sign;
  };

  struct Frame {
    NodeId node;
    uint32_t printed;
    Form form;
    /// What follows the last operand.
    std::string ending;
  };

  /// Null unless the node is a connective of the logic's ordinal sum.
  [[nodiscard]] const SumConnective* connectiveOfSum(NodeId node) const;
  /// The premise and the conclusion, if the node is the logic's implication. Otherwise empty.
  [[nodiscard]] std::span<const NodeId> sidesOfImplication(NodeId node) const;
  [[nodiscard]] bool isEquivalence(NodeId node) const;
  [[nodiscard]] static Form formInSum(const SumConnective& connective);
  /// Whether the node is printed as a weighted sum, a ramp or a call of linear.
  [[nodiscard]] bool showsWeights(NodeId node) const {
    return graph_.traits(node).weighted && connectiveOfSum(node) == nullptr;
  }
  [[nodiscard]] Form formOf(NodeId node) const;
  [[nodiscard]] bool hasRange(NodeId node) const { return logic_ && graph_.hasRange(node); }
  void finish();
  /// Prints a leaf, or up to the first operand. In a sum, n*x would be read as ordinary arithmetic.
  void begin(NodeId node, Level least, bool inSum = false);
  /// Where only a truth value may stand, a quantity is printed as the ramp over its whole range.
  void beginTruthValue(NodeId node, Level least);
  void beginSide(NodeId side, const Sides& sides);
  void beginLinear(Frame& frame);
  void stepLinear(NodeId node, uint32_t index, Form form);
  [[nodiscard]] std::string_view comma() const { return logic_ ? ", " : ","; }
  /// Whether a sum is only n*x for a truth value x, which alone would be read as the logic's multiple.
  [[nodiscard]] bool looksLikeMultiple(NodeId node) const;
  void printLeaf(NodeId node);
  /// Prints up to the next operand of the innermost frame, or to its end.
  void step();

  const Graph& graph_;
  std::optional<Logic> logic_;
  size_t maxBytes_;
  Budget& budget_;
  std::string text_;
  std::vector<Frame> frames_;
  std::unordered_map<NodeId, std::string> names_;
  /// The text of each leaf printed so far.
  std::unordered_map<NodeId, std::string> leaves_;
  std::vector<VariableId> variablesSeen_;
  mutable std::unordered_map<NodeId, std::optional<SumConnective>> sumConnectives_;
};

}  // namespace ht
