#include <algorithm>

#include "formats/fz/printer.hpp"
#include "formats/fz/unparse.hpp"
#include "formats/logic_name.hpp"
#include "formats/text/characters.hpp"
#include "formats/text/limits.hpp"
#include "formats/text/number_text.hpp"
#include "formats/write.hpp"
#include "formula/probability.hpp"
#include "formula/walk.hpp"

namespace ht {
namespace {

void printParts(Printer& printer, std::span<const SyntaxPart> syntax) {
  std::vector<NodeId> sides;
  for (const SyntaxPart& part : syntax) {
    if (part.formula != kNoNode) sides.push_back(part.formula);
  }
  const Printer::Sides units = printer.sidesOf(sides);
  for (const SyntaxPart& part : syntax) {
    if (printer.isFull()) return;
    printer.text() += part.signs;
    if (part.formula != kNoNode) printer.printSide(part.formula, units);
  }
}

bool isPlainClause(const Graph& graph, const Statement& statement) {
  return statement.role == Role::Hard && statement.label.empty() && graph.op(statement.condition) == Op::Min;
}

/// A clause file names no logic, so it gets the one whose signs it needs. Any other problem keeps its own.
Logic logicForWriting(const Graph& graph, const Problem& problem, Budget& budget) {
  // Product logic has no finite-valued form, but each of its connectives has a name that works in any logic.
  if (problem.logic == Logic::Product && graph.truthSteps() != 0) return Logic::Lukasiewicz;
  if (problem.logic != Logic::Lukasiewicz || graph.truthSteps() != 0 || graph.hasRanges() || hasProbabilities(graph) ||
      !problem.definitions.empty() ||
      !std::ranges::all_of(problem.statements, [&](const Statement& each) { return isPlainClause(graph, each); })) {
    return problem.logic;
  }
  bool product = false;
  bool godel = false;
  for (NodeId node = 0; node < graph.size(); ++node) {
    const Op op = graph.op(node);
    if (connective(op).arithmetic == kSums && op != Op::Complement) return Logic::Lukasiewicz;
    product = product || (connective(op).arithmetic & kProducts) != 0;
    godel = godel || op == Op::GodelImplies;
    budget.pollSometimes();
  }
  return product ? Logic::Product : godel ? Logic::Godel : Logic::Lukasiewicz;
}

class FzWriter {
 public:
  FzWriter(const Graph& graph, const Problem& problem, Logic logic, Budget& budget)
      : graph_(graph),
        problem_(problem),
        logic_(logic),
        budget_(budget),
        printer_(graph, logic, kMaxFileBytes, budget),
        prepared_(graph.size()) {}

  std::string write() {
    chooseSharedParts();
    for (const auto& [name, formula] : problem_.definitions) {
      if (graph_.findVariable(name)) continue;
      defineSharedParts(formula, formula);
      define(name, formula);
    }
    for (const Statement& statement : problem_.statements) writeStatement(statement);
    if (printer_.isFull()) {
      throw Unsupported("the text would be larger than the limit of " + std::to_string(kMaxFileMebibytes) + " MiB");
    }
    const std::string logicLine = "logic " + nameOfLogic({logic_, graph_.truthSteps(), graph_.ordinalSum()}) + "\n";
    return std::move(printer_.text().insert(0, logicLine + declarations()));
  }

 private:
  /// A part that is shown twice and is not small gets a name, which keeps the text linear in the graph.
  void chooseSharedParts() {
    constexpr uint32_t kLargestRepeated = 48;
    std::vector<uint8_t> uses(graph_.size());
    const auto use = [&](NodeId node) { uses[node] = uses[node] == 0 ? 1 : 2; };
    for (const auto& [name, formula] : problem_.definitions) use(formula);
    for (const Statement& statement : problem_.statements) {
      for (const SyntaxPart& part : unparse(graph_, statement.condition, statement.subject)) {
        if (part.formula != kNoNode) use(part.formula);
      }
      budget_.pollSometimes();
    }
    for (NodeId node = graph_.size(); node-- > 0; budget_.pollSometimes()) {
      if (uses[node] != 0) std::ranges::for_each(printer_.shownOperands(node), use);
    }
    shared_.resize(graph_.size());
    std::vector<uint8_t> sizes(graph_.size());
    for (NodeId node = 0; node < graph_.size(); ++node, budget_.pollSometimes()) {
      uint32_t size = 1;
      for (const NodeId operand : printer_.shownOperands(node)) size = std::min(size + sizes[operand], 255U);
      shared_[node] = uses[node] > 1 && size > kLargestRepeated;
      sizes[node] = static_cast<uint8_t>(shared_[node] ? 1 : size);
    }
  }

  void defineSharedParts(NodeId root, NodeId except) {
    walkUp(
        graph_, root, stack_, [&](NodeId node) -> bool { return prepared_[node]; },
        [&](NodeId node) {
          prepared_[node] = true;
          if (shared_[node] && node != except) define(freshName(), node);
          budget_.pollSometimes();
        });
  }

  std::string freshName() {
    while (true) {
      std::string name = "part" + std::to_string(++parts_);
      const bool isEventName = graph_.probabilities().eventOfName.contains(name);
      if (!graph_.findVariable(name) && !isEventName && !problem_.definitions.find(name)) return name;
    }
  }

  void define(std::string name, NodeId formula) {
    printer_.text() += "let ";
    printer_.printName(name);
    printer_.text() += " = ";
    printer_.print(formula, tighter(Level::Comparison));
    printer_.text() += '\n';
    printer_.setName(formula, std::move(name));
  }

  void writeStatement(const Statement& statement) {
    budget_.pollSometimes();
    const std::vector<SyntaxPart> syntax = unparse(graph_, statement.condition, statement.subject);
    for (const SyntaxPart& part : syntax) {
      if (part.formula != kNoNode) defineSharedParts(part.formula, kNoNode);
    }
    std::string& text = printer_.text();
    if (!statement.label.empty()) {
      printer_.printName(statement.label);
      text += ": ";
    }
    if (statement.role == Role::Soft) text += "soft " + numberText(statement.weight) + ": ";
    if (statement.role == Role::Goal) text += "prove ";
    printParts(printer_, syntax);
    text += '\n';
  }

  /// The quantities, and `var` lines where the statements alone would lose a variable or change their order.
  std::string declarations() {
    constexpr size_t kLineWidth = 100;
    std::vector<VariableId> named;
    std::vector<VariableId> met;
    for (VariableId id = 0; id < graph_.variableCount(); ++id) {
      if (!graph_.isHidden(id)) named.push_back(id);
      if (graph_.hasRange(graph_.variableNode(id))) met.push_back(id);
    }
    const std::vector<VariableId> quantities = met;
    for (const VariableId id : printer_.variablesSeen()) {
      if (!graph_.hasRange(graph_.variableNode(id))) met.push_back(id);
    }
    Printer lines(graph_, logic_, kMaxFileBytes, budget_);
    std::string& text = lines.text();
    size_t lineStart = 0;
    for (const VariableId id : named == met ? quantities : named) {
      const std::optional<ValueRange> range = graph_.range(graph_.variableNode(id));
      if (text.size() != lineStart && (range || text.size() - lineStart >= kLineWidth))
        lineStart = (text += '\n').size();
      text += range ? "quantity " : text.size() == lineStart ? "var " : ", ";
      lines.printName(graph_.variableName(id));
      if (range) lineStart = (text += " in [" + numberText(range->low) + ", " + numberText(range->high) + "]\n").size();
      budget_.pollSometimes();
    }
    if (text.size() != lineStart) text += '\n';
    return std::move(text);
  }

  const Graph& graph_;
  const Problem& problem_;
  Logic logic_;
  Budget& budget_;
  Printer printer_;
  std::vector<bool> shared_;
  /// Whether the shared parts from this node down are defined.
  std::vector<bool> prepared_;
  std::vector<NodeId> stack_;
  uint32_t parts_ = 0;
};

template <class Print>
std::string describe(const Graph& graph, Logic logic, size_t maxLength, const Print& print) {
  constexpr size_t kBytesPerCharacter = 4;
  Budget unlimited;
  Printer printer(graph, logic, std::min(maxLength, kMaxFileBytes / kBytesPerCharacter) * kBytesPerCharacter,
                  unlimited);
  print(printer);
  const std::string& text = printer.text();
  if (!printer.isFull() && characterCount(text) <= maxLength) return text;
  const char* end = text.c_str();
  for (size_t kept = 0; kept < maxLength && *end != '\0'; ++kept) takeCodePoint(end);
  return std::string(between(text.c_str(), end)) + "…";
}

}  // namespace

std::string writeFz(const Graph& graph, const Problem& problem, Budget& budget) {
  return FzWriter(graph, problem, logicForWriting(graph, problem, budget), budget).write();
}

std::string describeFormula(const Graph& graph, Logic logic, NodeId formula, size_t maxLength) {
  return describe(graph, logic, maxLength, [&](Printer& printer) { printer.print(formula); });
}

std::string describeCondition(const Graph& graph, Logic logic, NodeId condition, size_t maxLength) {
  return describe(graph, logic, maxLength,
                  [&](Printer& printer) { printParts(printer, unparse(graph, condition, kNoNode)); });
}

}  // namespace ht
