#include "commands.hpp"
#include "show.hpp"

namespace halftruth::cli {
namespace {

/// Returns whether there is a repair to list.
bool showCost(Job& job, const ModelAnswer& answer, const Number& cost, const Number& lowerBound) {
  job.conclude(answer);
  if (answer.status == Status::Unsat) {
    job.note("the statements that may not be given up clash; 'halftruth core' shows where");
    return false;
  }
  job.json().text("lower_bound", lowerBound.toString());
  if (!answer.witness) return false;
  job.json().text("cost", cost.toString());
  if (answer.status == Status::Sat) {
    job.findings().headline = numberText(cost);
    if (cost > 0) job.warnOfFloatNoise();
  } else {
    job.print("best found: " + numberText(cost) + "; no repair costs less than " + numberText(lowerBound));
  }
  return true;
}

template <class Found>
void certifyRepairIfAsked(Job& job, const Found& found) {
  if (!job.invocation().certificate.empty()) keepCertificate(job, job.limited().certifyRepair(found));
}

void showDrops(Job& job) {
  const Repair repair = job.limited().repair();
  certifyRepairIfAsked(job, repair);
  if (!showCost(job, repair, repair.cost, repair.lowerBound)) return;
  std::vector<std::string> items;
  for (const Statement& statement : repair.dropped) {
    job.print("drop " + statementText(statement));
    items.push_back(statementJson(statement).text("weight", statement.weight.toString()).finished());
  }
  job.json().raw("dropped", jsonArray(items));
  showModel(job, repair.model());
}

void showWidenings(Job& job) {
  const Relaxation relaxation = job.limited().relax();
  certifyRepairIfAsked(job, relaxation);
  if (!showCost(job, relaxation, relaxation.cost, relaxation.lowerBound)) return;
  if (relaxation.status == Status::Sat && !relaxation.attained) {
    job.note("there is no least cost: costs come as close to " + numberText(relaxation.lowerBound) +
             " as one likes, but none reaches it");
  }
  std::vector<std::string> items;
  for (const Widening& widening : relaxation.widenings) {
    job.print("widen " + statementText(widening.statement));
    job.print("  by " + numberText(widening.amount) + ", to " + widening.after);
    JsonObject item = statementJson(widening.statement);
    item.text("amount", widening.amount.toString()).text("from", widening.before).text("to", widening.after);
    items.push_back(item.finished());
  }
  job.json().flag("attained", relaxation.attained).raw("widened", jsonArray(items));
  showModel(job, relaxation.model());
}

}  // namespace

void runRepair(Job& job) {
  job.load();
  (job.invocation().relax ? showWidenings : showDrops)(job);
}

}  // namespace halftruth::cli
