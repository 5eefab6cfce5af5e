#include "show.hpp"

#include "text.hpp"

namespace halftruth::cli {
namespace {

std::vector<std::string> namesInProblem(const Solver& solver, size_t variables) {
  std::vector<std::string> names;
  for (const Formula& variable : solver.variables()) {
    if (names.size() < variables) names.push_back(variable.variableName().value_or(""));
  }
  for (auto& [name, formula] : solver.definitions()) names.push_back(std::move(name));
  return names;
}

}  // namespace

std::string numberText(const Number& number) {
  const std::string exact = number.toString();
  return exact.find("root") == std::string::npos ? exact : exact + " ≈ " + shortestDecimal(number.toDouble());
}

std::string numberJson(const Number& number) {
  return R"({"exact":)" + jsonString(number.toString()) + R"(,"approx":)" + shortestDecimal(number.toDouble()) + "}";
}

std::string modelJson(const Model& model) {
  const std::vector<Number> values = model.values();
  JsonObject object;
  for (size_t index = 0; index < values.size(); ++index) object.raw(model.names()[index], numberJson(values[index]));
  return object.finished();
}

std::string worldsJson(const Model& model) {
  std::vector<std::string> items;
  for (const World& world : model.worlds()) {
    items.push_back(
        JsonObject().text("probability", world.probability.toString()).texts("true", world.trueEvents).finished());
  }
  return jsonArray(items);
}

std::vector<std::string> contextLines(const Solver& solver, const Model& model) {
  std::vector<std::string> lines;
  if (solver.semantics().logic == Logic::Basic) lines.push_back("logic " + toString(model.semantics()));
  for (const World& world : model.worlds()) {
    lines.push_back("world " + world.probability.toString() + ": {" + joined(world.trueEvents, ", ") + "}");
  }
  return lines;
}

void showModel(Job& job, const Model& model) {
  if (job.invocation().json) {
    job.json().raw("model", modelJson(model));
    if (job.solver().semantics().logic == Logic::Basic) job.json().text("logic", toString(model.semantics()));
    if (!model.worlds().empty()) job.json().raw("worlds", worldsJson(model));
  }
  if (!job.printsText()) return;
  const std::vector<Number> values = model.values();
  for (size_t index = 0; index < values.size(); ++index) {
    job.print(model.names()[index] + " = " + numberText(values[index]));
  }
  for (const std::string& line : contextLines(job.solver(), model)) job.print(line);
}

std::string statementText(const Statement& statement) {
  std::string text = statement.line == 0 ? "" : "line " + std::to_string(statement.line) + ": ";
  if (!statement.label.empty()) text += statement.label + ": ";
  return text + onOneLine(statement.text);
}

JsonObject statementJson(const Statement& statement) {
  JsonObject object;
  object.whole("line", statement.line).raw("label", statement.label.empty() ? "null" : jsonString(statement.label));
  object.text("text", statement.text);
  return object;
}

void keepCertificate(Job& job, Certificate certificate) {
  const std::string& path = job.invocation().certificate;
  job.json().raw("certificate", certificate.text.empty() ? "null" : jsonString(path));
  if (certificate.text.empty()) {
    job.warn("there is no certificate: " + certificate.whyNone + "; " + path + " was not written");
  } else {
    job.findings().files.emplace_back(path, std::move(certificate.text));
  }
}

void addPremises(Job& job) {
  if (job.invocation().premises.empty()) return;
  const size_t known = job.solver().variables().size();
  for (const std::string& text : job.invocation().premises)
    job.solver().add(job.solver().parseCondition(text), "given");
  if (known > 0) warnOfNewVariables(job, known);
}

std::optional<Condition> givenGoal(Job& job) {
  if (job.invocation().goals.empty()) return std::nullopt;
  std::vector<Condition> goals;
  const size_t known = job.solver().variables().size();
  for (const std::string& text : job.invocation().goals) goals.push_back(job.solver().parseCondition(text));
  if (known > 0) warnOfNewVariables(job, known);
  return allOf(goals);
}

std::string unknownVariable(const Solver& solver, const std::string& name) {
  if (solver.find(name)) return quoted(name) + " names a formula, not a variable";
  return "the problem has no variable " + quoted(name) + suggestion(name, namesInProblem(solver, SIZE_MAX));
}

void warnOfNewVariables(Job& job, size_t known) {
  const std::vector<Formula> variables = job.solver().variables();
  for (size_t index = known; index < variables.size(); ++index) {
    const std::string name = variables[index].variableName().value_or("");
    job.warn(quoted(name) + " is not in the problem, so it can take any value" +
             suggestion(name, namesInProblem(job.solver(), known)));
  }
}

}  // namespace halftruth::cli
