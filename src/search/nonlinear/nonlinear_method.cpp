// A task that logarithms of complements make linear goes to an engine of its own. Any other is split into its connected
// parts, and those take turns at branch and bound, so that one small hard part does not multiply with the rest.
#include "search/nonlinear/nonlinear_method.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "search/native_engine.hpp"
#include "search/nonlinear/branch_and_bound.hpp"
#include "search/nonlinear/complements.hpp"
#include "search/parts.hpp"
#include "support/tuning.hpp"

namespace ht::nonlinear {
namespace {

class NonlinearMethod final : public search::Method {
 public:
  NonlinearMethod(const search::Task& task, const Settings& settings, uint64_t seed)
      : task_(task), settings_(settings) {
    settings_.seed = seed;
    settings_.threads = 1;
  }

  std::optional<Outcome> run(uint64_t ticks, Budget& budget) override {
    try {
      if (taskNumber_ != task_.number) beginQuery(budget);
      return complemented_ ? runComplemented(ticks, budget) : runParts(ticks, budget);
    } catch (const Stopped& stop) {
      if (stop.reason() != StopReason::GaveUp) throw;
      return Outcome::unknown(stop);
    }
  }

  [[nodiscard]] uint64_t ticks() const override { return ticks_; }
  /// It is the best method where it is likely to end: on a linear problem, and on a small one.
  [[nodiscard]] double promise() const override {
    const bool ends = complemented_ || (!parts_.empty() && parts_.front().isSmall);
    return ends ? tuning::kNonlinearSurePromise : 1;
  }

  void report(Statistics& statistics) const override {
    for (const auto& [name, count] : retired_) statistics[name] += count;
    if (engine_) engine_->report(statistics);
    for (const Part& part : parts_) {
      if (part.search) part.search->report(statistics);
    }
  }

 private:
  struct Part {
    std::vector<NodeId> conditions;
    /// Those of them that are assumptions.
    std::vector<NodeId> assumptions;
    std::unique_ptr<BranchAndBound> search;
    bool isSmall = true;
  };

  void beginQuery(Budget& budget) {
    Statistics all;
    report(all);
    retired_ = std::move(all);
    engine_.reset();
    parts_.clear();
    gaveUp_ = false;
    model_.assign(task_.graph.variableCount(), {});

    std::vector<NodeId> roots = concatenated(task_.conditions, task_.assumptions);
    ticks_ += 2000 * roots.size();
    complemented_ = ComplementedProblem::of(task_.graph, roots, task_.objective, budget);
    if (complemented_) {
      engine_ = makeNativeEngine(complemented_->graph, settings_);
      for (size_t index = 0; index < task_.conditions.size(); ++index) engine_->add(complemented_->conditions[index]);
    } else {
      const std::vector<NodeId> leaders = search::partsOf(task_.graph, roots);
      std::map<NodeId, Part> parts;
      for (size_t index = 0; index < roots.size(); ++index) {
        parts[leaders[index]].conditions.push_back(roots[index]);
        if (index >= task_.conditions.size()) parts[leaders[index]].assumptions.push_back(roots[index]);
      }
      for (auto& [leader, part] : parts) parts_.push_back(std::move(part));
    }
    taskNumber_ = task_.number;
  }

  std::optional<Outcome> runComplemented(uint64_t ticks, Budget& budget) {
    const auto assumed = std::span<const NodeId>(complemented_->conditions).subspan(task_.conditions.size());
    Outcome outcome = engine_->solve({assumed, complemented_->objective, ticks}, budget);
    ticks_ += ticks;
    if (outcome.paused) return std::nullopt;
    complemented_->translateBack(outcome, model_);
    const std::vector<NodeId> failed = std::exchange(outcome.failedAssumptions, {});
    for (size_t index = 0; index < assumed.size() && !failed.empty(); ++index) {
      if (std::ranges::find(failed, assumed[index]) == failed.end()) continue;
      outcome.failedAssumptions.push_back(task_.assumptions[index]);
    }
    return outcome;
  }

  std::optional<Outcome> runParts(uint64_t ticks, Budget& budget) {
    for (const uint64_t until = ticks_ + ticks; !parts_.empty();) {
      if (ticks_ >= until) return std::nullopt;
      Part& part = parts_.front();
      const uint64_t before = part.search ? part.search->ticks() : 0;
      if (!part.search) {
        part.search =
            std::make_unique<BranchAndBound>(task_.graph, part.conditions, std::nullopt, settings_.seed, budget);
        part.isSmall = part.search->isSmall();
      }
      const BranchAndBound::Status status = part.search->run(until - ticks_, budget);
      ticks_ += part.search->ticks() - before;
      if (status == BranchAndBound::Status::Solved && !part.search->inner()) {
        Outcome outcome = Outcome::unsat();
        outcome.failedAssumptions = part.assumptions;
        return outcome;
      }
      if (status == BranchAndBound::Status::Open) {
        parts_.push_back(std::move(part));
      } else {
        gaveUp_ = gaveUp_ || status == BranchAndBound::Status::GaveUp;
        part.search->writeSolution(model_);
        part.search->report(retired_);
      }
      parts_.pop_front();
    }
    if (gaveUp_) return Outcome::unknown("neither intervals nor exact algebra can settle this nonlinear problem");
    return Outcome::sat(model_);
  }

  const search::Task& task_;
  Settings settings_;
  uint64_t taskNumber_ = 0;
  uint64_t ticks_ = 0;
  Statistics retired_;

  std::unique_ptr<ComplementedProblem> complemented_;
  std::unique_ptr<Engine> engine_;

  /// Those that are still open, and the values that the others have found.
  std::deque<Part> parts_;
  Valuation model_;
  bool gaveUp_ = false;
};

}  // namespace

std::unique_ptr<search::Method> makeMethod(const search::Task& task, const Settings& settings, uint64_t seed) {
  return std::make_unique<NonlinearMethod>(task, settings, seed);
}

}  // namespace ht::nonlinear
