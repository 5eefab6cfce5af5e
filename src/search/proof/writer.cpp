#include "search/proof/writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "certificate/format.hpp"
#include "formula/quantity.hpp"
#include "formula/value_grid.hpp"
#include "formula/walk.hpp"
#include "search/proof/trim.hpp"

namespace ht::certify {
namespace {

using search::Atom;
using search::Derivation;
using search::Lit;

static_assert(certificate::kZeroCell == search::Scale::kLogOfZero);

void append(std::string& text, int64_t number) {
  std::array<char, 24> digits{};
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
}

std::string_view keywordOf(Derivation::Lemma::Kind kind) {
  switch (kind) {
    case Derivation::Lemma::Kind::Premise: return "premise ";
    case Derivation::Lemma::Kind::Unfolding: return "cases ";
    case Derivation::Lemma::Kind::Grid: return "grid ";
    case Derivation::Lemma::Kind::Farkas: return "sum ";
    case Derivation::Lemma::Kind::Chain: return "chain ";
  }
  return {};
}

/// Whether some literal bounds a sum that takes finitely many values, which only version 2 rounds.
bool mayNeedRounding(const Graph& graph, const Derivation& derivation) {
  ValueGrid grid(graph);
  const auto isRounded = [&](const Derivation::Meaning& meaning) {
    if (!meaning.atom) return meaning.node != kNoNode && grid.stepsOf(meaning.node) != 0;
    return meaning.atom->isInequality() && !grid.stepOfSum(meaning.atom->terms).isZero();
  };
  return !derivation.scale.value().logarithmic() && std::ranges::any_of(derivation.meanings, isRounded);
}

/// Variables and rules are defined just before the first line that uses them, and all are numbered anew.
class RefutationWriter {
 public:
  RefutationWriter(Writer& writer, const Derivation& derivation)
      : writer_(writer),
        derivation_(derivation),
        lemmas_(derivation),
        logarithmic_(derivation.scale.value().logarithmic()),
        variableNumbers_(derivation.meanings.size()),
        ruleNumbers_(derivation.rules.size()),
        lemmaNumbers_(derivation.lemmas.size()) {}

  void write(Budget& budget) {
    writer_.line((logarithmic_ ? "refutation logarithms " : "refutation values ") +
                 std::to_string(derivation_.scale.value().unit()));
    std::string line;
    uint32_t count = 0;
    for (const uint32_t lemma : lemmas_.trimmed(budget)) {
      budget.pollSometimes();
      line = keywordOf(derivation_.lemmas[lemma].kind);
      append(line, lemmaNumbers_[lemma] = ++count);
      bool empty = true;
      for (const Lit lit : lemmas_.clause(lemma)) {
        if (lit == search::kFalseLit) continue;
        appendLiteral(line += ' ', lit);
        empty = false;
      }
      appendReason(line += " by", lemma);
      writer_.line(line);
      if (empty) return;
    }
  }

 private:
  void appendReason(std::string& line, uint32_t lemma) {
    const NodeId node = derivation_.lemmas[lemma].node;
    if (node != kNoNode) (line += ' ') += writer_.node(node);
    for (const Rational& multiplier : lemmas_.multipliers(lemma)) (line += ' ') += multiplier.toString();
    for (const Derivation::Hint& hint : lemmas_.hints(lemma)) {
      if (!hint.isRule) {
        append(line += ' ', lemmaNumbers_[hint.source]);
        continue;
      }
      append(line += " r", ruleNumber(hint.source));
      if (hint.implied != search::kFalseLit) appendLiteral(line += ':', hint.implied);
    }
  }

  void appendLiteral(std::string& line, Lit lit) {
    const search::Var var = search::varOf(lit.view);
    const bool upper = search::isPlus(lit.view);
    if (derivation_.meanings[var].atom) {
      append(line, (upper ? -1 : 1) * variableNumber(var));
      return;
    }
    append(line, variableNumber(var));
    append(line += upper ? "<=" : ">=", upper ? lit.bound : -lit.bound);
  }

  int64_t variableNumber(search::Var var) {
    if (variableNumbers_[var] != 0) return variableNumbers_[var];
    const Derivation::Meaning& meaning = derivation_.meanings[var];
    const std::string number = std::to_string(variableNumbers_[var] = ++variableCount_);
    writer_.line(meaning.atom ? "boolean " + number + ' ' + inequality(*meaning.atom)
                              : "cell " + number + ' ' + writer_.node(meaning.node));
    return variableCount_;
  }

  std::string inequality(const Atom& atom) {
    if (!atom.isInequality()) {
      const std::string node = writer_.node(atom.terms[0].variable);
      return logarithmic_ ? "0 0 " + node + " >= 0" : "0 1 " + node + " > 0";
    }
    std::string words = atom.constant.toString();
    for (const LinearTerm& term : atom.terms)
      words += ' ' + term.coefficient.toString() + ' ' + writer_.node(term.variable);
    return words + (atom.isStrict() ? " > 0" : " >= 0");
  }

  uint32_t ruleNumber(uint32_t index) {
    if (ruleNumbers_[index] != 0) return ruleNumbers_[index];
    const Derivation::Rule& rule = derivation_.rules[index];
    std::string line = "rule " + std::to_string(ruleNumbers_[index] = ++ruleCount_);
    if (rule.kind == Derivation::Rule::Kind::Inequality) {
      appendLiteral(line += " states ", rule.guard);
    } else {
      line += (rule.kind == Derivation::Rule::Kind::Condition ? " holds " : " defines ") + writer_.node(rule.node);
    }
    line += " over";
    std::vector<NodeId> leaves = rule.leaves;
    std::ranges::sort(leaves);
    leaves.erase(std::unique(leaves.begin(), leaves.end()), leaves.end());
    for (const NodeId leaf : leaves) append(line += ' ', variableNumber(lemmas_.variableOf(leaf)));
    writer_.line(line);
    return ruleCount_;
  }

  Writer& writer_;
  const Derivation& derivation_;
  const Lemmas lemmas_;
  bool logarithmic_;
  /// 0 for what is not written yet.
  std::vector<uint32_t> variableNumbers_;
  std::vector<uint32_t> ruleNumbers_;
  std::vector<uint32_t> lemmaNumbers_;
  uint32_t variableCount_ = 0;
  uint32_t ruleCount_ = 0;
};

}  // namespace

Writer::Writer(const Graph& graph, Budget& budget) : graph_(graph), budget_(budget) {
  line(std::string(certificate::kHeading) + " 1");
}

std::string Writer::node(NodeId root) {
  numbers_.resize(graph_.size());
  walkUp(
      graph_, root, stack_, [&](NodeId node) { return numbers_[node] != 0; },
      [&](NodeId node) {
        budget_.pollSometimes();
        numbers_[node] = ++nodeCount_;
        line("node " + std::to_string(nodeCount_) + ' ' + definitionOf(node));
      });
  return std::to_string(numbers_[root]);
}

std::string Writer::definitionOf(NodeId node) const {
  const Op op = graph_.op(node);
  std::string words(connective(op).name);
  if (op == Op::Constant) return words + ' ' + graph_.value(node).toString();
  if (op == Op::Variable) {
    if (graph_.isHidden(graph_.variableId(node))) throw Stopped("a statement has a variable without a name");
    return words + ' ' + certificate::escapeName(graph_.variableName(graph_.variableId(node)));
  }
  if (const std::optional<ValueRange> range = graph_.range(node))
    words += " in " + range->low.toString() + ' ' + range->high.toString();
  if (op == Op::Linear) words += ' ' + graph_.bias(node).toString();
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
    if (op == Op::Linear) words += ' ' + graph_.weight(node, index).toString();
    append(words += ' ', numbers_[graph_.operand(node, index)]);
  }
  if (connective(op).repeated) append(words += ' ', graph_.times(node));
  return words;
}

void Writer::line(std::string_view words) { (text_ += words) += '\n'; }

void Writer::model(const Valuation& valuation) {
  std::vector<VariableId> named;
  for (VariableId id = 0; id < valuation.size(); ++id) {
    if (!graph_.isHidden(id)) named.push_back(id);
  }
  line("model " + std::to_string(named.size()));
  for (const VariableId id : named) {
    budget_.pollSometimes();
    line("value " + certificate::escapeName(graph_.variableName(id)) + ' ' +
         inUnits(graph_, graph_.variableNode(id), valuation[id]).toString());
  }
}

void Writer::refutation(const Derivation& derivation) {
  if (derivation.branching || mayNeedRounding(graph_, derivation)) needVersion2();
  if (!derivation.branching) return RefutationWriter(*this, derivation).write(budget_);
  line("refutation branches");
  for (const auto& [origin, demand] : derivation.branching->origins)
    line((!demand ? "unfold " : *demand ? "true " : "false ") + node(origin));
  text_ += derivation.branching->steps;
}

void Writer::needVersion2() { text_[certificate::kHeading.size() + 1] = '2'; }

std::string Writer::finish() {
  line("end");
  return std::move(text_);
}

}  // namespace ht::certify
