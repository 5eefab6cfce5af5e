#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "api/allowance.hpp"
#include "api/bridge.hpp"
#include "formats/logic_name.hpp"
#include "formula/probability.hpp"
#include "halftruth/solver.hpp"
#include "logics/logics.hpp"
#include "queries/session.hpp"

namespace halftruth::detail {

struct LoadedController;

/// The part of a solver that its formulas do not need. The session is a cache over the statements: it is made on first
/// use, brought up to date before each query, and dropped after any failure that may have left it half changed.
class SolverState {
 public:
  ContextPtr context = std::make_shared<Context>();
  /// Whether files that name no logic take the solver's, rather than their format's.
  bool logicChosen = false;
  Options options;
  Limits limits;
  std::atomic<bool> interrupted = false;
  /// Null unless a controller was loaded.
  std::shared_ptr<const LoadedController> controller;

  [[nodiscard]] ht::Graph& graph() const { return context->graph; }
  [[nodiscard]] ht::Problem& problem() const { return context->problem; }
  [[nodiscard]] ht::Settings settings() const;
  [[nodiscard]] Formula formula(ht::NodeId node) const { return Bridge::formula(context, node); }
  /// Of a valuation that a session gave, if it gave one.
  [[nodiscard]] std::optional<Model> model(std::optional<ht::Valuation> valuation) const;
  [[nodiscard]] Statement statement(size_t index) const;

  void push() { scopes_.push_back({problem().statements.size(), problem().texts.size()}); }
  void pop();
  [[nodiscard]] size_t depth() const { return scopes_.size(); }

  /// For a solver that holds nothing yet.
  void takeOnLogic(ht::LogicChoice choice);
  /// Null in any other logic.
  [[nodiscard]] ht::BasicLogic* basicLogic() const { return logics().basic(); }
  /// For the logics in which the session's conditions are not the whole problem.
  [[nodiscard]] bool isTranslated() const { return basicLogic() != nullptr || ht::hasProbabilities(graph()); }
  /// A condition as the sessions take it. Only basic logic changes it, but every query must ask.
  [[nodiscard]] ht::NodeId posed(ht::NodeId condition) const;
  [[nodiscard]] std::vector<ht::NodeId> posed(std::vector<ht::NodeId> conditions) const;
  [[nodiscard]] std::vector<ht::NodeId> posed(const std::vector<Condition>& conditions) const {
    return posed(Bridge::nodes(*context, conditions));
  }

  /// Throws Unsupported for a controller that the statements cannot describe.
  void requireFormulas() const;
  /// It holds the hard statements.
  ht::Session& session();
  /// It holds none, for queries that may give statements up.
  ht::Session& emptySession();
  void dropSessions();
  [[nodiscard]] std::optional<ht::Split> bestSplit() const { return session_ ? session_->bestSplit() : std::nullopt; }
  [[nodiscard]] ht::Statistics statistics() const;
  [[nodiscard]] ht::PassSeconds passSeconds() const { return session_ ? session_->passSeconds() : ht::PassSeconds(); }
  /// Adds work that was done outside the sessions.
  void count(const ht::Statistics& work) {
    for (const auto& [name, amount] : work) ofDroppedSessions_[name] += amount;
  }

  /// Runs work(budget) under the limits. Where one is reached, throws Stopped.
  template <class Work>
  auto limited(const Work& work) {
    const Access access(*context);
    return Allowance(limits, interrupted).run(work);
  }

  /// Runs work(budget) under the limits. Where one is reached and the work has no answer of its own for that, returns
  /// `unknown` with the reason.
  template <class Reply, class Work>
  Reply ask(Reply unknown, const Work& work) {
    return limited([&](ht::Budget& budget) -> Reply {
      try {
        return work(budget);
      } catch (...) {
        unknown.message = reasonForUnknown();
        return std::move(unknown);
      }
    });
  }

  /// As ask(), for work that gives only a certificate.
  template <class Work>
  Certificate certified(const Work& work) {
    const Certified<Answer> reply = ask(Certified<Answer>(), [&](ht::Budget& budget) {
      return Certified<Answer>{{}, work(budget)};
    });
    return reply.message.empty() ? reply.certificate : Certificate{"", reply.message};
  }

 private:
  struct Scope {
    size_t statements;
    size_t texts;
  };

  /// Inside a catch block. Rethrows anything but a limit.
  std::string reasonForUnknown();

  ht::Logics& logics() const;
  [[nodiscard]] std::unique_ptr<ht::Session> newSession() const;

  std::vector<Scope> scopes_;
  /// Made on first use.
  mutable std::unique_ptr<ht::Logics> logics_;
  std::unique_ptr<ht::Session> session_;
  /// The statements that the session has seen.
  size_t passedOn_ = 0;
  bool sessionHasProbabilities_ = false;
  std::unique_ptr<ht::Session> emptySession_;
  ht::Statistics ofDroppedSessions_;
};

/// Without its failed assumptions.
Result publishedResult(const SolverState& state, ht::Outcome& outcome);
Proof proveNode(SolverState& state, ht::NodeId goal, const std::vector<ht::NodeId>& assumptions, ht::Budget& budget);

/// All the goals as one condition. Throws UsageError where there is none.
ht::NodeId statedGoal(const SolverState& state);

inline Status published(ht::Verdict verdict) {
  return verdict == ht::Verdict::Sat ? Status::Sat : verdict == ht::Verdict::Unsat ? Status::Unsat : Status::Unknown;
}

/// The part that the results of all queries share.
template <class Found>
Answer answerOf(const Found& found) {
  return {published(found.verdict), found.exact, found.reason};
}

}  // namespace halftruth::detail
