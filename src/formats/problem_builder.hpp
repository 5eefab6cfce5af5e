#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/read.hpp"
#include "formats/text/source.hpp"
#include "formats/text/text_table.hpp"
#include "support/index_set.hpp"

namespace ht {

/// Turns the names, numbers and statements that a reader finds into a problem, by rules that hold for every format.
/// Texts given to it point into the source, which is how it knows their place. Its functions throw SyntaxError.
class ProblemBuilder {
 public:
  ProblemBuilder(Graph& graph, Source& source, const ReadOptions& options, Budget& budget);

  [[nodiscard]] Graph& graph() const { return graph_; }
  [[nodiscard]] Source& source() const { return source_; }
  [[nodiscard]] Budget& budget() const { return budget_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }
  [[nodiscard]] Problem& problem() { return reading_.problem; }
  [[nodiscard]] Logic logic() const { return reading_.problem.logic; }

  /// Makes room for what a text of the source's size usually holds. Of room that stays unused, only the graph's index
  /// takes memory: half the size of the text.
  void reserve();
  /// The format's own logic, which yields to the options.
  void assumeLogic(Logic logic);
  /// The logic that the file names at `at`.
  void nameLogic(LogicChoice choice, const char* at);
  /// Reads on with the logic and the definitions of `context`, which outlives this.
  void continueFrom(const Problem& context);

  /// What a definition gave this name to, or else the variable. `key` is shortKeyOf(name).
  NodeId named(std::string_view name, uint64_t key, const char* at) {
    const TextNodes* nodes = nodesOf(name, key, at);
    return nodes != nullptr ? nodes->front() : namedInGraph(name, at);
  }
  NodeId named(std::string_view name, const char* at) { return named(name, shortKeyOf(name), at); }
  /// 1 - named(), which is as common as a name alone.
  NodeId complementOfNamed(std::string_view name, uint64_t key, const char* at) {
    TextNodes* nodes = nodesOf(name, key, at);
    if (nodes == nullptr) return graph_.make(Op::Complement, {namedInGraph(name, at)});
    if (nodes->back() == kNoNode) nodes->back() = graph_.make(Op::Complement, {nodes->front()});
    return nodes->back();
  }
  [[nodiscard]] const LongTexts& longNames() const { return longNames_; }
  [[nodiscard]] const ShortTexts& shortNames() const { return names_; }
  [[nodiscard]] const ShortTexts& shortNumbers() const { return numbers_; }
  [[nodiscard]] bool hasDefinitions() const { return !definitions_->empty(); }
  [[nodiscard]] bool isDefined(std::string_view name) const { return findDefinition(name).has_value(); }
  void define(std::string_view name, NodeId formula, const char* at);

  /// Of any size, rounded as the options ask.
  Rational number(std::string_view text);
  /// A number that must lie in [0, 1].
  NodeId constant(std::string_view text) { return constant(text, shortKeyOf(text)); }
  NodeId constant(std::string_view text, uint64_t key) {
    if (key == 0) return constantInGraph(text);
    NodeId& node = numbers_.at(key).front();
    if (node == kNoNode) node = constantInGraph(text);
    return node;
  }
  /// The n of a power or a multiple.
  static uint32_t repeatCount(std::string_view text);

  /// Warns where two constants leave no value between them.
  void checkBounds(NodeId low, NodeId high, const char* at) {
    // One test, as which of the two is at its end cannot be foreseen.
    if (std::min(low ^ Graph::kZero, high ^ Graph::kOne) != 0) checkInnerBounds(low, high, at);
  }
  /// `start` is where the statement begins.
  Statement& add(NodeId condition, NodeId subject, const char* start, std::string_view text) {
    return addOnLine(condition, subject, source_.lineOf(start), text);
  }
  Statement& addOnLine(NodeId condition, NodeId subject, uint32_t line, std::string_view text) {
    Statement& statement = reading_.problem.statements.emplace_back();
    statement.condition = condition;
    statement.subject = subject;
    statement.line = line;
    statement.text = text;
    return statement;
  }

  /// Throws InputError if any error was reported.
  Reading finish(Format format);

 private:
  using Definitions = std::vector<std::pair<std::string, NodeId>>;

  [[nodiscard]] std::optional<NodeId> findDefinition(std::string_view name) const;
  /// Null for a name that has no key of either kind.
  TextNodes* nodesOf(std::string_view name, uint64_t key, const char* at) {
    if (key == 0 && !LongKey::fits(name)) return nullptr;
    TextNodes& nodes = key != 0 ? names_.at(key) : longNames_.at(LongKey::of(name));
    if (nodes.front() == kNoNode) nodes.front() = namedInGraph(name, at, true);
    return &nodes;
  }
  /// `isFirstUse`: whether this text surely has not had the name yet.
  NodeId namedInGraph(std::string_view name, const char* at, bool isFirstUse = false);
  NodeId constantInGraph(std::string_view text);

  void checkInnerBounds(NodeId low, NodeId high, const char* at);
  void checkTruthSteps();
  void checkLookalikes();

  Graph& graph_;
  Source& source_;
  const ReadOptions& options_;
  Budget& budget_;
  Reading reading_;
  std::optional<uint64_t> truthSteps_;
  const char* logicPlace_ = nullptr;
  const Definitions* definitions_ = &reading_.problem.definitions;
  IndexSet definitionIndex_;
  std::vector<const char*> definitionPlaces_;
  VariableId earlierVariables_;
  /// Of each variable that this text brought.
  std::vector<const char*> firstUses_;
  bool mayHaveLookalikes_ = false;
  ShortTexts names_;
  LongTexts longNames_;
  ShortTexts numbers_;
};

}  // namespace ht
