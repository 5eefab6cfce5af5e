// Regions overlap, so an edge of one may lie inside another, or be excluded by its own region and included by the next.
// Each edge is therefore cut wherever it meets a region, and each part is judged against the union, exactly.
#include "render/draw_regions.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>

namespace ht {
namespace {

struct PlanePoint {
  Rational x;
  Rational y;

  friend bool operator==(const PlanePoint&, const PlanePoint&) = default;
  friend bool operator<(const PlanePoint& a, const PlanePoint& b) { return a.x != b.x ? a.x < b.x : a.y < b.y; }
  [[nodiscard]] PlanePoint toward(const PlanePoint& other, const Rational& share) const {
    return {x + (other.x - x) * share, y + (other.y - y) * share};
  }
  [[nodiscard]] Figure::Spot spot() const { return {x.toDouble(), y.toDouble()}; }
};

/// a·x + b·y + c <= 0, or < 0.
struct HalfPlane {
  Rational a;
  Rational b;
  Rational c;
  bool strict = false;

  [[nodiscard]] Rational at(const PlanePoint& point) const { return a * point.x + b * point.y + c; }
};

class Polygon {
 public:
  Polygon(const Polyhedron& region, VariableId across) {
    for (const LinearRow& row : asInequalities(region)) {
      HalfPlane side{0, 0, row.form.constant, row.isStrict()};
      for (const LinearTerm& term : row.form.terms) (term.variable == across ? side.a : side.b) = term.coefficient;
      clip(side);
      sides_.push_back(std::move(side));
    }
  }

  /// Of its closure, anticlockwise: one for a point, two for a segment.
  [[nodiscard]] const std::vector<PlanePoint>& corners() const { return corners_; }

  /// Whether it holds the points just past `point` in the direction `nudge`, which may be zero.
  [[nodiscard]] bool holds(const PlanePoint& point, const PlanePoint& nudge) const {
    return std::ranges::all_of(sides_, [&](const HalfPlane& side) {
      int sign = side.at(point).sign();
      if (sign == 0) sign = (side.a * nudge.x + side.b * nudge.y).sign();
      return side.strict ? sign < 0 : sign <= 0;
    });
  }

  /// The shares of the way from one point to the other at which that enters and leaves the closure.
  [[nodiscard]] std::optional<std::pair<Rational, Rational>> crossing(const PlanePoint& from,
                                                                      const PlanePoint& to) const {
    Rational entry = 0;
    Rational exit = 1;
    for (const HalfPlane& side : sides_) {
      const Rational start = side.at(from);
      const Rational end = side.at(to);
      if (start.sign() > 0 && end.sign() > 0) return std::nullopt;
      if (start.sign() > 0) entry = std::max(entry, start / (start - end));
      if (end.sign() > 0) exit = std::min(exit, start / (start - end));
    }
    if (entry > exit) return std::nullopt;
    return std::pair(entry, exit);
  }

 private:
  void clip(const HalfPlane& side) {
    std::vector<PlanePoint> kept;
    for (size_t index = 0; index < corners_.size(); ++index) {
      const PlanePoint& next = corners_[(index + 1) % corners_.size()];
      const Rational start = side.at(corners_[index]);
      const Rational end = side.at(next);
      if (start.sign() <= 0) kept.push_back(corners_[index]);
      if (start.sign() * end.sign() < 0) kept.push_back(corners_[index].toward(next, start / (start - end)));
    }
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
    if (kept.size() > 1 && kept.front() == kept.back()) kept.pop_back();
    corners_ = std::move(kept);
  }

  std::vector<HalfPlane> sides_{{-1, 0, 0}, {1, 0, -1}, {0, -1, 0}, {0, 1, -1}};
  std::vector<PlanePoint> corners_{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
};

class BorderTracer {
 public:
  BorderTracer(const std::vector<Polygon>& polygons, Figure& figure, Budget& budget)
      : polygons_(polygons), figure_(figure), budget_(budget) {}

  void trace(const PlanePoint& from, const PlanePoint& to) {
    budget_.poll();
    std::vector<Rational> cuts{0, 1};
    met_.clear();
    for (const Polygon& polygon : polygons_) {
      if (const auto crossing = polygon.crossing(from, to)) {
        cuts.insert(cuts.end(), {crossing->first, crossing->second});
        met_.push_back(&polygon);
      }
    }
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    for (size_t index = 0; index + 1 < cuts.size(); ++index) {
      judge(from.toward(to, cuts[index]), from.toward(to, cuts[index + 1]));
    }
  }

  /// After all edges. A dashed line needs no ring to say that a point on it is excluded.
  void markHoles() {
    for (const auto& [point, endsSolidLine] : holes_) {
      if (endsSolidLine || !dashEnds_.contains(point)) figure_.excludedDots.push_back(point.spot());
    }
  }

 private:
  [[nodiscard]] bool covered(const PlanePoint& point, const PlanePoint& nudge = {}) const {
    return std::ranges::any_of(met_, [&](const Polygon* polygon) { return polygon->holds(point, nudge); });
  }

  void judge(const PlanePoint& from, const PlanePoint& to) {
    budget_.pollSometimes();
    if (!judged_.insert(std::minmax(from, to)).second) return;
    const PlanePoint middle = from.toward(to, Rational(1, 2));
    if (!covered(middle)) {
      figure_.excludedLines.push_back({from.spot(), to.spot()});
      dashEnds_.insert({from, to});
      return;
    }
    const bool onBorder =
        !covered(middle, {from.y - to.y, to.x - from.x}) || !covered(middle, {to.y - from.y, from.x - to.x});
    if (onBorder) figure_.lines.push_back({from.spot(), to.spot()});
    for (const PlanePoint& end : {from, to}) {
      if (!covered(end)) holes_[end] |= onBorder;
    }
  }

  const std::vector<Polygon>& polygons_;
  Figure& figure_;
  Budget& budget_;
  /// Those whose closure meets the edge being traced.
  std::vector<const Polygon*> met_;
  std::set<std::pair<PlanePoint, PlanePoint>> judged_;
  std::set<PlanePoint> dashEnds_;
  /// Excluded points next to included ones, and whether a solid line ends there.
  std::map<PlanePoint, bool> holes_;
};

/// Adds a polygon's inside, or a dot where it is too small to see. Says whether it has a border to draw.
bool drawInside(const Polygon& polygon, Figure& figure) {
  constexpr double kLeastVisible = 0.004;
  Figure::Area area;
  for (const PlanePoint& corner : polygon.corners()) area.push_back(corner.spot());
  if (area.empty()) return false;
  const auto isApart = [&](Figure::Spot spot) {
    return std::hypot(spot.x - area[0].x, spot.y - area[0].y) > kLeastVisible;
  };
  if (std::ranges::none_of(area, isApart)) {
    figure.dots.push_back(area[0]);
    return false;
  }
  if (area.size() > 2) figure.areas.push_back(std::move(area));
  return true;
}

}  // namespace

void drawRegions(const std::vector<Polyhedron>& regions, VariableId across, Figure& figure, Budget& budget) {
  std::vector<Polygon> polygons;
  std::vector<size_t> bordered;
  for (const Polyhedron& region : regions) {
    if (drawInside(polygons.emplace_back(region, across), figure)) bordered.push_back(polygons.size() - 1);
  }
  BorderTracer tracer(polygons, figure, budget);
  for (const size_t polygon : bordered) {
    const std::vector<PlanePoint>& corners = polygons[polygon].corners();
    for (size_t index = 0; index < corners.size(); ++index) {
      tracer.trace(corners[index], corners[(index + 1) % corners.size()]);
    }
  }
  tracer.markHoles();
}

}  // namespace ht
