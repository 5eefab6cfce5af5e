// A parallel portfolio with clause sharing, as in ManySAT (Hamadi, Jabbour and Sais, 2009).
//
// Running times vary widely with the seed, so the first of several searches ends much sooner than an average one. A
// clause that one of them learns follows from the problem alone, so the others may use it too.
#include "search/team.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "support/tuning.hpp"

namespace ht::search {
namespace {

/// The threads beside the caller's; stops and joins them when it goes.
class Crew {
 public:
  explicit Crew(size_t size) { threads_.reserve(size); }
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew() { stop(); }

  void start(Portfolio& portfolio) {
    try {
      threads_.emplace_back([this, &portfolio] { work(portfolio); });
    } catch (const std::system_error&) {
      // The system has no thread to spare; the others do the work.
    }
  }

  [[nodiscard]] bool isDone() const { return done_.load(std::memory_order_relaxed); }

  /// Needs finish(). Unknown if none of them had an answer.
  Outcome takeOutcome() { return std::move(outcome_); }

  /// A portfolio that ran out of memory must not be used again, whoever answered.
  void finish() {
    stop();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void stop() {
    done_ = true;
    for (std::thread& thread : threads_) thread.join();
    threads_.clear();
  }

  void work(Portfolio& portfolio) {
    // The caller's thread watches the limits for all.
    Budget budget;
    budget.interrupt = &done_;
    try {
      std::optional<Outcome> outcome;
      while (!outcome) outcome = portfolio.takeTurn(budget);
      if (outcome->verdict != Verdict::Unknown && !done_.exchange(true)) outcome_ = std::move(*outcome);
    } catch (const Stopped&) {
      return;
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      failure_ = std::current_exception();
      done_ = true;
    }
  }

  std::vector<std::thread> threads_;
  std::atomic<bool> done_ = false;
  Outcome outcome_;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace

Team::Team(const Task& task, const Settings& settings, Mailbox* mailbox, bool recording) {
  const uint32_t threads = recording ? 1 : std::max(1U, settings.threads);
  if (threads > 1 && mailbox == nullptr) mailbox = &ownMailbox_;
  for (uint32_t rank = 0; rank < threads; ++rank) {
    members_.push_back(std::make_unique<Portfolio>(task, settings, rank, mailbox, recording));
  }
}

std::optional<Outcome> Team::leadTurn(Budget& budget) {
  std::optional<Outcome> outcome = leader().takeTurn(budget);
  if (outcome || leader().ticksSpent() < pauseAt_) return outcome;
  outcome = Outcome::unknown("the search was paused");
  outcome->paused = true;
  return outcome;
}

Outcome Team::solve(uint64_t tickLimit, Budget& budget) {
  pauseAt_ = tickLimit == 0 ? UINT64_MAX : leader().ticksSpent() + tickLimit;
  do {
    if (std::optional<Outcome> outcome = leadTurn(budget)) return std::move(*outcome);
  } while (members_.size() == 1 || leader().ticksSpent() < tuning::kTicksBeforeThreads);
  return solveTogether(budget);
}

Outcome Team::solveTogether(Budget& budget) {
  Crew crew(members_.size());
  for (size_t rank = 1; rank < members_.size(); ++rank) crew.start(*members_[rank]);
  std::optional<Outcome> outcome;
  try {
    while (!outcome && !crew.isDone()) outcome = leadTurn(budget);
  } catch (const Stopped&) {
    crew.finish();
    throw;
  }
  crew.finish();
  Outcome ofCrew = crew.takeOutcome();
  const bool leaderCounts = outcome && (outcome->verdict != Verdict::Unknown || ofCrew.verdict == Verdict::Unknown);
  return leaderCounts ? std::move(*outcome) : std::move(ofCrew);
}

void Team::report(Statistics& statistics) const {
  for (const std::unique_ptr<Portfolio>& member : members_) member->report(statistics);
}

}  // namespace ht::search
