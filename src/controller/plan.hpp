#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "controller/box.hpp"
#include "support/budget.hpp"

/// Every kind of output in one form: heights at places. For a Mamdani output the places are the tool's samples. For
/// singletons and Sugeno's rules they are the values of the terms. The centroid and the weighted average are then both
/// the sum of place · height, divided by the sum of the heights.
namespace ht::control {

/// fuzzylite takes numbers that differ by less than this for equal.
inline Rational fuzzyliteTolerance() { return {1, 1'000'000}; }

struct Place {
  /// Where `expression` is null.
  Rational value = 0;
  DoubleInterval rounded = {};
  /// For a place that moves with the inputs, or with the degree of `channel`.
  const Expression* expression = nullptr;
  uint32_t channel = 0;
};

/// A term's membership at one place.
struct Sample {
  uint32_t place = 0;
  /// For a curve, the nearest double, as the tools have it.
  Rational height = 1;
  DoubleInterval rounded = {1, 1};
};

/// A term's samples that are not 0, the lowest first.
struct Column {
  std::vector<Sample> samples;
  /// Whether the samples are the term's exact values.
  bool exact = true;
};

struct Feed {
  uint32_t rule;
  const Conclusion* conclusion;
};

/// Conclusions that act as one, with the greatest of their degrees. Only the maximum aggregates in such a way, so under
/// any other aggregation each conclusion has a channel of its own.
struct Channel {
  std::vector<Feed> feeds;
  Norm implication = Norm::Minimum;
  uint32_t column = 0;
};

struct OutputPlan {
  /// The rules that conclude it and can run, rising.
  std::vector<uint32_t> rules;
  /// These three are empty for an output that is not supported.
  std::vector<Place> places;
  std::vector<Column> columns;
  std::vector<Channel> channels;
  /// Those that its places read, rising. It counts the inputs, and then the outputs.
  std::vector<uint32_t> variables;
  /// fuzzylite skips a rule whose strength is within its tolerance of 0. Under the tails of curves many are, and
  /// together they show in the result. Intervals then hold both its value and the one with every rule.
  bool skipsFaintRules = false;

  [[nodiscard]] bool hasExactSamples() const {
    return std::all_of(columns.begin(), columns.end(), [](const Column& column) { return column.exact; });
  }
};

/// A term of an input that a rule reads.
struct Literal {
  uint32_t input;
  uint32_t term;
  /// Whether the rule's strength falls as the membership rises.
  bool negated;

  auto operator<=>(const Literal&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// A controller, and what all questions about it need.
class Plan {
 public:
  Plan(std::shared_ptr<const Controller> controller, Budget& budget);

  [[nodiscard]] const Controller& controller() const { return *controller_; }
  [[nodiscard]] const OutputPlan& output(size_t index) const { return outputs_[index]; }
  /// With those of the rules that it reads.
  [[nodiscard]] const std::vector<Literal>& literals(size_t rule) const { return literals_[rule]; }
  /// The rules whose strengths other rules read, rising.
  [[nodiscard]] const std::vector<uint32_t>& chainedRules() const { return chainedRules_; }
  /// The rising points inside an input's range at which a term bends, and those of its range at which one jumps.
  [[nodiscard]] const std::vector<Rational>& breakpoints(size_t input) const { return breakpoints_[input]; }
  [[nodiscard]] const std::vector<Rational>& jumps(size_t input) const { return jumps_[input]; }

 private:
  void listLiterals(Budget& budget);

  std::shared_ptr<const Controller> controller_;
  std::vector<OutputPlan> outputs_;
  std::vector<std::vector<Literal>> literals_;
  std::vector<uint32_t> chainedRules_;
  std::vector<std::vector<Rational>> breakpoints_;
  std::vector<std::vector<Rational>> jumps_;
};

template <class Item>
void sortAndDropRepeats(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace ht::control
