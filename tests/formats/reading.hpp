#pragma once

#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <utility>

#include "formats/read.hpp"
#include "formats/write.hpp"

namespace ht::testing {

/// A text read into a graph of its own.
struct Text {
  explicit Text(std::string bytes, const ReadOptions& options = {})
      : reading(readBytes(graph, std::move(bytes), "in", options, budget)) {}

  [[nodiscard]] const Statement& statement(size_t index = 0) const { return reading.problem.statements.at(index); }
  std::string fz() { return writeFz(graph, reading.problem, budget); }
  std::string clauses() { return writeClauses(graph, reading.problem, budget); }
  /// The node in capital names, which leave no doubt about its structure.
  [[nodiscard]] std::string spelled(NodeId node) const;
  /// Each statement's condition, spelled, a line each.
  [[nodiscard]] std::string conditions() const;
  [[nodiscard]] std::string variables() const;
  /// "line:column: message", a line each.
  [[nodiscard]] std::string warnings() const;

  Graph graph;
  Budget budget;
  Reading reading;
};

/// "line:column: message", a line each; "accepted" where there is none.
std::string errorsOf(std::string bytes, const ReadOptions& options = {});

/// Whether the text has one error, which starts with `place` and contains `part`.
::testing::AssertionResult isRefused(std::string bytes, std::string_view place, std::string_view part,
                                     const ReadOptions& options = {});

inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

std::string repeated(std::string_view piece, size_t times);
std::string replaced(std::string text, std::string_view from, std::string_view to);
std::string gzipped(std::string_view piece, size_t times = 1);

}  // namespace ht::testing
