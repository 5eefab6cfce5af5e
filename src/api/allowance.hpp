#pragma once

#include <atomic>
#include <exception>

#include "halftruth/options.hpp"
#include "support/budget.hpp"

namespace halftruth::detail {

/// The budget of one public call.
class Allowance {
 public:
  /// Keeps references to both. `interrupted` is cleared when the call ends.
  Allowance(const Limits& limits, std::atomic<bool>& interrupted);
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;
  ~Allowance() { interrupted_.store(false, std::memory_order_relaxed); }

  /// Gives work(budget). An exception from the heartbeat only interrupts the work, and is thrown once that has ended.
  template <class Work>
  auto run(const Work& work) {
    try {
      auto result = work(budget_);
      if (!thrown_) return result;
    } catch (...) {
      if (!thrown_) throw;
    }
    std::rethrow_exception(thrown_);
  }

 private:
  bool beat();

  const Limits& limits_;
  std::atomic<bool>& interrupted_;
  ht::Budget budget_;
  std::exception_ptr thrown_;
};

/// Throws UsageError for limits that mean nothing.
void requireValid(const Limits& limits);

}  // namespace halftruth::detail
