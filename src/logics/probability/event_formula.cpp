#include "logics/probability/event_formula.hpp"

#include <bit>

#include "formula/walk.hpp"

namespace ht {
namespace {

constexpr uint32_t kLanes = 64;

constexpr uint64_t inAllLanes(bool truth) { return truth ? UINT64_MAX : 0; }

}  // namespace

EventFormula::EventFormula(const Graph& graph, NodeId formula, std::unordered_map<NodeId, uint32_t>& numbers) {
  std::unordered_map<NodeId, uint32_t> gateOf;
  const auto add = [&](Op op, size_t first, uint32_t second = 0) {
    gates_.push_back({op, static_cast<uint32_t>(first), second});
    return static_cast<uint32_t>(gates_.size() - 1);
  };
  mapUp(graph, formula, gateOf, [&](NodeId node) {
    if (graph.isConstant(node)) return add(Op::Constant, node);
    if (graph.isVariable(node)) {
      events_.push_back(numbers.try_emplace(node, numbers.size()).first->second);
      return add(Op::Variable, events_.size() - 1);
    }
    const Connective& traits = graph.traits(node);
    uint32_t gate = gateOf.at(graph.operand(node, 0));
    if (traits.firstFalls) gate = add(Op::Complement, gate);
    for (const NodeId operand : graph.operands(node).subspan(1)) {
      gate = add(traits.isAnd() ? Op::Min : Op::Max, gate, gateOf.at(operand));
    }
    return gate;
  });
  words_.resize(gates_.size());
}

template <class WordOf>
uint64_t EventFormula::run(const WordOf& wordOf) const {
  for (size_t index = 0; index < gates_.size(); ++index) {
    const auto [op, first, second] = gates_[index];
    words_[index] = op == Op::Variable     ? wordOf(first)
                    : op == Op::Max        ? words_[first] | words_[second]
                    : op == Op::Min        ? words_[first] & words_[second]
                    : op == Op::Complement ? ~words_[first]
                                           : inAllLanes(first != 0);
  }
  return words_.back();
}

bool EventFormula::holds(const std::vector<bool>& truths) const {
  return run([&](uint32_t place) { return inAllLanes(truths[events_[place]]); }) != 0;
}

bool EventFormula::holds(const std::vector<bool>& truths, std::vector<uint32_t>& critical) const {
  // The last lane flips nothing, and each of the others one event.
  constexpr uint32_t kFlips = kLanes - 1;
  critical.clear();
  for (uint32_t start = 0;; start += kFlips) {
    const uint64_t results = run([&](uint32_t place) {
      const uint64_t flip = place >= start && place - start < kFlips ? uint64_t{1} << (place - start) : 0;
      return inAllLanes(truths[events_[place]]) ^ flip;
    });
    const bool result = results >> kFlips != 0;
    for (uint64_t changed = results ^ inAllLanes(result); changed != 0; changed &= changed - 1) {
      critical.push_back(events_[start + std::countr_zero(changed)]);
    }
    if (start + kFlips >= events_.size()) return result;
  }
}

std::vector<bool> EventFormula::truthTable() const {
  std::vector<bool> table(size_t{1} << events_.size());
  for (size_t index = 0; index < table.size(); ++index) {
    table[index] = run([&](uint32_t place) { return inAllLanes((index >> place & 1U) != 0); }) != 0;
  }
  return table;
}

NodeId EventFormula::build(Graph& graph, std::span<const NodeId> variables) const {
  std::vector<NodeId> nodes;
  for (const auto [op, first, second] : gates_) {
    if (connective(op).isLeaf()) {
      nodes.push_back(op == Op::Variable ? variables[events_[first]] : first);
    } else {
      nodes.push_back(op == Op::Complement ? graph.make(Op::GodelNot, {nodes[first]})
                                           : graph.make(op, {nodes[first], nodes[second]}));
    }
  }
  return nodes.back();
}

}  // namespace ht
