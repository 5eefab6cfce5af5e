#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "halftruth/formula.hpp"
#include "halftruth/options.hpp"

namespace halftruth {
namespace detail {
struct ModelData;
}  // namespace detail

enum class Status : uint8_t { Sat, Unsat, Valid, Invalid, Unknown };

/// "sat", "unsat", "valid", "invalid" or "unknown".
HALFTRUTH_API const char* toString(Status status);

/// One way that the events inside P(…) can turn out. The events that it does not list are false.
struct World {
  Number probability;
  std::vector<std::string> trueEvents;
};

/// An exact value for each variable. It is a cheap handle, and stays as it is whatever its solver does next.
class HALFTRUTH_API Model {
 public:
  /// Of all the solver's variables, in the order they were made, and their values in the same order.
  [[nodiscard]] const std::vector<std::string>& names() const;
  [[nodiscard]] std::vector<Number> values() const;

  /// A variable that was made after the model has its least value.
  [[nodiscard]] Number operator[](const Formula& formula) const;
  /// Of a variable or a definition.
  [[nodiscard]] Number operator[](std::string_view name) const;
  [[nodiscard]] bool holds(const Condition& condition) const;

  /// The logic that its formulas are evaluated in. That is the solver's, except that in BL it is one ordinal sum.
  [[nodiscard]] Semantics semantics() const;
  /// The distribution behind every P(…). Empty where the solver has no P(…).
  [[nodiscard]] std::vector<World> worlds() const;
  /// The same values with another t-norm of BL, or with other worlds, whose probabilities must add up to 1.
  /// Solver::valuation() starts with Łukasiewicz's t-norm, and with one world in which no event is true.
  [[nodiscard]] Model withTNorm(const Semantics& tNorm) const;
  [[nodiscard]] Model withWorlds(const std::vector<World>& worlds) const;

 private:
  friend detail::Bridge;
  Model() = default;

  std::shared_ptr<detail::ModelData> data_;
};

enum class Role : uint8_t {
  Hard,
  Soft,  // Only repair() and relax() read it.
  Goal,  // Only prove() reads it.
};

struct Statement {
  /// Its place among the solver's statements, from 0.
  size_t index = 0;
  Condition condition;
  /// The formula that it bounds.
  Formula subject;
  Role role = Role::Hard;
  Number weight;
  std::string label;
  /// From 1; 0 where it came from no file.
  uint32_t line = 0;
  /// As the file has it, or else the condition in the halftruth language.
  std::string text;
};

/// What every query reports. Unknown is never an exception: a limit or an interruption gives it too.
struct Answer {
  Status status = Status::Unknown;
  /// False where the answer rests on floating point, which only SCIP and Gurobi bring in.
  bool exact = true;
  /// For Unknown its reason; otherwise a note for the user, or nothing.
  std::string message;
};

/// An answer that may come with a valuation.
struct HALFTRUTH_API ModelAnswer : Answer {
  std::optional<Model> witness;

  /// These throw UsageError where there is no witness.
  [[nodiscard]] const Model& model() const;
  [[nodiscard]] Number operator[](const Formula& formula) const { return model()[formula]; }
  [[nodiscard]] Number operator[](std::string_view name) const { return model()[name]; }
};

/// Sat with a model, Unsat or Unknown.
struct Result : ModelAnswer {
  /// For Unsat: rising places of assumptions that suffice for it.
  std::vector<size_t> failedAssumptions;
};

/// Valid, Invalid with a counter-model, or Unknown.
struct Proof : ModelAnswer {
  /// For Valid: the premises contradict each other, so that any goal would follow.
  bool vacuous = false;
};

/// Sat: `value` is the least or the greatest. Unsat: there are no solutions. Unknown: it is a proved outer bound.
/// The witness is the best solution found.
struct Extreme : ModelAnswer {
  Number value;
  /// For Sat: whether a solution has that value.
  bool attained = false;
};

/// Sat when both ends are.
struct Range : Answer {
  Extreme min;
  Extreme max;
};

/// Unsat with statements that clash, Sat with a model, or Unknown.
struct Core : ModelAnswer {
  std::vector<Statement> statements;
  /// Whether dropping any one of them was shown to end the clash. If not, the message says why.
  bool minimal = false;
};

/// Sat: this is a cheapest repair. Unsat: the hard statements clash. Unknown: it is the best found, if there is a
/// witness. The witness satisfies all but the dropped statements.
struct Repair : ModelAnswer {
  std::vector<Statement> dropped;
  Number cost;
  /// No repair costs less.
  Number lowerBound;
};

/// A comparison in a statement that has to give way: `lower <= upper`, or `lower < upper`, fails by `amount`.
struct Widening {
  Statement statement;
  Formula lower;
  Formula upper;
  bool strict = false;
  /// 0 where a strict comparison only has to admit equality.
  Number amount;
  /// Such as "x >= 3/4", and what it has to become, such as "x >= 1/2".
  std::string before;
  std::string after;
};

/// As Repair, for the least weighted sum of widenings. Unsat: no widening helps.
struct Relaxation : ModelAnswer {
  std::vector<Widening> widenings;
  Number cost;
  Number lowerBound;
  /// For Sat: whether the cost is the lower bound. Otherwise costs come as close to it as one likes.
  bool attained = false;
};

/// Sat: as many as were asked for, or all there are. Unknown: those found before the stop.
struct ModelSet : Answer {
  std::vector<Model> models;
  /// Whether it was shown that the chosen variables take no other values.
  bool complete = false;
  /// Any two of the models differ by at least this much in some chosen variable.
  Number separation;
};

/// The sum of coefficient · variable, and the constant, is at most, below or equal to 0.
struct LinearConstraint {
  enum class Kind : uint8_t { AtMost, Below, Equal };

  std::vector<std::pair<Number, std::string>> terms;
  Number constant;
  Kind kind = Kind::AtMost;
};

/// The points within the variables' ranges at which all the constraints hold.
struct Region {
  std::vector<LinearConstraint> constraints;
  /// The same as a condition, and for people: "1/4 < x <= 1/2", "x + 2*y <= 3/2".
  Condition condition;
  std::vector<std::string> lines;
};

/// Sat: the regions, which may overlap, cover exactly the solutions. Unknown: there may be more solutions.
struct RegionCover : Answer {
  std::vector<Region> regions;
};

/// A whole picture for every status; its caption says what it shows.
struct Plot : Answer {
  std::string svg;
};

/// A proof of an answer that Solver::check verifies with no search. One of the two is empty.
struct Certificate {
  std::string text;
  /// Completes "there is no certificate: ...".
  std::string whyNone;
};

template <class Reply>
struct Certified : Reply {
  Certificate certificate;
};

struct Verification {
  bool verified = false;
  /// If verified: what was shown, a sentence for each claim.
  std::vector<std::string> claims;
  /// If not: the certificate's line with the first step that fails, from 1, and why it does.
  uint64_t line = 0;
  std::string reason;
};

/// Two cases that share a hard problem out: variable <= threshold, and variable > threshold.
struct Split {
  Formula variable;
  Number threshold;
};

}  // namespace halftruth
