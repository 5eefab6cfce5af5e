#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "halftruth/answer.hpp"

/// The answers about a fuzzy controller, which Solver::load reads from a FIS, FCL or FLL file.
namespace halftruth {

using NamedValues = std::vector<std::pair<std::string, Number>>;

/// Its inputs and outputs are the solver's quantities of these names.
struct ControllerInfo {
  std::string name;
  std::vector<std::string> inputs;
  std::vector<std::string> outputs;
  size_t ruleCount = 0;
  /// The outputs that `bounds` and `prove` refuse, each with the reason.
  std::vector<std::pair<std::string, std::string>> unbounded{};
};

struct ControllerRule {
  uint32_t line = 0;
  /// "if temp is hot then fan is fast"
  std::string text;
};

/// A number that is exact, or else a double, with a narrow interval that holds both.
struct ComputedValue {
  Number value;
  bool exact = true;
  Number low;
  Number high;
};

struct OutputValue {
  std::string name;
  /// Nothing where no rule fires, where it is not finite, or where it is not computed.
  std::optional<ComputedValue> value;
  /// If not empty, why it is not computed.
  std::string unsupported;
  /// Whether any rule fires for it.
  bool fires = false;
};

struct FiredRule : ControllerRule {
  ComputedValue strength;
};

/// Sat, or Unknown where an output is not computed. `exact` is false where some value is not.
struct Evaluation : Answer {
  std::vector<OutputValue> outputs;
  std::vector<FiredRule> rules;
  /// The inputs whose values lie outside their ranges.
  std::vector<std::string> outOfRange;
};

/// The gravest first.
enum class FindingKind : uint8_t { Gap, Conflict, DeadRule, RedundantRule, UnusedTerm, UnreachableRange };

/// "gap", "conflict", "dead-rule", "redundant-rule", "unused-term" or "unreachable-range".
HALFTRUTH_API const char* toString(FindingKind kind);
/// Throws UsageError with the choices.
HALFTRUTH_API FindingKind parseFindingKind(std::string_view name);

struct InputRange {
  std::string name;
  Number low;
  Number high;
  bool lowIncluded = true;
  bool highIncluded = true;
};

struct Finding {
  FindingKind kind = FindingKind::Gap;
  /// One sentence for people.
  std::string message;
  /// Empty where it is about no single output.
  std::string output;
  std::vector<ControllerRule> rules;
  /// A value for each input that shows it. Empty where none can, as for a rule that never fires.
  NamedValues inputs;
  /// The inputs that it depends on.
  std::vector<std::string> involved;

  /// Of a gap: whether it holds a whole box of inputs, or only breakpoints and the ends of ranges.
  bool isRegion = false;
  /// Of a gap: the inputs that it narrows. It is all of that box unless `isPart`, which Łukasiewicz's `and` can cause.
  std::vector<InputRange> where;
  bool isPart = false;

  /// Of an unused term.
  std::string variable;
  std::string term;
  uint32_t line = 0;
};

/// An output never leaves [min, max].
struct OutputReach {
  std::string output;
  Number min;
  Number max;
  /// Whether it also comes up to both ends.
  bool exact = false;
  std::string message;
};

/// Sat once it has finished. Unsat: no input satisfies the statements. Unknown: it has what was found before a limit.
struct HALFTRUTH_API Audit : Answer {
  std::vector<Finding> findings;
  std::vector<OutputReach> reaches;
  /// What was left out or left open.
  std::vector<std::string> notes;

  /// "2 gaps, 1 conflict", or "no findings".
  [[nodiscard]] std::string summary() const;
  /// The findings for people, with at most `mostOfKind` of each kind, and then the notes.
  [[nodiscard]] std::string report(size_t mostOfKind = 5) const;
};

}  // namespace halftruth
