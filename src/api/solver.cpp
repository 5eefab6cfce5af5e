// A solver's settings, names, statements and scopes.
#include "halftruth/solver.hpp"

#include <algorithm>

#include "api/logics.hpp"
#include "api/solver_state.hpp"
#include "number/memory_guard.hpp"
#include "search/mailbox.hpp"

namespace halftruth {
namespace {

using detail::Access;
using detail::Bridge;

size_t addStatement(detail::SolverState& state, const Condition& condition, ht::Role role, const ht::Rational& weight,
                    std::string label) {
  const Access access(*state.context);
  ht::Statement statement;
  statement.condition = Bridge::node(*state.context, condition);
  statement.subject = Bridge::subject(*state.context, condition);
  // What basic logic cannot say is refused now, not at the next query.
  static_cast<void>(state.posed(statement.condition));
  statement.role = role;
  statement.weight = weight;
  if (!label.empty()) {
    detail::requireName(label);
    statement.label = state.problem().keep(std::move(label));
  }
  state.problem().statements.push_back(std::move(statement));
  return state.problem().statements.size() - 1;
}

}  // namespace

Solver::Solver() : state_(std::make_unique<detail::SolverState>()) { ht::guardGmpMemoryAsGuest(); }

Solver::Solver(Logic logic) : Solver(Semantics{logic, 0}) {}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is public
Solver::Solver(Semantics semantics) : Solver() {
  state_->takeOnLogic(detail::internal(semantics));
  state_->logicChosen = true;
}

Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

detail::SolverState& Solver::state() const {
  if (!state_) throw UsageError("the solver was moved from");
  return *state_;
}

Semantics Solver::semantics() const {
  const Access access(*state().context);
  return detail::published(detail::logicChoiceOf(*state_->context));
}

const Options& Solver::options() const { return state().options; }

void Solver::setOptions(const Options& options) {
  constexpr uint32_t kMostThreads = 1024;
  const Access access(*state().context);
  if (options.engine > Engine::Z3 || options.encoding > Encoding::Paper) {
    throw UsageError("there is no such engine or encoding");
  }
  if (options.threads == 0 || options.threads > kMostThreads) throw UsageError("threads must be from 1 to 1024");
  if (!options.boxSearch && !options.caseSearch) throw UsageError("one of boxSearch and caseSearch must stay on");
  state_->dropSessions();
  state_->options = options;
}

const Limits& Solver::limits() const { return state().limits; }

void Solver::setLimits(Limits limits) {
  const Access access(*state().context);
  detail::requireValid(limits);
  state_->limits = std::move(limits);
}

void Solver::interrupt() noexcept {
  if (state_) state_->interrupted.store(true, std::memory_order_relaxed);
}

Formula Solver::variable(std::string_view name) {
  const Access access(*state().context);
  detail::requireName(name);
  state_->context->refuseEventName(name);
  if (state_->problem().definitions.find(name)) {
    throw UsageError("'" + std::string(name) + "' is a definition, not a variable; find() gives it");
  }
  return state_->formula(state_->graph().variable(name));
}

Formula Solver::quantity(std::string_view name, const Number& low, const Number& high) {
  const Access access(*state().context);
  const ht::ValueRange range{Bridge::rational(low, "the end of a range"), Bridge::rational(high, "the end of a range")};
  if (range.low >= range.high) throw UsageError("a range must go from a lower number to a higher one");
  state_->context->requireRange(name, range);
  if (!state_->graph().findVariable(name)) state_->context->requireUnused(name);
  return state_->formula(state_->graph().quantity(name, range));
}

Formula Solver::number(const Number& value) {
  const Access access(*state().context);
  return state_->formula(ht::numberNode(state_->graph(), Bridge::rational(value, "a constant")));
}

Formula Solver::constant(const Number& value) {
  const Access access(*state().context);
  return state_->formula(Bridge::node(*state_->context, Formula(value)));
}

void Solver::define(std::string_view name, const Formula& formula) {
  const Access access(*state().context);
  state_->context->requireUnused(name);
  state_->problem().definitions.add(name, Bridge::node(*state_->context, formula));
}

std::optional<Formula> Solver::find(std::string_view name) const {
  const Access access(*state().context);
  const std::optional<ht::NodeId> node = state_->context->find(name);
  if (!node) return std::nullopt;
  return state_->formula(*node);
}

std::vector<Formula> Solver::variables() const {
  const Access access(*state().context);
  std::vector<Formula> found;
  for (ht::VariableId id = 0; id < state_->graph().variableCount(); ++id) {
    if (!state_->graph().isHidden(id)) found.push_back(state_->formula(state_->graph().variableNode(id)));
  }
  return found;
}

std::vector<std::pair<std::string, Formula>> Solver::definitions() const {
  const Access access(*state().context);
  std::vector<std::pair<std::string, Formula>> found;
  for (const auto& [name, node] : state_->problem().definitions) found.emplace_back(name, state_->formula(node));
  return found;
}

size_t Solver::add(const Condition& condition, std::string label) {
  return addStatement(state(), condition, ht::Role::Hard, 1, std::move(label));
}

size_t Solver::addSoft(const Condition& condition, const Number& weight, std::string label) {
  const ht::Rational price = Bridge::rational(weight, "a weight");
  if (price.sign() <= 0) throw UsageError("a weight must be positive, but is " + price.toString());
  return addStatement(state(), condition, ht::Role::Soft, price, std::move(label));
}

size_t Solver::addGoal(const Condition& condition, std::string label) {
  return addStatement(state(), condition, ht::Role::Goal, 1, std::move(label));
}

size_t Solver::statementCount() const {
  const Access access(*state().context);
  return state_->problem().statements.size();
}

size_t Solver::statementCount(Role role) const {
  const Access access(*state().context);
  const std::vector<ht::Statement>& all = state_->problem().statements;
  return static_cast<size_t>(std::count_if(
      all.begin(), all.end(), [&](const ht::Statement& one) { return one.role == static_cast<ht::Role>(role); }));
}

Statement Solver::statement(size_t index) const {
  const Access access(*state().context);
  if (index >= state_->problem().statements.size()) throw UsageError("there is no statement " + std::to_string(index));
  return state_->statement(index);
}

std::vector<Statement> Solver::statements() const {
  const Access access(*state().context);
  std::vector<Statement> all;
  all.reserve(state_->problem().statements.size());
  while (all.size() < state_->problem().statements.size()) all.push_back(state_->statement(all.size()));
  return all;
}

void Solver::push() {
  const Access access(*state().context);
  state_->push();
}

void Solver::pop(size_t scopes) {
  const Access access(*state().context);
  if (scopes > state_->depth()) throw UsageError("pop without a push to match it");
  for (size_t popped = 0; popped < scopes; ++popped) state_->pop();
}

size_t Solver::depth() const {
  const Access access(*state().context);
  return state_->depth();
}

Model Solver::valuation(const std::vector<std::pair<std::string, Number>>& values) const {
  const Access access(*state().context);
  const ht::Graph& graph = state_->graph();
  ht::Valuation chosen(graph.variableCount());
  std::vector<bool> given(chosen.size());
  for (const auto& [name, value] : values) {
    const std::optional<ht::NodeId> variable = graph.findVariable(name);
    if (!variable) throw UsageError("there is no variable '" + name + "'");
    const ht::VariableId id = graph.variableId(*variable);
    if (given[id]) throw UsageError("'" + name + "' is given two values");
    given[id] = true;
    chosen[id] = ht::fromUnits(graph, *variable, Bridge::real(value));
    if (chosen[id].sign() < 0 || chosen[id] > 1) {
      throw UsageError(name + " = " + value.toString() + " is outside " +
                       detail::rangeText(ht::rangeOf(graph, *variable)));
    }
    const auto steps = static_cast<int64_t>(graph.truthSteps());
    if (steps != 0 && (!value.isRational() || !(chosen[id].rational() * steps).isInteger())) {
      throw UsageError(name + " = " + value.toString() + " is not a truth value of this logic, a multiple of 1/" +
                       std::to_string(steps));
    }
  }
  return Bridge::model(state_->context, std::move(chosen));
}

std::optional<Split> Solver::bestSplit() const {
  const Access access(*state().context);
  const std::optional<ht::Split> split = state_->bestSplit();
  if (!split || state_->graph().isHidden(state_->graph().variableId(split->variable))) return std::nullopt;
  return Split{state_->formula(split->variable),
               Bridge::number(ht::inUnits(state_->graph(), split->variable, split->threshold))};
}

Mailbox Solver::openMailbox() {
  const std::shared_ptr<ht::search::Mailbox> mailbox =
      state().limited([&](ht::Budget& budget) { return state_->session().openMailbox(budget); });
  return {[mailbox](size_t mostBytes) { return mailbox->take(mostBytes); },
          [mailbox](std::string_view parcel) { return mailbox->give(parcel); }};
}

std::map<std::string, uint64_t> Solver::statistics() const {
  const Access access(*state().context);
  return state_->statistics();
}

std::map<std::string, double> Solver::presolveSeconds() const {
  const Access access(*state().context);
  return state_->passSeconds();
}

}  // namespace halftruth
