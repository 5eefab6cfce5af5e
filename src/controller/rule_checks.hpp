#pragma once

#include <functional>
#include <vector>

#include "controller/locator.hpp"

/// The parts of an audit that compare rules with each other.
namespace ht::control {

/// Two rules that both fire above 1/2 at the witness, with conclusions about one output that do not overlap.
struct Conflict {
  Feed first;
  Feed second;
  Point witness;
};

/// At most `limit` of them.
std::vector<Conflict> findConflicts(Locator& locator, uint32_t output, size_t limit, Budget& budget);

/// Gets a rule that changes no output, and the other rules that do its work, of which there may be none.
using RedundantRuleSink = std::function<void(uint32_t rule, const std::vector<uint32_t>& substitutes)>;

/// Goes from the last rule back, each time without those found before, so that all of them can be removed together.
/// `dead` marks the rules that never fire.
void findRedundantRules(const Embedding& embedding, Locator& locator, std::vector<bool> dead,
                        const RedundantRuleSink& sink, const Settings& settings, Budget& budget);

}  // namespace ht::control
