#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/fz/grammar.hpp"
#include "formula/logic.hpp"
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
  /// In brackets if it binds looser than `least`.
  void print(NodeId formula, Level least = Level::Bracket);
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
    bool bracketed;
  };

  [[nodiscard]] bool isEquivalence(NodeId node) const;
  [[nodiscard]] Form formOf(NodeId node) const;
  [[nodiscard]] Form infixFormOf(NodeId node, Logic logic) const;
  void begin(NodeId node, Level least);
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
};

}  // namespace ht
