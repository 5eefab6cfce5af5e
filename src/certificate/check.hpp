#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formula/problem.hpp"
#include "support/budget.hpp"

/// The checker of certificates; docs/certificates.md gives the format. It knows nothing of the engines.
namespace ht {

struct CheckReport {
  bool verified = false;
  /// If verified: what was shown, a sentence for each claim.
  std::vector<std::string> claims;
  /// If not: the line of the first step that fails, from 1, and why it does.
  uint64_t line = 0;
  std::string reason;
};

/// Checks `text` against the problem's hard statements. With `goal`, it must also be about that condition.
/// Works on its own copy of the graph. Bad text is rejected, never thrown at; a limit throws Stopped.
CheckReport checkCertificate(Graph graph, const Problem& problem, std::string_view text, std::optional<NodeId> goal,
                             Budget& budget);

}  // namespace ht
