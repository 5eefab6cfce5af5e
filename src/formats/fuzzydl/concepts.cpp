#include "formats/fuzzydl/concepts.hpp"

#include <array>
#include <utility>

#include "formats/text/names.hpp"
#include "formats/text/words.hpp"

namespace ht::fuzzydl {

NodeId ConceptReader::read(const Item& item) {
  if (!item.isList) return readName(item);
  if (item.items.empty()) item.refuse("expected a concept, found empty brackets");
  const Item& first = item.items[0];
  if (first.isList && first.text[0] == '[') return readThreshold(item);
  if (item.items.size() == 1) return read(first);
  if (first.isNumber()) return clampedSum(graph_, 0, std::array{Summand{first.degree(), read(item.arguments(1)[0])}});
  if (const Shape* modifier = signature_.findModifier(first.name())) return (*modifier)(read(item.arguments(1)[0]));

  const std::string head = item.head();
  if (head == "not") return complement(read(item.arguments(1)[0]));
  if (const std::optional<NodeId> node = readJunction(head, item)) return *node;
  if (const std::optional<NodeId> node = readWeighted(head, item)) return *node;
  if (const std::optional<NodeId> node = readIntegral(head, item)) return *node;
  if (head == "q-owa") return readQuantifiedAverage(item);
  if (!feature_.empty()) first.refuse(inQuotes(first.text) + " cannot describe a value of " + inQuotes(feature_));
  if (head == "some" || head == "all") return readQuantifier(item, head == "all");
  if (head == "self") return edge(item.arguments(1)[0], std::nullopt);
  if (head == "b-some") return edge(item.arguments(2)[0], signature_.individual(item.arguments(2)[1]));
  if (head == "sigma-count") return readSigmaCount(item);
  if (item.isRestriction()) return readRestriction(item);
  if (isOneOf(head, {"ua", "la", "lua", "lla", "tua", "tla"})) {
    first.refuse("the rough approximation " + inQuotes(first.text) + " is not supported");
  }
  first.refuse(inQuotes(first.text) + " is no operator, and no modifier that the file defines");
}

NodeId ConceptReader::readName(const Item& name) {
  if (name.keyword() == "*top*") return Graph::kOne;
  if (name.keyword() == "*bottom*") return Graph::kZero;
  if (const FuzzyConcept* fuzzy = signature_.findFuzzyConcept(name.text))
    return fuzzy->of(signature_.valueOf(feature_));
  if (!feature_.empty())
    name.refuse(inQuotes(name.text) + " is no fuzzy concept, as a value of " + inQuotes(feature_) + " needs");
  if (name.isNumber()) name.refuse("expected a concept, found the number " + inQuotes(name.text));
  return signature_.atomicConcept(name);
}

std::vector<NodeId> ConceptReader::readEach(std::span<const Item> items) {
  std::vector<NodeId> nodes;
  for (const Item& item : items) nodes.push_back(read(item));
  return nodes;
}

NodeId ConceptReader::junction(Op op, std::span<const NodeId> operands) {
  return operands.size() == 1 ? operands[0] : graph_.make(op, operands);
}

NodeId ConceptReader::strongOr(std::span<const NodeId> operands) {
  return junction(base_.strongAnd == Op::LukAnd ? Op::LukOr : Op::Max, operands);
}

std::optional<NodeId> ConceptReader::readJunction(const std::string& head, const Item& list) {
  const auto operands = [&] { return readEach(list.arguments(1, kAnyNumber)); };
  if (head == "and") return junction(base_.strongAnd, operands());
  if (head == "or") return strongOr(operands());
  if (head == "g-and" || head == "g-or") return junction(head == "g-and" ? Op::Min : Op::Max, operands());
  if (head == "l-and" || head == "l-or") return junction(head == "l-and" ? Op::LukAnd : Op::LukOr, operands());
  if (!head.ends_with("implies")) return std::nullopt;
  const std::vector<NodeId> sides = readEach(list.arguments(2));
  return implication(head, sides[0], sides[1]);
}

std::optional<NodeId> ConceptReader::implication(std::string_view kind, NodeId a, NodeId b) {
  if (kind == "implies") kind = signature_.semantics() == Semantics::Lukasiewicz ? "l-implies" : "z-implies";
  if (kind == "l-implies") return graph_.make(Op::LukImplies, {a, b});
  if (kind == "g-implies") return graph_.make(Op::GodelImplies, {a, b});
  if (kind == "z-implies") return graph_.make(Op::AtMost, {a, b});
  if (kind == "kd-implies") return graph_.make(Op::Max, {complement(a), b});
  return std::nullopt;
}

RoleId ConceptReader::abstractRole(const Item& name) {
  const Property& role = signature_.property(name.name());
  if (base_.roles[role.id].concrete)
    name.refuse(inQuotes(name.text) + " has data values, and cannot relate individuals");
  if (role.functional != nullptr) {
    role.functional->refuse("the role axiom 'functional' is supported only for features, and " + inQuotes(name.text) +
                            " relates individuals");
  }
  return role.id;
}

NodeId ConceptReader::edge(const Item& role, std::optional<IndividualId> target) {
  return signature_.leaf({.kind = Leaf::Kind::Edge, .role = abstractRole(role), .individual = target});
}

/// Under each of the three semantics, `all` is the complement of `some` over the complement.
NodeId ConceptReader::readQuantifier(const Item& list, bool universal) {
  const std::span<const Item> given = list.arguments(2);
  const Property& role = signature_.property(given[0].name());
  const bool concrete = base_.roles[role.id].concrete;
  Leaf some{.kind = Leaf::Kind::Some, .at = list.text.data(), .role = concrete ? role.id : abstractRole(given[0])};
  feature_ = concrete ? given[0].text : std::string_view();
  try {
    some.body = universal ? complement(read(given[1])) : read(given[1]);
  } catch (const SyntaxError&) {
    feature_ = {};
    throw;
  }
  feature_ = {};
  const NodeId node = role.functional != nullptr
                          ? graph_.make(base_.strongAnd, {signature_.degreeOf(given[0].text), some.body})
                          : signature_.leaf(std::move(some));
  return universal ? complement(node) : node;
}

NodeId ConceptReader::readRestriction(const Item& list) {
  const std::span<const Item> given = list.arguments(2, kAnyNumber);
  const std::string_view feature = given[0].name();
  if (!signature_.isFeature(feature))
    given[0].refuse(inQuotes(feature) + " is compared, so it needs a 'range' statement");
  std::vector<NodeId> parts{signature_.degreeOf(feature)};
  NodeId other = kNoNode;
  const Property::Type type = signature_.property(feature).type;
  if (type == Property::Type::String) {
    other = graph_.constant(signature_.placeOf(list.arguments(2)[1].name()));
  } else if (type == Property::Type::Boolean) {
    const std::string word = list.arguments(2)[1].keyword();
    if (word != "true" && word != "false") given[1].refuse("expected true or false, found " + inQuotes(given[1].text));
    other = word == "true" ? Graph::kOne : Graph::kZero;
  } else {
    other = readSum(given.subspan(1), &parts);
  }
  parts.push_back(compareValues(graph_, signature_.valueOf(feature), list.items[0].relation().value(), other));
  return graph_.make(Op::Min, parts);
}

NodeId ConceptReader::readThreshold(const Item& list) {
  const Item& bound = list.items[0];
  const std::optional<Relation> relation = bound.items.size() < 2 ? std::nullopt : bound.items[0].relation();
  if (!relation) bound.refuse("expected a threshold such as [>= 0.5], found " + inQuotes(bound.text));
  const NodeId inner = read(list.arguments(1)[0]);
  return graph_.make(Op::Min,
                     {inner, compareValues(graph_, inner, *relation, readSum(bound.arguments(1, kAnyNumber)))});
}

NodeId ConceptReader::readFactor(const Item& item, std::vector<NodeId>* needed) {
  if (item.isList) {
    if (item.items.empty()) item.refuse("expected a number, found empty brackets");
    if (item.hasCommas || isOneOf(item.head(), {"f+", "f-", "f*", "f/"}))
      item.refuse("fuzzy numbers are not supported");
    return readSum(item.items, needed);
  }
  if (item.isNumber()) return numberNode(graph_, item.number());
  if (!startsName(item.text.data())) item.refuse("expected a number or a name, found " + inQuotes(item.text));
  if (needed == nullptr || !signature_.isFeature(item.text)) return signature_.numberOrVariable(item);
  needed->push_back(signature_.degreeOf(item.text));
  return signature_.valueOf(item.text);
}

NodeId ConceptReader::readSum(std::span<const Item> items, std::vector<NodeId>* needed) {
  std::vector<Summand> summands{{1, Graph::kOne}};
  bool wantsFactor = true;
  for (const Item& item : items) {
    const bool isSign = item.text == "+" || item.text == "-";
    const bool isSigned = isSign || (item.isNumber() && (item.text[0] == '+' || item.text[0] == '-'));
    if (isSigned && !wantsFactor) summands.push_back({1, Graph::kOne});
    if (item.text == "-") summands.back().weight = -summands.back().weight;
    const bool isOperator = isSign || (item.text == "*" && !wantsFactor);
    wantsFactor = isOperator;
    if (isOperator) continue;
    const NodeId factor = readFactor(item, needed);
    if (const std::optional<Rational> number = numberOf(graph_, factor)) {
      summands.back().weight *= *number;
    } else if (std::exchange(summands.back().node, factor) != Graph::kOne) {
      item.refuse("a product of two variables is not supported");
    }
  }
  if (wantsFactor) items.back().refuse("expected a number or a name after " + inQuotes(items.back().text));
  if (summands.size() == 1 && summands[0].node == Graph::kOne) return numberNode(graph_, summands[0].weight);
  return summands.size() == 1 && summands[0].weight.isOne() ? summands[0].node : weightedSum(graph_, 0, summands);
}

}  // namespace ht::fuzzydl
