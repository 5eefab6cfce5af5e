#include "formats/plain_reader.hpp"

#include <algorithm>
#include <cstring>
#include <span>

#include "formats/characters.hpp"

namespace ht::plain {
namespace {

std::string_view textOf(const Line& line, const Leaf& leaf) { return {line.start + leaf.offset, leaf.size}; }

std::span<const Leaf> leavesOf(const Line& line) { return {line.from.leaves, line.to.leaves}; }

}  // namespace

const char* Reader::read(const char* at) {
  constexpr size_t kLinesBetweenStages = 2;
  if (!intake_.options().plainLines) return at;
  if (!slots_) allocate();
  for (bool stuck = false; !stuck;) {
    const size_t count = scanBatch(at, stuck);
    const bool large = intake_.shortNames().outgrewCache();
    const size_t lag = large ? kLinesBetweenStages : 0;
    for (size_t ahead = 0; ahead < count + 2 * lag; ++ahead) {
      if (large && ahead < count) prefetchNames(lines_[ahead]);
      if (ahead >= lag && ahead < count + lag) lookUpLeaves(lines_[ahead - lag], large);
      if (ahead < 2 * lag) continue;
      try {
        build(lines_[ahead - 2 * lag]);
      } catch (const SyntaxError&) {
        // The full reader meets it again, and knows how to go on.
        return lines_[ahead - 2 * lag].start;
      }
    }
  }
  return at;
}

void Reader::allocate() {
  const size_t most = std::min(intake_.source().end() - intake_.source().begin(), kBatchBytes + kLongestLine);
  leaves_ = std::make_unique_for_overwrite<Leaf[]>(most);
  steps_ = std::make_unique_for_overwrite<Step[]>(most);
  lists_ = std::make_unique_for_overwrite<Slot[]>(most);
  slots_ = std::make_unique_for_overwrite<NodeId[]>(most);
}

size_t Reader::scanBatch(const char*& at, bool& stuck) {
  Scanner scanner(intake_.logic());
  Buffers next{leaves_.get(), steps_.get(), lists_.get(), 0};
  size_t count = 0;
  for (const char* first = at; count < kBatchLines && at - first < kBatchBytes;) {
    intake_.budget().pollSometimes();
    const std::ptrdiff_t room = std::min(intake_.source().end() - at - kOverread, kLongestLine);
    const auto* end = room > 0 ? static_cast<const char*>(std::memchr(at, '\n', room)) : nullptr;
    stuck = end == nullptr;
    if (stuck) break;
    Line& line = lines_[count];
    line.start = skipBlanks(at);
    if (line.start != end && *line.start != '#') {
      line.from = line.to = next;
      stuck = !(format_ == Format::Clauses ? scanner.scanClause(line, end) : scanner.scanStatement(line, end));
      if (stuck) break;
      next = line.to;
      ++count;
    }
    at = end + 1;
  }
  return count;
}

void Reader::prefetchNames(const Line& line) const {
  for (const Leaf& leaf : leavesOf(line)) intake_.shortNames().prefetch(leaf.key);
}

void Reader::lookUpLeaves(const Line& line, bool prefetch) {
  NodeId* slots = slots_.get();
  const std::array tables{&intake_.shortNames(), &intake_.shortNumbers()};
  for (const Leaf& leaf : leavesOf(line)) {
    const ShortTexts::Entry& entry = tables[leaf.isNumber ? 1 : 0]->peek(leaf.key);
    const NodeId node = slots[leaf.slot] = entry.nodes[leaf.complemented ? 1 : 0];
    if (!prefetch) continue;
    if (node != kNoNode) {
      graph_.prefetchOperand(node);
    } else if (const NodeId variable = entry.nodes[0]; variable != kNoNode) {
      graph_.prefetchOperand(variable);
      graph_.prefetchMade(Op::Complement, variable, variable);
    } else {
      graph_.prefetchVariable(textOf(line, leaf));
    }
  }
  if (!prefetch) return;
  for (const Step& step : std::span(line.from.steps, line.to.steps)) {
    slots[step.slot] = kNoNode;
    const NodeId last = slots[step.slot - 1];
    const NodeId first = slots[step.operandCount == 2 ? step.first : step.slot - 1];
    // Where an operand is not known yet, this fetches one and the same place, which costs less than a branch.
    const NodeId unknown = -static_cast<NodeId>(std::max(first, last) == kNoNode);
    graph_.prefetchMade(step.op, first | unknown, last | unknown);
  }
}

NodeId Reader::makeLeaf(const Line& line, const Leaf& leaf) {
  const std::string_view text = textOf(line, leaf);
  if (leaf.isNumber) return intake_.constant(text, leaf.key);
  return leaf.complemented ? intake_.complementOfNamed(text, leaf.key, text.data())
                           : intake_.named(text, leaf.key, text.data());
}

inline const Step* Reader::runSteps(const Line& line, const Step* step, Slot end) {
  NodeId* slots = slots_.get();
  for (const Step* stop = line.to.steps; step != stop && step->slot < end; ++step) {
    const unsigned last = step->slot - 1U;
    if (step->operandCount <= 2) {
      const NodeId first = slots[step->operandCount == 2 ? step->first : last];
      slots[last + 1] = graph_.makeSmall(step->op, step->operandCount, first, slots[last]);
      continue;
    }
    operands_.clear();
    for (const Slot slot : std::span(line.from.lists + step->first, step->operandCount - 1))
      operands_.push_back(slots[slot]);
    operands_.push_back(slots[last]);
    slots[last + 1] = graph_.make(step->op, operands_);
  }
  return step;
}

void Reader::fillSlots(const Line& line) {
  const Step* step = line.from.steps;
  for (const Leaf& leaf : leavesOf(line)) {
    if (slots_[leaf.slot] != kNoNode) continue;
    step = runSteps(line, step, leaf.slot);
    slots_[leaf.slot] = makeLeaf(line, leaf);
  }
  runSteps(line, step, line.to.slots);
}

void Reader::build(const Line& line) {
  fillSlots(line);
  const NodeId first = slots_[line.terms[0]];
  if (line.form == Line::Form::Definition) return intake_.define(line.label, first, line.label.data());
  if (line.form == Line::Form::Clause) {
    const NodeId high = slots_[line.terms[1]];
    const NodeId formula = slots_[line.terms[2]];
    intake_.checkBounds(first, high, line.start);
    intake_.add(within(graph_, first, formula, high), formula, line.start, line.text);
    return;
  }
  ComparisonChains::Chain chain{first, first};
  if (const size_t count = line.relationCount; count != 0) {
    const std::array terms{first, slots_[line.terms[1]], slots_[line.terms[count]]};
    chain =
        chains_.build(std::span(terms).first(count + 1), std::span(line.relations).first(count), line.firstRelation);
  } else if (!joinsComparisons(graph_, first)) {
    chain.condition = isTrue(graph_, first);
  }
  intake_.add(chain.condition, chain.subject, line.start, line.text).label = line.label;
}

}  // namespace ht::plain
