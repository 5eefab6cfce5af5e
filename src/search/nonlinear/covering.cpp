// Cylindrical algebraic covering (Ábrahám, Davenport, England and Kremer, 2021).
//
// The variables get values one after another. A value that fails is widened to the cell on which the polynomials
// behind the failure keep their signs, and the next value is taken outside all such cells. Once they cover a line,
// their projection explains why the value before failed. There are finitely many cells, so the search ends.
//
// To optimise, the objective's threshold is the first variable, and a solution is widened to a cell in the same way.
// The extreme is the root at which the cells with solutions meet those without.
#include "search/nonlinear/covering.hpp"

#include "search/nonlinear/explainer.hpp"
#include "search/nonlinear/fibre.hpp"

namespace ht::nonlinear {
namespace {

class Covering {
 public:
  Covering(const Tape& tape, bool widensSolutions, Effort& effort)
      : tape_(tape),
        widensSolutions_(widensSolutions),
        effort_(effort),
        point_(effort),
        solution_(effort),
        table_(tape.domains, effort),
        explainer_(tape, point_, table_, effort) {}

  std::optional<std::vector<Real>> findPoint() {
    Reason unused;
    return extend(unused) ? std::optional(solution_.toReals()) : std::nullopt;
  }

  std::optional<Threshold> findThreshold(Direction direction) {
    const bool upward = direction == Direction::Maximize;
    const RationalInterval& domain = tape_.domains[0];
    Fibre fibre(domain, point_, table_, effort_);
    // The extreme lies from `inner` to `outer`. Either may be known to have a solution, or to have none.
    Fibre::Mark inner = upward ? Fibre::kFirst : Fibre::kLast;
    Fibre::Mark outer = upward ? Fibre::kLast : Fibre::kFirst;
    bool found = false;
    bool innerHolds = false;
    bool outerFails = false;
    while (inner != outer || (!innerHolds && !outerFails)) {
      if (inner == outer && !found && (upward ? domain.lowOpen : domain.highOpen)) break;
      const Fibre::Mark sample = inner == outer ? inner
                                 : upward       ? fibre.sampleBetween(inner, outer)
                                                : fibre.sampleBetween(outer, inner);
      const bool isLast = inner == outer;
      widensSolutions_ = !isLast;
      Fibre::Cell cell;
      const bool holds = test(fibre, sample, isLast ? nullptr : &cell);
      found = found || holds;
      if (isLast) {
        (holds ? innerHolds : outerFails) = true;
        continue;
      }
      const Fibre::End& end = holds == upward ? cell.high : cell.low;
      (holds ? inner : outer) = end.mark;
      (holds ? innerHolds : outerFails) = holds ? cell.isSection() : end.closed;
      if (fibre.precedes(upward ? outer : inner, upward ? inner : outer)) {
        throw Stopped::internalError("the cells of a covering contradict each other");
      }
    }
    if (!found) return std::nullopt;
    std::vector<Real> point = solution_.toReals();
    if (innerHolds) return Threshold{point[0], point, true};
    point_.push(fibre[inner]);
    return Threshold{point_.toReals()[0], std::move(point), false};
  }

 private:
  /// Whether the point can be completed to a solution. Adds what that answer rests on, unless it is yes and solutions
  /// are not widened.
  bool extend(Reason& reason) {
    if (point_.size() == static_cast<int>(tape_.domains.size())) {
      solution_ = point_;
      return true;
    }
    Fibre fibre(tape_.domains[point_.size()], point_, table_, effort_);
    while (const std::optional<Fibre::Mark> sample = fibre.uncovered()) {
      Fibre::Cell cell;
      if (test(fibre, *sample, &cell)) {
        if (widensSolutions_) fibre.project(cell, reason);
        return true;
      }
      fibre.exclude(std::move(cell));
    }
    if (point_.size() > firstFreeVariable_) fibre.projectCover(reason);
    return false;
  }

  /// Whether the point with this next coordinate can be completed. The cell holds values with the same answer.
  bool test(Fibre& fibre, Fibre::Mark sample, Fibre::Cell* cell) {
    point_.push(fibre[sample]);
    std::optional<Reason> conflict = explainer_.conflict();
    Reason reason = conflict.value_or(Reason());
    if (cell == nullptr) firstFreeVariable_ = point_.size();
    const bool holds = !conflict && extend(reason);
    const bool signsOnly = conflict || point_.size() == static_cast<int>(tape_.domains.size());
    if (holds && widensSolutions_) {
      explainer_.addReasonsForTruth(reason);
      fibre.addDomain(reason);
    }
    fibre[sample] = point_.pop();
    if (cell != nullptr && (!holds || widensSolutions_)) *cell = fibre.cellAround(sample, reason, signsOnly);
    return holds;
  }

  const Tape& tape_;
  bool widensSolutions_;
  Effort& effort_;
  /// The variables before this one keep their values to the end, so nothing is projected onto them.
  int firstFreeVariable_ = 0;
  AlgebraicPoint point_;
  AlgebraicPoint solution_;
  FactorTable table_;
  Explainer explainer_;
};

}  // namespace

std::optional<std::vector<Real>> findPoint(const Tape& tape, Effort& effort) {
  return Covering(tape, false, effort).findPoint();
}

std::optional<Threshold> findThreshold(const Tape& tape, Direction direction, Effort& effort) {
  return Covering(tape, true, effort).findThreshold(direction);
}

}  // namespace ht::nonlinear
