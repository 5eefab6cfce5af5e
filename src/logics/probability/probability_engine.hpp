#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "formula/probability.hpp"
#include "queries/session.hpp"

namespace ht {

/// The distributions behind the models that were found. A valuation holds none, so they are kept by its terms' values.
class DistributionLog {
 public:
  explicit DistributionLog(const Graph& graph) : graph_(graph) {}

  /// Gives the model's terms their probabilities under the distribution.
  void apply(Distribution distribution, Valuation& model, Budget& budget);
  /// Throws Stopped for a model whose terms apply() has not set.
  [[nodiscard]] Distribution distributionOf(const Valuation& model) const;

 private:
  [[nodiscard]] std::vector<Real> valuesOfTerms(const Valuation& model) const;

  const Graph& graph_;
  std::map<std::vector<Real>, Distribution> distributions_;
};

/// Decides conditions with terms P(…). `inner` is for a session that takes the terms for variables.
std::unique_ptr<Engine> makeProbabilityEngine(Graph& graph, const Settings& settings, Session::EngineMaker inner,
                                              DistributionLog& log);

/// The conditions, and more over new hidden variables, which can be met exactly where the terms are the probabilities
/// of one distribution. Any engine can take these, but only for a few terms is that quick.
std::vector<NodeId> withCoherence(Graph& graph, std::vector<NodeId> conditions, Budget& budget);

}  // namespace ht
