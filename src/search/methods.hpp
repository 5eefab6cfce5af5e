#pragma once

#include <memory>
#include <span>

#include "search/method.hpp"
#include "search/settings.hpp"

namespace ht::search {

struct Derivation;

/// What all methods of one portfolio work with.
struct MethodContext {
  const Task& task;
  Settings settings;
  /// Counts the threads from 0.
  uint32_t rank;
  /// Whether a refutation must leave a derivation. A method that cannot write one must not run then.
  bool recording;
  /// Null where nobody shares clauses.
  Mailbox* mailbox;
  Notes notes;
};

/// A row of the table of methods. To add a method, derive from Method and add a row in methods.cpp.
struct MethodKind {
  /// Its weight in sharing out the time of a query, where interval search has 1; 0 keeps it out of the query.
  /// It is asked once for each query.
  double (*share)(const MethodContext& context);
  /// Its share now, above 0, asked before every turn; `spent` is its ticks in this query. Null for a steady share.
  double (*currentShare)(const MethodContext& context, double share, uint64_t spent);
  /// Called when its first turn comes. `derivation` is null unless recording.
  std::unique_ptr<Method> (*make)(MethodContext& context, uint64_t seed, Derivation* derivation);
  /// It starts only once its share has earned this many ticks for each condition, so easy problems never pay for it.
  uint64_t setupTicks;
  /// Whether it can answer Unsat. Once all that can have given up, the others get a last few turns.
  bool refutes;
};

/// Whether an assumption bounds a weighted sum that is so many layers deep, with at least so many terms in each.
bool asksAboutSums(const Task& task, uint32_t terms, uint32_t layers);

/// On a tie, the earlier one takes the turn.
std::span<const MethodKind> methodKinds();

}  // namespace ht::search
