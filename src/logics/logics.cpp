#include "logics/logics.hpp"

#include "logics/sum/sum_engine.hpp"

namespace ht {

Logics::Logics(Graph& graph, Logic logic) : graph_(graph), distributions_(graph) {
  if (logic == Logic::Basic) basic_.emplace(graph);
}

Session::EngineMaker Logics::engineMaker(const Settings& settings) {
  if (!basic_) return engineForSum(graph_.ordinalSum(), settings);
  return [this, settings] {
    return basic_->makeEngine(settings, [&](const OrdinalSum& sum) { return engineForSum(sum, settings); });
  };
}

Session::EngineMaker Logics::engineForSum(const OrdinalSum& sum, const Settings& settings) {
  Session::EngineMaker inner;
  if (!sum.empty()) inner = [this, sum, settings] { return makeSumEngine(graph_, sum, settings); };
  if (!hasProbabilities(graph_)) return inner;
  return [this, settings, inner] { return makeProbabilityEngine(graph_, settings, inner, distributions_); };
}

}  // namespace ht
