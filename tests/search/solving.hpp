#pragma once

#include <string>

#include "formats/read.hpp"
#include "queries/session.hpp"

namespace ht::testing {

inline Settings nativeAlone() {
  Settings settings;
  settings.externalFallback = false;
  return settings;
}

/// A problem given as text, and the native engine's answer.
struct SolvedText {
  explicit SolvedText(const std::string& text, const Settings& settings = nativeAlone()) {
    Budget budget;
    Session session(graph, settings);
    for (const NodeId condition : readBytes(graph, text, "test", {}, budget).problem.conditions(Role::Hard)) {
      session.add(condition);
    }
    outcome = session.solve({}, budget);
    statistics = session.statistics();
  }

  [[nodiscard]] std::string valueOf(const std::string& name) const {
    return outcome.model.at(graph.variableId(graph.findVariable(name).value())).toString();
  }

  Graph graph;
  Outcome outcome;
  Statistics statistics;
};

}  // namespace ht::testing
