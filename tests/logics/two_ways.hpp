#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "formula/logic.hpp"
#include "formula/ordinal_sum.hpp"
#include "search/engine.hpp"
#include "support/random.hpp"

namespace ht::testing {

/// $HALFTRUTH_QUERY_SEEDS, if that is more.
uint64_t seedCount(uint64_t usual);

/// One formula twice: as the solver builds it, and in another graph by the textbook's cases.
struct TwoWays {
  NodeId own;
  NodeId plain;
};

/// Seeded random conditions of an ordinal sum or of basic logic, over the variables x0, x1, ...
class SumProblem {
 public:
  /// For basic logic, `sum` is the one that the plain formulas are in.
  SumProblem(Logic logic, OrdinalSum sum, uint32_t variables, uint64_t seed);

  TwoWays formula(uint32_t depth);
  TwoWays condition();
  /// Z3's verdict on conditions of the plain graph.
  Verdict askZ3(const std::vector<NodeId>& conditions, int milliseconds);

  Graph own;
  Graph plain;
  /// Whether formulas may have 1 - x and the strong or, which mix the parts.
  bool mixesParts = false;

 private:
  struct Application {
    bool implies;
    NodeId x;
    NodeId y;
  };

  [[nodiscard]] std::string smtDefinition(Application application, NodeId result) const;
  TwoWays inBoth(const std::function<NodeId(Graph&, NodeId, NodeId)>& make, TwoWays a, TwoWays b);
  NodeId plainConnective(bool implies, NodeId x, NodeId y);
  TwoWays leaf();

  Logic logic_;
  OrdinalSum sum_;
  uint32_t variables_;
  Random random_;
  /// The plain results of the sum's connectives.
  std::map<NodeId, Application> results_;
};

}  // namespace ht::testing
