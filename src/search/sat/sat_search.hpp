#pragma once

#include <optional>
#include <vector>

#include "search/methods.hpp"
#include "search/sat/finite_model.hpp"
#include "search/sat/order_encoder.hpp"
#include "search/sat/sat_solver.hpp"

namespace ht::search {

/// Gives the conditions that are Boolean in all but name to a SAT solver.
class SatSearch final : public Method {
 public:
  /// `derivation` may be null.
  SatSearch(MethodContext& context, uint64_t seed, Derivation* derivation)
      : context_(context), task_(context.task), seed_(seed), derivation_(derivation), bound_(task_.graph) {}

  std::optional<Outcome> run(uint64_t ticks, Budget& budget) override;
  [[nodiscard]] uint64_t ticks() const override { return ticks_ + (encoder_ ? encoder_->ticks() : 0); }
  void report(Statistics& statistics) const override;
  [[nodiscard]] double promise() const override { return promise_; }
  [[nodiscard]] uint32_t variableCount() const override { return encoder_ ? encoder_->variableCount() : 0; }

 private:
  /// Looks at the new conditions. True when it is done.
  bool measure(uint64_t until, Budget& budget);
  /// False if the query does not suit this method.
  bool beginQuery();
  void startAfresh(uint64_t steps);
  /// True when it is done.
  bool encode(uint64_t until, Budget& budget);
  std::optional<Outcome> search(uint64_t ticks, Budget& budget);
  Outcome takeModel(Budget& budget);
  Outcome takeRefutation(Budget& budget);
  Outcome giveUp();

  MethodContext& context_;
  const Task& task_;
  uint64_t seed_;
  Derivation* derivation_;
  FiniteModelBound bound_;
  /// Of the task's first conditions, so many of which were measured.
  FiniteModelBound::Needs lasting_;
  size_t measured_ = 0;

  std::optional<OrderEncoder> encoder_;
  std::optional<SatSolver> solver_;
  /// The grid of the encoder's continuous variables.
  uint64_t steps_ = 0;
  size_t encoded_ = 0;
  /// Beside the task's assumptions; true for one that does not qualify.
  std::vector<int> assumptions_;

  uint64_t taskNumber_ = 0;
  double promise_ = 1;
  /// Those of earlier encoders and solvers are in these two.
  uint64_t conflicts_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
