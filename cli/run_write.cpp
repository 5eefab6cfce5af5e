// The commands whose answer is a file.
#include <algorithm>

#include "commands.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

void deliverText(Job& job, std::string text) {
  const std::string& path = job.invocation().output;
  if (!path.empty()) {
    job.findings().files.emplace_back(path, std::move(text));
    job.json().text("output", path);
  } else if (job.invocation().json) {
    job.json().text("text", text);
  } else {
    job.findings().body = std::move(text);
  }
}

void listFamilies(Job& job) {
  const std::vector<Family> all = families();
  size_t width = 0;
  for (const Family& family : all) width = std::max(width, family.name.size());
  std::vector<std::string> items;
  for (const Family& family : all) {
    job.print(padded(family.name, width + 2) + family.summary);
    JsonObject item;
    item.text("name", family.name).text("summary", family.summary).whole("variables", family.variables);
    items.push_back(item.whole("clauses", family.clauses).whole("leaves", family.leaves).finished());
  }
  job.json().raw("families", jsonArray(items));
}

}  // namespace

void runExport(Job& job) {
  job.load();
  const ExportFormat format = job.invocation().exportFormat.value();
  deliverText(job, job.limited().exportTo(format));
  const bool hardOnly = format == ExportFormat::Lp || format == ExportFormat::Smt2;
  if (hardOnly && job.solver().statementCount(Role::Hard) != job.solver().statementCount()) {
    job.warn("soft statements and goals are left out of this format");
  }
}

void runGenerate(Job& job) {
  if (job.invocation().listFamilies || job.invocation().operands.empty()) {
    listFamilies(job);
    return;
  }
  Recipe recipe = job.invocation().recipe;
  recipe.family = job.invocation().operands[0];
  try {
    deliverText(job, generate(recipe, job.limits()));
  } catch (const UsageError& error) {
    throw CommandLineError(error.what());
  }
}

}  // namespace halftruth::cli
