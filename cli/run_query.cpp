#include "commands.hpp"
#include "show.hpp"
#include "text.hpp"

namespace halftruth::cli {

void runQuery(Job& job) {
  if (job.invocation().load.format.value_or(InputFormat::Fuzzydl) != InputFormat::Fuzzydl) {
    throw CommandLineError("query reads only fuzzyDL knowledge bases");
  }
  if (job.invocation().semantics)
    throw CommandLineError("a knowledge base names its own logic, so query takes no --logic");
  const QueryAnswers answers = job.limited().query(job.file());
  job.conclude(answers);
  if (answers.status == Status::Sat && job.printsText() && !answers.queries.empty()) job.findings().headline.clear();
  std::vector<std::string> items;
  for (const QueryAnswer& query : answers.queries) {
    JsonObject item;
    item.whole("line", query.line).text("text", onOneLine(query.text));
    if (!query.individual.empty()) item.text("individual", query.individual);
    items.push_back(item.raw("value", query.value ? numberJson(*query.value) : "null").finished());
    const std::string subject = query.individual.empty() ? "" : " " + query.individual;
    if (query.value) job.print(onOneLine(query.text) + subject + " = " + numberText(*query.value));
  }
  job.json().raw("queries", jsonArray(items));
}

}  // namespace halftruth::cli
