#pragma once

#include <functional>
#include <span>
#include <vector>

#include <algorithm>
#include "controller/levels.hpp"
#include "controller/plan.hpp"

namespace ht::control {

/// Neighbouring atoms of one input, both ends included.
struct Run {
  uint32_t first = 0;
  uint32_t last = 0;

  [[nodiscard]] bool holds(Run other) const { return first <= other.first && other.last <= last; }
  [[nodiscard]] bool meets(Run other) const { return first <= other.last && other.first <= last; }
  [[nodiscard]] Run intersection(Run other) const { return {std::max(first, other.first), std::min(last, other.last)}; }
  bool operator==(const Run&) const = default;
};

/// A box made of atoms, by input.
using Block = std::vector<Run>;

inline bool blocksMeet(const Block& a, const Block& b) { return std::ranges::equal(a, b, &Run::meets); }

/// Inputs at which all the rules `firing` reach `level`, and none of the rules `silent` fires.
struct Pattern {
  std::span<const uint32_t> firing = {};
  Level level = kWeak;
  std::span<const uint32_t> silent = {};
};

/// Cuts each input into atoms, which are points and the open intervals between them, such that no straight piece of a
/// term changes its level within an atom. Questions about where rules fire then become finite.
class Grid : public LevelOperators {
 public:
  /// `box` is fitted to the inputs' values.
  Grid(const Plan& plan, const Box& box, Budget& budget);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] Block whole() const;
  [[nodiscard]] Box boxOf(const Block& block) const;
  /// Whether it is a single point in some input that takes a whole interval of values.
  [[nodiscard]] bool isFlat(const Block& block) const;

  void moveTo(const Block& block);
  void moveTo(size_t input, Run run);
  Levels strength(uint32_t rule);
  /// For strengthOf().
  [[nodiscard]] Levels leaf(const RuleStep& step) const;

  enum class Step : uint8_t { GoOn, Stop };
  /// `sure`: the pattern holds throughout the block. Otherwise levels cannot tell. It may move the grid.
  using Visit = std::function<Step(const Block& block, bool sure)>;
  using Skip = std::function<bool(const Block& block)>;

  /// Splits `start`, and visits disjoint blocks that hold all points of the pattern, apart from those in skipped
  /// blocks.
  Step search(const Pattern& pattern, const Block& start, const Visit& visit, const Skip& skip = {});

 private:
  struct Axis {
    std::vector<RationalInterval> atoms;
    /// By term and then by atom.
    std::vector<std::vector<Levels>> levels;
    /// The run that the grid is at, and each term's levels on it.
    Run run{1, 0};
    std::vector<Levels> current;
  };
  /// Before this atom of this input.
  struct Cut {
    uint32_t input;
    uint32_t atom;
  };
  struct Task {
    Block block;
    /// The silent rules that may still fire.
    std::vector<uint32_t> silent;
  };

  /// Returns false where the pattern holds nowhere. Otherwise `open` gets the rules that are not decided.
  bool narrow(const Pattern& pattern, Task& task, std::vector<uint32_t>& open);
  [[nodiscard]] std::optional<Cut> chooseCut(const std::vector<uint32_t>& open, Level level) const;
  [[nodiscard]] std::optional<Cut> cutFor(const Literal& literal, std::optional<Level> level) const;

  const Plan& plan_;
  Budget& budget_;
  std::vector<Axis> axes_;
  /// By rule, for those that other rules read.
  std::vector<Levels> chained_;
  bool chainedAreStale_ = true;
  std::vector<Levels> stack_;
};

}  // namespace ht::control
