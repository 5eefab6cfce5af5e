#pragma once

#include <map>
#include <optional>
#include <vector>

#include "queries/maxsat/incumbent.hpp"

namespace ht::maxsat {

/// Core-guided search by the OLL algorithm (Andres et al. 2012; Morgado, Dodaro and Marques-Silva 2014).
///
/// Every repair pays at least the least weight in a core. So that much goes into the lower bound and off each member,
/// and a new soft constraint of that weight says that no second member fails. Counting makes it strong where any k
/// of many constraints clash, which would take a hitting set exponentially many cores.
class CoreGuidedSearch {
 public:
  CoreGuidedSearch(Oracle& oracle, std::span<const SoftConstraint> softs, Incumbent& incumbent);

  /// Goes on for about this many ticks, or until the incumbent is optimal.
  void run(uint64_t ticks);
  [[nodiscard]] const Rational& lowerBound() const { return paid_; }

 private:
  /// A core, and a number of its members that must not all fail.
  using Limit = std::pair<size_t, size_t>;

  /// A soft constraint of the reformulated problem.
  struct Soft {
    NodeId condition;
    /// What failing it still costs.
    Rational weight;
    /// Absent for one of the problem's own.
    std::optional<Limit> limit;
  };

  bool lowerThreshold();
  void payFor(const std::vector<size_t>& core);
  void adoptPostponed();

  Oracle& oracle_;
  Incumbent& incumbent_;
  std::vector<Soft> softs_;
  Rational paid_;
  /// Stratification: lighter ones wait until the heavy ones hold, so that cores raise the bound in large steps.
  std::optional<Rational> threshold_;
  /// For each core, the conditions that its members fail.
  std::vector<std::vector<NodeId>> failures_;
  std::map<Limit, size_t> softOfLimit_;
  std::map<Limit, Rational> postponed_;
};

}  // namespace ht::maxsat
