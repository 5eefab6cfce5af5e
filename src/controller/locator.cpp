#include "controller/locator.hpp"

#include <algorithm>

namespace ht::control {
namespace {

constexpr int kSamplesInBlock = 8;
constexpr int kSamplesAround = 32;

/// A firing rule exceeds this. The pattern's level is kWeak or kStrong.
Rational thresholdOf(const Pattern& pattern) { return pattern.level == kWeak ? 0 : Rational(1, 2); }

}  // namespace

Locator::Locator(const Embedding& embedding, NodeId premise, const Box& box, const Settings& settings, Budget& budget)
    : embedding_(embedding),
      settings_(settings),
      budget_(budget),
      grid_(embedding.plan(), box, budget),
      premise_(embedding, premise, budget),
      translator_(embedding.translator(Translator::Mode::Exact, budget)),
      inference_(embedding.plan()),
      atPoint_(embedding.plan()) {}

std::optional<Witness> Locator::find(const Pattern& pattern, const Block& start) {
  std::optional<Witness> found;
  grid_.search(pattern, start, [&](const Block& block, bool sure) {
    found = findIn(pattern, grid_.boxOf(block), sure);
    return found ? Grid::Step::Stop : Grid::Step::GoOn;
  });
  return found;
}

std::optional<Witness> Locator::findIn(const Pattern& pattern, Box box, bool sure) {
  budget_.poll();
  if (!premise_.narrow(box) || (!sure && !mayHold(pattern, box))) return std::nullopt;
  for (int sample = 0; sample <= kSamplesInBlock; ++sample) {
    const Witness witness{sample == 0 ? middleOf(embedding_.controller(), box) : randomPoint(box)};
    if ((sure || holdsAt(pattern, witness.point)) && premise_.holdsAt(witness)) return witness;
  }
  return askEngine(pattern, box, sure);
}

bool Locator::mayHold(const Pattern& pattern, const Box& box) {
  inference_.moveTo(box);
  const double threshold = thresholdOf(pattern).toDouble();
  return std::all_of(pattern.firing.begin(), pattern.firing.end(),
                     [&](uint32_t rule) { return inference_.strength(rule).high > threshold; }) &&
         std::all_of(pattern.silent.begin(), pattern.silent.end(),
                     [&](uint32_t rule) { return inference_.strength(rule).low == 0; });
}

bool Locator::holdsAt(const Pattern& pattern, const Point& point) {
  if (!mayHold(pattern, boxAt(point))) return false;
  atPoint_.moveTo(point);
  const Rational threshold = thresholdOf(pattern);
  return std::all_of(pattern.firing.begin(), pattern.firing.end(),
                     [&](uint32_t rule) { return atPoint_.strength(rule).range.low > threshold; }) &&
         std::all_of(pattern.silent.begin(), pattern.silent.end(),
                     [&](uint32_t rule) { return atPoint_.strength(rule).range.high.isZero(); });
}

Point Locator::randomPoint(const Box& box) {
  constexpr uint32_t kParts = 10'000;
  Point point;
  for (size_t index = 0; index < box.size(); ++index) {
    const std::vector<Rational>& values = embedding_.controller().inputs[index].values;
    const Rational value =
        box[index].low + (box[index].high - box[index].low) * Rational(1 + random_.below(kParts - 1), kParts);
    point.push_back(values.empty() ? value : *std::lower_bound(values.begin(), values.end(), value));
  }
  return point;
}

bool Locator::holdsAround(const Pattern& pattern, const Point& point, const Box& box) {
  for (int sample = 0; sample < kSamplesAround; ++sample) {
    Point near = randomPoint(box);
    for (size_t index = 0; index < box.size(); ++index) {
      const bool isDiscrete = !embedding_.controller().inputs[index].values.empty();
      near[index] = isDiscrete ? point[index] : point[index] + (near[index] - point[index]) / 1'000'000;
    }
    if (holdsAt(pattern, near)) return true;
  }
  return false;
}

std::optional<Witness> Locator::askEngine(const Pattern& pattern, const Box& box, bool sure) {
  Graph& graph = embedding_.graph();
  try {
    std::vector<NodeId> parts;
    if (!sure) {
      const NodeId threshold = graph.constant(thresholdOf(pattern));
      inference_.moveTo(box);
      for (const uint32_t rule : pattern.firing)
        parts.push_back(compare(graph, translator_.strength(rule), Relation::Greater, threshold));
      for (const uint32_t rule : pattern.silent) {
        if (inference_.strength(rule).high != 0) parts.push_back(negate(graph, translator_.strength(rule)));
      }
    }
    SearchResult found = premise_.solveIn(box, allOf(graph, parts), settings_);
    doubt_ = doubt_ || found.doubt;
    return std::move(found.witness);
  } catch (const NoTranslation&) {
    doubt_ = true;
    return std::nullopt;
  }
}

}  // namespace ht::control
