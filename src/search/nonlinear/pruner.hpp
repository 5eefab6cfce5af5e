#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/nonlinear/axis.hpp"
#include "search/nonlinear/multipliers.hpp"
#include "search/nonlinear/slopes.hpp"

namespace ht::nonlinear {

/// A box of the branch and bound. A side that is just an open end of its domain stands for the limit from inside.
struct Region {
  Sides sides;
  /// No solution in it has a higher score.
  double bound = DoubleInterval::kInfinity;
  /// The number of sides that are not points, and of the cuts that led here.
  uint32_t dimension = 0;
  uint32_t depth = 0;
  /// The variable to cut next, unless all sides are too short.
  std::optional<uint32_t> cut;
};

/// Shrinks regions with intervals and their derivatives. It keeps a best solution of each, though not every solution.
class Pruner {
 public:
  /// Keeps references to all three, and counts its work in `ticks`.
  Pruner(const Tape& tape, const std::vector<Axis>& axes, uint64_t& ticks);

  /// Returns false if the region has no solution with a score of at least `floor`.
  bool prune(Region& region, double floor, Budget& budget);
  /// Points of the region that was just pruned, which may be good solutions.
  [[nodiscard]] const std::vector<Sides>& candidates() const { return candidates_; }
  /// A part of it with few dimensions, which may hold its best solution.
  [[nodiscard]] const std::optional<Sides>& face() const { return face_; }

 private:
  enum class Change : uint8_t { None, Shrunk, Emptied };

  bool fixMonotone(Region& region, Budget& budget);
  Change contractAll(Region& region, double floor, Budget& budget);
  Change boundScore(Region& region, std::span<const WeightedStep> sum, const std::vector<Slope>& slopes, double floor);
  [[nodiscard]] std::optional<Tangent> tangentOf(const Sides& sides, const Sides& centre,
                                                 const std::vector<Slope>& slopes, DoubleInterval atCentre) const;
  void suggestCorner(const Sides& sides, const std::vector<Slope>& slopes);
  void suggestFace(const Sides& sides, std::span<const double> shares);
  Change contract(Sides& sides, const Sides& centre, const std::vector<Slope>& slopes, DoubleInterval surplus);
  [[nodiscard]] DoubleInterval offset(const Sides& sides, const Sides& centre, uint32_t variable) const;
  [[nodiscard]] DoubleInterval meanValueForm(const Sides& sides, const Sides& centre, const std::vector<Slope>& slopes,
                                             DoubleInterval atCentre) const;
  void weigh(const Sides& sides, const std::vector<Slope>& slopes);
  void chooseCut(Region& region) const;

  const Tape& tape_;
  const std::vector<Axis>& axes_;
  uint64_t& ticks_;
  TapeIntervals overBox_;
  TapeIntervals atCentre_;
  /// The conditions that do not yet hold in all of the region.
  std::vector<StepId> open_;
  /// By variable: its share in the error of the mean value forms.
  std::vector<double> weights_;
  /// The first is the middle.
  std::vector<Sides> candidates_;
  std::optional<Sides> face_;
};

}  // namespace ht::nonlinear
