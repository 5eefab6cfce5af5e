#pragma once

#include <span>
#include <string>
#include <vector>

#include "formula/graph.hpp"

namespace ht {

struct LinearTerm {
  VariableId variable = 0;
  Rational coefficient;

  friend bool operator==(const LinearTerm&, const LinearTerm&) = default;
};

/// constant + the sum of the terms, which are by rising variable and have no zero coefficient.
struct LinearForm {
  std::vector<LinearTerm> terms;
  Rational constant;

  /// this += factor · other
  void addScaled(const LinearForm& other, const Rational& factor);
  void scale(const Rational& factor);
  [[nodiscard]] Rational coefficientOf(VariableId variable) const;
  /// `point` has a value for each variable, by VariableId.
  [[nodiscard]] Rational at(std::span<const Rational> point) const;
  /// Over the unit cube.
  [[nodiscard]] Rational leastInCube() const;
  [[nodiscard]] Rational greatestInCube() const;

  friend bool operator==(const LinearForm&, const LinearForm&) = default;
};

/// form <= 0, form < 0 or form = 0.
struct LinearRow {
  enum class Kind : uint8_t { AtMost, Below, Equal };

  LinearForm form;
  Kind kind = Kind::AtMost;

  [[nodiscard]] bool holdsAt(std::span<const Rational> point) const;

  friend bool operator==(const LinearRow&, const LinearRow&) = default;
};

/// The points of the unit cube at which all its rows hold.
using Polyhedron = std::vector<LinearRow>;

/// The same points, with two rows for each equation.
Polyhedron asInequalities(const Polyhedron& polyhedron);

NodeId conditionOf(Graph& graph, const LinearRow& row);
NodeId conditionOf(Graph& graph, const Polyhedron& polyhedron);

/// For people: "x + 2*y <= 3/2", "x < y", "z = 1".
std::string describeRow(const Graph& graph, const LinearRow& row);
/// One line for each row, except that two bounds on one sum share a line: "1/4 < x <= 1/2". None for the whole cube.
std::vector<std::string> describePolyhedron(const Graph& graph, const Polyhedron& polyhedron);

}  // namespace ht
