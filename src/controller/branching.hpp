#pragma once

#include <span>
#include <vector>

#include "controller/inference.hpp"

namespace ht::control {

/// How searches over boxes of inputs choose points to try, and where they split.
class Branching {
 public:
  /// For a question about these outputs, which also mentions `inputs` itself.
  Branching(const Plan& plan, std::span<const uint32_t> outputs, std::span<const uint32_t> inputs);

  /// The inputs that the question depends on, rising.
  [[nodiscard]] const std::vector<uint32_t>& inputs() const { return inputs_; }
  /// Values at which extremes tend to lie: the ends, the breakpoints, midway between those, and just beside them.
  [[nodiscard]] std::vector<Rational> landmarks(uint32_t input, const RationalInterval& side) const;
  /// The middle, and the points at which single rules are strongest.
  [[nodiscard]] std::vector<Point> seeds(const Box& box);
  /// Parts that cover the box, or none if nothing that matters varies in it. The question's own `open` inputs matter.
  [[nodiscard]] std::vector<Box> split(const Box& box, std::span<const uint32_t> open);
  /// Whether its formulas are small: few rules fire, and few samples are cut off in only a part of the box.
  [[nodiscard]] bool isSimple(const Box& box);

 private:
  [[nodiscard]] std::optional<uint32_t> chooseInput(const Box& box, std::span<const uint32_t> open);

  const Plan& plan_;
  Inference<DoubleInterval> inference_;
  std::vector<uint32_t> outputs_;
  std::vector<uint32_t> rules_;
  /// Those that the places of the outputs read.
  std::vector<uint32_t> directInputs_;
  std::vector<uint32_t> inputs_;
};

}  // namespace ht::control
