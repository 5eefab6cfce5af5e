#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formula/graph.hpp"
#include "formula/logic.hpp"
#include "support/index_set.hpp"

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

/// Formulas with a name, in the order they were defined.
class Definitions {
 public:
  using Entry = std::pair<std::string, NodeId>;

  /// The name must be new.
  void add(std::string_view name, NodeId formula) {
    entries_.emplace_back(name, formula);
    index_.insert(hashOf(name), static_cast<uint32_t>(size() - 1));
  }
  [[nodiscard]] std::optional<NodeId> find(std::string_view name) const {
    if (empty()) return std::nullopt;
    const uint32_t found = index_.find(hashOf(name), [&](uint32_t other) { return entries_[other].first == name; });
    return found == IndexSet::kAbsent ? std::nullopt : std::optional(entries_[found].second);
  }

  [[nodiscard]] size_t size() const { return entries_.size(); }
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  const Entry& operator[](size_t index) const { return entries_[index]; }
  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }

 private:
  static uint64_t hashOf(std::string_view name) { return std::hash<std::string_view>{}(name); }

  std::vector<Entry> entries_;
  IndexSet index_;
};

/// What a file says. Its nodes belong to a graph that the caller keeps.
struct Problem {
  Logic logic = Logic::Lukasiewicz;
  std::vector<Statement> statements;
  Definitions definitions;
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
