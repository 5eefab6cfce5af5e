#include "commands.hpp"
#include "show.hpp"

namespace halftruth::cli {
namespace {

Condition goalOf(Job& job) {
  Solver& solver = job.solver();
  std::vector<Condition> goals;
  const size_t known = solver.variables().size();
  for (const std::string& text : job.invocation().goals) goals.push_back(solver.parseCondition(text));
  if (known > 0) warnOfNewVariables(job, known);
  for (size_t index = 0; job.invocation().goals.empty() && index < solver.statementCount(); ++index) {
    const Statement statement = solver.statement(index);
    if (statement.role == Role::Goal) goals.push_back(statement.condition);
  }
  if (goals.empty()) throw CommandLineError("there is no goal: give --goal STATEMENT, or a 'prove' line in the file");
  return allOf(goals);
}

}  // namespace

void runProve(Job& job) {
  job.load();
  const Condition goal = goalOf(job);
  const Proof proof = job.limited().prove(goal);
  job.conclude(proof);
  if (proof.witness) showModel(job, *proof.witness);
  if (proof.status == Status::Valid) job.json().flag("vacuous", proof.vacuous);
  if (!proof.vacuous) return;
  job.warn("the premises contradict each other, so any goal follows; 'halftruth core' shows where");
  job.warnOfFloatNoise();
}

}  // namespace halftruth::cli
