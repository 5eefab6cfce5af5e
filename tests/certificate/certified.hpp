#pragma once

#include <gtest/gtest.h>

#include <span>
#include <string>

#include "certificate/check.hpp"
#include "formats/read.hpp"
#include "queries/certify.hpp"

namespace ht::testing {

/// A problem, and the ways to certify and to check answers about it.
struct Certified {
  Graph graph;
  Problem problem;
  Settings settings;
  Budget budget;

  Certified() { settings.externalFallback = false; }
  explicit Certified(std::string text) : Certified() {
    problem = readBytes(graph, std::move(text), "problem", {}, budget).problem;
  }

  void state(std::span<const NodeId> conditions) {
    problem.statements.clear();
    for (const NodeId condition : conditions) problem.statements.emplace_back().condition = condition;
  }

  template <class Work>
  auto inSession(const Work& work) {
    Session session(graph, settings);
    for (const NodeId condition : problem.conditions(Role::Hard)) session.add(condition);
    return work(session);
  }

  CertifiedOutcome solve() {
    return inSession([&](Session& session) { return solveCertified(session, budget); });
  }

  CheckReport check(std::string_view text, std::optional<NodeId> goal = std::nullopt) {
    return checkCertificate(graph, problem, text, goal, budget);
  }

  ::testing::AssertionResult verifies(const Certificate& certificate) {
    if (certificate.text.empty()) return ::testing::AssertionFailure() << "no certificate: " << certificate.whyNone;
    const CheckReport report = check(certificate.text);
    if (report.verified) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << "line " << report.line << ": " << report.reason << '\n'
                                         << certificate.text.substr(0, 6000);
  }
};

}  // namespace ht::testing
