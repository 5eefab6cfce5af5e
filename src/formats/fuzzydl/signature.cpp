#include "formats/fuzzydl/signature.hpp"

#include <algorithm>
#include <array>

#include "formats/text/words.hpp"
#include "formula/quantity.hpp"

namespace ht::fuzzydl {
namespace {

/// Every variable of the engine is bounded. This is fuzzyDL's own bound on a free one.
constexpr int64_t kFreeVariableBound = INT32_MAX;

/// The numbers in brackets after a function's name.
std::vector<Rational> parametersOf(const Item& function, const Item& list, size_t count) {
  if (!list.isList || list.items.size() != count) {
    list.refuse(inQuotes(function.text) + " takes " + std::to_string(count) + " numbers in brackets");
  }
  std::vector<Rational> numbers;
  for (const Item& item : list.items) numbers.push_back(item.number());
  return numbers;
}

void requireRising(const Item& list, std::span<const Rational> numbers) {
  if (!std::ranges::is_sorted(numbers)) list.refuse("the points of a function must not fall");
}

template <class Map>
const typename Map::mapped_type* findIn(const Map& map, std::string_view name) {
  const auto place = map.find(name);
  return place == map.end() ? nullptr : &place->second;
}

template <class Map>
void defineIn(Map& map, const Item& name, typename Map::mapped_type meaning) {
  if (!map.emplace(name.name(), std::move(meaning)).second) name.refuse(inQuotes(name.text) + " is defined twice");
}

}  // namespace

NodeId FuzzyConcept::of(NodeId value) const {
  for (const Shape& shape : shapes) value = shape(value);
  return value;
}

void Signature::declare(const Item& statement) {
  const std::string head = statement.head();
  if (head == "define-fuzzy-logic") {
    const Item& name = statement.arguments(1)[0];
    const std::string logic = name.keyword();
    if (!isOneOf(logic, {"lukasiewicz", "zadeh", "classical"})) {
      name.refuse("unknown logic " + inQuotes(name.text) + "; choose lukasiewicz, zadeh or classical");
    }
    semantics_ = logic == "lukasiewicz" ? Semantics::Lukasiewicz
                 : logic == "zadeh"     ? Semantics::Zadeh
                                        : Semantics::Classical;
    base_.strongAnd = semantics_ == Semantics::Lukasiewicz ? Op::LukAnd : Op::Min;
  } else if (head == "define-truth-constant") {
    const std::span<const Item> given = statement.arguments(2);
    defineIn(numbers_, given[0], numberNode(graph_, given[1].number()));
  } else if (head == "define-fuzzy-concept") {
    declareFuzzyConcept(statement);
  } else if (head == "define-modifier") {
    declareModifier(statement);
  } else if (head == "range") {
    declareRange(statement);
  } else if (head == "constraints") {
    declareVariables(statement);
  } else if (head == "functional") {
    property(statement.arguments(1)[0].name()).functional = &statement;
  } else if (head == "crisp-concept") {
    for (const Item& name : statement.arguments(1, kAnyNumber)) crispConcepts_.insert(name.name());
  } else if (head == "crisp-role") {
    for (const Item& name : statement.arguments(1, kAnyNumber)) {
      const RoleId role = property(name.name()).id;
      base_.roles[role].crisp = true;
    }
  }
}

/// From 0 at the domain's start, through (x, y), to 1 at its end.
Shape Signature::brokenLine(const ValueRange& domain, const Rational& x, const Rational& y) const {
  return [&graph = graph_, domain, x, y](NodeId value) {
    return clampedSum(
        graph, 0,
        std::array{Summand{y, ramp(graph, value, domain.low, x)}, Summand{1 - y, ramp(graph, value, x, domain.high)}});
  };
}

void Signature::declareFuzzyConcept(const Item& statement) {
  const std::span<const Item> given = statement.arguments(3);
  const std::string kind = given[1].keyword();
  const Item& list = given[2];
  if (kind == "modified") {
    const Shape* modifier = list.items.size() == 2 ? findModifier(list.items[0].name()) : nullptr;
    const FuzzyConcept* inner = modifier != nullptr ? findFuzzyConcept(list.items[1].name()) : nullptr;
    if (inner == nullptr) list.refuse("'modified' takes a modifier and a fuzzy concept, both defined above it");
    if (inner->shapes.size() > kMaxNesting) list.refuse("this concept is modified too many times");
    FuzzyConcept modified = *inner;
    modified.shapes.push_back(*modifier);
    return defineIn(fuzzyConcepts_, given[0], std::move(modified));
  }
  if (!isOneOf(kind, {"left-shoulder", "right-shoulder", "crisp", "linear", "triangular", "trapezoidal"})) {
    given[1].refuse("unknown membership function " + inQuotes(given[1].text));
  }
  const size_t count = kind == "trapezoidal" ? 6 : kind == "triangular" ? 5 : 4;
  const std::vector<Rational> p = parametersOf(given[1], list, count);
  if (p[0] >= p[1]) list.refuse("the first two numbers are the domain, and must rise");
  const ValueRange domain{p[0], p[1]};
  if (kind == "linear") {
    requireRising(list, std::array{p[0], p[2], p[1]});
    return defineIn(fuzzyConcepts_, given[0], {domain, {brokenLine(domain, p[2], list.items[3].degree())}});
  }
  requireRising(list, std::span(p).subspan(2));
  const Shape shape = [&graph = graph_, kind, p](NodeId x) {
    if (kind == "right-shoulder") return ramp(graph, x, p[2], p[3]);
    if (kind == "crisp") return trapezoid(graph, x, p[2], p[2], p[3], p[3]);
    if (kind != "left-shoulder") return trapezoid(graph, x, p[2], p[3], p[p.size() - 2], p.back());
    return p[2] == p[3] ? compareValues(graph, x, Relation::LessEqual, numberNode(graph, p[2]))
                        : ramp(graph, x, p[3], p[2]);
  };
  defineIn(fuzzyConcepts_, given[0], {domain, {shape}});
}

void Signature::declareModifier(const Item& statement) {
  const std::span<const Item> given = statement.arguments(3);
  const std::string kind = given[1].keyword();
  if (kind == "linear-modifier") {
    const Rational c = parametersOf(given[1], given[2], 1)[0];
    if (c.sign() <= 0) given[2].refuse("a linear modifier needs a number above 0");
    return defineIn(modifiers_, given[0], brokenLine({}, c / (c + 1), 1 / (c + 1)));
  }
  if (kind != "triangular-modifier") given[1].refuse("unknown modifier " + inQuotes(given[1].text));
  const std::vector<Rational> p = parametersOf(given[1], given[2], 3);
  requireRising(given[2], p);
  defineIn(modifiers_, given[0], [&graph = graph_, p](NodeId x) { return triangle(graph, x, p[0], p[1], p[2]); });
}

void Signature::declareRange(const Item& statement) {
  const std::span<const Item> given = statement.arguments(2, 4);
  const std::string type = given[1].isList ? "" : given[1].keyword();
  Property& feature = property(given[0].name());
  if (type == "*real*" || type == "*integer*") {
    feature.type = type == "*real*" ? Property::Type::Real : Property::Type::Integer;
    ValueRange range{statement.arguments(4)[2].number(), given[3].number()};
    if (feature.type == Property::Type::Integer) range = {range.low.ceil(), range.high.floor()};
    if (range.low > range.high) given[2].refuse("this range is empty");
    feature.range = range;
  } else if (type == "*string*" || type == "*boolean*") {
    feature.type = type == "*string*" ? Property::Type::String : Property::Type::Boolean;
    feature.range = ValueRange();
  } else {
    statement.refuse(type == "*date*" ? "dates are not supported" : "the role axiom 'range' is not supported");
  }
  feature.functional = &statement;
  base_.roles[feature.id].concrete = true;
}

void Signature::declareVariables(const Item& statement) {
  const auto declareOne = [&](const Item& kind, const Item& name) {
    if (kind.isList || name.isList) return;
    if (kind.keyword() == "free") makeFree(name.text);
    if (kind.keyword() == "binary") numbers_[name.text] = graph_.make(Op::Delta, {graph_.hiddenVariable()});
  };
  if (statement.items.size() == 3) declareOne(statement.items[1], statement.items[2]);
  for (const Item& part : statement.items) {
    if (part.items.size() == 2) declareOne(part.items[0], part.items[1]);
  }
}

void Signature::makeFree(std::string_view name) {
  if (numbers_.contains(name)) return;
  numbers_[name] =
      weightedSum(graph_, -kFreeVariableBound, std::array{Summand{2 * kFreeVariableBound, graph_.hiddenVariable()}});
}

void Signature::noteUses(const Item& item, std::string_view role) {
  if (const FuzzyConcept* fuzzy = item.isList ? nullptr : findFuzzyConcept(item.text)) {
    Property& filled = property(role);
    base_.roles[filled.id].concrete = true;
    if (filled.type != Property::Type::Undeclared) return;
    const ValueRange known = filled.range.value_or(fuzzy->domain);
    filled.range = {std::min(known.low, fuzzy->domain.low), std::max(known.high, fuzzy->domain.high)};
    return;
  }
  if (item.isRestriction()) return noteRestriction(item);
  const std::string head = item.head();
  if ((head == "some" || head == "all") && item.items.size() == 3) return noteUses(item.items[2], item.items[1].text);
  for (const Item& part : item.items) noteUses(part, role);
}

void Signature::noteRestriction(const Item& restriction) {
  if (restriction.items.size() < 3 || !isFeature(restriction.items[1].text)) return;
  const Property::Type type = property(restriction.items[1].text).type;
  if (type == Property::Type::String) strings_.insert(restriction.items[2].text);
  const bool isNumeric = type == Property::Type::Real || type == Property::Type::Integer;
  std::vector<const Item*> pending{&restriction};
  while (!pending.empty()) {
    const Item& item = *pending.back();
    pending.pop_back();
    for (const Item& part : item.items) pending.push_back(&part);
    if (item.isList || item.isNumber()) continue;
    // A feature whose value is compared either has one or has none.
    if (isFeature(item.text)) {
      base_.roles[property(item.text).id].crisp = true;
    } else if (isNumeric) {
      makeFree(item.text);
    }
  }
}

const Shape* Signature::findModifier(std::string_view name) const { return findIn(modifiers_, name); }

const FuzzyConcept* Signature::findFuzzyConcept(std::string_view name) const { return findIn(fuzzyConcepts_, name); }

bool Signature::isFeature(std::string_view name) const {
  const Property* found = findIn(properties_, name);
  return found != nullptr && found->type != Property::Type::Undeclared;
}

Property& Signature::property(std::string_view name) {
  const auto [place, isNew] = properties_.try_emplace(name);
  if (isNew) {
    place->second.id = static_cast<RoleId>(base_.roles.size());
    base_.roles.emplace_back();
  }
  if (semantics_ == Semantics::Classical) base_.roles[place->second.id].crisp = true;
  return place->second;
}

IndividualId Signature::individual(const Item& name) {
  const auto [place, isNew] = individuals_.try_emplace(name.name(), base_.individualCount);
  if (isNew) {
    ++base_.individualCount;
    individualNames_.push_back(name.text);
  }
  return place->second;
}

NodeId Signature::atomicConcept(const Item& name) {
  return leaf({.crisp = semantics_ == Semantics::Classical || crispConcepts_.contains(name.text)}, name.name());
}

NodeId Signature::numberOrVariable(const Item& name) {
  const auto [place, isNew] = numbers_.try_emplace(name.name());
  if (isNew) place->second = graph_.hiddenVariable();
  return place->second;
}

NodeId Signature::valueOf(std::string_view feature) {
  const Property& known = property(feature);
  const ValueRange range = known.range.value_or(ValueRange());
  Leaf value{.kind = Leaf::Kind::Value, .role = known.id};
  if (known.type == Property::Type::Integer || known.type == Property::Type::Boolean) value.steps = range.width();
  return weightedSum(graph_, range.low, std::array{Summand{range.width(), leaf(std::move(value))}});
}

NodeId Signature::degreeOf(std::string_view feature) {
  const RoleId role = property(feature).id;
  // An atomic concept has the role 0, so this one is kept apart by counting from 1.
  return leaf({.role = role + 1, .crisp = base_.roles[role].crisp});
}

Rational Signature::placeOf(std::string_view text) const {
  return {std::distance(strings_.begin(), strings_.find(text)) + 1, static_cast<int64_t>(strings_.size()) + 1};
}

NodeId Signature::leaf(Leaf wanted, std::string_view name) {
  const auto [place, isNew] = leaves_.try_emplace({wanted.kind, name, wanted.role, wanted.individual, wanted.body});
  if (isNew) {
    place->second = graph_.hiddenVariable();
    base_.leaves.emplace(place->second, std::move(wanted));
  }
  return place->second;
}

}  // namespace ht::fuzzydl
