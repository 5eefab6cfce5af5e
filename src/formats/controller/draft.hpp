#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

#include "formats/controller/controller.hpp"
#include "formats/controller/shapes.hpp"
#include "formats/problem_builder.hpp"

namespace ht::control {

/// Finds names as they are written, or else in another letter case.
class NameIndex {
 public:
  /// Returns false, and changes nothing, where the name is taken and `replaces` is false.
  bool add(const std::string& name, uint32_t index, bool replaces = false);
  [[nodiscard]] std::optional<uint32_t> findExactly(std::string_view name) const;
  [[nodiscard]] std::optional<uint32_t> find(std::string_view name) const;

 private:
  std::map<std::string, uint32_t, std::less<>> exact_;
  std::map<std::string, uint32_t> folded_;
};

/// A controller while it is read, and the rules that hold for all three formats.
///
/// What the file says but we cannot compute is no error. It gets a warning, and the term or the output is marked.
class Draft {
 public:
  Draft(ProblemBuilder& builder, Tool tool) : builder_(builder) { controller.tool = tool; }

  Controller controller;

  [[nodiscard]] Source& source() const { return builder_.source(); }
  [[nodiscard]] Budget& budget() const { return builder_.budget(); }

  [[nodiscard]] bool isJFuzzyLogic() const { return controller.tool == Tool::JFuzzyLogic; }
  [[nodiscard]] uint32_t inputCount() const { return static_cast<uint32_t>(controller.inputs.size()); }
  [[nodiscard]] bool hasResolutionOption() const { return builder_.options().resolution.has_value(); }

  /// These throw SyntaxError beyond the limits.
  Input& addInput(std::string_view name, const char* at);
  Output& addOutput(std::string_view name, const char* at);
  /// A `definition` may name any variable, so it waits until indexNames().
  Term& addTerm(Variable& variable, std::string_view name, const char* at, Words definition = {});
  /// An infinite end leaves the range to the terms.
  void setRange(Variable& variable, const Parameter& low, const Parameter& high, const char* at);
  void setResolution(Output& output, std::string_view word);

  /// Runs `define`, and marks the term where that throws a SyntaxError.
  void defineTerm(Term& term, const std::function<void()>& define);
  /// A term in fuzzylite's words: its class, then its parameters.
  void defineFuzzyliteTerm(Term& term, Words words);
  /// A term that is an expression, as a value and as a shape. Needs indexNames().
  void defineFunction(Term& term, std::string_view text);
  /// `what` is the subject of "... is not supported".
  void refuse(Output& output, const char* at, const std::string& what);

  /// Once all variables and terms are there. It calls `define` for each term whose definition waits. Of terms with one
  /// name, jFuzzyLogic keeps the last and fuzzylite the first.
  void indexNames(const std::function<void(Term&, Words)>& define);
  /// Counts the inputs, and then the outputs.
  [[nodiscard]] std::optional<uint32_t> findVariable(std::string_view name) const { return variables_.find(name); }
  [[nodiscard]] std::optional<uint32_t> findTerm(uint32_t variable, std::string_view name) const {
    return terms_[variable].find(name);
  }
  [[nodiscard]] uint32_t variableCount() const {
    return inputCount() + static_cast<uint32_t>(controller.outputs.size());
  }
  [[nodiscard]] Variable& variable(uint32_t index);

  Rule& addRule(const char* at, std::string_view text);
  /// The tool cannot run the last rule.
  void dropRule(const char* at, const std::string& fault);
  /// Checks the weight, and marks outputs that the last rule makes unknown.
  void checkRule(const char* at);

  /// Fills in what the file leaves out, and hands the controller to the builder.
  void finish();

 private:
  template <class Kind>
  Kind& addVariable(std::vector<Kind>& variables, std::string_view name, const char* at);
  void warnOnLine(uint32_t line, const std::string& message);
  void checkTerms(Variable& variable, bool needsShapes);
  void markOutputsOfUnknownRules();

  ProblemBuilder& builder_;
  NameIndex variables_;
  std::vector<NameIndex> terms_;
  NameIndex takenNames_;
  /// The name of a variable, the index of its term, and the words that define it.
  std::vector<std::tuple<std::string, size_t, std::vector<std::string_view>>> waitingTerms_;
  /// Where variables and terms begin, by line.
  std::map<uint32_t, const char*> places_;
};

std::optional<ShapeSyntax> shapeNamed(Tool tool, std::string_view name);
/// The names of fuzzylite's classes, and of MATLAB's and Octave's functions.
std::optional<Norm> conjunctionNamed(std::string_view name);
std::optional<Norm> disjunctionNamed(std::string_view name);
std::optional<Defuzzifier> defuzzifierNamed(std::string_view name);
bool isFuzzyliteTermClass(std::string_view name);

}  // namespace ht::control
