#include "controller/grid.hpp"

#include <algorithm>

#include "controller/operators.hpp"

namespace ht::control {
namespace {

/// An input with curved terms is also cut into so many equal parts, which locates where the curves pass 1/2.
constexpr int64_t kCurvedParts = 32;

std::vector<RationalInterval> atomsOf(const Input& input, const RationalInterval& side) {
  std::vector<Rational> cuts = input.values;
  if (cuts.empty()) {
    cuts = {side.low, side.high};
    for (const Term& term : input.terms) {
      cuts.insert(cuts.end(), term.shape.cuts.begin(), term.shape.cuts.end());
      for (size_t index = 0; index < term.shape.pieces.size(); ++index) {
        const Piece& piece = term.shape.pieces[index];
        if (piece.slope.isZero()) continue;
        const Rational half = (Rational(1, 2) - piece.intercept) / piece.slope;
        if (term.shape.pieceAt(half) == index) cuts.push_back(half);
      }
    }
    const bool isLinear =
        std::all_of(input.terms.begin(), input.terms.end(), [](const Term& term) { return term.shape.isLinear(); });
    for (int64_t part = 1; part < kCurvedParts && !isLinear; ++part) {
      cuts.push_back(side.low + (side.high - side.low) * Rational(part, kCurvedParts));
    }
  }
  std::erase_if(cuts, [&](const Rational& cut) { return cut < side.low || cut > side.high; });
  sortAndDropRepeats(cuts);
  std::vector<RationalInterval> atoms;
  for (size_t index = 0; index < cuts.size(); ++index) {
    if (index > 0 && input.values.empty()) atoms.push_back({cuts[index - 1], cuts[index], true, true});
    if (side.contains(cuts[index])) atoms.push_back(RationalInterval::at(cuts[index]));
  }
  return atoms;
}

template <class Number>
Level levelOf(const Number& value) {
  if (value == 0 || value == 1) return value == 0 ? kNone : kFull;
  return value * 2 < 1 ? kWeak : value * 2 == 1 ? kHalf : kStrong;
}

/// The atom lies within one piece of the term.
Levels levelsOn(const Term& term, const RationalInterval& atom) {
  if (!term.unsupported.empty()) return {term.isPositive ? kWeak : kNone, kFull};
  const Rational middle = (atom.low + atom.high) / 2;
  const Piece& piece = term.shape.pieces[term.shape.pieceAt(middle)];
  if (piece.curve.empty()) {
    const Level level = levelOf(piece.intercept + piece.slope * middle);
    return {level, level};
  }
  const auto values = membershipOver<DoubleInterval>(term.shape, atom);
  const Levels levels{levelOf(values.low), levelOf(values.high)};
  if (!piece.interior) return levels;
  return {std::clamp(levels.low, kWeak, kStrong), std::clamp(levels.high, kWeak, kStrong)};
}

}  // namespace

Grid::Grid(const Plan& plan, const Box& box, Budget& budget)
    : plan_(plan), budget_(budget), chained_(plan.controller().rules.size()) {
  for (size_t index = 0; index < box.size(); ++index) {
    const Input& input = plan.controller().inputs[index];
    Axis& axis = axes_.emplace_back();
    axis.atoms = atomsOf(input, box[index]);
    axis.current.resize(input.terms.size());
    for (const Term& term : input.terms) {
      budget.poll();
      std::vector<Levels>& levels = axis.levels.emplace_back();
      for (const RationalInterval& atom : axis.atoms) levels.push_back(levelsOn(term, atom));
    }
  }
}

Block Grid::whole() const {
  Block block;
  for (const Axis& axis : axes_) block.push_back({0, static_cast<uint32_t>(axis.atoms.size() - 1)});
  return block;
}

Box Grid::boxOf(const Block& block) const {
  Box box;
  for (size_t input = 0; input < block.size(); ++input) {
    const RationalInterval& first = axes_[input].atoms[block[input].first];
    const RationalInterval& last = axes_[input].atoms[block[input].last];
    box.push_back({first.low, last.high, first.lowOpen, last.highOpen});
  }
  return box;
}

bool Grid::isFlat(const Block& block) const {
  for (size_t input = 0; input < block.size(); ++input) {
    const std::vector<RationalInterval>& atoms = axes_[input].atoms;
    const bool isContinuous = plan_.controller().inputs[input].values.empty() && atoms.size() > 1;
    if (isContinuous && block[input].first == block[input].last && !atoms[block[input].first].lowOpen) return true;
  }
  return false;
}

void Grid::moveTo(const Block& block) {
  for (size_t input = 0; input < block.size(); ++input) moveTo(input, block[input]);
}

void Grid::moveTo(size_t input, Run run) {
  Axis& axis = axes_[input];
  if (axis.run == run) return;
  axis.run = run;
  chainedAreStale_ = true;
  for (size_t term = 0; term < axis.levels.size(); ++term) {
    Levels hull = axis.levels[term][run.first];
    for (uint32_t atom = run.first + 1; atom <= run.last; ++atom) hull = hullOf(hull, axis.levels[term][atom]);
    axis.current[term] = hull;
  }
}

Levels Grid::leaf(const RuleStep& step) const {
  if (step.kind == RuleStep::Kind::Input) return axes_[step.index].current[step.term];
  if (step.kind == RuleStep::Kind::Rule) return chained_[step.index];
  if (step.kind == RuleStep::Kind::Output) {
    const Output& output = plan_.controller().outputs[step.index];
    return levelsOn(output.terms[step.term], RationalInterval::at(output.fallback.value_or(0)));
  }
  return {step.kind == RuleStep::Kind::One ? kFull : kNone, step.kind == RuleStep::Kind::Zero ? kNone : kFull};
}

Levels Grid::strength(uint32_t rule) {
  const std::vector<Rule>& rules = plan_.controller().rules;
  if (chainedAreStale_) {
    for (const uint32_t read : plan_.chainedRules()) chained_[read] = strengthOf(rules[read], *this, stack_);
    chainedAreStale_ = false;
  }
  budget_.pollSometimes();
  return strengthOf(rules[rule], *this, stack_);
}

bool Grid::narrow(const Pattern& pattern, Task& task, std::vector<uint32_t>& open) {
  moveTo(task.block);
  open.clear();
  for (const uint32_t rule : pattern.firing) {
    const Levels levels = strength(rule);
    if (levels.high < pattern.level) return false;
    if (levels.low < pattern.level) open.push_back(rule);
  }
  size_t kept = 0;
  for (const uint32_t rule : task.silent) {
    const Levels levels = strength(rule);
    if (levels.low != kNone) return false;
    if (levels.high != kNone) task.silent[kept++] = rule;
  }
  task.silent.resize(kept);
  return true;
}

/// Near the middle of the run, where the literal starts or stops reaching the level; with none, where it changes.
std::optional<Grid::Cut> Grid::cutFor(const Literal& literal, std::optional<Level> level) const {
  const Axis& axis = axes_[literal.input];
  const auto classOf = [&](uint32_t atom) {
    const Levels own = axis.levels[literal.term][atom];
    const Levels levels = literal.negated ? own.negated() : own;
    return level ? std::pair<int, int>(levels.low >= *level, levels.high >= *level)
                 : std::pair<int, int>(own.low, own.high);
  };
  const auto distance = [&](uint32_t atom) { return std::abs(2 * int64_t{atom} - axis.run.first - axis.run.last - 1); };
  std::optional<Cut> best;
  for (uint32_t atom = axis.run.first + 1; atom <= axis.run.last; ++atom) {
    if (classOf(atom - 1) != classOf(atom) && (!best || distance(atom) < distance(best->atom)))
      best = {literal.input, atom};
  }
  return best;
}

/// Works toward deciding the rule that has the fewest literals left open, as DPLL takes the shortest clause.
std::optional<Grid::Cut> Grid::chooseCut(const std::vector<uint32_t>& open, Level level) const {
  const Literal* chosen = nullptr;
  size_t fewest = SIZE_MAX;
  for (const uint32_t rule : open) {
    const Literal* first = nullptr;
    size_t count = 0;
    for (const Literal& literal : plan_.literals(rule)) {
      const Levels own = axes_[literal.input].current[literal.term];
      const Levels levels = literal.negated ? own.negated() : own;
      if (levels.low >= level || levels.high < level) continue;
      if (count++ == 0) first = &literal;
    }
    if (count == 0 || count >= fewest) continue;
    chosen = first;
    fewest = count;
  }
  if (const std::optional<Cut> cut = chosen != nullptr ? cutFor(*chosen, level) : std::nullopt) return cut;
  for (const uint32_t rule : open) {
    for (const Literal& literal : plan_.literals(rule)) {
      if (const std::optional<Cut> cut = cutFor(literal, std::nullopt)) return cut;
    }
  }
  return std::nullopt;
}

Grid::Step Grid::search(const Pattern& pattern, const Block& start, const Visit& visit, const Skip& skip) {
  std::vector<Task> tasks{{start, {pattern.silent.begin(), pattern.silent.end()}}};
  std::vector<uint32_t> open;
  while (!tasks.empty()) {
    Task task = std::move(tasks.back());
    tasks.pop_back();
    if ((skip && skip(task.block)) || !narrow(pattern, task, open)) continue;
    std::optional<Cut> cut = chooseCut(open, pattern.level);
    if (!cut) cut = chooseCut(task.silent, kWeak);
    if (!cut) {
      if (visit(task.block, open.empty() && task.silent.empty()) == Step::Stop) return Step::Stop;
      continue;
    }
    tasks.push_back(task);
    tasks.back().block[cut->input].first = cut->atom;
    task.block[cut->input].last = cut->atom - 1;
    tasks.push_back(std::move(task));
  }
  return Step::GoOn;
}

}  // namespace ht::control
