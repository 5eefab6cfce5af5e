#include <algorithm>
#include <span>

#include "api/bridge.hpp"
#include "formula/condition.hpp"
#include "halftruth/quantity.hpp"

namespace halftruth {
namespace {

using detail::Bridge;
using ht::NodeId;
using ht::Op;

/// The nodes of some operands, in the solver that they belong to. Where all are plain numbers, a context is made for
/// the purpose, and the result is a plain number again.
class Operands {
 public:
  enum class Kind : uint8_t { TruthValues, AnyValues };

  explicit Operands(std::span<const Formula> formulas, Kind kind = Kind::TruthValues)
      : owner_(firstOwner(formulas)),
        context_(owner_ ? owner_ : std::make_shared<detail::Context>()),
        access_(*context_) {
    nodes_.reserve(formulas.size());
    for (const Formula& formula : formulas) {
      nodes_.push_back(Bridge::node(*context_, formula));
      if (kind == Kind::TruthValues) detail::requireTruthValue(*context_, nodes_.back());
    }
  }
  Operands(std::initializer_list<Formula> formulas, Kind kind = Kind::TruthValues)
      : Operands(std::span(formulas), kind) {}

  /// For a comparison.
  void alignRanges() { ht::alignRanges(graph(), nodes_); }

  [[nodiscard]] detail::Context& context() const { return *context_; }
  [[nodiscard]] ht::Graph& graph() const { return context_->graph; }
  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }
  NodeId operator[](size_t index) const { return nodes_[index]; }

  [[nodiscard]] Formula formula(NodeId node) const {
    if (owner_) return Bridge::formula(owner_, node);
    const ht::Valuation none;
    ht::Budget budget;
    return Bridge::number(ht::Evaluator(graph(), none, budget).value(node));
  }
  [[nodiscard]] Condition condition(NodeId node, NodeId subject) const {
    return Bridge::condition(formula(node), subject);
  }
  /// The connectives of a logic with parts are those of the solver's own sum.
  [[nodiscard]] ht::Logic logic(Logic named) const {
    const ht::Logic chosen = detail::internal(named);
    if (!ht::hasParts(chosen) || chosen == context_->problem.logic) return chosen;
    throw UsageError(std::string("the connectives of ") + toString(named) +
                     " need a formula of a solver in that logic");
  }
  [[nodiscard]] Formula apply(Op op) const { return formula(graph().make(op, nodes_)); }
  [[nodiscard]] Formula join(NodeId (*junction)(ht::Graph&, std::span<const NodeId>)) const {
    return formula(junction(graph(), nodes_));
  }

 private:
  static detail::ContextPtr firstOwner(std::span<const Formula> formulas) {
    for (const Formula& formula : formulas) {
      if (Bridge::owner(formula)) return Bridge::owner(formula);
    }
    return nullptr;
  }

  detail::ContextPtr owner_;
  detail::ContextPtr context_;
  detail::Access access_;
  std::vector<NodeId> nodes_;
};

Logic sharedLogic(const Formula& a, const Formula& b) { return logicOf(Bridge::owner(a) ? a : b); }

uint32_t repeats(int64_t n) {
  if (n < 0 || n > ht::kMaxRepeats) {
    throw UsageError("a power or a multiple needs n from 0 to " + std::to_string(ht::kMaxRepeats) + ", not " +
                     std::to_string(n));
  }
  return static_cast<uint32_t>(n);
}

ht::Rational corner(const Number& number) { return Bridge::rational(number, "a corner"); }

Condition comparison(const Formula& a, ht::Relation relation, const Formula& b) {
  Operands sides({a, b}, Operands::Kind::AnyValues);
  sides.alignRanges();
  const NodeId subject = sides.graph().isConstant(sides[0]) ? sides[1] : sides[0];
  return sides.condition(ht::compare(sides.graph(), sides[0], relation, sides[1]), subject);
}

Condition junction(const std::vector<Condition>& conditions, NodeId (*join)(ht::Graph&, std::span<const NodeId>)) {
  std::vector<Formula> indicators;
  indicators.reserve(conditions.size());
  for (const Condition& condition : conditions) indicators.push_back(condition.indicator());
  const Operands parts(indicators);
  const NodeId joined = join(parts.graph(), parts.nodes());
  NodeId subject = conditions.empty() ? joined : Bridge::subject(parts.context(), conditions[0]);
  for (const Condition& condition : conditions) {
    if (Bridge::subject(parts.context(), condition) != subject) subject = joined;
  }
  return parts.condition(joined, subject);
}

}  // namespace

Formula strongAnd(Logic logic, const std::vector<Formula>& operands) {
  const Operands all(operands);
  return all.formula(operands.empty() ? ht::Graph::kOne : ht::strongAnd(all.graph(), all.logic(logic), all.nodes()));
}

Formula strongOr(Logic logic, const std::vector<Formula>& operands) {
  const Operands all(operands);
  return all.formula(operands.empty() ? ht::Graph::kZero : ht::strongOr(all.graph(), all.logic(logic), all.nodes()));
}

Formula implies(Logic logic, const Formula& a, const Formula& b) {
  const Operands sides{a, b};
  return sides.formula(ht::implication(sides.graph(), sides.logic(logic), sides[0], sides[1]));
}

Formula equivalent(Logic logic, const Formula& a, const Formula& b) {
  const Operands sides{a, b};
  return sides.formula(ht::equivalence(sides.graph(), sides.logic(logic), sides[0], sides[1]));
}

Formula negation(Logic logic, const Formula& a) {
  const Operands base{a};
  return base.formula(ht::negation(base.graph(), base.logic(logic), base[0]));
}

Formula power(Logic logic, const Formula& a, int64_t n) {
  const Operands base{a};
  return base.formula(ht::power(base.graph(), base.logic(logic), base[0], repeats(n)));
}

Formula multiple(Logic logic, int64_t n, const Formula& a) {
  const Operands base{a};
  return base.formula(ht::multiple(base.graph(), base.logic(logic), base[0], repeats(n)));
}

Formula operator&(const Formula& a, const Formula& b) { return strongAnd(sharedLogic(a, b), {a, b}); }
Formula operator|(const Formula& a, const Formula& b) { return strongOr(sharedLogic(a, b), {a, b}); }
Formula operator!(const Formula& a) { return negation(logicOf(a), a); }
Formula implies(const Formula& a, const Formula& b) { return implies(sharedLogic(a, b), a, b); }
Formula equivalent(const Formula& a, const Formula& b) { return equivalent(sharedLogic(a, b), a, b); }

Formula operator~(const Formula& a) { return Operands{a}.apply(Op::Complement); }
Formula delta(const Formula& a) { return Operands{a}.apply(Op::Delta); }
Formula minimum(const std::vector<Formula>& operands) { return Operands(operands).join(ht::allOf); }
Formula maximum(const std::vector<Formula>& operands) { return Operands(operands).join(ht::anyOf); }

Formula linear(const Number& bias, const std::vector<std::pair<Number, Formula>>& terms) {
  const ht::Rational offset = Bridge::rational(bias, "a bias");
  if (terms.empty()) return offset.sign() < 0 ? Number() : offset > 1 ? Number(1) : bias;
  std::vector<ht::Rational> weights;
  std::vector<Formula> formulas;
  for (const auto& [weight, formula] : terms) {
    weights.push_back(Bridge::rational(weight, "a weight"));
    formulas.push_back(formula);
  }
  const Operands summands(formulas, Operands::Kind::AnyValues);
  return summands.formula(ht::linearInUnits(summands.graph(), offset, weights, summands.nodes()));
}

Formula weightedSum(const Number& bias, const std::vector<std::pair<Number, Formula>>& terms) {
  std::vector<Formula> formulas;
  formulas.reserve(terms.size());
  for (const auto& [weight, formula] : terms) formulas.push_back(formula);
  if (std::ranges::none_of(formulas, [](const Formula& formula) { return Bridge::owner(formula) != nullptr; })) {
    throw UsageError("a sum needs a formula that belongs to a solver");
  }
  const Operands operands(formulas, Operands::Kind::AnyValues);
  std::vector<ht::Summand> summands;
  for (const auto& [weight, formula] : terms) {
    summands.push_back(Bridge::summand(operands.context(), formula));
    summands.back().weight *= Bridge::rational(weight, "a weight");
  }
  return operands.formula(ht::weightedSum(operands.graph(), Bridge::rational(bias, "a bias"), summands));
}

Formula times(int64_t n, const Formula& a) {
  if (a.range()) return weightedSum(0, {{n, a}});
  Formula clamped = multiple(logicOf(a), n, a);
  const Operands base{a};
  ht::Summand unclamped = Bridge::summand(base.context(), a);
  unclamped.weight *= n;
  return Bridge::multipleOf(std::move(clamped), std::move(unclamped));
}

Formula numberBeside(const Formula& other, const Number& number) {
  if (!other.range()) return number;
  const Operands beside({other}, Operands::Kind::AnyValues);
  return beside.formula(ht::numberNode(beside.graph(), Bridge::rational(number, "a constant")));
}

Formula ramp(const Formula& x, const Number& from, const Number& to) {
  const Operands graded({x}, Operands::Kind::AnyValues);
  return graded.formula(ht::ramp(graded.graph(), graded[0], corner(from), corner(to)));
}

Formula trapezoid(const Formula& x, const Number& a, const Number& b, const Number& c, const Number& d) {
  if (a > b || b > c || c > d) throw UsageError("the corners of a triangle or a trapezoid must be in rising order");
  const Operands graded({x}, Operands::Kind::AnyValues);
  return graded.formula(ht::trapezoid(graded.graph(), graded[0], corner(a), corner(b), corner(c), corner(d)));
}

Condition operator<(const Formula& a, const Formula& b) { return comparison(a, ht::Relation::Less, b); }
Condition operator<=(const Formula& a, const Formula& b) { return comparison(a, ht::Relation::LessEqual, b); }
Condition operator==(const Formula& a, const Formula& b) { return comparison(a, ht::Relation::Equal, b); }
Condition operator!=(const Formula& a, const Formula& b) { return comparison(a, ht::Relation::NotEqual, b); }
Condition operator>=(const Formula& a, const Formula& b) { return comparison(a, ht::Relation::GreaterEqual, b); }
Condition operator>(const Formula& a, const Formula& b) { return comparison(a, ht::Relation::Greater, b); }

Condition within(const Formula& low, const Formula& formula, const Formula& high) {
  Operands chain({low, formula, high}, Operands::Kind::AnyValues);
  chain.alignRanges();
  return chain.condition(ht::within(chain.graph(), chain[0], chain[1], chain[2]), chain[1]);
}

Condition allOf(const std::vector<Condition>& conditions) { return junction(conditions, ht::allOf); }
Condition anyOf(const std::vector<Condition>& conditions) { return junction(conditions, ht::anyOf); }

Condition operator!(const Condition& condition) {
  const Operands inner{condition.indicator()};
  return inner.condition(ht::negate(inner.graph(), inner[0]), Bridge::subject(inner.context(), condition));
}

}  // namespace halftruth
