#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/controller/expression.hpp"
#include "number/rational.hpp"

/// A fuzzy controller as its tool understands it. The readers settle every difference between the formats, so nothing
/// that uses these types needs to know where they came from.
namespace ht::control {

/// A membership function on one point, or on one open interval.
struct Piece {
  /// The value is intercept + slope·x, unless there is a curve.
  Rational intercept = 0;
  Rational slope = 0;
  Expression curve = {};
  /// Whether the curve is known to stay strictly between 0 and 1.
  bool interior = true;

  [[nodiscard]] bool isConstant() const { return curve.empty() && slope.isZero(); }
};

/// A membership function on the whole line.
struct Shape {
  /// Rising.
  std::vector<Rational> cuts;
  /// Piece 2i + 1 is at cut i, and piece 2i is the open interval before it. One more follows the last cut.
  std::vector<Piece> pieces = {Piece()};

  [[nodiscard]] size_t pieceAt(const Rational& x) const;
  [[nodiscard]] bool isLinear() const;
};

struct Term {
  std::string name;
  uint32_t line = 0;
  Shape shape;
  /// What it contributes to a weighted average or sum. Its argument is the degree of the rule.
  Expression value;
  /// Whether it is 1 at its only cut and 0 elsewhere.
  bool isSingleton = false;
  /// The ends of its part of a range that the file does not state; none or two.
  std::vector<Rational> extent;
  /// If not empty, why the shape is not known.
  std::string unsupported;
  /// For such a term: whether it is at least known never to be 0.
  bool isPositive = false;
};

/// A t-norm, or its dual s-norm. Sum is the unbounded sum, which only aggregates; in a condition it stands for an
/// operator that is not supported.
enum class Norm : uint8_t { Minimum, Product, Lukasiewicz, Einstein, Hamacher, Drastic, Nilpotent, Sum };

struct Hedge {
  enum class Kind : uint8_t { Not, Power, Seldom, Extremely };

  Kind kind = Kind::Not;
  /// Of a power; positive.
  Rational exponent = 1;

  bool operator==(const Hedge&) const = default;
};

/// One step of a rule's condition, in postfix order.
struct RuleStep {
  enum class Kind : uint8_t {
    Input,   // The membership of input `index` in its term `term`.
    Output,  // The membership of output `index`'s default value in its term `term`.
    Rule,    // The strength of the earlier rule `index`.
    Zero,
    One,
    Unknown,  // Any truth value.
    Hedge,
    And,
    Or,
  };

  Kind kind = Kind::Zero;
  uint32_t index = 0;
  uint32_t term = 0;
  Norm norm = Norm::Minimum;
  Hedge hedge = {};
};

struct Conclusion {
  uint32_t output = 0;
  uint32_t term = 0;
  /// Applied in this order to the rule's strength, and to the term's shape. The first never negate.
  std::vector<Hedge> degreeHedges = {};
  std::vector<Hedge> termHedges = {};
};

struct Rule {
  uint32_t line = 0;
  /// "if temp is hot then fan is fast", on one line.
  std::string text;
  std::vector<RuleStep> condition = {RuleStep()};
  /// In [0, 1]. The rule's strength is this times the value of its condition, and it fires where that is positive.
  Rational weight = 1;
  std::vector<Conclusion> conclusions;
  Norm implication = Norm::Minimum;
  /// If not empty, why the tool cannot run the rule. It then never fires.
  std::string fault;
};

struct Variable {
  std::string name;
  uint32_t line = 0;
  /// False where neither the file nor the terms give a range.
  bool hasRange = false;
  Rational low = 0;
  Rational high = 0;
  /// Whether the tool moves a value outside the range to its nearer end.
  bool clamps = false;
  std::vector<Term> terms;
};

struct Input : Variable {
  /// If not empty, it takes only these rising values.
  std::vector<Rational> values;
};

enum class Defuzzifier : uint8_t {
  Centroid,
  Bisector,
  MeanOfMaxima,
  SmallestOfMaxima,
  LargestOfMaxima,
  // These two weigh the values of the terms, and take no samples.
  WeightedAverage,
  WeightedSum,
};

/// It decides where the samples lie, and how ties are broken.
enum class Tool : uint8_t { Matlab, JFuzzyLogic, Fuzzylite };

struct Output : Variable {
  Defuzzifier defuzzifier = Defuzzifier::Centroid;
  Norm aggregation = Norm::Minimum;
  /// The number of samples.
  uint32_t resolution = 0;
  /// What the tool gives where no rule fires, if it is a number.
  std::optional<Rational> fallback;
  bool enabled = true;
  /// If not empty, why its value is not computed. Where its rules fire is still known.
  std::string unsupported;

  [[nodiscard]] bool isWeighted() const { return defuzzifier >= Defuzzifier::WeightedAverage; }
};

struct Controller {
  std::string name;
  Tool tool = Tool::Matlab;
  /// No two of these have the same name.
  std::vector<Input> inputs;
  std::vector<Output> outputs;
  /// In the order in which the tool runs them.
  std::vector<Rule> rules;
};

}  // namespace ht::control
