#include <algorithm>
#include <map>

#include "commands.hpp"
#include "output.hpp"
#include "show.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

using Values = std::map<std::string, Number>;

/// `place` goes in front of any error.
void addValue(Values& values, const Solver& solver, std::string_view assignment, const std::string& place) {
  const size_t sign = assignment.rfind('=');
  if (sign == std::string_view::npos) throw UsageError(place + "expected NAME = VALUE, not " + quoted(assignment));
  const std::string name(trimmed(assignment.substr(0, sign)));
  const std::string_view value = trimmed(assignment.substr(sign + 1, assignment.find("≈", sign) - sign - 1));
  const std::optional<Formula> variable = solver.find(name);
  if (!variable || variable->variableName() != name) throw UsageError(place + unknownVariable(solver, name));
  try {
    if (!values.emplace(name, Number(value)).second) throw UsageError(place + quoted(name) + " is given two values");
  } catch (const InputError& error) {
    const std::string cause = error.diagnostics().empty() ? "" : ": " + error.diagnostics()[0].message;
    throw UsageError(place + "cannot read " + quoted(value) + " as the value of " + quoted(name) + cause);
  }
}

Values valuesInFile(const Solver& solver, const std::string& path) {
  Values values;
  const std::string content = readWholeFile(path);
  size_t number = 0;
  for (const std::string_view untrimmed : split(content, '\n')) {
    const std::string_view line = trimmed(untrimmed);
    ++number;
    if (line.empty() || line.starts_with('#') || (number == 1 && (line == "SAT" || line == "INVALID"))) continue;
    addValue(values, solver, line, path + ":" + std::to_string(number) + ": ");
  }
  return values;
}

void requireEveryVariable(const Solver& solver, const Values& values) {
  constexpr size_t kMostNamed = 10;
  std::vector<std::string> missing;
  for (const Formula& variable : solver.variables()) {
    std::string name = variable.variableName().value_or("");
    if (!values.contains(name)) missing.push_back(std::move(name));
  }
  if (missing.empty()) return;
  const size_t named = std::min(missing.size(), kMostNamed);
  throw UsageError("no value is given for " + joined(std::span(missing).first(named), ", ") +
                   (named < missing.size() ? " and " + std::to_string(missing.size() - named) + " more" : ""));
}

/// Values on the command line replace those of the file.
Model givenValuation(Job& job) {
  const Invocation& invocation = job.invocation();
  Values values;
  for (const std::string& operand : invocation.operands) {
    if (operand.find('=') == std::string::npos) throw CommandLineError("expected NAME=VALUE, not " + quoted(operand));
    addValue(values, job.solver(), operand, "");
  }
  if (!invocation.valuesFile.empty()) values.merge(valuesInFile(job.solver(), invocation.valuesFile));
  requireEveryVariable(job.solver(), values);
  return job.solver().valuation({values.begin(), values.end()});
}

const char* roleName(Role role) { return role == Role::Hard ? "hard" : role == Role::Soft ? "soft" : "goal"; }

}  // namespace

void runEval(Job& job) {
  constexpr size_t kWidestAligned = 24;
  job.load();
  const Model valuation = givenValuation(job);
  const std::vector<Statement> statements = job.solver().statements();
  std::vector<Number> values;
  size_t width = 0;
  for (const Statement& statement : statements) {
    const size_t length = characterCount(numberText(values.emplace_back(valuation[statement.subject])));
    width = std::max(width, std::min(length, kWidestAligned));
  }

  bool allHold = true;
  std::vector<std::string> items;
  for (const Statement& statement : statements) {
    const bool holds = valuation.holds(statement.condition);
    const Number& value = values[statement.index];
    allHold = allHold && (holds || statement.role != Role::Hard);
    if (job.printsText()) {
      const std::string role = statement.role == Role::Hard ? "" : std::string(" (") + roleName(statement.role) + ")";
      job.print((holds ? "holds  " : "fails  ") + padded(numberText(value), width) + "  " + statementText(statement) +
                role);
    } else {
      JsonObject item = statementJson(statement);
      item.text("role", roleName(statement.role)).raw("value", numberJson(value)).flag("holds", holds);
      items.push_back(item.finished());
    }
  }
  job.conclude({allHold ? Status::Valid : Status::Invalid, true, {}});
  job.findings().headline.clear();
  job.findings().exitStatus = kAnswered;
  job.json().flag("holds", allHold).raw("statements", jsonArray(items));
}

}  // namespace halftruth::cli
