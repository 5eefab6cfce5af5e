#pragma once

#include "controller/constraint.hpp"
#include "queries/prove.hpp"

namespace ht::control {

/// Whether the goal holds at all inputs that satisfy the premise. An input at which one of the goal's outputs has no
/// value is a counter-example. The outputs in both can be bounded. A limit throws Stopped.
Entailment proveGoal(const Embedding& embedding, NodeId premise, NodeId goal, const Settings& settings, Budget& budget);

/// The witness as a model: with each output's value, or the nearest double, and the low end of its range for none.
Valuation modelOf(const Embedding& embedding, const Witness& witness);

}  // namespace ht::control
