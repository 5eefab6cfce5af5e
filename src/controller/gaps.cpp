#include "controller/gaps.hpp"

#include <algorithm>

namespace ht::control {
namespace {

/// Of regions, and of point gaps, for one output.
constexpr size_t kMostGaps = 64;

/// Whether the blocks together hold all of `block`. It may say no where showing it takes too long.
bool isCoveredBy(const Block& block, const std::vector<Block>& blocks, size_t skipped = SIZE_MAX) {
  constexpr size_t kMostParts = 512;
  std::vector<Block> parts{block};
  for (size_t index = 0; index < blocks.size() && !parts.empty() && parts.size() <= kMostParts; ++index) {
    if (index == skipped) continue;
    const Block& cover = blocks[index];
    std::vector<Block> rest;
    for (Block& part : parts) {
      if (!blocksMeet(part, cover)) {
        rest.push_back(std::move(part));
        continue;
      }
      for (size_t input = 0; input < part.size(); ++input) {
        const Run own = part[input];
        if (own.first < cover[input].first) rest.emplace_back(part)[input].last = cover[input].first - 1;
        if (own.last > cover[input].last) rest.emplace_back(part)[input].first = cover[input].last + 1;
        part[input] = own.intersection(cover[input]);
      }
    }
    parts = std::move(rest);
  }
  return parts.empty();
}

class GapFinder {
 public:
  GapFinder(Locator& locator, uint32_t output)
      : grid_(locator.grid()),
        locator_(locator),
        pattern_{{}, kWeak, grid_.plan().output(output).rules},
        whole_(grid_.whole()) {}

  GapList find() {
    GapList list;
    list.isCut = collect(true) == Grid::Step::Stop || collect(false) == Grid::Step::Stop;
    list.doubt = locator_.takeDoubt();
    // A later gap may have made an earlier one needless.
    for (size_t index = blocks_.size(); index-- > 0;) {
      if (!isCoveredBy(blocks_[index], blocks_, index)) continue;
      blocks_.erase(blocks_.begin() + static_cast<ptrdiff_t>(index));
      gaps_.erase(gaps_.begin() + static_cast<ptrdiff_t>(index));
    }
    std::erase_if(gaps_, [](const Gap& gap) { return gap.witness.empty(); });
    list.gaps = std::move(gaps_);
    list.gaps.insert(list.gaps.end(), parts_.begin(), parts_.end());
    std::stable_sort(list.gaps.begin(), list.gaps.end(),
                     [&](const Gap& a, const Gap& b) { return gravity(a) > gravity(b); });
    return list;
  }

 private:
  Grid::Step collect(bool regions) {
    size_t count = 0;
    const auto skip = [&](const Block& block) {
      const auto holdsBlock = [&](const Block& gap) { return std::ranges::equal(gap, block, &Run::holds); };
      return (regions && grid_.isFlat(block)) || std::any_of(blocks_.begin(), blocks_.end(), holdsBlock);
    };
    const auto visit = [&](const Block& block, bool sure) {
      if (regions == grid_.isFlat(block) || (sure && isCoveredBy(block, blocks_))) return Grid::Step::GoOn;
      if (count == kMostGaps && sure) return Grid::Step::Stop;
      count += (sure ? addGrown(block) : addPart(block)) ? 1 : 0;
      return count > kMostGaps ? Grid::Step::Stop : Grid::Step::GoOn;
    };
    return grid_.search(pattern_, whole_, visit, skip);
  }

  bool addGrown(Block block) {
    grid_.moveTo(block);
    // Inputs that do not matter at all are dropped first, which gives the shortest description.
    for (const bool wholly : {true, false}) {
      for (size_t input = 0; input < block.size(); ++input) grow(block, input, wholly);
    }
    const Box box = grid_.boxOf(block);
    // It has no witness where the premise rules all of it out.
    const std::optional<Witness> witness = locator_.findIn(pattern_, box, true);
    gaps_.push_back({box, witness.value_or(Witness()).point, !grid_.isFlat(block), false});
    blocks_.push_back(std::move(block));
    return witness.has_value();
  }

  void grow(Block& block, size_t input, bool wholly) {
    Run& run = block[input];
    if (run == whole_[input]) return;
    grid_.moveTo(input, whole_[input]);
    std::vector<uint32_t> threats;
    for (const uint32_t rule : pattern_.silent) {
      if (grid_.strength(rule).high != kNone) threats.push_back(rule);
      if (wholly && !threats.empty()) break;
    }
    const auto isSilentOn = [&](uint32_t atom) {
      grid_.moveTo(input, {atom, atom});
      return std::all_of(threats.begin(), threats.end(),
                         [&](uint32_t rule) { return grid_.strength(rule).high == kNone; });
    };
    if (threats.empty()) run = whole_[input];
    while (!wholly && run.first > 0 && isSilentOn(run.first - 1)) --run.first;
    while (!wholly && run.last < whole_[input].last && isSilentOn(run.last + 1)) ++run.last;
    grid_.moveTo(input, run);
  }

  bool addPart(const Block& block) {
    const Box box = grid_.boxOf(block);
    const std::optional<Witness> witness = locator_.findIn(pattern_, box, false);
    if (!witness) return false;
    parts_.push_back(
        {box, witness->point, !grid_.isFlat(block) && locator_.holdsAround(pattern_, witness->point, box), true});
    return true;
  }

  /// Regions by their volume, and point gaps by their dimension.
  [[nodiscard]] std::pair<bool, double> gravity(const Gap& gap) const {
    double volume = 1;
    for (size_t index = 0; index < gap.box.size(); ++index) {
      const Input& input = grid_.plan().controller().inputs[index];
      const RationalInterval& side = gap.box[index];
      volume *= side.isPoint() ? 1e-3 : ((side.high - side.low) / (input.high - input.low)).toDouble();
    }
    return {gap.isRegion, volume};
  }

  Grid& grid_;
  Locator& locator_;
  Pattern pattern_;
  Block whole_;
  /// Each gap has the block with the same index.
  std::vector<Gap> gaps_;
  std::vector<Block> blocks_;
  std::vector<Gap> parts_;
};

}  // namespace

bool isConcluded(const Controller& controller, uint32_t output) {
  return std::any_of(controller.rules.begin(), controller.rules.end(), [&](const Rule& rule) {
    return std::any_of(rule.conclusions.begin(), rule.conclusions.end(),
                       [&](const Conclusion& each) { return each.output == output; });
  });
}

GapList findGaps(Locator& locator, uint32_t output) { return GapFinder(locator, output).find(); }

}  // namespace ht::control
