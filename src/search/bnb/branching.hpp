#pragma once

#include <optional>

#include "search/bnb/hull_program.hpp"

namespace ht::bnb {

/// Where a subproblem is to be split: the lower part keeps the sums up to `end`.
struct Cut {
  uint32_t neuron;
  double end;
};

/// The cut that removes from an unstable neuron's hull a point above its graph, or below it.
Cut cutAt(const Network& network, const Ranges& ranges, uint32_t index, bool above);

/// For a program that is at its optimum, and the influences that its multipliers gave. Nothing if, as far as floating
/// point can tell, that optimum lies on every neuron's graph.
std::optional<Cut> chooseCut(const Network& network, const Ranges& ranges, const HullProgram<double>& program,
                             const SparseEntries<double>& influences);

}  // namespace ht::bnb
