#pragma once

#include <algorithm>
#include <vector>

#include "search/cdcl/scale.hpp"
#include "search/cdcl/trail.hpp"

namespace ht::search {

/// What the trail's variables stand for: the value of a node, or a Boolean.
class Variables {
 public:
  Variables(Trail& trail, const Scale& scale) : trail_(trail), scale_(scale), meanings_(1) {}

  /// Made on first use.
  Var of(NodeId node) {
    if (node >= varOfNode_.size()) varOfNode_.resize(node + 1, kNone);
    if (varOfNode_[node] == kNone) {
      varOfNode_[node] = trail_.addVariable(scale_.bottom(), scale_.top());
      meanings_.push_back({node, {}});
    }
    return varOfNode_[node];
  }

  /// kNone where the node has no variable.
  [[nodiscard]] Var find(NodeId node) const { return node < varOfNode_.size() ? varOfNode_[node] : kNone; }

  Lit addBoolean() {
    meanings_.emplace_back();
    return atLeast(trail_.addVariable(0, 1), 1);
  }

  /// kNoNode for a Boolean.
  [[nodiscard]] NodeId node(Var var) const { return meanings_[var].node; }

  /// Notes that a clause of the problem mentions `lit`, so that the search must decide it.
  void markRelevant(Lit lit) {
    std::vector<Cell>& cuts = meanings_[varOf(lit.view)].cuts;
    const Cell cut = isPlus(lit.view) ? lit.bound : (~lit).bound;
    const auto place = std::lower_bound(cuts.begin(), cuts.end(), cut);
    if (place == cuts.end() || *place != cut) cuts.insert(place, cut);
  }

  /// Rising; for each, `var <= cut` is relevant.
  [[nodiscard]] const std::vector<Cell>& cuts(Var var) const { return meanings_[var].cuts; }

 private:
  struct Meaning {
    NodeId node = kNoNode;
    std::vector<Cell> cuts;
  };

  Trail& trail_;
  const Scale& scale_;
  std::vector<Var> varOfNode_;
  std::vector<Meaning> meanings_;
};

}  // namespace ht::search
