#pragma once

#include <optional>
#include <span>
#include <vector>

#include "queries/session.hpp"

namespace ht {

/// A run of questions to one session under one budget. A reached limit throws Stopped, so that a query catches it in
/// one place and reports what it has.
class Oracle {
 public:
  Oracle(Session& session, Budget& budget) : session_(session), budget_(budget) {}

  [[nodiscard]] Session& session() const { return session_; }
  [[nodiscard]] Graph& graph() const { return session_.graph(); }
  [[nodiscard]] Budget& budget() const { return budget_; }
  /// Whether every answer so far was exact.
  [[nodiscard]] bool exact() const { return exact_; }

  /// Unknown only where the engine gave up, or took more than `seconds`; other questions may still be answered.
  Outcome attempt(const Query& query, std::optional<double> seconds = std::nullopt);
  /// As attempt(), but on a new session in which the assumptions are conditions, so that presolve can use them.
  /// Unsat may blame them all.
  Outcome attemptWithPresolve(std::span<const NodeId> assumptions, uint64_t tickLimit = 0);
  /// Never Unknown: it throws Stopped with the reason.
  Outcome decide(std::span<const NodeId> assumptions, std::optional<Objective> objective = std::nullopt);

 private:
  Session& session_;
  Budget& budget_;
  bool exact_ = true;
};

/// Takes back what is added to the session while it lives.
class SessionScope {
 public:
  explicit SessionScope(Session& session) : session_(session) { session.push(); }
  SessionScope(const SessionScope&) = delete;
  SessionScope& operator=(const SessionScope&) = delete;
  ~SessionScope() { session_.pop(); }

 private:
  Session& session_;
};

/// Those of `conditions` that an Unsat outcome blames, as rising indices; of equal conditions, the first.
std::vector<size_t> blamed(const Outcome& outcome, std::span<const NodeId> conditions);

}  // namespace ht
