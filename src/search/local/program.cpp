#include "search/local/program.hpp"

#include <algorithm>
#include <cmath>

#include "formula/comparison.hpp"
#include "formula/walk.hpp"
#include "support/prefetch.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

using Code = Program::Instruction::Kind;

/// While a check is built, marks the slots of instructions, whose registers depend on the number of inputs.
constexpr uint32_t kResultBit = 1U << 31U;

}  // namespace

void ProgramBuilder::add(NodeId condition) {
  states_.resize(graph_.size());
  if ((graph_.arithmetic(condition) & kProducts) != 0) program_.exact = false;
  const float top = program_.top;
  parts_.assign(1, condition);
  for (uint32_t steps = 0; !parts_.empty(); ++steps) {
    const NodeId part = parts_.back();
    parts_.pop_back();
    const Op op = graph_.op(part);
    const bool compares = graph_.traits(part).isComparison();
    const auto boundOf = [&](uint32_t index, float inward) {
      const float bound = valueOf(graph_.value(graph_.operand(part, index)));
      // A strict bound moves inward by a step large enough that top - bound does not round it away.
      return comparisonOf(graph_, part)->strict ? bound + inward * top * 0x1p-22F : bound;
    };
    // Without a limit, minima that share operands would be split along exponentially many paths.
    if (op == Op::Min && steps < tuning::kMostConjunctionSplits) {
      parts_.insert(parts_.end(), graph_.operands(part).begin(), graph_.operands(part).end());
    } else if (compares && graph_.isConstant(graph_.operand(part, 0))) {
      addCheck(graph_.operand(part, 1), boundOf(0, 1), top);
    } else if (compares && graph_.isConstant(graph_.operand(part, 1))) {
      addCheck(graph_.operand(part, 0), 0, boundOf(1, -1));
    } else {
      addCheck(part, top, top);
    }
  }
}

void ProgramBuilder::prefetch(std::span<const NodeId> conditions) {
  const size_t mostNodes = tuning::kNodesPrefetched * conditions.size();
  // Breadth first, so that a node has arrived when its turn comes.
  std::vector<NodeId>& queue = parts_;
  queue.assign(conditions.begin(), conditions.end());
  for (size_t next = 0; next < queue.size() && queue.size() + graph_.operandCount(queue[next]) < mostNodes; ++next) {
    for (const NodeId operand : graph_.operands(queue[next])) {
      graph_.prefetchNode(operand);
      prefetchAt(states_, operand);
      queue.push_back(operand);
    }
  }
}

void ProgramBuilder::addCheck(NodeId formula, float low, float high) {
  if (low <= 0 && high >= program_.top) return;
  if (formula != lastFormula_) {
    check_ = {static_cast<uint32_t>(program_.inputs.size()),
              static_cast<uint32_t>(program_.instructions.size()),
              0,
              0,
              0,
              program_.top};
    ++checkNumber_;
    walkUp(
        graph_, formula, walkStack_, [&](NodeId node) { return states_[node].check == checkNumber_; },
        [&](NodeId node) {
          states_[node].operand = compile(node);
          states_[node].check = checkNumber_;
        });
    check_.inputCount = static_cast<uint32_t>(program_.inputs.size()) - check_.firstInput;
    check_.instructionCount = static_cast<uint32_t>(program_.instructions.size()) - check_.firstInstruction;
    for (size_t index = check_.firstInstruction; index < program_.instructions.size(); ++index) {
      for (uint32_t* slot : {&program_.instructions[index].a, &program_.instructions[index].b}) {
        if (*slot >= kResultBit) *slot = *slot - kResultBit + check_.inputCount;
      }
    }
    program_.checks.push_back(check_);
    tracePaths();
    lastFormula_ = formula;
  }
  const bool flipped = states_[formula].operand.flipped;
  Program::Check& check = program_.checks.back();
  check.low = std::max(check.low, flipped ? program_.top - high : low);
  check.high = std::min(check.high, flipped ? program_.top - low : high);
}

void ProgramBuilder::tracePaths() {
  using Reader = Program::Reader;
  constexpr uint32_t kUnused = Program::kManyPaths - 1;
  const auto index = static_cast<uint32_t>(program_.checks.size() - 1) % Reader::kMostChecks;
  const Reader many{index, Reader::kLongestCounted, Program::kManyPaths};
  paths_.assign(check_.inputCount + check_.instructionCount, {index, 0, kUnused});
  paths_.back().edge = Program::kResult;
  program_.edges.resize(2 * program_.instructions.size());
  for (uint32_t step = check_.instructionCount; step-- > 0;) {
    const Program::Instruction& instruction = program_.instructions[check_.firstInstruction + step];
    const Reader above = paths_[check_.inputCount + step];
    const bool unary = instruction.kind == Code::Clamp || instruction.kind == Code::Power;
    for (uint32_t side = 0; side < (unary ? 1 : 2); ++side) {
      const uint32_t edge = 2 * (check_.firstInstruction + step) + side;
      program_.edges[edge] = {0, above.edge, instruction.kind, (instruction.flips >> side & 1U) != 0};
      Reader& below = paths_[side == 0 ? instruction.a : instruction.b];
      const bool single = below.edge == kUnused && above.edge != Program::kManyPaths;
      below = single ? Reader{index, std::min(above.length + 1U, Reader::kLongestCounted), edge} : many;
    }
  }
  program_.readers.insert(program_.readers.end(), paths_.begin(), paths_.begin() + check_.inputCount);
}

ProgramBuilder::Operand ProgramBuilder::compile(NodeId node) {
  const auto at = [&](uint32_t index) { return states_[graph_.operand(node, index)].operand; };
  const auto multiple = [&](Operand operand) {
    const Operand sum = emit(Code::AddScaled, operand, operand, static_cast<float>(graph_.times(node) - 1));
    return emit(Code::Clamp, sum, sum);
  };
  const auto power = [&](Operand base) {
    return emit(Code::Power, base, base, static_cast<float>(graph_.times(node)));
  };
  switch (graph_.op(node)) {
    case Op::Constant:
    case Op::Variable: return input(node);
    case Op::Complement: return !at(0);
    case Op::LukAnd: return fold(node, Code::BoundedSum, true);
    case Op::LukOr: return fold(node, Code::BoundedSum, false);
    case Op::LukImplies: return emit(Code::BoundedSum, !at(0), at(1));
    case Op::LukPower: return !multiple(!at(0));
    case Op::LukMultiple: return multiple(at(0));
    case Op::Min: return fold(node, Code::Min, false);
    case Op::Max: return fold(node, Code::Max, false);
    case Op::GodelImplies: return emit(Code::GodelImplies, at(0), at(1));
    case Op::GodelNot: return emit(Code::AtMost, at(0), input(Graph::kZero));
    case Op::Delta: return emit(Code::AtMost, input(Graph::kOne), at(0));
    case Op::ProductAnd: return fold(node, Code::Product, false);
    case Op::ProductOr: return fold(node, Code::Product, true);
    case Op::ProductImplies: return emit(Code::ProductImplies, at(0), at(1));
    case Op::ProductPower: return power(at(0));
    case Op::ProductMultiple: return !power(!at(0));
    case Op::AtMost: return emit(Code::AtMost, at(0), at(1));
    case Op::Below: return !emit(Code::AtMost, at(1), at(0));
    case Op::Linear: return compileLinear(node);
  }
  return {};
}

ProgramBuilder::Operand ProgramBuilder::compileLinear(NodeId node) {
  program_.exact = false;
  const Operand one = input(Graph::kOne);
  Operand sum = emit(Code::AddScaled, !one, one, static_cast<float>(graph_.bias(node).toDouble()));
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
    const auto weight = static_cast<float>(graph_.weight(node, index).toDouble());
    sum = emit(Code::AddScaled, sum, states_[graph_.operand(node, index)].operand, weight);
  }
  return emit(Code::Clamp, sum, sum);
}

ProgramBuilder::Operand ProgramBuilder::input(NodeId node) {
  NodeState& state = states_[node];
  if (state.check == checkNumber_) return state.operand;
  if (state.value == UINT32_MAX) {
    state.value = static_cast<uint32_t>(program_.values.size());
    program_.values.push_back(graph_.isConstant(node) ? valueOf(graph_.value(node)) : 0);
    program_.nodes.push_back(node);
    program_.varies.push_back(graph_.isVariable(node));
  }
  state.check = checkNumber_;
  state.operand = {static_cast<uint32_t>(program_.inputs.size() - check_.firstInput), false};
  program_.inputs.push_back(state.value);
  return state.operand;
}

ProgramBuilder::Operand ProgramBuilder::emit(Code kind, Operand a, Operand b, float parameter) {
  const auto flips = static_cast<uint8_t>((a.flipped ? 1 : 0) + (b.flipped ? 2 : 0));
  program_.instructions.push_back({kind, flips, a.slot, b.slot, parameter});
  return {static_cast<uint32_t>(program_.instructions.size() - 1 - check_.firstInstruction) | kResultBit, false};
}

/// With `dual`, the complement of the fold of the complements.
ProgramBuilder::Operand ProgramBuilder::fold(NodeId node, Code kind, bool dual) {
  const auto oriented = [&](Operand operand) { return dual ? !operand : operand; };
  Operand result = oriented(states_[graph_.operand(node, 0)].operand);
  for (const NodeId below : graph_.operands(node).subspan(1))
    result = emit(kind, result, oriented(states_[below].operand));
  return oriented(result);
}

float ProgramBuilder::valueOf(const Rational& number) {
  const auto top = static_cast<int64_t>(program_.top);
  if (number.isSmall() && top % number.smallDenominator() == 0) {
    const int64_t whole = number.smallNumerator() * (top / number.smallDenominator());
    return static_cast<float>(whole);
  }
  program_.exact = false;
  return static_cast<float>(number.toDouble() * program_.top);
}

}  // namespace ht::search
