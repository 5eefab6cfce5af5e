#include "formats/controller/draft.hpp"

#include <algorithm>
#include <memory>

#include "formats/text/limits.hpp"
#include "formats/text/names.hpp"

namespace ht::control {
namespace {

void requireRoom(size_t count, size_t limit, const char* what, const char* at) {
  if (count >= limit)
    throw SyntaxError(at, std::string("too many ") + what + "; the limit is " + std::to_string(limit));
}

void spanTerms(Variable& variable) {
  for (const Term& term : variable.terms) {
    if (term.extent.empty()) continue;
    if (!variable.hasRange || term.extent[0] < variable.low) variable.low = term.extent[0];
    if (!variable.hasRange || term.extent[1] > variable.high) variable.high = term.extent[1];
    variable.hasRange = true;
  }
}

void listValues(Input& input) {
  const auto isSingleton = [](const Term& term) { return term.isSingleton; };
  if (std::all_of(input.terms.begin(), input.terms.end(), isSingleton)) {
    for (const Term& term : input.terms) {
      const Rational& value = term.shape.cuts[0];
      if (input.low <= value && value <= input.high) input.values.push_back(value);
    }
    std::sort(input.values.begin(), input.values.end());
    input.values.erase(std::unique(input.values.begin(), input.values.end()), input.values.end());
  }
  if (input.low == input.high) input.values = {input.low};
}

}  // namespace

bool NameIndex::add(const std::string& name, uint32_t index, bool replaces) {
  const auto [place, isNew] = exact_.emplace(name, index);
  if (!isNew && !replaces) return false;
  place->second = index;
  folded_[foldedName(name)] = index;
  return isNew;
}

std::optional<uint32_t> NameIndex::findExactly(std::string_view name) const {
  const auto found = exact_.find(name);
  return found == exact_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<uint32_t> NameIndex::find(std::string_view name) const {
  if (const std::optional<uint32_t> index = findExactly(name)) return index;
  const auto found = folded_.find(foldedName(name));
  return found == folded_.end() ? std::nullopt : std::optional(found->second);
}

Variable& Draft::variable(uint32_t index) {
  if (index < controller.inputs.size()) return controller.inputs[index];
  return controller.outputs[index - controller.inputs.size()];
}

template <class Kind>
Kind& Draft::addVariable(std::vector<Kind>& variables, std::string_view name, const char* at) {
  requireRoom(variableCount(), kMaxControllerVariables, "variables", at);
  Kind& variable = variables.emplace_back();
  variable.line = source().lineOf(at);
  places_.emplace(variable.line, at);
  const std::string wanted(name.empty() ? "unnamed" : name);
  variable.name = wanted;
  for (int copy = 2; !takenNames_.add(variable.name, 0); ++copy) variable.name = wanted + "_" + std::to_string(copy);
  if (variable.name != wanted) {
    source().warn(at, "another variable is called " + inQuotes(wanted) + ", so this one is " + inQuotes(variable.name));
  }
  return variable;
}

Input& Draft::addInput(std::string_view name, const char* at) { return addVariable(controller.inputs, name, at); }
Output& Draft::addOutput(std::string_view name, const char* at) { return addVariable(controller.outputs, name, at); }

Term& Draft::addTerm(Variable& variable, std::string_view name, const char* at, Words definition) {
  budget().pollSometimes();
  requireRoom(variable.terms.size(), kMaxControllerTerms, "terms of one variable", at);
  Term& term = variable.terms.emplace_back();
  term.name = name;
  term.line = source().lineOf(at);
  places_.emplace(term.line, at);
  if (!definition.empty())
    waitingTerms_.push_back({variable.name, variable.terms.size() - 1, {definition.begin(), definition.end()}});
  return term;
}

void Draft::setRange(Variable& variable, const Parameter& low, const Parameter& high, const char* at) {
  if (low.infinity != 0 || high.infinity != 0) return;
  if (low.value > high.value)
    throw SyntaxError(at, "the range of " + inQuotes(variable.name) + " ends before it begins");
  variable.hasRange = true;
  variable.low = low.value;
  variable.high = high.value;
}

void Draft::setResolution(Output& output, std::string_view word) {
  const Rational count = numberIn(word);
  if (!count.isInteger() || count < 1 || count > int64_t{kMaxResolution}) {
    throw SyntaxError(word.data(), "a resolution is a whole number from 1 to " + std::to_string(kMaxResolution));
  }
  output.resolution = static_cast<uint32_t>(count.smallNumerator());
}

void Draft::defineTerm(Term& term, const std::function<void()>& define) {
  try {
    define();
  } catch (const SyntaxError& error) {
    term.shape = {};
    term.value = {};
    term.isSingleton = false;
    term.unsupported = "the term " + inQuotes(term.name) + " is not supported: " + error.what();
    source().warn(error.at(), term.unsupported);
    term.unsupported.insert(0, "line " + std::to_string(term.line) + ": ");
  }
}

void Draft::defineFunction(Term& term, std::string_view text) {
  using Step = Expression::Step;
  const auto meaningOf = [&](std::string_view name) -> std::optional<Step> {
    if (!isJFuzzyLogic() && equalsIgnoringCase(name, "x") && (name == "x" || !variables_.findExactly(name))) {
      return Step{Expression::Kind::Argument};
    }
    if (const std::optional<uint32_t> index = findVariable(name)) return Step{Expression::Kind::Variable, 0, *index};
    if (isJFuzzyLogic() && equalsIgnoringCase(name, "log")) return Step{Expression::Kind::Log10};
    return std::nullopt;
  };
  defineTerm(term, [&] {
    term.value = parseExpression(text, meaningOf);
    term.shape = {{}, {{0, 0, term.value, false}}};
  });
}

void Draft::refuse(Output& output, const char* at, const std::string& what) {
  if (!output.unsupported.empty()) return;
  source().warn(at, what + " is not supported, so the value of " + inQuotes(output.name) + " is not computed");
  output.unsupported = "line " + std::to_string(source().lineOf(at)) + ": " + what + " is not supported";
}

void Draft::warnOnLine(uint32_t line, const std::string& message) { source().warn(places_[line], message); }

void Draft::indexNames(const std::function<void(Term&, Words)>& define) {
  const bool lastCounts = isJFuzzyLogic();
  for (uint32_t index = 0; index < variableCount(); ++index) {
    variables_.add(variable(index).name, index);
    NameIndex& names = terms_.emplace_back();
    const std::vector<Term>& terms = variable(index).terms;
    for (uint32_t term = 0; term < terms.size(); ++term) {
      if (names.add(terms[term].name, term, lastCounts)) continue;
      warnOnLine(terms[term].line, "another term is called " + inQuotes(terms[term].name) + "; rules mean the " +
                                       (lastCounts ? "last" : "first"));
    }
  }
  for (const auto& [name, term, words] : waitingTerms_) define(variable(findVariable(name).value()).terms[term], words);
}

Rule& Draft::addRule(const char* at, std::string_view text) {
  budget().pollSometimes();
  Rule& rule = controller.rules.emplace_back();
  rule.line = source().lineOf(at);
  for (const std::string_view word : splitWords(text, "")) rule.text.append(rule.text.empty() ? "" : " ").append(word);
  return rule;
}

void Draft::dropRule(const char* at, const std::string& fault) {
  Rule& rule = controller.rules.back();
  rule.condition = {RuleStep()};
  rule.fault = fault;
  source().warn(at, fault + ", so this rule is left out");
}

void Draft::checkRule(const char* at) {
  Rule& rule = controller.rules.back();
  for (Conclusion& conclusion : rule.conclusions) {
    Output& output = controller.outputs[conclusion.output];
    if (rule.weight < 0 || rule.weight > 1) refuse(output, at, "a weight outside [0, 1]");
    const auto isUnknown = [](const RuleStep& step) { return step.norm == Norm::Sum; };
    if (std::any_of(rule.condition.begin(), rule.condition.end(), isUnknown))
      refuse(output, at, "this rule's operator");
    if (std::erase(conclusion.degreeHedges, Hedge()) != 0) refuse(output, at, "'not' in this conclusion");
  }
  rule.weight = std::clamp<Rational>(rule.weight, 0, 1);
}

void Draft::checkTerms(Variable& variable, bool needsShapes) {
  for (Term& term : variable.terms) {
    if (!term.unsupported.empty()) continue;
    defineTerm(term, [&] {
      const char* at = places_[term.line];
      if (!needsShapes && term.value.empty()) throw SyntaxError(at, "a weighted average needs a value, not this shape");
      if (!needsShapes) return;
      for (const Piece& piece : term.shape.pieces) {
        if (piece.curve.uses(Expression::Kind::Variable)) throw SyntaxError(at, "its shape depends on a variable");
        if (!piece.interior) source().warn(at, "as a membership, this function is limited to [0, 1]");
        if (piece.isConstant() && (piece.intercept < 0 || piece.intercept > 1)) {
          throw SyntaxError(at, "it has a membership outside [0, 1]");
        }
      }
    });
  }
}

void Draft::markOutputsOfUnknownRules() {
  std::vector<std::string> reasons;
  for (const Rule& rule : controller.rules) {
    std::string reason;
    for (const RuleStep& step : rule.condition) {
      if (!reason.empty()) break;
      if (step.kind == RuleStep::Kind::Input) reason = controller.inputs[step.index].terms[step.term].unsupported;
      if (step.kind == RuleStep::Kind::Output) reason = controller.outputs[step.index].terms[step.term].unsupported;
      if (step.kind == RuleStep::Kind::Rule) reason = reasons[step.index];
      if (step.kind == RuleStep::Kind::Unknown || step.norm == Norm::Sum) {
        reason = "line " + std::to_string(rule.line) + ": this rule's condition is not supported";
      }
    }
    for (const Conclusion& conclusion : rule.conclusions) {
      Output& output = controller.outputs[conclusion.output];
      if (!rule.fault.empty() || !output.unsupported.empty()) continue;
      output.unsupported = reason.empty() ? output.terms[conclusion.term].unsupported : reason;
    }
    reasons.push_back(std::move(reason));
  }
}

void Draft::finish() {
  if (source().hasErrors()) return;
  if (controller.inputs.empty()) throw SyntaxError(nullptr, "the controller has no input");
  if (controller.outputs.empty()) throw SyntaxError(nullptr, "the controller has no output");
  for (Input& input : controller.inputs) {
    checkTerms(input, true);
    if (!input.hasRange) spanTerms(input);
    listValues(input);
  }
  for (Output& output : controller.outputs) {
    checkTerms(output, !output.isWeighted());
    if (!output.hasRange) spanTerms(output);
    if (!output.hasRange && !output.isWeighted()) refuse(output, places_[output.line], "an output with no range");
    output.clamps = output.clamps && output.hasRange;
    output.resolution = builder_.options().resolution.value_or(output.resolution);
  }
  markOutputsOfUnknownRules();
  builder_.setController(std::make_shared<const Controller>(std::move(controller)));
}

}  // namespace ht::control
