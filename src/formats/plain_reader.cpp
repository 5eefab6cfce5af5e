#include "formats/plain_reader.hpp"

#include <algorithm>
#include <cstring>
#include <span>

#include "formats/text/characters.hpp"

namespace ht::plain {
namespace {

std::string_view textOf(const Line& line, const Leaf& leaf) { return {line.start + leaf.offset, leaf.size}; }

std::span<const Leaf> leavesOf(const Line& line) { return {line.from.leaves, line.to.leaves}; }

std::span<const Step> stepsOf(const Line& line) { return {line.from.steps, line.to.steps}; }

}  // namespace

const char* Reader::read(const char* at) {
  if (!builder_.options().plainLines) return at;
  if (!slots_) allocate();
  lineNumber_ = builder_.source().lineOf(at);
  for (bool stuck = false; !stuck;) {
    const size_t count = scanBatch(at, stuck);
    const size_t built = graph_.variableCount() > kFewTexts ? buildBatch<true>(count) : buildBatch<false>(count);
    // The full reader meets the error again, and knows how to go on.
    if (built != count) return lines_[built].start;
  }
  builder_.source().noteLine(at, lineNumber_);
  return at;
}

template <bool Prefetch>
size_t Reader::buildBatch(size_t count) {
  constexpr size_t kLinesAhead = Prefetch ? 3 : 0;
  nextMiddle_ = middles_.get();
  size_t built = 0;
  try {
    for (size_t lookedUp = 0; built < count; ++built) {
      while (lookedUp < std::min(count, built + kLinesAhead + 1)) lookUpLeaves<Prefetch>(lines_[lookedUp++]);
      build(lines_[built]);
    }
  } catch (const SyntaxError&) {
    return built;
  }
  return count;
}

void Reader::allocate() {
  const size_t most = std::min(builder_.source().end() - builder_.source().begin(), kBatchBytes + kLongestLine);
  leaves_ = std::make_unique_for_overwrite<Leaf[]>(most + kLeavesAhead);
  steps_ = std::make_unique_for_overwrite<Step[]>(most);
  middles_ = std::make_unique_for_overwrite<Slot[]>(most);
  slots_ = std::make_unique_for_overwrite<Held[]>(most);
}

size_t Reader::scanBatch(const char*& at, bool& stuck) {
  Scanner scanner(builder_.logic());
  Buffers next{leaves_.get(), steps_.get(), middles_.get(), 0};
  const bool hasRareKeys = builder_.longNames().size() != 0 || builder_.shortNumbers().size() > kFewTexts;
  size_t count = 0;
  for (const char* first = at; count < kBatchLines && at - first < kBatchBytes;) {
    builder_.budget().pollSometimes();
    const std::ptrdiff_t room = std::min(builder_.source().end() - at - kOverread, kLongestLine);
    const auto* end = room > 0 ? static_cast<const char*>(std::memchr(at, '\n', room)) : nullptr;
    stuck = end == nullptr;
    if (stuck) break;
    Line& line = lines_[count];
    line.start = skipBlanks(at);
    if (line.start != end && *line.start != '#') {
      line.number = lineNumber_;
      line.from = line.to = next;
      stuck = !(format_ == Format::Clauses ? scanner.scanClause(line, end) : scanner.scanStatement(line, end));
      if (stuck) break;
      if (hasRareKeys) prefetchRareKeys(line);
      next = line.to;
      ++count;
    }
    at = end + 1;
    ++lineNumber_;
  }
  std::fill_n(next.leaves, kLeavesAhead, Leaf{});
  return count;
}

void Reader::prefetchRareKeys(const Line& line) const {
  for (const Leaf& leaf : leavesOf(line)) {
    const std::string_view text = textOf(line, leaf);
    if (leaf.isNumber) builder_.shortNumbers().view().prefetch(leaf.key);
    if (LongKey::fits(text)) builder_.longNames().view().prefetch(LongKey::of(text));
  }
}

inline NodeId Reader::peekAtAny(const Line& line, const Leaf& leaf) const {
  if (leaf.isNumber) return builder_.shortNumbers().view().peek(leaf.key, leaf.complemented);
  const std::string_view name = textOf(line, leaf);
  return LongKey::fits(name) ? builder_.longNames().view().peek(LongKey::of(name), leaf.complemented)
                             : builder_.shortNames().view().peek(leaf.key, leaf.complemented);
}

template <bool Prefetch>
inline void Reader::lookUpLeaves(Line& line) {
  Held* slots = slots_.get();
  const ShortTexts::View names = builder_.shortNames().view();
  const bool allAreShortVariables = !builder_.hasDefinitions() && builder_.longNames().size() == 0;
  Leaf* kept = line.from.leaves;
  for (const Leaf& leaf : leavesOf(line)) {
    if (Prefetch) names.prefetch((&leaf)[kLeavesAhead].key);
    Held found{kNoNode, NodeHead::ofVariable().complementedIf(leaf.complemented)};
    if (!leaf.isNumber && allAreShortVariables) {
      found.node = names.peek(leaf.key, leaf.complemented);
    } else {
      found.node = peekAtAny(line, leaf);
      if (found.node != kNoNode && (leaf.isNumber || builder_.hasDefinitions())) found = graph_.held(found.node);
    }
    slots[leaf.slot] = found;
    *kept = leaf;
    kept += static_cast<size_t>(found.node == kNoNode);
  }
  line.to.leaves = kept;
  if (Prefetch) prefetchNodes(line);
}

inline void Reader::prefetchNodes(const Line& line) {
  Held* slots = slots_.get();
  const Graph& graph = graph_;
  for (const Step& step : stepsOf(line)) {
    Held* own = slots + step.slot;
    own->node = kNoNode;
    graph.prefetchMade(step.op, slots[step.first].node, own[-1].node);
  }
  for (const Leaf& leaf : leavesOf(line)) {
    if (leaf.size > LongKey::kBytes) graph.prefetchVariable(textOf(line, leaf));
    const ShortTexts::View names = builder_.shortNames().view();
    const NodeId variable = names.peek(leaf.key, false);
    graph.prefetchMade(Op::Complement, variable, variable);
    names.prefetchBeyond(leaf.key);
  }
}

[[gnu::noinline]] Reader::Held Reader::makeLeaf(const Line& line, const Leaf& leaf) {
  const std::string_view text = textOf(line, leaf);
  if (leaf.isNumber) return graph_.complementIf(leaf.complemented, graph_.held(builder_.constant(text, leaf.key)));
  const NodeId node = leaf.complemented ? builder_.complementOfNamed(text, leaf.key, text.data())
                                        : builder_.named(text, leaf.key, text.data());
  return builder_.hasDefinitions() ? graph_.held(node)
                                   : Held{node, NodeHead::ofVariable().complementedIf(leaf.complemented)};
}

[[gnu::noinline]] Reader::Held Reader::makeWide(const Step& step) {
  operands_.assign(1, slots_[step.first].node);
  while (operands_.size() + 1 < step.operandCount) operands_.push_back(slots_[*nextMiddle_++].node);
  operands_.push_back(slots_[step.slot - 1].node);
  return graph_.held(graph_.make(step.op, operands_));
}

inline void Reader::fillSlots(const Line& line) {
  Held* slots = slots_.get();
  Graph& graph = graph_;
  const Leaf* leaf = line.from.leaves;
  const auto slotOfLeaf = [&] { return leaf == line.to.leaves ? UINT16_MAX : leaf->slot; };
  unsigned nextNewSlot = slotOfLeaf();
  const auto makeLeavesBefore = [&](unsigned end) {
    for (; nextNewSlot < end; nextNewSlot = slotOfLeaf()) slots[nextNewSlot] = makeLeaf(line, *leaf++);
  };
  for (const Step& step : stepsOf(line)) {
    makeLeavesBefore(step.slot);
    Held* own = slots + step.slot;
    const Held made = step.operandCount <= 2 ? graph.makeSmall(step.op, step.operandCount, slots[step.first], own[-1])
                                             : makeWide(step);
    *own = graph.complementIf(step.complemented, made);
  }
  makeLeavesBefore(line.to.slots);
}

void Reader::build(const Line& line) {
  fillSlots(line);
  const NodeId first = slots_[line.terms[0]].node;
  if (line.form == Line::Form::Definition) return builder_.define(line.label, first, line.label.data());
  if (line.form == Line::Form::Bounded) {
    const NodeId high = slots_[line.terms[1]].node;
    const NodeId formula = slots_[line.terms[2]].node;
    builder_.checkBounds(first, high, line.bounds);
    builder_.addOnLine(within(graph_, first, formula, high), formula, line.number, line.text).label = line.label;
    return;
  }
  ComparisonChains::Chain chain{first, first};
  if (const size_t count = line.relationCount; count != 0) {
    const std::array terms{first, slots_[line.terms[1]].node, slots_[line.terms[count]].node};
    chain = chains_.build(std::span(terms).first(count + 1), std::span(line.relations).first(count), line.bounds);
  } else if (!joinsComparisons(graph_, first)) {
    chain.condition = isTrue(graph_, first);
  }
  builder_.addOnLine(chain.condition, chain.subject, line.number, line.text).label = line.label;
}

}  // namespace ht::plain
