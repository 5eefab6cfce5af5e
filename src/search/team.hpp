#pragma once

#include <memory>
#include <vector>

#include "search/mailbox.hpp"
#include "search/portfolio.hpp"

namespace ht::search {

/// A portfolio for each thread, all on one task, with different seeds and shared clauses. The first outcome counts.
class Team {
 public:
  /// With `recording` there is one thread, since a derivation cannot cite another search's clauses.
  /// `mailbox` is null unless clauses also go to other processes.
  Team(const Task& task, const Settings& settings, Mailbox* mailbox, bool recording);

  /// Pauses once the first thread has spent `tickLimit` more ticks, unless that is 0. No thread outlives the call.
  Outcome solve(uint64_t tickLimit, Budget& budget);
  /// The portfolio of the calling thread.
  [[nodiscard]] Portfolio& leader() const { return *members_.front(); }
  void report(Statistics& statistics) const;

 private:
  std::optional<Outcome> leadTurn(Budget& budget);
  Outcome solveTogether(Budget& budget);

  Mailbox ownMailbox_;
  std::vector<std::unique_ptr<Portfolio>> members_;
  uint64_t pauseAt_ = 0;
};

}  // namespace ht::search
