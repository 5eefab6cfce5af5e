#include <algorithm>

#include "formula/quantity.hpp"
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

/// With whole coefficients that have no common divisor, as bandsOf() gives them.
Band bandInUnits(const Graph& graph, Band band) {
  band.sum = formInUnits(graph, band.sum);
  Rational divisor = band.sum.terms[0].coefficient;
  for (const LinearTerm& term : band.sum.terms) divisor = gcd(divisor, term.coefficient);
  if (band.low) band.low->value = (band.low->value - band.sum.constant) / divisor;
  if (band.high) band.high->value = (band.high->value - band.sum.constant) / divisor;
  band.sum.constant = 0;
  band.sum.scale(Rational(1) / divisor);
  return band;
}

std::string describeBand(const Graph& graph, const Band& own) {
  const Band band = bandInUnits(graph, own);
  if (band.low && band.high) {
    if (band.isEquation()) return describeComparison(graph, band.sum, " = ", band.low->value);
    return band.low->value.toString() + lessSign(band.low->strict) + describeSum(graph, band.sum.terms) +
           lessSign(band.high->strict) + band.high->value.toString();
  }
  if (band.low) return describeComparison(graph, band.sum, band.low->strict ? " > " : " >= ", band.low->value);
  return band.high ? describeComparison(graph, band.sum, lessSign(band.high->strict), band.high->value) : "";
}

}  // namespace

LinearForm formInUnits(const Graph& graph, LinearForm form) {
  if (!graph.hasRanges()) return form;
  for (LinearTerm& term : form.terms) {
    const ValueRange range = rangeOf(graph, graph.variableNode(term.variable));
    term.coefficient /= range.width();
    form.constant -= term.coefficient * range.low;
  }
  return form;
}

std::string describeRow(const Graph& graph, const LinearRow& row) {
  const std::vector<Band> bands = bandsOf({row});
  if (!bands.empty()) return describeBand(graph, bands[0]);
  const std::string relation = row.isEquation() ? " = " : lessSign(row.isStrict());
  const LinearForm form = formInUnits(graph, row.form);
  return describeComparison(graph, form, relation, -form.constant);
}

std::vector<std::string> describePolyhedron(const Graph& graph, const Polyhedron& polyhedron) {
  std::vector<std::string> lines;
  for (const Band& band : bandsOf(polyhedron)) lines.push_back(describeBand(graph, band));
  return lines;
}

}  // namespace ht
