#pragma once

#include <cstdint>

namespace ht::search {

/// Says when to restart, and when to reduce the learned clauses.
class Restarts {
 public:
  Restarts();

  void noteConflict() { ++conflicts_; }
  [[nodiscard]] uint64_t conflicts() const { return conflicts_; }

  [[nodiscard]] bool restartIsDue() const { return conflicts_ >= nextRestart_ || reductionIsDue(); }
  void noteRestart();

  [[nodiscard]] bool reductionIsDue() const { return conflicts_ >= nextReduction_; }
  void noteReduction();

 private:
  uint64_t conflicts_ = 0;
  uint64_t lubyIndex_ = 1;
  uint64_t lubyValue_ = 1;
  uint64_t nextRestart_;
  uint64_t nextReduction_;
};

}  // namespace ht::search
