#pragma once

#include <optional>
#include <string_view>

#include "formula/problem.hpp"
#include "halftruth/answer.hpp"
#include "support/budget.hpp"

/// The checker of certificates; docs/certificates.md gives the format. It knows nothing of the engines.
namespace ht {

using CheckReport = halftruth::Verification;

/// Checks `text` against the problem's hard statements. With `goal`, it must also be about that condition.
/// Works on its own copy of the graph. Bad text is rejected, never thrown at; a limit throws Stopped.
CheckReport checkCertificate(Graph graph, const Problem& problem, std::string_view text, std::optional<NodeId> goal,
                             Budget& budget);

}  // namespace ht
