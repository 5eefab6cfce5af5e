#include "commands.hpp"
#include "show.hpp"
#include "show_controller.hpp"

namespace halftruth::cli {
namespace {

Proof proveAsAsked(Job& job) {
  const std::optional<Condition> goal = givenGoal(job);
  if (!goal && job.solver().statementCount(Role::Goal) == 0) {
    throw CommandLineError("there is no goal: give --goal STATEMENT, or a 'prove' line in the file");
  }
  if (job.invocation().certificate.empty()) return goal ? job.limited().prove(*goal) : job.limited().prove();
  const Certified<Proof> certified = job.limited().proveCertified(goal);
  keepCertificate(job, certified.certificate);
  return static_cast<const Proof&>(certified);
}

}  // namespace

void runProve(Job& job) {
  job.load();
  const Proof proof = proveAsAsked(job);
  job.conclude(proof);
  if (proof.witness) (job.solver().controller() ? showCounterExample : showModel)(job, *proof.witness);
  if (proof.status == Status::Valid) job.json().flag("vacuous", proof.vacuous);
  if (!proof.vacuous) return;
  job.warn("the premises contradict each other, so any goal follows; 'halftruth core' shows where");
  job.warnOfFloatNoise();
}

}  // namespace halftruth::cli
