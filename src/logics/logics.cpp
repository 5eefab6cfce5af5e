#include "logics/logics.hpp"

#include "logics/sum/sum_engine.hpp"

namespace ht {

Logics::Logics(Graph& graph, Logic logic) : graph_(graph), distributions_(graph) {
  if (logic == Logic::Basic) basic_.emplace(graph);
}

// Each engine puts its questions to a session with the one that was chosen before it.
Session::EngineMaker Logics::engineMaker(const Settings& settings) {
  Session::EngineMaker maker;
  if (!basic_ && !graph_.ordinalSum().empty()) maker = [this, settings] { return makeSumEngine(graph_, settings); };
  if (hasProbabilities(graph_)) {
    maker = [this, settings, inner = maker] { return makeProbabilityEngine(graph_, settings, inner, distributions_); };
  }
  if (basic_) maker = [this, settings, inner = maker] { return basic_->makeEngine(settings, inner); };
  return maker;
}

}  // namespace ht
