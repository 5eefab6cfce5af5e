#pragma once

#include <optional>

#include "logics/basic/basic_logic.hpp"
#include "logics/probability/probability_engine.hpp"

namespace ht {

/// What the sessions on one graph need for ordinal sums, basic logic and probabilities. It must outlive them.
class Logics {
 public:
  Logics(Graph& graph, Logic logic);

  /// For a new session; empty where the usual engines do. A session that was made before the graph's first term P(…)
  /// must be made again.
  Session::EngineMaker engineMaker(const Settings& settings);

  /// Null in any other logic.
  BasicLogic* basic() { return basic_ ? &*basic_ : nullptr; }
  [[nodiscard]] const DistributionLog& distributions() const { return distributions_; }

 private:
  Session::EngineMaker engineForSum(const OrdinalSum& sum, const Settings& settings);

  Graph& graph_;
  std::optional<BasicLogic> basic_;
  DistributionLog distributions_;
};

}  // namespace ht
