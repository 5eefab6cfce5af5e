// Restarts on the sequence 1, 1, 2, 1, 1, 2, 4, ... (Luby, Sinclair and Zuckerman, 1993).
//
// A few bad early decisions can cost a search nearly all its time. A restart takes them back, and keeps the learned
// clauses, activities and phases. The sequence gives runs of every length about the same time in all.
#include "search/cdcl/restarts.hpp"

#include <cmath>

#include "support/tuning.hpp"

namespace ht::search {

Restarts::Restarts() : nextRestart_(tuning::kFirstRestart), nextReduction_(tuning::kReduceInterval) {}

void Restarts::noteRestart() {
  // Knuth's reluctant doubling.
  const bool reset = (lubyIndex_ & -lubyIndex_) == lubyValue_;
  lubyIndex_ += reset ? 1 : 0;
  lubyValue_ = reset ? 1 : 2 * lubyValue_;
  nextRestart_ = conflicts_ + tuning::kRestartUnit * lubyValue_;
}

void Restarts::noteReduction() {
  const auto growth = static_cast<uint64_t>(tuning::kReduceIntervalGrowth * std::sqrt(conflicts_));
  nextReduction_ = conflicts_ + tuning::kReduceInterval + growth;
}

}  // namespace ht::search
