#include "linear/polyhedron.hpp"

#include <algorithm>
#include <map>

namespace ht {
namespace {

struct ShortSumsFirst {
  bool operator()(const LinearTerms& a, const LinearTerms& b) const {
    if (a.size() != b.size()) return a.size() < b.size();
    return std::ranges::lexicographical_compare(a, b, [](const LinearTerm& x, const LinearTerm& y) {
      return x.variable != y.variable ? x.variable < y.variable : x.coefficient < y.coefficient;
    });
  }
};

/// `side` is 1 for an upper end and -1 for a lower one.
void tighten(std::optional<Band::End>& end, const Band::End& other, int side) {
  const int change = end ? (other.value - end->value).sign() * side : -1;
  if (change < 0 || (change == 0 && other.strict)) end = other;
}

/// Turns an end that leaves one face of the cube into an equation, and drops one that leaves all of it.
void compareWithCube(Band& band) {
  const Rational least = band.sum.leastInCube();
  const Rational greatest = band.sum.greatestInCube();
  if (band.high && band.high->value == least) band.low = band.high;
  if (band.low && band.low->value == greatest) band.high = band.low;
  if (band.isEquation()) return;
  if (band.low && (band.low->strict ? band.low->value < least : band.low->value <= least)) band.low.reset();
  if (band.high && (band.high->strict ? band.high->value > greatest : band.high->value >= greatest)) band.high.reset();
}

LinearRow rowOfEnd(const Band& band, const Band::End& end, int side) {
  LinearRow row = LinearRow::inequality(LinearForm{band.sum.terms, -end.value} * side, end.strict);
  if (band.isEquation()) row.kind = LinearRow::Kind::Equal;
  return row;
}

}  // namespace

std::vector<Band> bandsOf(const Polyhedron& polyhedron) {
  std::map<LinearTerms, Band, ShortSumsFirst> bySum;
  for (const LinearRow& row : polyhedron) {
    if (row.form.terms.empty()) continue;
    const int side = row.form.terms[0].coefficient.sign();
    Rational divisor = row.form.terms[0].coefficient.abs();
    for (const LinearTerm& term : row.form.terms) divisor = gcd(divisor, term.coefficient);
    LinearForm form = row.form;
    form.scale(side / divisor);

    Band& band = bySum[form.terms];
    const Band::End end{-form.constant, row.isStrict()};
    if (side > 0 || row.isEquation()) tighten(band.high, end, 1);
    if (side < 0 || row.isEquation()) tighten(band.low, end, -1);
  }
  std::vector<Band> bands;
  for (auto& [terms, band] : bySum) {
    band.sum.terms = terms;
    compareWithCube(band);
    if (band.low || band.high) bands.push_back(std::move(band));
  }
  return bands;
}

Polyhedron mergeParallelRows(const Polyhedron& polyhedron) {
  Polyhedron rows;
  for (const Band& band : bandsOf(polyhedron)) {
    if (band.low && !band.isEquation()) rows.push_back(rowOfEnd(band, *band.low, -1));
    if (band.high) rows.push_back(rowOfEnd(band, *band.high, 1));
  }
  return rows;
}

}  // namespace ht
