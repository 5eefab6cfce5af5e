#include "commands.hpp"
#include "show.hpp"

namespace halftruth::cli {

void runCore(Job& job) {
  job.load();
  Core core = job.limited().core();
  if (core.status == Status::Unsat && !core.minimal) {
    core.message = "these statements clash, but fewer might: " + core.message;
  }
  job.conclude(core);
  if (core.witness) showModel(job, *core.witness);
  if (core.status != Status::Unsat) return;
  std::vector<std::string> items;
  for (const Statement& statement : core.statements) {
    job.print(statementText(statement));
    items.push_back(statementJson(statement).finished());
  }
  job.json().raw("core", jsonArray(items)).flag("minimal", core.minimal);
}

}  // namespace halftruth::cli
