#include <algorithm>

#include "linear/band.hpp"
#include "linear/polyhedron.hpp"

namespace ht {
namespace {

std::string describeSum(const Graph& graph, const LinearTerms& terms) {
  std::string text;
  for (const LinearTerm& term : terms) {
    const bool negative = term.coefficient.sign() < 0;
    if (!text.empty()) text += negative ? " - " : " + ";
    if (text.empty() && negative) text = "-";
    if (!term.coefficient.abs().isOne()) text += term.coefficient.abs().toString() + "*";
    text += graph.isHidden(term.variable) ? "_" + std::to_string(term.variable) : graph.variableName(term.variable);
  }
  return text.empty() ? "0" : text;
}

/// "x <= y" reads better than "x - y <= 0".
std::string describeComparison(const Graph& graph, const LinearForm& sum, const std::string& relation,
                               const Rational& bound) {
  LinearTerms left;
  LinearTerms right;
  for (const LinearTerm& term : sum.terms) {
    (term.coefficient.sign() > 0 ? left : right).push_back({term.variable, term.coefficient.abs()});
  }
  if (bound.isZero()) return describeSum(graph, left) + relation + describeSum(graph, right);
  return describeSum(graph, sum.terms) + relation + bound.toString();
}

std::string lessSign(bool strict) { return strict ? " < " : " <= "; }

std::string describeBand(const Graph& graph, const Band& band) {
  if (band.low && band.high) {
    if (band.isEquation()) return describeComparison(graph, band.sum, " = ", band.low->value);
    return band.low->value.toString() + lessSign(band.low->strict) + describeSum(graph, band.sum.terms) +
           lessSign(band.high->strict) + band.high->value.toString();
  }
  if (band.low) return describeComparison(graph, band.sum, band.low->strict ? " > " : " >= ", band.low->value);
  return band.high ? describeComparison(graph, band.sum, lessSign(band.high->strict), band.high->value) : "";
}

}  // namespace

std::string describeRow(const Graph& graph, const LinearRow& row) {
  const std::vector<Band> bands = bandsOf({row});
  if (!bands.empty()) return describeBand(graph, bands[0]);
  const std::string relation = row.isEquation() ? " = " : lessSign(row.isStrict());
  return describeComparison(graph, row.form, relation, -row.form.constant);
}

std::vector<std::string> describePolyhedron(const Graph& graph, const Polyhedron& polyhedron) {
  std::vector<std::string> lines;
  for (const Band& band : bandsOf(polyhedron)) lines.push_back(describeBand(graph, band));
  return lines;
}

}  // namespace ht
