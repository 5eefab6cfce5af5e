// The table of methods, and the share of time that each gets.
#include "search/methods.hpp"

#include <algorithm>
#include <array>

#include "search/bnb/method.hpp"
#include "search/local/local_search.hpp"
#include "search/nonlinear/nonlinear_method.hpp"
#include "search/sat/sat_search.hpp"
#include "search/search.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

/// Only the simplex gives the optimum of a linear region, so it takes such queries alone.
bool optimizesRegion(const Task& task) { return task.objective && !task.isNonlinear(); }

bool isLayeredSum(const Graph& graph, NodeId node, uint32_t terms, uint32_t layers) {
  if (graph.op(node) == Op::Complement) node = graph.operand(node, 0);
  const auto isLayerBelow = [&](NodeId term) { return layers == 1 || isLayeredSum(graph, term, terms, layers - 1); };
  return graph.traits(node).weighted && graph.operandCount(node) >= terms &&
         std::ranges::any_of(graph.operands(node), isLayerBelow);
}

double localShare(const MethodContext& context) {
  return context.settings.localSearch && !optimizesRegion(context.task) ? tuning::kLocalLateShare : 0;
}

/// Most models turn up within a few steps per condition; after that the chance of one keeps falling.
/// A very large problem is rarely settled in any other way, as long as fewer and fewer of its conditions fail.
double localShareNow(const MethodContext& context, double share, uint64_t spent) {
  const auto size = static_cast<double>(context.task.conditions.size() + context.task.assumptions.size() + 1);
  const double age = static_cast<double>(spent) / (tuning::kLocalHalfLifeTicks * size);
  const double patience = std::min(1.0, tuning::kLocalPatience / context.notes.localStagnation);
  return share + tuning::kLocalEarlyShare / (1 + age) +
         std::min(size * size / tuning::kLocalSizeShareDivisor, tuning::kLocalMostSizeShare) * patience * patience;
}

std::unique_ptr<Method> makeLocalSearch(MethodContext& context, uint64_t seed, Derivation*) {
  return std::make_unique<LocalSearch>(context.task, context.notes, seed);
}

double icpShare(const MethodContext& context) {
  return context.task.isNonlinear() || (context.settings.icp && !optimizesRegion(context.task)) ? 1 : 0;
}

double icpShareNow(const MethodContext& context, double share, uint64_t /*spent*/) {
  return context.notes.shape == Shape::General ? share : tuning::kIcpBackupShare;
}

double lraShare(const MethodContext& context) {
  const Task& task = context.task;
  if (task.isNonlinear() || !(context.settings.lra || optimizesRegion(task))) return 0;
  // Intervals say little about a sum of many terms, and the simplex much.
  if (asksAboutSums(task, tuning::kWideSumTerms, 1)) return 1;
  // It seldom wins otherwise, so it gets little time, and nearly all of that on one thread.
  return context.rank == 0 ? tuning::kLraShare : tuning::kLraHelperShare;
}

bool intervalsStall(const Notes& notes) {
  return tuning::kConflictsPerStall * notes.intervalStalls > notes.intervalConflicts;
}

double lraShareNow(const MethodContext& context, double share, uint64_t /*spent*/) {
  const Notes& notes = context.notes;
  if (notes.shape == Shape::Differences) return tuning::kDifferencesShare;
  return intervalsStall(notes) && notes.shape == Shape::General ? std::max(share, 1.0) : share;
}

template <Search::Style kStyle>
std::unique_ptr<Method> makeSearch(MethodContext& context, uint64_t seed, Derivation* derivation) {
  return std::make_unique<Search>(context.task, context.notes, kStyle, seed, derivation, context.mailbox);
}

/// The method itself looks at the formulas, and drops out if too few are Boolean in all but name.
double satShare(const MethodContext& context) {
  return context.settings.icp == context.settings.lra && !optimizesRegion(context.task) ? 1 : 0;
}

std::unique_ptr<Method> makeSatSearch(MethodContext& context, uint64_t seed, Derivation* derivation) {
  return std::make_unique<SatSearch>(context, seed, derivation);
}

double nonlinearShare(const MethodContext& context) {
  return context.task.isNonlinear() && !context.recording && context.rank == 0 ? tuning::kNonlinearShare : 0;
}

double nonlinearShareNow(const MethodContext& context, double share, uint64_t /*spent*/) {
  return intervalsStall(context.notes) ? std::max(share, 1.0) : share;
}

std::unique_ptr<Method> makeNonlinear(MethodContext& context, uint64_t seed, Derivation*) {
  return nonlinear::makeMethod(context.task, context.settings, seed);
}

constexpr std::array kMethodKinds{
    MethodKind{localShare, localShareNow, makeLocalSearch, 0, false},
    MethodKind{bnb::methodShare, nullptr, bnb::makeMethod, 0, true},
    MethodKind{icpShare, icpShareNow, makeSearch<Search::Style::Icp>, 0, true},
    MethodKind{lraShare, lraShareNow, makeSearch<Search::Style::Lra>, tuning::kLraSetupTicks, true},
    MethodKind{satShare, nullptr, makeSatSearch, tuning::kSatSetupTicks, true},
    MethodKind{nonlinearShare, nonlinearShareNow, makeNonlinear, tuning::kNonlinearSetupTicks, true},
};

}  // namespace

bool asksAboutSums(const Task& task, uint32_t terms, uint32_t layers) {
  return std::ranges::any_of(task.assumptions, [&](NodeId assumption) {
    return std::ranges::any_of(task.graph.operands(assumption),
                               [&](NodeId side) { return isLayeredSum(task.graph, side, terms, layers); });
  });
}

std::span<const MethodKind> methodKinds() { return kMethodKinds; }

}  // namespace ht::search
