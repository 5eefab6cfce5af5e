// Cells of one variable, and McCallum's projection of them.
//
// Over a connected set on which a polynomial keeps its degree and its discriminant keeps its order of vanishing, its
// real roots are continuous functions that never meet. Where a resultant keeps its order too, the roots of the two
// polynomials coincide everywhere or nowhere. So a cell that is bounded by roots persists over that whole set.
#include "search/nonlinear/fibre.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>

namespace ht::nonlinear {

Fibre::Fibre(const RationalInterval& domain, AlgebraicPoint& point, FactorTable& table, Effort& effort)
    : domain_(domain),
      point_(point),
      table_(table),
      effort_(effort),
      variable_(point.size()),
      first_{kFirst, FactorTable::endOf(variable_, false), true},
      last_{kLast, FactorTable::endOf(variable_, true), true},
      coordinates_{Coordinate::rational(domain.low), Coordinate::rational(domain.high)} {
  assert(domain.low < domain.high);
  if (domain.lowOpen) exclude({first_, first_, {}, {}, {}});
  if (domain.highOpen) exclude({last_, last_, {}, {}, {}});
}

Fibre::Mark Fibre::mark(Coordinate coordinate) {
  size_t from = 0;
  for (size_t to = order_.size(); from < to;) {
    effort_.charge(300);
    const size_t middle = (from + to) / 2;
    const int order = point_.compare(coordinates_[order_[middle]], coordinate);
    if (order == 0) return order_[middle];
    if (order < 0) from = middle + 1;
    if (order > 0) to = middle;
  }
  const auto added = static_cast<Mark>(coordinates_.size());
  coordinates_.push_back(std::move(coordinate));
  order_.insert(order_.begin() + static_cast<std::ptrdiff_t>(from), added);
  ranks_.push_back(0);
  for (uint32_t rank = 0; rank < order_.size(); ++rank) ranks_[order_[rank]] = rank;
  return added;
}

const std::optional<std::vector<Fibre::Mark>>& Fibre::rootsOf(FactorId id) {
  const auto [entry, isNew] = roots_.try_emplace(id);
  if (!isNew) return entry->second;
  if (std::optional<std::vector<Coordinate>> roots = point_.roots(table_[id], domain_.low, domain_.high)) {
    entry->second.emplace();
    for (Coordinate& root : *roots) entry->second->push_back(mark(std::move(root)));
  }
  return entry->second;
}

std::optional<Fibre::Mark> Fibre::uncovered() {
  std::vector<bool> covered(2 * order_.size() - 1);
  effort_.charge(200 + covered.size() * excluded_.size());
  for (const Cell& cell : excluded_) {
    std::fill(covered.begin() + firstPlace(cell), covered.begin() + lastPlace(cell) + 1, true);
  }
  for (size_t from = 1; from < covered.size(); from += 2) {
    if (covered[from]) continue;
    size_t to = from + 1;
    while (to + 1 < covered.size() && !covered[to] && !covered[to + 1]) to += 2;
    return sampleBetween(order_[from / 2], order_[to / 2]);
  }
  std::optional<Mark> found;
  for (const Mark each : order_) {
    if (covered[2 * ranks_[each]]) continue;
    if (coordinates_[each].isRational()) return each;
    if (!found) found = each;
  }
  return found;
}

// McCallum's theorem leaves out a factor that vanishes on the whole line. Such a factor stays zero while its
// coefficients do, and its order is one more than the least order of its partial derivatives.
void Fibre::sortFactors(const Reason& reason, bool signsOnly, Cell& cell) {
  Reason seen;
  for (Reason waiting = reason; !waiting.empty();) {
    const FactorId id = waiting.extract(waiting.begin()).value();
    if (!seen.insert(id).second) continue;
    const Multivariate& factor = table_[id];
    if (factor.mainVariable() < variable_) {
      cell.earlier.insert(id);
    } else if (rootsOf(id)) {
      cell.own.push_back(id);
    } else {
      for (uint32_t power = factor.degree(variable_) + 1; power-- > 0;) {
        table_.addFactors(factor.coefficient(variable_, power), cell.earlier);
      }
      for (int each = 0; each <= variable_ && !signsOnly; ++each) table_.addFactors(factor.derivative(each), waiting);
    }
  }
}

Fibre::Cell Fibre::cellAround(Mark sample, const Reason& reason, bool signsOnly) {
  Cell cell{first_, last_, {}, {}, {}};
  sortFactors(reason, signsOnly, cell);
  // Of the factors that share a root, the one that comes first defines it.
  const auto sizeOf = [&](FactorId id) {
    return std::tuple(table_[id].degree(variable_), table_[id].entries().size(), id);
  };
  std::ranges::sort(cell.own, {}, sizeOf);
  const auto endAt = [&](Mark root, FactorId id, bool closed) {
    return End{root, root == kFirst ? first_.factor : root == kLast ? last_.factor : id, closed};
  };
  for (const FactorId id : cell.own) {
    const std::vector<Mark>& roots = *rootsOf(id);
    if (std::ranges::find(roots, sample) == roots.end()) continue;
    if (!cell.isSection()) cell.low = cell.high = endAt(sample, id, true);
    // On a section, the resultants with its own factor keep the signs of all others.
    if (!signsOnly || id == cell.low.factor) cell.followed.push_back(id);
  }
  if (cell.isSection()) return cell;
  cell.followed = cell.own;
  for (const FactorId id : cell.own) {
    for (const Mark root : *rootsOf(id)) {
      const bool below = precedes(root, sample);
      End& end = below ? cell.low : cell.high;
      const bool nearer = root == end.mark ? end.closed : precedes(end.mark, root) == below;
      if (nearer) end = endAt(root, id, false);
    }
  }
  return cell;
}

void Fibre::project(const Cell& cell, Reason& reason) {
  effort_.charge(500 * (1 + cell.own.size()) + 50 * cell.earlier.size());
  reason.insert(cell.earlier.begin(), cell.earlier.end());
  for (const FactorId id : cell.followed) {
    table_.addDiscriminant(id, reason);
    for (uint32_t power = table_[id].degree(variable_) + 1; power-- > 0;) {
      const Multivariate coefficient = table_[id].coefficient(variable_, power);
      table_.addFactors(coefficient, reason);
      if (point_.sign(coefficient) != 0) break;
    }
  }
  for (const FactorId id : cell.own) {
    table_.addResultant(id, cell.low.factor, reason);
    table_.addResultant(id, cell.high.factor, reason);
  }
}

// Takes a short chain of cells from one end of the domain to the other. It stays a cover while each link overlaps or
// touches the next.
void Fibre::projectCover(Reason& reason) {
  const Cell* previous = nullptr;
  for (uint32_t next = 0; next < 2 * order_.size() - 1; next = lastPlace(*previous) + 1) {
    const Cell* link = nullptr;
    for (const Cell& cell : excluded_) {
      if (firstPlace(cell) <= next && (link == nullptr || lastPlace(cell) > lastPlace(*link))) link = &cell;
    }
    if (link == nullptr || lastPlace(*link) < next) throw Stopped::internalError("a covering has a gap");
    project(*link, reason);
    if (previous != nullptr) table_.addResultant(previous->high.factor, link->low.factor, reason);
    previous = link;
  }
}

}  // namespace ht::nonlinear
