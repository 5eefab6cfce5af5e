// What each piecewise linear connective means, as clamps and steps of sums.
#include "certificate/neurons.hpp"

#include "certificate/cases.hpp"
#include "certificate/reader.hpp"
#include "formula/comparison.hpp"

namespace ht::certificate {
namespace {

/// a + factor · b
Sum combined(Sum a, const Rational& factor, const Sum& b) {
  for (const Term& term : b.terms) a.terms.push_back({term.node, factor * term.coefficient});
  a.constant += factor * b.constant;
  return a;
}

Sum oneMinus(const Sum& value) { return combined({{}, 1}, -1, value); }

/// The comparison under which the node is 1, if it is 0 otherwise.
std::optional<Comparison> crispTestOf(const Graph& graph, NodeId node) {
  const Op op = graph.op(node);
  if (op == Op::GodelNot) return Comparison{graph.operand(node, 0), Graph::kZero, false};
  if (op == Op::Delta) return Comparison{Graph::kOne, graph.operand(node, 0), false};
  if (op != Op::AtMost && op != Op::Below) return std::nullopt;
  return Comparison{graph.operand(node, 0), graph.operand(node, 1), op == Op::Below};
}

}  // namespace

DeltaRational CheckedNeuron::output(const DeltaRational& at) const {
  if (at < DeltaRational(0)) return {};
  return kind == Kind::Step || at > DeltaRational(1) ? DeltaRational(1) : at;
}

NeuronTable::NeuronTable(const Graph& graph, std::span<const NodeId> premises) : graph_(graph) {
  std::vector<std::pair<NodeId, bool>> left;
  for (const NodeId premise : premises) left.emplace_back(premise, true);
  while (!left.empty()) {
    const auto [node, truth] = left.back();
    left.pop_back();
    if (!known_.emplace(node, truth).second) continue;
    const Op op = graph.op(node);
    if (op == (truth ? Op::Min : Op::Max)) {
      for (const NodeId operand : graph.operands(node)) left.emplace_back(operand, truth);
    } else if ((op == Op::Complement || op == Op::GodelNot) && graph.isCondition(graph.operand(node, 0))) {
      left.emplace_back(graph.operand(node, 0), !truth);
    }
  }
}

void NeuronTable::unfold(NodeId node) {
  require(!values_.contains(node), "this node is unfolded already");
  Sum value = translate(node);
  values_[node] = std::move(value);
}

void NeuronTable::demand(NodeId node, bool truth) {
  require(known_.contains({node, truth}), "the premises do not give the node this value");
  const std::optional<Comparison> own = crispTestOf(graph_, node);
  const Comparison holds = own ? own->negatedUnless(truth) : truth ? Comparison::one(node) : Comparison::zero(node);
  add(CheckedNeuron::Kind::Row, combined(valueOf(holds.high), -1, valueOf(holds.low)));
  neurons.back().low = std::max(neurons.back().low, DeltaRational(0, holds.strict ? 1 : 0));
}

Sum NeuronTable::valueOf(NodeId node) const {
  if (graph_.isConstant(node)) return {{}, graph_.value(node)};
  const auto found = values_.find(node);
  require(found != values_.end(), "an operand is not unfolded yet");
  return found->second;
}

Sum NeuronTable::add(CheckedNeuron::Kind kind, Sum sum) {
  Fact merged{std::move(sum.terms), {}, false, {}};
  merged.merge();
  CheckedNeuron neuron{kind, {std::move(merged.terms), sum.constant}, sum.constant, sum.constant, std::nullopt};
  for (const Term& term : neuron.sum.terms)
    (term.coefficient.sign() < 0 ? neuron.low : neuron.high) += term.coefficient;
  if (kind == CheckedNeuron::Kind::Input) neuron.high = Rational(1);
  neurons.push_back(std::move(neuron));
  return {{{static_cast<uint32_t>(neurons.size() - 1), 1}}, 0};
}

/// Both lie in [0, 1], so the clamp of their difference is its positive part.
Sum NeuronTable::choose(const Sum& first, const Sum& second, bool greatest) {
  const Sum gain =
      add(CheckedNeuron::Kind::Clamp, greatest ? combined(second, -1, first) : combined(first, -1, second));
  Sum result = add(CheckedNeuron::Kind::Clamp, combined(first, greatest ? 1 : -1, gain));
  neurons.back().low = Rational(0);
  neurons.back().high = Rational(1);
  neurons.back().choice = {first, second, greatest};
  return result;
}

Sum NeuronTable::test(NodeId low, NodeId high, bool strict) {
  if (strict) return oneMinus(add(CheckedNeuron::Kind::Step, combined(valueOf(low), -1, valueOf(high))));
  return add(CheckedNeuron::Kind::Step, combined(valueOf(high), -1, valueOf(low)));
}

Sum NeuronTable::translate(NodeId node) {
  const Op op = graph_.op(node);
  const std::span<const NodeId> operands = graph_.operands(node);
  if (const std::optional<Comparison> own = crispTestOf(graph_, node)) return test(own->low, own->high, own->strict);
  switch (op) {
    case Op::Variable: return add(CheckedNeuron::Kind::Input, {});
    case Op::Complement: return oneMinus(valueOf(operands[0]));
    case Op::GodelImplies: return choose(valueOf(operands[1]), test(operands[0], operands[1], false), true);
    case Op::Min:
    case Op::Max: {
      Sum value = valueOf(operands[0]);
      for (const NodeId operand : operands.subspan(1)) value = choose(value, valueOf(operand), op == Op::Max);
      return value;
    }
    // Clamped sums, and those that are dealt with above or have no neurons.
    case Op::LukAnd:
    case Op::LukOr:
    case Op::LukImplies:
    case Op::LukPower:
    case Op::LukMultiple:
    case Op::Linear:
    case Op::Constant:
    case Op::GodelNot:
    case Op::Delta:
    case Op::AtMost:
    case Op::Below:
    case Op::ProductAnd:
    case Op::ProductOr:
    case Op::ProductImplies:
    case Op::ProductPower:
    case Op::ProductMultiple: break;
  }
  const std::optional<Sum> clamped = clampedSumOf(graph_, node);
  require(clamped.has_value(), "this connective has no neurons");
  Sum sum{{}, clamped->constant};
  for (const Term& term : clamped->terms) sum = combined(std::move(sum), term.coefficient, valueOf(term.node));
  return add(CheckedNeuron::Kind::Clamp, std::move(sum));
}

}  // namespace ht::certificate
