#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/read.hpp"
#include "formats/text/characters.hpp"
#include "formats/text/name_prefetcher.hpp"
#include "formats/text/source.hpp"
#include "formats/text/text_table.hpp"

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
  /// Inside P(…) it is Gödel's, whose connectives are the classical ones on 0 and 1.
  [[nodiscard]] Logic logic() const { return logic_; }

  /// Makes room for what a text of the source's size usually holds. Of room that stays unused, only the graph's index
  /// takes memory: half the size of the text.
  void reserve();
  /// Sets the format's default logic, unless the options name one.
  void assumeLogic(Logic logic);
  /// The logic that the file names at `at`.
  void nameLogic(LogicChoice choice, const char* at);
  /// Reads on with the logic and the definitions of `context`, which outlives this.
  void continueFrom(const Problem& context);

  /// The formula that was defined under this name, or else the variable, which is made on first use.
  [[gnu::always_inline]] NodeId named(std::string_view name, const char* at) {
    if (inProbability_) return event(name, at);
    const uint64_t key = keyOf(name);
    if (key == 0) return namedInGraph(name, at, false);
    lastName_ = &names_.at(key);
    if (lastName_->node == kNoNode) lastName_->node = namedInGraph(name, at, true);
    return lastName_->node;
  }
  /// Graph::make() on one operand. The complement of a name is kept beside it, which spares a search of the graph.
  [[gnu::always_inline]] NodeId makeUnary(Op op, NodeId operand) {
    if (op != Op::Complement || lastName_ == nullptr || lastName_->node != operand) return graph_.make(op, {operand});
    if (lastName_->complement == kNoNode) lastName_->complement = graph_.make(op, {operand});
    return lastName_->complement;
  }
  [[nodiscard]] bool isDefined(std::string_view name) const { return definitions_->find(name).has_value(); }
  void define(std::string_view name, NodeId formula, const char* at);
  /// A new variable with a range, which must not be empty.
  NodeId declareQuantity(std::string_view name, const ValueRange& range, const char* at);
  /// Between these two, names are events. `at` is where the P stands.
  void openProbability(const char* at);
  NodeId closeProbability(NodeId formula, const char* at);
  /// After an error, a P(…) may have been left open.
  void leaveProbability() {
    inProbability_ = false;
    logic_ = reading_.problem.logic;
  }
  /// Gives the node back, if the logic has its connective.
  [[gnu::always_inline]] NodeId admitted(NodeId node, const char* at) {
    if (logic() == Logic::Basic) requireBasic(node, at);
    return node;
  }
  /// A hint that the reader has come to `at`, which speeds up files with many names.
  void prefetchNames(const char* at) {
    constexpr size_t kNamesInCache = 8192;
    if (names_.size() > kNamesInCache) prefetcher_.runAhead(at, source_.end(), names_, graph_);
  }

  /// A number of any size, rounded as the options ask.
  Rational number(std::string_view text);
  /// A number that must lie in [0, 1].
  NodeId constant(std::string_view text) {
    const NodeId node = anyNumber(text);
    if (graph_.hasRange(node)) refuseAsConstant(text);
    return admitted(node, text.data());
  }
  /// As numberNode().
  NodeId anyNumber(std::string_view text) {
    const uint64_t key = keyOf(text);
    if (key == 0) return numberInGraph(text);
    NodeId& node = numbers_.at(key).node;
    if (node == kNoNode) node = numberInGraph(text);
    return node;
  }
  /// The n of a power or a multiple.
  static uint32_t repeatCount(std::string_view text);

  /// Warns where two constants leave no value between them.
  void checkBounds(NodeId low, NodeId high, const char* at) {
    // One branch for both tests, since the processor cannot predict which bound is trivial.
    if (std::min(low ^ Graph::kZero, high ^ Graph::kOne) != 0) checkInnerBounds(low, high, at);
  }
  /// `start` is where the statement begins.
  Statement& add(NodeId condition, NodeId subject, const char* start, std::string_view text) {
    Statement& statement = reading_.problem.statements.emplace_back();
    statement.condition = condition;
    statement.subject = subject;
    statement.line = source_.lineOf(start);
    statement.text = text;
    return statement;
  }

  void setController(std::shared_ptr<const control::Controller> controller) {
    reading_.controller = std::move(controller);
  }

  /// Throws InputError if any error was reported.
  Reading finish(Format format);

 private:
  /// The text's key in a TextTable, or 0 where it has none.
  [[nodiscard, gnu::always_inline]] uint64_t keyOf(std::string_view text) const {
    if (text.empty() || text.size() > sizeof(uint64_t) || text.back() == '\0') return 0;
    // Inside the source, all eight bytes can be loaded at once.
    const uintptr_t offset = reinterpret_cast<uintptr_t>(text.data()) - reinterpret_cast<uintptr_t>(source_.begin());
    if (offset < wordStarts_) return eightBytesAt(text.data()) & (UINT64_MAX >> (64 - 8 * text.size()));
    return keyOfCopy(text);
  }
  [[gnu::noinline]] static uint64_t keyOfCopy(std::string_view text) {
    std::array<char, sizeof(uint64_t)> padded{};
    text.copy(padded.data(), text.size());
    return eightBytesAt(padded.data());
  }
  /// `isFirstUse`: whether the name is known not to have occurred in this source.
  NodeId namedInGraph(std::string_view name, const char* at, bool isFirstUse);
  NodeId numberInGraph(std::string_view text);
  [[noreturn]] void refuseAsConstant(std::string_view text);
  void requireUnused(std::string_view name, const char* at);
  void requireBasic(NodeId node, const char* at) const;
  NodeId event(std::string_view name, const char* at);
  void refuseEventName(std::string_view name, const char* at) const;
  /// Gives the node back. If it is a variable that is new, this is its first use.
  NodeId noteUse(NodeId node, const char* at);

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
  const char* firstQuantity_ = nullptr;
  const Definitions* definitions_ = &reading_.problem.definitions;
  std::vector<const char*> definitionPlaces_;
  VariableId earlierVariables_;
  /// Where each variable that this text made first occurs.
  std::vector<const char*> firstUses_;
  bool mayHaveLookalikes_ = false;
  bool inProbability_ = false;
  Logic logic_ = Logic::Lukasiewicz;
  /// The number of places in the source at which eight bytes start.
  size_t wordStarts_;
  TextTable names_;
  TextTable::Entry* lastName_ = nullptr;
  NamePrefetcher prefetcher_;
  TextTable numbers_;
};

}  // namespace ht
