#pragma once

#include <cstdint>
#include <vector>

#include "presolve/sum.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// In a finite-valued logic, a named variable may be replaced only by what is sure to be a truth value.
class GridCheck {
 public:
  explicit GridCheck(const Workspace& workspace) : work_(workspace) {}

  bool mayReplace(NodeId variable, NodeId formula);
  /// Whether sum = 0 may be solved for its term `pivot`, which is a variable.
  bool maySolve(const Sum& sum, const Term& pivot);

 private:
  enum class Status : uint8_t { Unknown, OnGrid, Anywhere };

  bool staysOnGrid(NodeId formula);
  [[nodiscard]] bool keepsGrid(NodeId node) const;
  [[nodiscard]] bool isGridMultiple(const Rational& value) const;

  const Workspace& work_;
  std::vector<Status> statuses_;
  std::vector<NodeId> stack_;
};

}  // namespace ht::presolve
