#pragma once

#include <algorithm>
#include <vector>

#include "formula/quantity.hpp"
#include "halftruth/options.hpp"
#include "queries/session.hpp"

namespace halftruth::detail {

/// Passes a session's progress on these formulas to the caller while it lives. kNoNode stands for a repair's cost.
class NarrowingRelay {
 public:
  NarrowingRelay(ht::Session& session, const Limits& limits, std::vector<ht::NodeId> formulas) : session_(session) {
    if (!limits.narrowed) return;
    session_.watcher = [&, watched = std::move(formulas)](ht::Objective objective, const ht::Real& outer,
                                                          const ht::Real* inner) {
      const auto place = static_cast<size_t>(std::ranges::find(watched, objective.formula) - watched.begin());
      if (place == watched.size()) return;
      const auto shown = [&](const ht::Real& value) {
        return (objective.formula == ht::kNoNode ? value : ht::inUnits(session.graph(), objective.formula, value))
            .toDouble();
      };
      const bool greatest = objective.direction == ht::Direction::Maximize;
      const double far = shown(outer);
      const double near = shown(inner != nullptr ? *inner : ht::Real(greatest ? 0 : 1));
      limits.narrowed({place, greatest, std::min(near, far), std::max(near, far)});
    };
  }
  NarrowingRelay(const NarrowingRelay&) = delete;
  NarrowingRelay& operator=(const NarrowingRelay&) = delete;
  ~NarrowingRelay() { session_.watcher = nullptr; }

 private:
  ht::Session& session_;
};

}  // namespace halftruth::detail
