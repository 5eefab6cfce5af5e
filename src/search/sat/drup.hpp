#pragma once

#include <span>

#include "search/derivation.hpp"
#include "support/budget.hpp"

namespace ht::search {

/// Adds the steps of a SAT solver's refutation to the derivation, as chains with hints. The derivation's lemmas are the
/// solver's clauses, over Booleans with its numbers, and `proof` is in binary DRAT.
///
/// False if a step does not follow by unit propagation. Then, and where it throws Stopped, nothing was added.
bool addSatRefutation(Derivation& derivation, std::span<const char> proof, Budget& budget);

}  // namespace ht::search
