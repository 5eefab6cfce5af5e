#include "api/solver_state.hpp"

#include <algorithm>
#include <new>
#include <system_error>

#include "formats/write.hpp"

namespace halftruth::detail {
namespace {

void addCounters(const std::unique_ptr<ht::Session>& session, ht::Statistics& total) {
  if (!session) return;
  for (const auto& [name, count] : session->statistics()) total[name] += count;
}

}  // namespace

static_assert(static_cast<int>(Engine::Z3) == static_cast<int>(ht::EngineKind::Z3));
static_assert(static_cast<int>(Encoding::Paper) == static_cast<int>(ht::Encoding::Paper));
static_assert(static_cast<int>(Role::Goal) == static_cast<int>(ht::Role::Goal));

ht::Settings SolverState::settings() const {
  ht::Settings chosen;
  chosen.engine = static_cast<ht::EngineKind>(options.engine);
  chosen.seed = options.seed;
  chosen.threads = options.threads;
  chosen.encoding = static_cast<ht::Encoding>(options.encoding);
  chosen.rewriteNegations = options.rewriteNegations;
  chosen.presolve = options.presolve;
  chosen.localSearch = options.localSearch;
  chosen.icp = options.boxSearch;
  chosen.lra = options.caseSearch;
  chosen.externalFallback = options.externalFallback;
  return chosen;
}

Statement SolverState::statement(size_t index) const {
  constexpr size_t kLongestDescription = 1000;
  const ht::Statement& stored = problem().statements[index];
  return {index,
          Bridge::condition(formula(stored.condition), stored.subject),
          formula(stored.subject),
          static_cast<Role>(stored.role),
          Bridge::number(stored.weight),
          std::string(stored.label),
          stored.line,
          stored.text.empty() ? ht::describeCondition(graph(), problem().logic, stored.condition, kLongestDescription)
                              : std::string(stored.text)};
}

void SolverState::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  problem().statements.resize(scope.statements);
  problem().texts.resize(scope.texts);
  passedOn_ = std::min(passedOn_, scope.statements);
  if (!session_ || session_->depth() <= depth()) return;
  try {
    session_->pop();
  } catch (const std::bad_alloc&) {
    session_.reset();
  }
}

std::optional<Model> SolverState::model(std::optional<ht::Valuation> valuation) const {
  if (!valuation) return std::nullopt;
  ht::Budget unlimited;
  ht::OrdinalSum tNorm = basicLogic() != nullptr ? basicLogic()->sumOf(*valuation, unlimited) : ht::OrdinalSum();
  ht::Distribution distribution = logics().distributions().distributionOf(*valuation);
  return Bridge::model(context, std::move(*valuation), std::move(distribution), std::move(tNorm));
}

void SolverState::takeOnLogic(ht::LogicChoice choice) {
  dropSessions();
  logics_.reset();
  logicChosen = logicChosen || choice != ht::LogicChoice();
  problem().logic = choice.logic;
  graph().setTruthSteps(choice.truthSteps);
  graph().setOrdinalSum(std::move(choice.sum));
}

ht::Logics& SolverState::logics() const {
  if (!logics_) logics_ = std::make_unique<ht::Logics>(graph(), problem().logic);
  return *logics_;
}

ht::NodeId SolverState::posed(ht::NodeId condition) const {
  return basicLogic() != nullptr ? basicLogic()->translate(condition) : condition;
}

std::vector<ht::NodeId> SolverState::posed(std::vector<ht::NodeId> conditions) const {
  for (ht::NodeId& condition : conditions) condition = posed(condition);
  return conditions;
}

std::unique_ptr<ht::Session> SolverState::newSession() const {
  return std::make_unique<ht::Session>(graph(), settings(), logics().engineMaker(settings()));
}

ht::Session& SolverState::session() {
  requireFormulas();
  if (session_ && sessionHasProbabilities_ != ht::hasProbabilities(graph())) {
    addCounters(session_, ofDroppedSessions_);
    session_.reset();
  }
  if (!session_) {
    session_ = newSession();
    sessionHasProbabilities_ = ht::hasProbabilities(graph());
    passedOn_ = 0;
  }
  const std::vector<ht::Statement>& statements = problem().statements;
  while (true) {
    const bool scopeFollows = session_->depth() < depth();
    const size_t end = scopeFollows ? scopes_[session_->depth()].statements : statements.size();
    for (; passedOn_ < end; ++passedOn_) {
      if (statements[passedOn_].role == ht::Role::Hard) session_->add(posed(statements[passedOn_].condition));
    }
    if (!scopeFollows) return *session_;
    session_->push();
  }
}

ht::Session& SolverState::emptySession() {
  requireFormulas();
  addCounters(emptySession_, ofDroppedSessions_);
  emptySession_.reset();  // Its memory goes before the next is made.
  emptySession_ = newSession();
  return *emptySession_;
}

void SolverState::dropSessions() {
  ofDroppedSessions_ = statistics();
  session_.reset();
  emptySession_.reset();
}

ht::Statistics SolverState::statistics() const {
  ht::Statistics total = ofDroppedSessions_;
  addCounters(session_, total);
  addCounters(emptySession_, total);
  return total;
}

std::string SolverState::reasonForUnknown() {
  try {
    throw;
  } catch (const Stopped& stop) {
    return stop.what();
  } catch (const Error&) {
    throw;
  } catch (...) {
    // Only a poll is a safe place to leave a search at, so after anything else the sessions are rebuilt.
    session_.reset();
    emptySession_.reset();
    try {
      throw;
    } catch (const std::bad_alloc&) {
      return "memory limit";
    } catch (const std::system_error& error) {
      return std::string("the system refused a resource: ") + error.what();
    }
  }
}

}  // namespace halftruth::detail
