// Looks for a counter-example by branch and prune: intervals rule boxes of inputs out, and the rest are split. For a
// piecewise-linear controller the engine decides the boxes that remain.
#include "controller/prove.hpp"

#include <algorithm>
#include <deque>

#include "controller/branching.hpp"
#include "controller/locator.hpp"
#include "support/tuning.hpp"

namespace ht::control {
namespace {

SearchResult seekSolution(const Embedding& embedding, NodeId condition, const Settings& settings, Budget& budget) {
  Constraint constraint(embedding, condition, budget);
  Branching branching(embedding.plan(), constraint.outputs(), constraint.inputs());
  std::deque<Box> boxes{wholeBox(embedding.controller())};
  if (!constraint.narrow(boxes[0])) return {};
  for (const Point& seed : branching.seeds(boxes[0])) {
    if (constraint.holdsAt({seed})) return {Witness{seed}};
  }
  bool isLinear = true;
  bool doubt = false;
  for (uint32_t splits = 0; !boxes.empty(); boxes.pop_front()) {
    budget.poll();
    const Box box = boxes.front();
    const std::vector<Box> parts = branching.split(box, constraint.openInputs(box));
    const bool isDue = parts.empty() || constraint.outputs().empty() || splits >= tuning::kMostProofSplits ||
                       (splits >= tuning::kProofSplitsBeforeEngine && branching.isSimple(box));
    if (isLinear && isDue) {
      SearchResult found = constraint.solveIn(box, Graph::kOne, settings);
      if (found.witness) return found;
      isLinear = !found.doubt;
      if (isLinear) continue;
    }
    if (++splits > tuning::kMostProofSplits) return {std::nullopt, true};
    doubt = doubt || parts.empty();
    for (Box part : parts) {
      if (!constraint.narrow(part)) continue;
      const Witness middle{middleOf(embedding.controller(), part)};
      if (constraint.holdsAt(middle)) return {middle};
      boxes.push_back(std::move(part));
    }
  }
  return {std::nullopt, doubt};
}

/// Inputs at which an output of the goal has no value.
SearchResult seekGap(const Embedding& embedding, NodeId premise, NodeId goal, const Settings& settings,
                     Budget& budget) {
  Box box = wholeBox(embedding.controller());
  if (!Constraint(embedding, premise, budget).narrow(box)) return {};
  Locator locator(embedding, premise, box, settings, budget);
  bool doubt = false;
  for (const uint32_t output : outputsIn(embedding, goal)) {
    const OutputPlan& planned = embedding.plan().output(output);
    std::vector<uint32_t> rules;
    for (const Channel& channel : planned.channels) {
      const std::vector<Sample>& samples = planned.columns[channel.column].samples;
      if (samples.empty()) continue;
      for (const Feed& feed : channel.feeds) rules.push_back(feed.rule);
      // Under such an implication a weak rule gives a low sample no height.
      const bool keepsSmallDegrees = channel.implication != Norm::Lukasiewicz && channel.implication < Norm::Drastic;
      doubt = doubt || (!keepsSmallDegrees && !samples.back().height.isOne());
    }
    if (std::optional<Witness> witness = locator.find({{}, kWeak, rules})) return {std::move(witness)};
  }
  return {std::nullopt, locator.takeDoubt() || doubt};
}

/// The engine's own search for a counter-example, where the formulas are linear.
SearchResult seekByEngine(const Embedding& embedding, NodeId premise, NodeId goal, const Settings& settings,
                          Budget& budget) {
  try {
    const NodeId refutation = negate(embedding.graph(), withoutOutputs(embedding, goal, nullptr, budget));
    return Constraint(embedding, premise, budget).solveIn(wholeBox(embedding.controller()), refutation, settings);
  } catch (const NoTranslation&) {
    return {std::nullopt, true};
  }
}

}  // namespace

Valuation modelOf(const Embedding& embedding, const Witness& witness) {
  const Graph& graph = embedding.graph();
  Valuation model = witness.valuation;
  embedding.place(witness.point, model);
  PointInference inference(embedding.plan());
  inference.moveTo(witness.point);
  for (uint32_t output = 0; output < embedding.outputs().size(); ++output) {
    const NodeId quantity = embedding.outputs()[output];
    const ValueRange range = rangeOf(graph, quantity);
    const std::optional<Estimate> value = inference.value(output);
    model[graph.variableId(quantity)] =
        fromUnits(graph, quantity, value ? std::clamp(value->value, range.low, range.high) : range.low);
  }
  return model;
}

Entailment proveGoal(const Embedding& embedding, NodeId premise, NodeId goal, const Settings& settings,
                     Budget& budget) {
  Graph& graph = embedding.graph();
  const SearchResult gap = seekGap(embedding, premise, goal, settings, budget);
  SearchResult found =
      gap.witness ? gap
                  : seekSolution(embedding, graph.make(Op::Min, {premise, negate(graph, goal)}), settings, budget);
  if (!found.witness && !found.doubt && gap.doubt) found = seekByEngine(embedding, premise, goal, settings, budget);
  Entailment entailment;
  if (found.witness) {
    entailment.validity = Validity::Invalid;
    entailment.counterModel = modelOf(embedding, *found.witness);
  } else if (found.doubt) {
    entailment.reason = "the controller is not piecewise linear, and intervals leave the goal open";
  } else {
    entailment.validity = Validity::Valid;
    entailment.exact = isExactEngine(settings);
    const SearchResult any = seekSolution(embedding, premise, settings, budget);
    entailment.vacuous = !any.witness && !any.doubt;
  }
  return entailment;
}

}  // namespace ht::control
