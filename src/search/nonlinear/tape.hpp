#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <unordered_set>
#include <utility>
#include <vector>

#include "linear/linear_form.hpp"
#include "number/double_interval.hpp"
#include "number/rational_interval.hpp"
#include "number/real.hpp"
#include "support/budget.hpp"

namespace ht::nonlinear {

using StepId = uint32_t;

/// One operation on the values a and b of earlier steps.
struct Step {
  enum class Kind : uint8_t {
    Variable,     // the variable `number`
    Sum,          // `form`, not clamped
    Product,      // a·b, where neither is negative
    Power,        // a^number, where a is not negative
    Min,          // min(a, b)
    Max,          // max(a, b)
    Residuum,     // 1 if a <= b, else b / a, where neither is negative
    NonNegative,  // 1 if a >= 0, else 0
    Positive,     // 1 if a > 0, else 0
  };

  [[nodiscard]] StepId operand(size_t index) const { return form.terms[index].variable; }
  [[nodiscard]] bool isConstant() const { return kind == Kind::Sum && form.terms.empty(); }
  [[nodiscard]] bool isTest() const { return kind == Kind::NonNegative || kind == Kind::Positive; }
  /// Holds its values, given those of the earlier steps. It is not a variable.
  [[nodiscard]] DoubleInterval enclose(std::span<const DoubleInterval> values) const;
  /// The operand that a minimum or a maximum then always equals, if there is one.
  [[nodiscard]] std::optional<StepId> plainOperand(std::span<const DoubleInterval> values) const;

  Kind kind = Kind::Sum;
  uint32_t number = 0;
  /// Its terms name the operands, whatever the kind.
  LinearForm form;
  /// Of a sum: enclosures of its coefficients, and last of its constant.
  std::vector<DoubleInterval> weights;
  /// Holds its values over the variables' domains.
  DoubleInterval range;
};

/// A problem as a straight-line program over a few operations, so that no other file here knows the connectives.
struct Tape {
  /// The exact value of every step at a point.
  [[nodiscard]] std::vector<Real> evaluate(std::span<const Real> point, Budget& budget) const;

  /// By variable.
  std::vector<RationalInterval> domains;
  /// Operands come first.
  std::vector<Step> steps;
  /// Tests that must be 1. One that cannot hold may be the constant 0.
  std::vector<StepId> conditions;
  /// To be maximised.
  std::optional<StepId> score;
};

/// Makes a tape. It folds constants, and leaves out the cases that the variables' domains rule out.
class TapeBuilder {
 public:
  /// The next variable. Its domain is not empty.
  StepId variable(const RationalInterval& domain);
  StepId constant(const Rational& value) { return sum({{}, value}); }
  /// Of a form over steps, which need not be normal.
  StepId sum(const LinearForm& form);
  StepId complement(StepId a) { return sum({{{a, -1}}, 1}); }
  /// Any kind but a variable and a sum.
  StepId apply(Step::Kind kind, std::span<const StepId> operands, uint32_t number = 0);
  StepId apply(Step::Kind kind, std::initializer_list<StepId> operands, uint32_t number = 0) {
    return apply(kind, std::span(operands), number);
  }

  /// The step must be at least 1.
  void require(StepId condition);
  /// Requires the conditions of another tape, with these steps for its variables. Returns the step for its score.
  std::optional<StepId> include(const Tape& other, std::span<const StepId> variables, Budget& budget);
  Tape finish(std::optional<StepId> score) &&;

 private:
  StepId append(Step step);
  [[nodiscard]] std::optional<bool> decideBound(const Step& test) const;

  Tape tape_;
  /// Each step's range.
  std::vector<DoubleInterval> ranges_;
  /// The conjunctions whose parts are required already.
  std::unordered_set<StepId> split_;
};

/// A test that bounds one variable by a constant: the variable, and the part of its domain that passes.
std::optional<std::pair<uint32_t, RationalInterval>> boundOf(const Tape& tape, const Step& test);

}  // namespace ht::nonlinear
