#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formula/graph.hpp"
#include "formula/logic.hpp"

namespace ht {

enum class Role : uint8_t {
  Hard,
  Soft,  // Only `repair` reads it.
  Goal,  // Only `prove` reads it.
};

struct Statement {
  NodeId condition = Graph::kOne;
  /// The formula whose value `eval` shows.
  NodeId subject = Graph::kOne;
  /// From 1; 0 where the statement came from no file.
  uint32_t line = 0;
  Role role = Role::Hard;
  /// The cost of giving up a soft statement.
  Rational weight = 1;
  /// These two point into Problem::texts.
  std::string_view label;
  std::string_view text;
};

/// What a file says. Its nodes belong to a graph that the caller keeps.
struct Problem {
  Logic logic = Logic::Lukasiewicz;
  std::vector<Statement> statements;
  /// Formulas with a name, in the order they were defined.
  std::vector<std::pair<std::string, NodeId>> definitions;
  std::vector<std::shared_ptr<const std::string>> texts;

  /// A copy of `text` that lives as long as this problem and its copies.
  std::string_view keep(std::string text) {
    return *texts.emplace_back(std::make_shared<const std::string>(std::move(text)));
  }

  [[nodiscard]] std::vector<NodeId> conditions(Role role) const {
    std::vector<NodeId> chosen;
    for (const Statement& statement : statements) {
      if (statement.role == role) chosen.push_back(statement.condition);
    }
    return chosen;
  }
};

}  // namespace ht
