#pragma once

#include <span>

#include "certificate/reader.hpp"

namespace ht::certificate {

/// Reads one refutation, from its `refutation` line to its empty lemma. Throws Rejection unless it shows that no
/// valuation gives all the premises the value 1.
void checkRefutation(const Graph& graph, std::span<const NodeId> premises, Reader& reader, Budget& budget);

/// Reads what follows the line `refutation branches`. Throws Rejection unless it shows that the premises cannot all
/// be 1.
void checkBranches(const Graph& graph, std::span<const NodeId> premises, Reader& reader, Budget& budget);

}  // namespace ht::certificate
