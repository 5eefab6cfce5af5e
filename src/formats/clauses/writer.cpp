#include <algorithm>

#include "formats/fz/printer.hpp"
#include "formats/fz/unparse.hpp"
#include "formats/text/limits.hpp"
#include "formats/write.hpp"
#include "formula/probability.hpp"

namespace ht {
namespace {

struct BoundedFormula {
  NodeId low;
  NodeId high;
  NodeId formula;
};

/// A condition that is not two constants around a formula becomes a formula that must be 1.
BoundedFormula clauseOf(const Graph& graph, const Statement& statement) {
  const std::vector<SyntaxPart> syntax = unparse(graph, statement.condition, statement.subject);
  const auto says = [&](size_t index, std::string_view signs) { return syntax[index].signs == signs; };
  const NodeId first = syntax[0].formula;
  const NodeId last = syntax.back().formula;
  if (syntax.size() == 1) return {Graph::kOne, Graph::kOne, first};
  if (syntax.size() == 2 && last != kNoNode && graph.isConstant(last)) {
    if (says(1, " = ")) return {last, last, first};
    if (says(1, " >= ")) return {last, Graph::kOne, first};
    if (says(1, " <= ")) return {Graph::kZero, last, first};
  }
  if (syntax.size() == 2 && says(1, " = ") && graph.isConstant(first)) return {first, first, last};
  if (syntax.size() == 3 && last != kNoNode && graph.isConstant(first) && graph.isConstant(last)) {
    if (says(1, " <= ") && says(2, " <= ")) return {first, last, syntax[1].formula};
    if (says(1, " >= ") && says(2, " >= ")) return {last, first, syntax[1].formula};
  }
  return {Graph::kOne, Graph::kOne, statement.condition};
}

void refuseRole(const Statement& statement) {
  if (statement.role == Role::Hard) return;
  throw Unsupported(std::string("a clause file cannot hold the ") +
                    (statement.role == Role::Soft ? "soft statement" : "goal") +
                    (statement.line == 0 ? "" : " on line " + std::to_string(statement.line)));
}

[[noreturn]] void refuseUnfoldedSize() {
  throw Unsupported("a clause file cannot name shared parts, and written out they would pass the limit of " +
                    std::to_string(kMaxFileMebibytes) + " MiB; the fz format can");
}

/// Refuses at once where even the shortest names would not fit.
void checkUnfoldedSize(const Graph& graph, std::span<const BoundedFormula> clauses, Budget& budget) {
  std::vector<uint32_t> bytes(graph.size());
  for (NodeId node = 0; node < graph.size(); ++node, budget.pollSometimes()) {
    size_t size = graph.operandCount(node) == 0 ? 1 : connective(graph.op(node)).name.size() + 1;
    for (const NodeId operand : graph.operands(node)) size += bytes[operand] + 1;
    bytes[node] = static_cast<uint32_t>(std::min(size, kMaxFileBytes + 1));
  }
  size_t total = 0;
  for (const BoundedFormula& clause : clauses) total += bytes[clause.formula];
  if (total > kMaxFileBytes) refuseUnfoldedSize();
}

void printClause(Printer& printer, const BoundedFormula& clause) {
  for (const NodeId bound : {clause.low, clause.high}) {
    printer.print(bound);
    printer.text() += ';';
  }
  printer.print(clause.formula);
  printer.text() += '\n';
  if (printer.isFull()) refuseUnfoldedSize();
}

}  // namespace

std::string writeClauses(const Graph& graph, const Problem& problem, Budget& budget) {
  if (graph.truthSteps() != 0) throw Unsupported("a clause file cannot say that the truth values are finitely many");
  if (problem.logic == Logic::Basic)
    throw Unsupported("a clause file cannot hold the connectives of bl; the fz format can");
  if (hasProbabilities(graph)) throw Unsupported("a clause file cannot hold P(…); the fz format can");
  for (VariableId id = 0; graph.hasRanges() && id < graph.variableCount(); ++id) {
    if (!graph.hasRange(graph.variableNode(id))) continue;
    throw Unsupported("a clause file cannot hold the quantity '" + graph.variableName(id) + "'; the fz format can");
  }
  std::vector<BoundedFormula> clauses;
  for (const Statement& statement : problem.statements) {
    refuseRole(statement);
    clauses.push_back(clauseOf(graph, statement));
    budget.pollSometimes();
  }
  checkUnfoldedSize(graph, clauses, budget);

  Printer printer(graph, std::nullopt, kMaxFileBytes, budget);
  for (const BoundedFormula& clause : clauses) {
    printClause(printer, clause);
    budget.pollSometimes();
  }
  // A variable that is in no statement is kept by the clause 0;1;x.
  std::vector<bool> seen(graph.variableCount());
  for (const VariableId id : printer.variablesSeen()) seen[id] = true;
  for (VariableId id = 0; id < graph.variableCount(); ++id, budget.pollSometimes()) {
    if (!seen[id] && !graph.isHidden(id)) printClause(printer, {Graph::kZero, Graph::kOne, graph.variableNode(id)});
  }
  return std::move(printer.text());
}

}  // namespace ht
