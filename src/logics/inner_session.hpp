#pragma once

#include <span>
#include <vector>

#include "queries/oracle.hpp"

/// For engines that translate their questions and put them to a session of their own.
namespace ht {

inline void reportInner(const Session& inner, Statistics& statistics) {
  for (const auto& [name, count] : inner.statistics()) {
    if (name != "nodes") statistics[name] += count;
  }
}

/// The outcome is one for `asked`, which start with the translations of `given`. This puts the blame on `given`.
inline void blameOriginals(Outcome& outcome, std::span<const NodeId> asked, std::span<const NodeId> given) {
  const std::vector<size_t> indices = blamed(outcome, asked.first(given.size()));
  outcome.failedAssumptions.clear();
  for (const size_t index : indices) outcome.failedAssumptions.push_back(given[index]);
}

}  // namespace ht
