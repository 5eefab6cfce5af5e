#include "formats/fz/printer.hpp"

#include <algorithm>

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formats/text/words.hpp"
#include "formula/probability.hpp"
#include "formula/quantity.hpp"

namespace ht {
namespace {

constexpr std::string_view kRamp = "ramp";

bool isKeyword(std::string_view name) {
  return name.starts_with("Δ") ||
         isOneOf(name, {"quantity", "logic", "let", "var", "soft", "prove", "in", "or", "not", "land", "lor", "lnot",
                        "limplies", "pand", "por", "pimplies", "pnot", "min", "max"});
}

}  // namespace

void Printer::printName(std::string_view name) {
  text_ += isPlainName(name) && !(logic_ && isKeyword(name)) ? std::string(name) : quoteName(name);
}

const SumConnective* Printer::connectiveOfSum(NodeId node) const {
  if (!logic_ || !hasParts(*logic_) || !graph_.traits(node).weighted) return nullptr;
  const auto [entry, isNew] = sumConnectives_.try_emplace(node);
  if (isNew) entry->second = sumConnectiveOf(graph_, node);
  return entry->second ? &*entry->second : nullptr;
}

std::span<const NodeId> Printer::sidesOfImplication(NodeId node) const {
  if (const SumConnective* connective = connectiveOfSum(node)) {
    if (connective->kind == SumConnective::Kind::Implies) return connective->operands;
  } else if (!hasParts(*logic_) && graph_.op(node) == implicationOf(*logic_)) {
    return graph_.operands(node);
  }
  return {};
}

bool Printer::isEquivalence(NodeId node) const {
  if (!logic_ || graph_.op(node) != Op::Min || graph_.operandCount(node) != 2) return false;
  const std::span<const NodeId> forth = sidesOfImplication(graph_.operand(node, 0));
  const std::span<const NodeId> back = sidesOfImplication(graph_.operand(node, 1));
  return !forth.empty() && !back.empty() && forth[0] == back[1] && forth[1] == back[0];
}

std::span<const NodeId> Printer::shownOperands(NodeId node) const {
  if (isEquivalence(node)) return sidesOfImplication(graph_.operand(node, 0));
  const SumConnective* connective = connectiveOfSum(node);
  if (connective == nullptr) return graph_.operands(node);
  const std::span<const NodeId> operands = connective->operands;
  return formInSum(*connective).level == Level::Prefix ? operands.first(1) : operands;
}

Printer::Form Printer::formInSum(const SumConnective& connective) {
  if (connective.kind == SumConnective::Kind::And) return {Level::And, " & "};
  if (connective.kind == SumConnective::Kind::Power) return {Level::Power, "^"};
  return connective.operands[1] == Graph::kZero ? Form{Level::Prefix, "!"} : Form{Level::Implies, " -> "};
}

Printer::Form Printer::formOf(NodeId node) const {
  const Op op = graph_.op(node);
  // SATFuL knows this negation only as NP.
  if (!logic_) return {Level::Atom, op == Op::GodelNot ? "NP" : connective(op).name};
  const Logic logic = *logic_;
  if (isEquivalence(node)) return {Level::Iff, " <-> "};
  if (const SumConnective* connective = connectiveOfSum(node)) return formInSum(*connective);
  const auto isOwn = [&](Op (*opOf)(Logic)) { return !hasParts(logic) && op == opOf(logic); };
  if (op == Op::Linear && hasRange(node)) return {Level::Sum, ""};
  if (op == Op::Linear && graph_.operandCount(node) == 1 && hasRange(graph_.operand(node, 0)) &&
      !graph_.weight(node, 0).isZero()) {
    return {Level::Atom, kRamp};
  }
  if (isOwn(negationOf)) return {Level::Prefix, "!"};
  if (op == Op::Complement) return {Level::Prefix, "~"};
  if (isOwn(implicationOf)) return {Level::Implies, " -> "};
  if (op == Op::AtMost) return {Level::Comparison, " <= "};
  if (op == Op::Below) return {Level::Comparison, " < "};
  if (graph_.operandCount(node) > 1) {
    if (isOwn(strongAndOf)) return {Level::And, " & "};
    if (isOwn(strongOrOf)) return {Level::Or, " | "};
    if (op == Op::Min) return {Level::Min, " /\\ "};
    if (op == Op::Max) return {Level::Max, " \\/ "};
  }
  if (connective(op).repeated && graph_.times(node) > 1 && logic != Logic::Godel) {
    if (isOwn(powerOf)) return {Level::Power, "^"};
    if (isOwn(multipleOf)) return {Level::Prefix, "*"};
  }
  return {Level::Atom, connective(op).name};
}

void Printer::print(NodeId formula, Level least) {
  begin(formula, least);
  finish();
}

void Printer::printSide(NodeId side, const Sides& sides) {
  beginSide(side, sides);
  finish();
}

void Printer::finish() {
  while (!frames_.empty() && !isFull()) {
    budget_.pollSometimes();
    step();
  }
  frames_.clear();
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
  } else if (isEvent(graph_, node)) {
    printName(graph_.probabilities().nameOfEvent.at(node));
  } else if (isProbability(graph_, node)) {
    Printer classical(graph_, Logic::Godel, maxBytes_, budget_);
    classical.print(graph_.probabilities().formulaOfTerm.at(node));
    text_ += "P(" + classical.text() + ")";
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

void Printer::begin(NodeId node, Level least, bool inSum) {
  if (graph_.isConstant(node) || graph_.isVariable(node)) return printLeaf(node);
  if (hasName(node)) return printName(names_.at(node));
  const Connective rule = connective(graph_.op(node));
  Form form = formOf(node);
  if (inSum && form.level == Level::Prefix && rule.repeated) form = {Level::Atom, rule.name};
  const bool isCall = form.level == Level::Atom;
  Frame& frame = frames_.emplace_back(Frame{node, 0, form, isCall || form.level < least ? ")" : ""});
  if (form.level < least) text_ += '(';
  if (rule.repeated && form.level == Level::Prefix) {
    text_ += std::to_string(graph_.times(node));
  } else if (rule.repeated) {
    frame.ending.insert(0, std::string(isCall ? comma() : form.sign) + std::to_string(graph_.times(node)));
  } else if (form.level == Level::Power) {
    frame.ending.insert(0, std::string(form.sign) + std::to_string(connectiveOfSum(node)->times));
  }
  if (form.level == Level::Prefix || isCall) text_ += form.sign;
  if (isCall) text_ += '(';
  if (showsWeights(node)) beginLinear(frame);
}

void Printer::beginTruthValue(NodeId node, Level least) {
  if (!hasRange(node)) return begin(node, least);
  const ValueRange range = rangeOf(graph_, node);
  text_ += "ramp(";
  frames_.push_back({Graph::kZero, 0, {}, ", " + numberText(range.low) + ", " + numberText(range.high) + ")"});
  begin(node, Level::Bracket);
}

Printer::Sides Printer::sidesOf(std::span<const NodeId> sides) const {
  if (std::ranges::none_of(sides, [&](NodeId side) { return hasRange(side); })) return {};
  return {sharedRange(graph_, sides),
          std::ranges::any_of(sides, [&](NodeId side) { return hasRange(side) && !looksLikeMultiple(side); })};
}

void Printer::beginSide(NodeId side, const Sides& sides) {
  if (!sides.range) return beginTruthValue(side, Level::Sum);
  if (graph_.isConstant(side)) {
    text_ += numberText(sides.range->at(graph_.value(side)));
    return;
  }
  // A truth value that was only moved to the range of a sum is printed as it was written.
  const bool wasMoved =
      sides.showArithmetic && looksLikeMultiple(side) && !hasName(side) && weightInUnits(graph_, side, 0).isOne();
  begin(wasMoved ? graph_.operand(side, 0) : side, Level::Sum);
}

bool Printer::looksLikeMultiple(NodeId node) const {
  if (!hasRange(node) || graph_.operandCount(node) != 1 || hasRange(graph_.operand(node, 0))) return false;
  const Rational weight = weightInUnits(graph_, node, 0);
  return weight.isInteger() && weight.sign() >= 0 && biasInUnits(graph_, node).isZero();
}

void Printer::beginLinear(Frame& frame) {
  const Rational bias = logic_ ? biasInUnits(graph_, frame.node) : graph_.bias(frame.node);
  if (frame.form.sign == kRamp) {
    const Rational weight = weightInUnits(graph_, frame.node, 0);
    frame.ending.insert(0, ", " + numberText(-bias / weight) + ", " + numberText((Rational(1) - bias) / weight));
  } else if (frame.form.level != Level::Sum || graph_.operandCount(frame.node) == 0) {
    text_ += numberText(bias);
  } else if (!bias.isZero() || looksLikeMultiple(frame.node)) {
    frame.ending.insert(0, (bias.sign() < 0 ? " - " : " + ") + numberText(bias.abs()));
  }
}

void Printer::stepLinear(NodeId node, uint32_t index, Form form) {
  const Rational weight = logic_ ? weightInUnits(graph_, node, index) : graph_.weight(node, index);
  if (form.level == Level::Sum) {
    text_ += weight.sign() < 0 ? (index == 0 ? "-" : " - ") : (index == 0 ? "" : " + ");
    if (!weight.abs().isOne()) text_ += numberText(weight.abs()) + "*";
    return begin(graph_.operand(node, index), Level::Prefix, true);
  }
  if (form.sign != kRamp) text_.append(comma()).append(numberText(weight)).append(comma());
  begin(graph_.operand(node, index), Level::Bracket);
}

void Printer::step() {
  const NodeId node = frames_.back().node;
  const Form form = frames_.back().form;
  const uint32_t index = frames_.back().printed++;
  const std::span<const NodeId> operands = shownOperands(node);
  if (index == operands.size()) {
    text_ += frames_.back().ending;
    frames_.pop_back();
    return;
  }
  if (showsWeights(node)) return stepLinear(node, index, form);
  const bool isCall = form.level == Level::Atom;
  if (index > 0) text_ += isCall ? comma() : form.sign;
  if (form.level == Level::Comparison) return beginSide(operands[index], sidesOf(operands));
  const bool nestsBare = form.level == Level::Prefix || (form.level == Level::Implies && index == 1);
  beginTruthValue(operands[index], isCall ? Level::Bracket : nestsBare ? form.level : tighter(form.level));
}

}  // namespace ht
