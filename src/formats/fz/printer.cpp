#include "formats/fz/printer.hpp"

#include <algorithm>
#include <array>

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"

namespace ht {
namespace {

bool isKeyword(std::string_view name) {
  constexpr std::array<std::string_view, 18> kKeywords{"logic", "let", "var",      "soft", "prove", "in",
                                                       "or",    "not", "land",     "lor",  "lnot",  "limplies",
                                                       "pand",  "por", "pimplies", "pnot", "min",   "max"};
  return name.starts_with("Δ") ||
         std::ranges::any_of(kKeywords, [&](std::string_view word) { return equalsIgnoringCase(name, word); });
}

}  // namespace

void Printer::printName(std::string_view name) {
  if (isPlainName(name) && !(logic_ && isKeyword(name))) {
    text_ += name;
  } else {
    text_ += quoteName(name);
  }
}

bool Printer::isEquivalence(NodeId node) const {
  if (!logic_ || graph_.op(node) != Op::Min || graph_.operandCount(node) != 2) return false;
  const NodeId forth = graph_.operand(node, 0);
  const NodeId back = graph_.operand(node, 1);
  return graph_.op(forth) == implicationOf(*logic_) && graph_.op(back) == graph_.op(forth) &&
         graph_.operand(forth, 0) == graph_.operand(back, 1) && graph_.operand(forth, 1) == graph_.operand(back, 0);
}

std::span<const NodeId> Printer::shownOperands(NodeId node) const {
  return graph_.operands(isEquivalence(node) ? graph_.operand(node, 0) : node);
}

Printer::Form Printer::formOf(NodeId node) const {
  if (logic_) return infixFormOf(node, *logic_);
  // SATFuL knows this negation only as NP.
  return {Level::Atom, graph_.op(node) == Op::GodelNot ? "NP" : connective(graph_.op(node)).name};
}

Printer::Form Printer::infixFormOf(NodeId node, Logic logic) const {
  const Op op = graph_.op(node);
  if (isEquivalence(node)) return {Level::Iff, " <-> "};
  if (op == negationOf(logic)) return {Level::Prefix, "!"};
  if (op == Op::Complement) return {Level::Prefix, "~"};
  if (op == implicationOf(logic)) return {Level::Implies, " -> "};
  if (op == Op::AtMost) return {Level::Comparison, " <= "};
  if (op == Op::Below) return {Level::Comparison, " < "};
  if (graph_.operandCount(node) > 1) {
    if (op == strongAndOf(logic)) return {Level::And, " & "};
    if (op == strongOrOf(logic)) return {Level::Or, " | "};
    if (op == Op::Min) return {Level::Min, " /\\ "};
    if (op == Op::Max) return {Level::Max, " \\/ "};
  }
  if (connective(op).repeated && graph_.times(node) > 1 && logic != Logic::Godel) {
    const bool lukasiewicz = logic == Logic::Lukasiewicz;
    if (op == (lukasiewicz ? Op::LukPower : Op::ProductPower)) return {Level::Power, "^"};
    if (op == (lukasiewicz ? Op::LukMultiple : Op::ProductMultiple)) return {Level::Prefix, "*"};
  }
  return {Level::Atom, connective(op).name};
}

void Printer::print(NodeId formula, Level least) {
  frames_.clear();
  begin(formula, least);
  while (!frames_.empty() && !isFull()) {
    budget_.pollSometimes();
    step();
  }
}

void Printer::printLeaf(NodeId node) {
  const auto [entry, isNew] = leaves_.try_emplace(node);
  if (!isNew) {
    text_ += entry->second;
    return;
  }
  const size_t start = text_.size();
  if (graph_.isConstant(node)) {
    text_ += numberText(graph_.value(node));
    if (!graph_.value(node).isSmall()) budget_.poll();
  } else if (const VariableId id = graph_.variableId(node); graph_.isHidden(id)) {
    std::string name = "_hidden" + std::to_string(id);
    while (graph_.findVariable(name)) name += '_';
    text_ += name;
  } else {
    printName(graph_.variableName(id));
    variablesSeen_.push_back(id);
  }
  entry->second = text_.substr(start);
}

void Printer::begin(NodeId node, Level least) {
  if (graph_.isConstant(node) || graph_.isVariable(node)) return printLeaf(node);
  if (hasName(node)) return printName(names_.at(node));
  const Form form = formOf(node);
  frames_.push_back({node, 0, form.level < least});
  if (form.level < least) text_ += '(';
  if (form.level == Level::Prefix && connective(graph_.op(node)).repeated) text_ += std::to_string(graph_.times(node));
  if (form.level == Level::Prefix || form.level == Level::Atom) text_ += form.sign;
  if (form.level == Level::Atom) text_ += '(';
  if (graph_.op(node) == Op::Linear) text_ += numberText(graph_.bias(node));
}

void Printer::step() {
  const Frame frame = frames_.back();
  const Op op = graph_.op(frame.node);
  const Form form = formOf(frame.node);
  const std::span<const NodeId> operands = shownOperands(frame.node);
  const std::string_view comma = logic_ ? ", " : ",";
  const bool isCall = form.level == Level::Atom;
  if (frame.printed == operands.size()) {
    if (connective(op).repeated && form.level != Level::Prefix) {
      text_.append(isCall ? comma : form.sign).append(std::to_string(graph_.times(frame.node)));
    }
    if (isCall || frame.bracketed) text_ += ')';
    frames_.pop_back();
    return;
  }
  if (op == Op::Linear) text_.append(comma).append(numberText(graph_.weight(frame.node, frame.printed)));
  if (op == Op::Linear || frame.printed > 0) text_ += isCall ? comma : form.sign;
  const bool nestsBare = form.level == Level::Prefix || (form.level == Level::Implies && frame.printed == 1);
  ++frames_.back().printed;
  begin(operands[frame.printed], isCall ? Level::Bracket : nestsBare ? form.level : tighter(form.level));
}

}  // namespace ht
