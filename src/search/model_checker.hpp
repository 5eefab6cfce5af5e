#pragma once

#include <span>
#include <vector>

#include "formula/evaluate.hpp"

namespace ht {

/// Checks one valuation after another, exactly, against a list of conditions that only grows. Successive models
/// mostly agree, so it evaluates only the conditions above a variable that changed since the last one that passed.
class ModelChecker {
 public:
  explicit ModelChecker(const Graph& graph) : graph_(graph) {}

  /// `valuation` has a value for every variable. `lasting` starts with the conditions of the previous call; `passing`
  /// are checked this once.
  bool accepts(const Valuation& valuation, std::span<const NodeId> lasting, std::span<const NodeId> passing,
               Budget& budget);

 private:
  struct NodeState {
    /// Into uses_.
    uint32_t firstUse = UINT32_MAX;
    bool indexed = false;
    bool isCondition = false;
    bool affected = false;
  };

  struct Use {
    NodeId user;
    uint32_t next;
  };

  void index(std::span<const NodeId> conditions, Budget& budget);
  std::vector<NodeId> conditionsAffectedBy(const Valuation& valuation);

  const Graph& graph_;
  /// The first `passed_` conditions hold in this.
  Valuation accepted_;
  size_t passed_ = 0;
  size_t indexed_ = 0;
  std::vector<NodeState> nodes_;
  std::vector<Use> uses_;
};

}  // namespace ht
