#include "linear/polyhedron.hpp"

#include <optional>

#include "formula/condition.hpp"

namespace ht {
namespace {

NodeId compareAs(Graph& graph, NodeId a, LinearRow::Kind kind, NodeId b) {
  if (kind == LinearRow::Kind::Equal) return compare(graph, a, Relation::Equal, b);
  return compare(graph, a, kind == LinearRow::Kind::Below ? Relation::Less : Relation::LessEqual, b);
}

}  // namespace

Polyhedron asInequalities(const Polyhedron& polyhedron) {
  Polyhedron rows;
  for (LinearRow row : polyhedron) {
    if (row.kind == LinearRow::Kind::Equal) {
      row.kind = LinearRow::Kind::AtMost;
      rows.push_back(row);
      row.form.scale(-1);
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

NodeId conditionOf(Graph& graph, const LinearRow& row) {
  const LinearForm& form = row.form;
  const Rational least = form.leastInCube();
  const Rational greatest = form.greatestInCube();
  if (form.terms.empty() || least.sign() > 0 || greatest.sign() < 0) {
    return row.admits(least) ? Graph::kOne : Graph::kZero;
  }

  // Rows of a Gödel problem have these two shapes, which need no sums.
  const auto nodeOf = [&](size_t index) { return graph.variableNode(form.terms[index].variable); };
  const Rational& first = form.terms[0].coefficient;
  std::optional<NodeId> other;
  if (form.terms.size() == 1) other = graph.constant(-form.constant / first);
  if (form.terms.size() == 2 && form.constant.isZero() && first == -form.terms[1].coefficient) other = nodeOf(1);
  if (other) {
    return first.sign() > 0 ? compareAs(graph, nodeOf(0), row.kind, *other)
                            : compareAs(graph, *other, row.kind, nodeOf(0));
  }

  // Scaled to range over [0, 1], so that the clamp does nothing.
  const Rational range = greatest - least;
  std::vector<Rational> weights;
  std::vector<NodeId> operands;
  for (size_t index = 0; index < form.terms.size(); ++index) {
    weights.push_back(form.terms[index].coefficient / range);
    operands.push_back(nodeOf(index));
  }
  const NodeId sum = graph.linear((form.constant - least) / range, weights, operands);
  return compareAs(graph, sum, row.kind, graph.constant(-least / range));
}

NodeId conditionOf(Graph& graph, const Polyhedron& polyhedron) {
  std::vector<NodeId> conditions;
  for (const LinearRow& row : polyhedron) conditions.push_back(conditionOf(graph, row));
  return allOf(graph, conditions);
}

}  // namespace ht
