#include "search/bnb/method.hpp"

#include <algorithm>
#include <utility>

#include "search/bnb/branch_and_bound.hpp"
#include "search/bnb/suitability.hpp"
#include "search/derivation.hpp"
#include "support/tuning.hpp"

namespace ht::bnb {
namespace {

class RelaxationMethod final : public search::Method {
 public:
  RelaxationMethod(const search::Task& task, search::Derivation* derivation) : task_(task), derivation_(derivation) {}

  std::optional<Outcome> run(uint64_t ticks, Budget& budget) override {
    if (taskNumber_ != task_.number) {
      // A first relaxation costs more than most answers do, so it has to be earned. On a network it is the other
      // methods' first turns that are wasted, so it has the same lead as in the search for an extreme.
      if (std::exchange(waitingFor_, task_.number) != task_.number) earned_ = 0;
      const bool leads = search::asksAboutSums(task_, tuning::kFewestNeuronTerms, 2);
      if (!leads && std::exchange(earned_, earned_ + ticks) < tuning::kBnbSetupTicksPerNode * task_.graph.size())
        return std::nullopt;
      begin(budget);
      if (leads) ticks = std::max(ticks, static_cast<uint64_t>(share_ * tuning::kFirstEngineTicks));
    }
    if (!tree_) return Outcome::unknown(std::string());
    if (!tree_->run(ticks, budget)) return std::nullopt;
    Outcome outcome = Outcome::unsat();
    if (const BestSolution* best = tree_->best()) {
      outcome.verdict = Verdict::Sat;
      outcome.model = best->model;
      outcome.model.resize(task_.graph.variableCount());
    } else {
      outcome.failedAssumptions = task_.assumptions;
      if (derivation_ != nullptr) derivation_->branching = {tree_->network().origins, tree_->refutation(budget)};
    }
    return outcome;
  }

  [[nodiscard]] uint64_t ticks() const override { return retiredTicks_ + (tree_ ? tree_->ticks() : 0); }
  [[nodiscard]] double promise() const override {
    return tree_ && taskNumber_ == task_.number ? share_ / tuning::kBnbLookingShare * tree_->promise() : 1;
  }
  void report(Statistics& statistics) const override {
    for (const auto& [name, count] : retired_) statistics[name] += count;
    if (tree_) tree_->report(statistics);
  }

 private:
  void begin(Budget& budget) {
    retiredTicks_ = ticks();
    if (tree_) tree_->report(retired_);
    tree_.reset();
    const std::vector<NodeId> conditions = concatenated(task_.conditions, task_.assumptions);
    share_ = suitability(task_.graph, conditions, std::nullopt);
    if (share_ > 0) {
      if (std::optional<Network> network = Network::of(task_.graph, conditions, std::nullopt, budget))
        tree_.emplace(std::move(*network), false, derivation_ != nullptr);
    }
    taskNumber_ = task_.number;
  }

  const search::Task& task_;
  search::Derivation* derivation_;
  uint64_t taskNumber_ = 0;
  uint64_t waitingFor_ = 0;
  uint64_t earned_ = 0;
  /// The share that the problem deserves.
  double share_ = 0;
  std::optional<BranchAndBound> tree_;
  uint64_t retiredTicks_ = 0;
  Statistics retired_;
};

}  // namespace

double methodShare(const search::MethodContext& context) {
  const search::Task& task = context.task;
  const bool applies = task.arithmetic == kSums && task.graph.truthSteps() == 0 && !task.objective;
  // The tests of each other search alone switch one of these off.
  const bool wanted =
      context.settings.icp && context.settings.lra && context.settings.branchAndBound && task.branchAndBound;
  return applies && wanted && context.rank == 0 ? tuning::kBnbLookingShare : 0;
}

std::unique_ptr<search::Method> makeMethod(search::MethodContext& context, uint64_t /*seed*/,
                                           search::Derivation* derivation) {
  return std::make_unique<RelaxationMethod>(context.task, derivation);
}

}  // namespace ht::bnb
