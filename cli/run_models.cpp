#include "commands.hpp"
#include "show.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

constexpr uint64_t kUsualModels = 5;
constexpr uint64_t kUsualRegions = 1000;

std::vector<Formula> variablesThatCount(Job& job) {
  if (job.invocation().over.empty()) return job.solver().variables();
  std::vector<Formula> chosen;
  for (const std::string& name : job.invocation().over) {
    const std::optional<Formula> found = job.solver().find(name);
    if (!found || found->variableName() != name)
      throw CommandLineError("--over: " + unknownVariable(job.solver(), name));
    chosen.push_back(*found);
  }
  return chosen;
}

std::string modelLine(const Solver& solver, const Model& model, const std::vector<Formula>& over) {
  std::vector<std::string> parts;
  parts.reserve(over.size());
  for (const Formula& variable : over) {
    parts.push_back(variable.variableName().value_or("") + " = " + numberText(model[variable]));
  }
  std::vector<std::string> groups = contextLines(solver, model);
  if (!parts.empty()) groups.insert(groups.begin(), joined(parts, ", "));
  return joined(groups, "; ");
}

Answer listModels(Job& job, const std::vector<Formula>& over, size_t shares) {
  // With none chosen, the terms P(…) count as well as the variables.
  const std::vector<Formula> chosen = job.invocation().over.empty() ? std::vector<Formula>() : over;
  const ModelSet found = job.limited(shares).models(job.invocation().count.value_or(kUsualModels), chosen);
  std::vector<std::string> items;
  std::vector<std::string> logics;
  std::vector<std::string> distributions;
  for (const Model& model : found.models) {
    if (job.printsText()) job.print(modelLine(job.solver(), model, over));
    if (!job.invocation().json) continue;
    items.push_back(modelJson(model));
    if (job.solver().semantics().logic == Logic::Basic) logics.push_back(toString(model.semantics()));
    if (!model.worlds().empty()) distributions.push_back(worldsJson(model));
  }
  job.json().raw("models", jsonArray(items)).flag("complete", found.complete);
  if (!logics.empty()) job.json().texts("logics", logics);
  if (!distributions.empty()) job.json().raw("distributions", jsonArray(distributions));
  if (found.models.size() > 1) job.json().text("separation", found.separation.toString());
  if (found.complete && !found.models.empty()) job.note("there are no other solutions");
  return {found.status, found.exact, found.message};
}

std::string constraintJson(const LinearConstraint& constraint) {
  using Kind = LinearConstraint::Kind;
  JsonObject terms;
  for (const auto& [coefficient, variable] : constraint.terms) terms.text(variable, coefficient.toString());
  JsonObject object;
  object.raw("terms", terms.finished());
  object.text("relation", constraint.kind == Kind::AtMost ? "<=" : constraint.kind == Kind::Below ? "<" : "=");
  return object.text("bound", (-constraint.constant).toString()).finished();
}

Answer listRegions(Job& job, const std::vector<Formula>& over, size_t shares) {
  const RegionCover cover = job.limited(shares).regions(over, job.invocation().count.value_or(kUsualRegions));
  std::vector<std::string> items;
  for (const Region& region : cover.regions) {
    const std::string text = region.lines.empty() ? "any values" : joined(region.lines, ", ");
    job.print(text);
    std::vector<std::string> constraints;
    constraints.reserve(region.constraints.size());
    for (const LinearConstraint& constraint : region.constraints) constraints.push_back(constraintJson(constraint));
    items.push_back(JsonObject().text("text", text).raw("constraints", jsonArray(constraints)).finished());
  }
  job.json().raw("regions", jsonArray(items));
  return {cover.status, cover.exact, cover.message};
}

void drawPlot(Job& job, const std::vector<Formula>& axes, Answer& overall) {
  Plot plot = job.limited().plot(axes[0], axes[1], job.file().substr(job.file().rfind('/') + 1));
  overall.exact = overall.exact && plot.exact;
  if (plot.status == Status::Unknown) overall = {Status::Unknown, overall.exact, plot.message};
  if (plot.svg.empty()) return;
  job.findings().files.emplace_back(job.invocation().plot, std::move(plot.svg));
  job.json().text("plot", job.invocation().plot);
}

}  // namespace

void runModels(Job& job) {
  job.load();
  const std::vector<Formula> over = variablesThatCount(job);
  const bool plots = !job.invocation().plot.empty();
  if (plots && over.size() != 2) throw CommandLineError("--plot needs two variables: choose them with --over x,y");
  Answer overall = (job.invocation().regions ? listRegions : listModels)(job, over, plots ? 2 : 1);
  if (plots) drawPlot(job, over, overall);
  job.conclude(overall);
  if (overall.status == Status::Sat) job.findings().headline.clear();
}

}  // namespace halftruth::cli
