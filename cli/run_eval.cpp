#include <algorithm>
#include <map>

#include "commands.hpp"
#include "output.hpp"
#include "show.hpp"
#include "show_controller.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

using Values = std::map<std::string, Number>;

/// A model as solve prints it.
struct GivenModel {
  Values values;
  std::optional<Semantics> tNorm;
  std::vector<World> worlds;
};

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

bool isWorld(std::string_view line) { return line.starts_with("world ") && line.ends_with('}'); }

/// world 1/4: {rain, cold}
World worldIn(const Solver& solver, std::string_view line, const std::string& place) {
  const size_t colon = line.find(':');
  const size_t brace = line.find('{');
  if (colon > brace || brace == std::string_view::npos) {
    throw UsageError(place + "expected a world like 'world 1/4: {rain, cold}', not " + quoted(line));
  }
  const std::string_view probability = trimmed(line.substr(0, colon).substr(line.find(' ')));
  World world;
  try {
    world.probability = Number(probability);
  } catch (const InputError&) {
    throw UsageError(place + "cannot read " + quoted(probability) + " as a probability");
  }
  const std::vector<std::string> events = solver.events();
  for (const std::string_view item : split(line.substr(brace + 1, line.size() - brace - 2), ',')) {
    const std::string_view name = trimmed(item);
    if (name.empty()) continue;
    if (std::find(events.begin(), events.end(), name) == events.end()) {
      throw UsageError(place + "the problem has no event " + quoted(name) + suggestion(name, events));
    }
    world.trueEvents.emplace_back(name);
  }
  return world;
}

void addLine(GivenModel& model, const Solver& solver, std::string_view line, const std::string& place) {
  if (isWorld(line)) {
    model.worlds.push_back(worldIn(solver, line, place));
  } else if (line.starts_with("logic ") && line.find('=') == std::string_view::npos) {
    try {
      model.tNorm = parseSemantics(line.substr(line.find(' ')));
    } catch (const UsageError& error) {
      throw UsageError(place + error.what());
    }
  } else {
    addValue(model.values, solver, line, place);
  }
}

GivenModel modelInFile(const Solver& solver, const std::string& path) {
  GivenModel model;
  const std::string content = readWholeFile(path);
  size_t number = 0;
  for (const std::string_view untrimmed : split(content, '\n')) {
    const std::string_view line = trimmed(untrimmed);
    ++number;
    if (line.empty() || line.starts_with('#') || (number == 1 && (line == "SAT" || line == "INVALID"))) continue;
    addLine(model, solver, line, path + ":" + std::to_string(number) + ": ");
  }
  return model;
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

/// What the command line gives replaces what the file does.
GivenModel givenModel(Job& job) {
  const Invocation& invocation = job.invocation();
  const Solver& solver = job.solver();
  GivenModel given;
  for (const std::string& operand : invocation.operands) {
    if (operand.find('=') == std::string::npos && !isWorld(operand)) {
      throw CommandLineError("expected NAME=VALUE, not " + quoted(operand));
    }
    addLine(given, solver, operand, "");
  }
  if (invocation.semantics && invocation.semantics->logic == Logic::Sum) given.tNorm = invocation.semantics;
  if (!invocation.valuesFile.empty()) {
    GivenModel inFile = modelInFile(solver, invocation.valuesFile);
    // A counter-example lists a controller's outputs too.
    const ControllerInfo controller = solver.controller().value_or(ControllerInfo());
    for (const std::string& output : controller.outputs) inFile.values.erase(output);
    given.values.merge(inFile.values);
    if (!given.tNorm) given.tNorm = std::move(inFile.tNorm);
    if (given.worlds.empty()) given.worlds = std::move(inFile.worlds);
  }
  return given;
}

Model givenValuation(Job& job) {
  const Solver& solver = job.solver();
  const GivenModel given = givenModel(job);
  requireEveryVariable(solver, given.values);
  Model model = solver.valuation({given.values.begin(), given.values.end()});
  if (solver.semantics().logic == Logic::Basic) {
    if (!given.tNorm)
      throw CommandLineError("bl has many t-norms: choose one, as in --logic 'sum(lukasiewicz, product)'");
    model = model.withTNorm(*given.tNorm);
  }
  if (solver.events().empty()) return model;
  if (given.worlds.empty()) throw UsageError("P(…) needs a distribution: give each world as 'world 1/4: {rain, cold}'");
  return model.withWorlds(given.worlds);
}

const char* roleName(Role role) { return role == Role::Hard ? "hard" : role == Role::Soft ? "soft" : "goal"; }

}  // namespace

void runEval(Job& job) {
  constexpr size_t kWidestAligned = 24;
  job.load();
  if (job.solver().controller()) {
    const Values values = givenModel(job).values;
    return showEvaluation(job, {values.begin(), values.end()});
  }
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
