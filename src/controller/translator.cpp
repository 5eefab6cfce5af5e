// Terms and rules as formulas.
#include "controller/translator.hpp"

#include <algorithm>

namespace ht::control {
namespace {

/// A shape of straight pieces as its value on the far left, and the steps and ramps that change it.
struct ShapeChanges {
  /// Each node goes from 0 to 1 in the direction in which the shape rises.
  std::vector<Summand> rises;
  std::vector<Summand> falls;
  bool risesAfterFalling = false;

  void add(const Rational& change, NodeId node) {
    risesAfterFalling = risesAfterFalling || (change > 0 && !falls.empty());
    (change > 0 ? rises : falls).push_back({change.abs(), node});
  }
};

ShapeChanges changesOf(Graph& graph, const Shape& shape, NodeId x) {
  ShapeChanges changes;
  for (size_t cut = 0; cut < shape.cuts.size(); ++cut) {
    const Rational& at = shape.cuts[cut];
    const auto valueOf = [&](size_t piece) { return shape.pieces[piece].intercept + shape.pieces[piece].slope * at; };
    const auto addStep = [&](const Rational& change, Relation rising, Relation falling) {
      if (!change.isZero())
        changes.add(change, compareValues(graph, x, change > 0 ? rising : falling, numberNode(graph, at)));
    };
    addStep(valueOf(2 * cut + 1) - valueOf(2 * cut), Relation::GreaterEqual, Relation::Less);
    addStep(valueOf(2 * cut + 2) - valueOf(2 * cut + 1), Relation::Greater, Relation::LessEqual);
    const Rational& slope = shape.pieces[2 * cut + 2].slope;
    if (slope.isZero()) continue;
    const Rational& next = shape.cuts[cut + 1];
    changes.add(slope * (next - at), slope > 0 ? ramp(graph, x, at, next) : ramp(graph, x, next, at));
  }
  return changes;
}

NodeId truthSum(Graph& graph, const Rational& bias, const std::vector<Summand>& summands) {
  if (summands.empty()) return graph.constant(bias);
  return summands.size() == 1 && summands[0].weight.isOne() ? summands[0].node : clampedSum(graph, bias, summands);
}

/// With one peak it is the lesser of a rising and a falling side, on which intervals propagate well.
NodeId shapeNode(Graph& graph, const Shape& shape, NodeId x) {
  ShapeChanges changes = changesOf(graph, shape, x);
  Rational left = shape.pieces.front().intercept;
  if (changes.risesAfterFalling) {
    for (const Summand& fall : changes.falls) left -= fall.weight;
    changes.rises.insert(changes.rises.end(), changes.falls.begin(), changes.falls.end());
    return clampedSum(graph, left, changes.rises);
  }
  const NodeId rising = truthSum(graph, left, changes.rises);
  if (changes.falls.empty()) return rising;
  const NodeId falling = truthSum(graph, shape.pieces.back().intercept, changes.falls);
  return changes.rises.empty() ? falling : graph.make(Op::Min, {rising, falling});
}

}  // namespace

Translator::Translator(const Plan& plan, Graph& graph, std::vector<NodeId> inputs, Mode mode, Budget& budget)
    : plan_(plan), graph_(graph), inputs_(std::move(inputs)), mode_(mode), budget_(budget) {}

NodeId Translator::standIn(const std::string& operation, NodeId a, NodeId b, const std::string& what) {
  if (mode_ == Mode::Exact) throw NoTranslation(what);
  const std::string key = operation + " " + std::to_string(std::min(a, b)) + " " + std::to_string(std::max(a, b));
  const auto [place, isNew] = standIns_.emplace(key, kNoNode);
  if (isNew) place->second = graph_.hiddenVariable();
  return place->second;
}

NodeId Translator::membership(uint32_t input, uint32_t term) {
  if (const auto found = memberships_.find({input, term}); found != memberships_.end()) return found->second;
  const Term& meant = plan_.controller().inputs[input].terms[term];
  const NodeId node = meant.unsupported.empty() && meant.shape.isLinear()
                          ? shapeNode(graph_, meant.shape, inputs_[input])
                          : standIn("term " + std::to_string(term), inputs_[input], 0,
                                    "line " + std::to_string(meant.line) + ": the term '" + meant.name + "' is curved");
  return memberships_[{input, term}] = node;
}

NodeId Translator::strength(uint32_t rule) {
  if (const auto found = strengths_.find(rule); found != strengths_.end()) return found->second;
  budget_.pollSometimes();
  const auto translate = [&](uint32_t index) {
    line_ = plan_.controller().rules[index].line;
    return strengths_[index] = strengthOf(plan_.controller().rules[index], *this, stack_);
  };
  // The rules that others read come first, so that leaf() finds them.
  for (const uint32_t read : plan_.chainedRules()) {
    if (read < rule && !strengths_.contains(read)) translate(read);
  }
  return translate(rule);
}

NodeId Translator::leaf(const RuleStep& step) {
  if (step.kind == RuleStep::Kind::Input) return membership(step.index, step.term);
  if (step.kind == RuleStep::Kind::Rule) return strengths_.at(step.index);
  try {
    const ExactInterval value = constantLeaf<ExactInterval>(plan_.controller(), step);
    if (value.low == value.high) return graph_.constant(value.low);
  } catch (const NotRational&) {
    // It gets a stand-in, as an unknown value does.
  }
  return standIn("unknown " + std::to_string(standIns_.size()), 0, 0,
                 "line " + std::to_string(line_) + ": a value is not exact");
}

NodeId Translator::joined(Op op, NodeId a, NodeId b) {
  constexpr uint32_t kMostFlattened = 32;
  const bool isMembership =
      graph_.op(a) == Op::Min && graph_.operandCount(a) == 2 && graph_.traits(graph_.operand(a, 0)).weighted;
  if (graph_.op(a) != op || isMembership || graph_.operandCount(a) >= kMostFlattened) return graph_.make(op, {a, b});
  std::vector<NodeId> operands(graph_.operands(a).begin(), graph_.operands(a).end());
  operands.push_back(b);
  return graph_.make(op, operands);
}

NodeId Translator::conjoined(Norm norm, NodeId a, NodeId b) {
  if (norm == Norm::Minimum) return joined(Op::Min, a, b);
  if (norm == Norm::Lukasiewicz) return joined(Op::LukAnd, a, b);
  if (norm == Norm::Product && mode_ == Mode::Exact) return joined(Op::ProductAnd, a, b);
  const NodeId least = graph_.make(Op::Min, {a, b});
  if (norm == Norm::Nilpotent) return graph_.make(Op::Min, {least, graph_.make(Op::Below, {hedged(Hedge(), a), b})});
  if (norm == Norm::Drastic) return graph_.make(Op::Min, {least, isTrue(graph_, graph_.make(Op::Max, {a, b}))});
  // No t-norm exceeds the minimum.
  return graph_.make(Op::Min, {least, standIn("norm " + std::to_string(static_cast<int>(norm)), a, b,
                                              "line " + std::to_string(line_) + ": an operator is a quotient")});
}

NodeId Translator::disjoined(Norm norm, NodeId a, NodeId b) {
  if (norm == Norm::Minimum) return joined(Op::Max, a, b);
  if (norm == Norm::Lukasiewicz) return joined(Op::LukOr, a, b);
  if (norm == Norm::Product && mode_ == Mode::Exact) return joined(Op::ProductOr, a, b);
  const NodeId notA = hedged(Hedge(), a);
  return hedged(Hedge(), conjoined(norm, notA, hedged(Hedge(), b)));
}

NodeId Translator::hedged(const Hedge& hedge, NodeId value) {
  if (hedge.kind == Hedge::Kind::Not) return graph_.make(Op::Complement, {value});
  const bool isPower = hedge.kind == Hedge::Kind::Power;
  if (isPower && hedge.exponent.isOne()) return value;
  if (isPower && hedge.exponent.isInteger() && mode_ == Mode::Exact) {
    return graph_.repeat(Op::ProductPower, value, static_cast<uint32_t>(hedge.exponent.smallNumerator()));
  }
  const NodeId other =
      standIn("hedge " + std::to_string(static_cast<int>(hedge.kind)) + " " + hedge.exponent.toString(), value, 0,
              "line " + std::to_string(line_) + ": a hedge is curved");
  return isPower ? graph_.make(hedge.exponent > 1 ? Op::Min : Op::Max, {value, other}) : other;
}

NodeId Translator::weighted(const Rational& weight, NodeId value) { return truthSum(graph_, 0, {{weight, value}}); }

}  // namespace ht::control
