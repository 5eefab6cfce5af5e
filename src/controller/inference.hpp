#pragma once

#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "controller/operators.hpp"
#include "controller/plan.hpp"

namespace ht::control {

/// The fuzzy set of one output, over a box of inputs.
template <class Interval>
struct OutputSet {
  /// By channel.
  std::vector<Interval> degrees;
  /// These two by place.
  std::vector<Interval> heights;
  std::vector<Interval> places;
};

/// Heights that differ by less than this count as equal.
inline Rational tieTolerance(Tool tool) { return tool == Tool::Fuzzylite ? fuzzyliteTolerance() : 0; }

/// The crisp value of an output's set at one point of the inputs. Nothing unless some height is surely positive.
template <class Interval>
std::optional<Interval> defuzzify(Defuzzifier method, Tool tool, const OutputSet<Interval>& set);

/// Runs a controller on a box of inputs. Results are computed when they are first asked for, and memberships are kept
/// for inputs that have not moved. With ExactInterval, anything here may throw NotRational and can be used after it.
template <class Interval>
class Inference : public IntervalOperators<Interval> {
 public:
  /// `asTool` gives just the value without the faint rules that the tool skips.
  explicit Inference(const Plan& plan, bool asTool = false);

  void moveTo(const Box& box);
  const Interval& membership(uint32_t input, uint32_t term);
  Interval strength(uint32_t rule);
  /// By channel.
  std::vector<Interval> degrees(uint32_t output);
  /// It is valid until the next call of this or of value().
  const OutputSet<Interval>& outputSet(uint32_t output);
  /// For a box that is a point. Nothing where the output has no finite value.
  std::optional<Interval> value(uint32_t output);

  /// For strengthOf().
  Interval leaf(const RuleStep& step);

 private:
  Interval computedStrength(uint32_t rule);
  void findPlaces(const OutputPlan& output);
  void findEarlierOutputs(uint32_t output);

  const Plan& plan_;
  bool asTool_;
  Box box_;
  /// The inputs, and then the outputs that were computed at this point.
  std::vector<Interval> variables_;
  std::vector<std::vector<std::optional<Interval>>> memberships_;
  std::vector<std::optional<Interval>> strengths_;
  std::vector<Interval> stack_;
  OutputSet<Interval> set_;
};

/// The value of a step that reads neither an input nor a rule.
template <class Interval>
Interval constantLeaf(const Controller& controller, const RuleStep& step) {
  if (step.kind == RuleStep::Kind::Output) {
    const Output& output = controller.outputs[step.index];
    const Term& term = output.terms[step.term];
    if (term.unsupported.empty())
      return membershipOver<Interval>(term.shape, RationalInterval::at(output.fallback.value_or(0)));
  }
  if (step.kind == RuleStep::Kind::Zero) return {0, 0};
  return step.kind == RuleStep::Kind::One ? Interval{1, 1} : Interval{0, 1};
}

template <class Interval>
Interval heightOf(const Sample& sample) {
  if constexpr (std::is_same_v<Interval, DoubleInterval>) {
    return sample.rounded;
  } else {
    return Interval::point(sample.height);
  }
}

/// A number that is exact, or else lies in a narrow interval.
struct Estimate {
  ExactInterval range;
  bool exact = true;
  /// The number itself, or the double that stands for it.
  Rational value = 0;
};

/// Runs a controller at a point, exactly where it can.
class PointInference {
 public:
  explicit PointInference(const Plan& plan) : plan_(plan), exact_(plan), rounded_(plan), asTool_(plan, true) {}

  /// An input that the tool keeps within its range is moved there.
  void moveTo(Point point);
  Estimate strength(uint32_t rule);
  std::optional<Estimate> value(uint32_t output);

 private:
  const Plan& plan_;
  Inference<ExactInterval> exact_;
  Inference<DoubleInterval> rounded_;
  Inference<DoubleInterval> asTool_;
};

}  // namespace ht::control
