// A core is shrunk by deletion: a member whose absence ends the clash is needed, and any other is dropped, along with
// all that the new refutation does not blame. Members are tried in runs that grow while they succeed, which matters
// with engines that blame everything.
#include "queries/core.hpp"

#include <algorithm>

#include "queries/oracle.hpp"

namespace ht {
namespace {

class CoreShrinker {
 public:
  /// `core.members` clash, and go on clashing after every step.
  CoreShrinker(Oracle& oracle, std::span<const NodeId> candidates, Core& core)
      : oracle_(oracle), candidates_(candidates), core_(core) {}

  void run() {
    while (settled_ < core_.members.size()) {
      runLength_ = std::min(runLength_, core_.members.size() - settled_);
      tryWithoutLastRun();
    }
    core_.minimal = core_.reason.empty();
  }

 private:
  void tryWithoutLastRun() {
    std::vector<NodeId> rest;
    for (size_t at = 0; at + runLength_ < core_.members.size(); ++at) rest.push_back(candidates_[core_.members[at]]);
    const Outcome outcome = oracle_.attempt({rest, std::nullopt});
    if (outcome.verdict == Verdict::Unsat) {
      keepOnly(blamed(outcome, rest));
      runLength_ *= 2;
    } else if (runLength_ > 1) {
      runLength_ = 1;
    } else {
      if (outcome.verdict == Verdict::Unknown) core_.reason = outcome.message;
      std::swap(core_.members[settled_++], core_.members.back());
    }
  }

  void keepOnly(const std::vector<size_t>& positions) {
    std::vector<size_t> members;
    members.reserve(positions.size());
    for (const size_t position : positions) members.push_back(core_.members[position]);
    settled_ = static_cast<size_t>(std::ranges::lower_bound(positions, settled_) - positions.begin());
    core_.members = std::move(members);
  }

  Oracle& oracle_;
  std::span<const NodeId> candidates_;
  Core& core_;
  /// So many members, at the front, are needed or could not be decided.
  size_t settled_ = 0;
  size_t runLength_ = 1;
};

}  // namespace

Core findCore(Session& session, std::span<const NodeId> candidates, Budget& budget) {
  Oracle oracle(session, budget);
  Core core;
  try {
    Outcome outcome = oracle.attemptWithPresolve(candidates);
    if (outcome.verdict == Verdict::Unsat) {
      // That does not say which are to blame, but all of them are a core if nothing more is found.
      core.verdict = Verdict::Unsat;
      core.members = blamed(outcome, candidates);
    }
    if (outcome.verdict != Verdict::Sat) outcome = oracle.decide(candidates);
    core.verdict = outcome.verdict;
    if (outcome.verdict == Verdict::Sat) {
      core.model = std::move(outcome.model);
    } else {
      core.members = blamed(outcome, candidates);
      CoreShrinker(oracle, candidates, core).run();
    }
  } catch (const Stopped& stop) {
    core.reason = stop.what();
  }
  std::ranges::sort(core.members);
  core.exact = oracle.exact();
  return core;
}

}  // namespace ht
