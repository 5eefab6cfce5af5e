// Loading a controller, running it, and drawing it.
#include "api/controller.hpp"

#include <algorithm>

#include "api/logics.hpp"
#include "controller/plot.hpp"
#include "formats/text/names.hpp"

namespace halftruth {
namespace {

using detail::Bridge;

const ht::control::Embedding& embeddingOf(const detail::SolverState& state) {
  if (!state.controller) throw UsageError("this needs a controller, from a FIS, FCL or FLL file");
  return state.controller->embedding;
}

template <class Variable>
std::vector<std::string> namesOfVariables(const std::vector<Variable>& variables) {
  std::vector<std::string> names;
  for (const Variable& variable : variables) names.push_back(variable.name);
  return names;
}

uint32_t placeOfVariable(const std::vector<std::string>& names, const std::string& name, const char* kind) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found != names.end()) return static_cast<uint32_t>(found - names.begin());
  const std::vector<std::string_view> candidates(names.begin(), names.end());
  throw UsageError(std::string("the controller has no ") + kind + " '" + name + "'" + ht::didYouMean(name, candidates));
}

ht::control::Point pointOfValues(const ht::control::Controller& controller, const NamedValues& values) {
  const std::vector<std::string> names = namesOfVariables(controller.inputs);
  std::vector<std::optional<ht::Rational>> given(names.size());
  for (const auto& [name, value] : values) {
    std::optional<ht::Rational>& slot = given[placeOfVariable(names, name, "input")];
    if (slot) throw UsageError("'" + name + "' is given two values");
    slot = Bridge::rational(value, "an input");
  }
  ht::control::Point point;
  std::string missing;
  for (size_t input = 0; input < names.size(); ++input) {
    if (!given[input]) missing += (missing.empty() ? "" : ", ") + names[input];
    point.push_back(given[input].value_or(0));
  }
  if (!missing.empty()) throw UsageError("no value is given for " + missing);
  return point;
}

ComputedValue publishedValue(const ht::control::Estimate& estimate) {
  return {Bridge::number(estimate.value), estimate.exact, Bridge::number(estimate.range.low),
          Bridge::number(estimate.range.high)};
}

}  // namespace

void detail::adoptController(SolverState& state, std::shared_ptr<const ht::control::Controller> controller,
                             ht::Budget& budget) {
  if (state.graph().truthSteps() != 0 || state.problem().logic > ht::Logic::Product)
    throw UsageError("a controller names its own operators, so this logic cannot be chosen for it");
  const auto plan = std::make_shared<const ht::control::Plan>(std::move(controller), budget);
  // The graph is put in place last, so that a limit leaves the solver as it was.
  ht::Graph graph;
  ht::Problem problem = state.problem();
  std::string whyNoTranslation;
  try {
    ht::control::Embedding(plan, graph).stateMeaning(problem, budget);
  } catch (const ht::control::NoTranslation& obstacle) {
    whyNoTranslation = obstacle.what();
  }
  state.dropSessions();
  state.graph() = std::move(graph);
  state.problem() = std::move(problem);
  state.controller = std::make_shared<const LoadedController>(
      LoadedController{{plan, state.graph()}, state.problem().statements.size(), std::move(whyNoTranslation)});
}

void detail::SolverState::requireFormulas() const {
  if (!controller || controller->whyNoTranslation.empty()) return;
  throw Unsupported("the controller cannot be written as formulas (" + controller->whyNoTranslation +
                    "); audit, eval, bounds and prove do not need that");
}

void detail::requireBoundedOutputs(const SolverState& state, ht::NodeId formula) {
  const ht::control::Embedding& embedding = embeddingOf(state);
  refuseWithProbabilities(*state.context, "a question about a controller");
  for (const uint32_t output : ht::control::outputsIn(embedding, formula)) {
    const std::string& why = embedding.whyUnbounded(output);
    if (!why.empty())
      throw Unsupported("'" + embedding.controller().outputs[output].name + "' cannot be bounded: " + why);
  }
}

ht::NodeId detail::premiseOf(const SolverState& state, std::vector<ht::NodeId> assumptions) {
  embeddingOf(state);
  const std::vector<ht::Statement>& statements = state.problem().statements;
  for (size_t index = state.controller->statements; index < statements.size(); ++index) {
    if (statements[index].role == ht::Role::Hard) assumptions.push_back(statements[index].condition);
  }
  const ht::NodeId premise = ht::allOf(state.graph(), assumptions);
  requireBoundedOutputs(state, premise);
  return premise;
}

std::unique_ptr<ht::Session> detail::sessionOverInputs(const SolverState& state, ht::NodeId premise,
                                                       ht::Budget& budget) {
  const ht::control::Embedding& embedding = embeddingOf(state);
  auto session = std::make_unique<ht::Session>(state.graph(), state.settings());
  for (const ht::NodeId condition : embedding.conditionsOf(ht::control::wholeBox(embedding.controller())))
    session->add(condition);
  if (premise != ht::Graph::kOne) session->add(ht::control::withoutOutputs(embedding, premise, nullptr, budget));
  return session;
}

std::optional<ControllerInfo> Solver::controller() const {
  if (!state().controller) return std::nullopt;
  const ht::control::Controller& held = embeddingOf(*state_).controller();
  ControllerInfo info{held.name, namesOfVariables(held.inputs), namesOfVariables(held.outputs), held.rules.size()};
  for (size_t output = 0; output < info.outputs.size(); ++output) {
    const std::string& why = embeddingOf(*state_).whyUnbounded(output);
    if (!why.empty()) info.unbounded.emplace_back(info.outputs[output], why);
  }
  return info;
}

Evaluation Solver::evaluate(const NamedValues& inputs) {
  const ht::control::Plan& plan = embeddingOf(state()).plan();
  const ht::control::Controller& held = plan.controller();
  const ht::control::Point point = pointOfValues(held, inputs);
  return state_->ask(Evaluation(), [&](ht::Budget& budget) {
    Evaluation evaluation;
    evaluation.status = Status::Sat;
    for (size_t index = 0; index < point.size(); ++index) {
      const ht::control::Input& input = held.inputs[index];
      if (input.hasRange && (point[index] < input.low || point[index] > input.high))
        evaluation.outOfRange.push_back(input.name);
    }
    ht::control::PointInference inference(plan);
    inference.moveTo(point);
    for (uint32_t index = 0; index < held.outputs.size(); ++index) {
      budget.poll();
      const ht::control::Output& output = held.outputs[index];
      OutputValue& added = evaluation.outputs.emplace_back(OutputValue{output.name, std::nullopt, output.unsupported});
      if (const std::optional<ht::control::Estimate> value = inference.value(index))
        added.value = publishedValue(*value);
      const std::vector<uint32_t>& rules = plan.output(index).rules;
      added.fires = std::any_of(rules.begin(), rules.end(),
                                [&](uint32_t rule) { return inference.strength(rule).range.high > 0; });
      evaluation.exact = evaluation.exact && (!added.value || added.value->exact);
      if (output.unsupported.empty()) continue;
      evaluation.status = Status::Unknown;
      evaluation.message = output.unsupported;
    }
    for (uint32_t index = 0; index < held.rules.size(); ++index) {
      budget.pollSometimes();
      const ht::control::Estimate strength = inference.strength(index);
      if (strength.range.low > 0)
        evaluation.rules.push_back({{held.rules[index].line, held.rules[index].text}, publishedValue(strength)});
    }
    return evaluation;
  });
}

Plot Solver::plotSurface(const std::vector<std::string>& names, std::string_view title) {
  const ht::control::Embedding& embedding = embeddingOf(state());
  const std::vector<std::string> inputs = namesOfVariables(embedding.controller().inputs);
  const std::vector<std::string> outputs = namesOfVariables(embedding.controller().outputs);
  std::optional<uint32_t> output;
  std::vector<uint32_t> axes;
  for (const std::string& name : names) {
    if (!output && std::find(outputs.begin(), outputs.end(), name) != outputs.end()) {
      output = placeOfVariable(outputs, name, "output");
    } else {
      axes.push_back(placeOfVariable(inputs, name, "input"));
    }
  }
  if (axes.size() > 2 || (axes.size() == 2 && axes[0] == axes[1]))
    throw UsageError("a picture takes one or two different inputs");
  return state_->ask(Plot(), [&](ht::Budget& budget) {
    return Plot{{Status::Sat, true, {}},
                ht::control::plotSurface(embedding, detail::premiseOf(*state_), output, axes, std::string(title),
                                         state_->settings(), budget)};
  });
}

}  // namespace halftruth
