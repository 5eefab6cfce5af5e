#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/graph.hpp"

namespace ht::search {

/// A refutation by branch and bound.
struct BranchingProof {
  /// What neurons were made for: a node's value, or the demand that it be 1 or 0.
  struct Origin {
    NodeId node;
    std::optional<bool> demand;
  };

  /// In the order that numbers the neurons.
  std::vector<Origin> origins;
  /// The certificate's lines about them.
  std::string steps;
};

}  // namespace ht::search
