// What comes into a solver from outside: files, text, and the formulas of other solvers.
#include <set>

#include "api/controller.hpp"
#include "api/logics.hpp"
#include "api/solver_state.hpp"
#include "api/transfer.hpp"
#include "formats/read.hpp"
#include "formats/text/limits.hpp"

namespace halftruth {
namespace {

using detail::Access;
using detail::Bridge;
using detail::SolverState;
using Reader = std::function<ht::Reading(ht::Graph&, const ht::ReadOptions&, ht::Budget&)>;

std::string newName(const std::string& name, const Renaming& rename) {
  if (!rename) return name;
  std::string renamed = rename(name);
  detail::requireName(renamed);
  return renamed;
}

/// All the names first, so that a renaming that throws leaves nothing behind.
std::vector<std::string> newNames(const ht::Graph& graph, const std::vector<ht::NodeId>& variables,
                                  const Renaming& rename) {
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const ht::NodeId variable : variables) {
    const std::string& name = ht::isEvent(graph, variable) ? graph.probabilities().nameOfEvent.at(variable)
                                                           : graph.variableName(graph.variableId(variable));
    names.push_back(ht::isProbability(graph, variable) ? std::string() : newName(name, rename));
  }
  return names;
}

void requireEventsApart(const ht::Graph& from, const std::vector<ht::NodeId>& variables,
                        const std::vector<std::string>& names, const detail::Context& to) {
  std::set<std::string_view> events;
  for (size_t index = 0; index < names.size(); ++index) {
    if (!ht::isEvent(from, variables[index])) continue;
    to.requireEventName(names[index]);
    events.insert(names[index]);
  }
  for (size_t index = 0; index < names.size(); ++index) {
    if (ht::isEvent(from, variables[index])) continue;
    to.refuseEventName(names[index]);
    if (events.contains(names[index])) throw UsageError("the renaming gives '" + names[index] + "' two meanings");
  }
}

/// The connectives of basic logic are stored as those of one ordinal sum, and must not be taken for them.
void requireLikeLogics(ht::Logic from, ht::Logic to) {
  if (!ht::hasParts(from) || (from == ht::Logic::Basic) == (to == ht::Logic::Basic)) return;
  throw UsageError("formulas of bl cannot be mixed with those of another logic");
}

detail::Transfer transferByName(const ht::Graph& from, const std::vector<ht::NodeId>& variables,
                                const std::vector<std::string>& names, detail::Context& to) {
  for (size_t index = 0; index < names.size(); ++index) to.requireRange(names[index], from.range(variables[index]));
  requireEventsApart(from, variables, names, to);
  detail::Transfer transfer(from, to.graph);
  for (size_t index = 0; index < names.size(); ++index) {
    if (ht::isEvent(from, variables[index])) {
      transfer.replace(variables[index], ht::makeEvent(to.graph, names[index]));
      continue;
    }
    if (ht::isProbability(from, variables[index])) {
      const ht::NodeId formula = transfer.imageOf(from.probabilities().formulaOfTerm.at(variables[index]));
      transfer.replace(variables[index], ht::probabilityOf(to.graph, formula));
      continue;
    }
    // A renaming may have given two variables one name.
    const std::optional<ht::ValueRange> range = from.range(variables[index]);
    to.requireRange(names[index], range);
    transfer.replace(variables[index], range && !to.find(names[index]) ? to.graph.quantity(names[index], *range)
                                                                       : to.findOrMake(names[index]));
  }
  return transfer;
}

bool holdsNothing(const SolverState& state) {
  return state.graph().size() == ht::Graph::kOne + 1 && state.problem().statements.empty() &&
         state.problem().definitions.empty() && state.problem().texts.empty();
}

/// The usual case, which copies nothing.
void adopt(SolverState& state, ht::Graph graph, ht::Problem problem) {
  state.takeOnLogic({problem.logic, graph.truthSteps(), graph.ordinalSum()});
  state.graph() = std::move(graph);
  state.problem() = std::move(problem);
}

void renameDefinitions(const SolverState& state, ht::Problem& problem, const std::vector<std::string>& variableNames,
                       const Renaming& rename) {
  if (problem.definitions.empty()) return;
  std::set<std::string> taken(variableNames.begin(), variableNames.end());
  for (const auto& [old, node] : std::exchange(problem.definitions, {})) {
    const std::string name = newName(old, rename);
    state.context->requireUnused(name);
    if (!taken.insert(name).second) throw UsageError("the renaming gives '" + name + "' two meanings");
    problem.definitions.add(name, node);
  }
}

void merge(SolverState& state, const ht::Graph& graph, ht::Problem problem, const Renaming& rename) {
  const bool first = holdsNothing(state);
  if (!first && graph.truthSteps() != state.graph().truthSteps()) {
    throw UsageError("the input's logic has other truth values than the solver's");
  }
  if (!first) requireLikeLogics(problem.logic, state.problem().logic);
  std::vector<ht::NodeId> variables;
  for (ht::VariableId id = 0; id < graph.variableCount(); ++id) variables.push_back(graph.variableNode(id));
  const std::vector<std::string> names = newNames(graph, variables, rename);
  renameDefinitions(state, problem, names, rename);

  if (first) state.takeOnLogic({problem.logic, graph.truthSteps(), graph.ordinalSum()});
  detail::Transfer transfer = transferByName(graph, variables, names, *state.context);
  for (ht::Statement& statement : problem.statements) {
    statement.condition = transfer.imageOf(statement.condition);
    statement.subject = transfer.imageOf(statement.subject);
    if (rename) statement.text = {};  // It has the old names.
  }
  ht::Problem& own = state.problem();
  for (const auto& [name, node] : problem.definitions) own.definitions.add(name, transfer.imageOf(node));
  own.texts.insert(own.texts.end(), problem.texts.begin(), problem.texts.end());
  own.statements.insert(own.statements.end(), problem.statements.begin(), problem.statements.end());
}

ht::ReadOptions readOptions(const SolverState& state, const LoadOptions& options) {
  if (options.format > InputFormat::Fll) throw UsageError("there is no such format");
  if (options.resolution && (*options.resolution < 1 || *options.resolution > ht::kMaxResolution)) {
    throw UsageError("a resolution is from 1 to " + std::to_string(ht::kMaxResolution));
  }
  const auto logic = state.logicChosen ? std::optional(detail::logicChoiceOf(*state.context)) : std::nullopt;
  return {options.format, logic, options.roundPlaces, options.anyBounds, options.resolution};
}

/// Reads into a graph of its own, so that bad input leaves the solver as it was.
LoadReport loadWith(SolverState& state, const LoadOptions& options, const Reader& read) {
  return state.limited([&](ht::Budget& budget) {
    ht::Graph graph;
    ht::Reading reading = read(graph, readOptions(state, options), budget);
    LoadReport report{reading.format, state.problem().statements.size(), reading.warnings, reading.floatNoise};
    if (reading.controller) {
      if (!holdsNothing(state) || state.depth() != 0 || options.rename)
        throw UsageError("a controller needs a solver that holds nothing yet, and keeps its names");
      detail::adoptController(state, std::move(reading.controller), budget);
    } else if (holdsNothing(state) && !options.rename) {
      adopt(state, std::move(graph), std::move(reading.problem));
    } else {
      merge(state, graph, std::move(reading.problem), options.rename);
    }
    return report;
  });
}

std::vector<ht::NodeId> copyNodes(SolverState& state, detail::Context& from, std::vector<ht::NodeId> nodes,
                                  const Renaming& rename) {
  requireLikeLogics(from.problem.logic, state.problem().logic);
  const std::vector<ht::NodeId> variables = detail::variablesBelow(from.graph, nodes);
  detail::Transfer transfer =
      transferByName(from.graph, variables, newNames(from.graph, variables, rename), *state.context);
  for (ht::NodeId& node : nodes) node = transfer.imageOf(node);
  return nodes;
}

/// Access to a solver and to the one that a formula is copied from, which may be the same.
class CopyAccess {
 public:
  CopyAccess(const SolverState& state, const Formula& formula)
      : source_(Bridge::owner(formula) ? *Bridge::owner(formula) : *state.context), toTarget_(*state.context) {
    if (&source_ != state.context.get()) toSource_.emplace(source_);
  }
  [[nodiscard]] detail::Context& source() const { return source_; }

 private:
  detail::Context& source_;
  Access toTarget_;
  std::optional<Access> toSource_;
};

}  // namespace

LoadReport Solver::load(const std::string& path, const LoadOptions& options) {
  return loadWith(state(), options, [&](ht::Graph& graph, const ht::ReadOptions& chosen, ht::Budget& budget) {
    return ht::readFile(graph, path, chosen, budget);
  });
}

LoadReport Solver::loadText(std::string content, const LoadOptions& options, const std::string& name) {
  return loadWith(state(), options, [&](ht::Graph& graph, const ht::ReadOptions& chosen, ht::Budget& budget) {
    return ht::readBytes(graph, std::move(content), name, chosen, budget);
  });
}

Formula Solver::parseFormula(std::string_view text) {
  const Access access(*state().context);
  return state_->formula(ht::readFormula(state_->graph(), state_->problem(), text, "<formula>"));
}

Condition Solver::parseCondition(std::string_view text) {
  const Access access(*state().context);
  ht::Problem& problem = state_->problem();
  const size_t texts = problem.texts.size();
  const ht::Statement statement = ht::readStatement(state_->graph(), problem, text, "<statement>");
  problem.texts.resize(texts);
  return Bridge::condition(state_->formula(statement.condition), statement.subject);
}

size_t Solver::addText(std::string_view text) {
  const Access access(*state().context);
  ht::Problem& problem = state_->problem();
  problem.statements.push_back(ht::readStatement(state_->graph(), problem, text, "<statement>"));
  return problem.statements.size() - 1;
}

Formula Solver::copy(const Formula& formula, const Renaming& rename) {
  const CopyAccess access(state(), formula);
  return state_->formula(copyNodes(*state_, access.source(), {Bridge::node(access.source(), formula)}, rename)[0]);
}

Condition Solver::copy(const Condition& condition, const Renaming& rename) {
  const CopyAccess access(state(), condition.indicator());
  detail::Context& source = access.source();
  const std::vector<ht::NodeId> copies =
      copyNodes(*state_, source, {Bridge::node(source, condition), Bridge::subject(source, condition)}, rename);
  return Bridge::condition(state_->formula(copies[0]), copies[1]);
}

}  // namespace halftruth
