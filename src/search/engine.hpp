#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formula/evaluate.hpp"
#include "formula/graph.hpp"
#include "support/budget.hpp"

namespace ht {
namespace search {
class Mailbox;
}  // namespace search

enum class Verdict : uint8_t { Sat, Unsat, Unknown };
enum class Direction : uint8_t { Minimize, Maximize };

struct Objective {
  NodeId formula;
  Direction direction;
};

struct Query {
  /// Conditions that hold for this query alone.
  std::span<const NodeId> assumptions;
  /// Asks for a model that is optimal within its linear region. Engines that cannot do that ignore it.
  std::optional<Objective> objective;
  /// The native engine pauses after about this many ticks of work; 0 for never. The same query then resumes it.
  uint64_t tickLimit = 0;
  /// False where the caller runs its own.
  bool branchAndBound = true;
  /// Where the native engine trades learned clauses. Only a session sets it, the same in all its queries.
  search::Mailbox* mailbox = nullptr;
};

inline std::vector<NodeId> concatenated(std::vector<NodeId> first, std::span<const NodeId> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The supremum or infimum of an objective over the linear region that a model lies in. Regions are finitely many,
/// so asking for better than this, again and again, ends at the optimum.
struct RegionOptimum {
  Real value;
  /// If so, the model attains it.
  bool attained = true;
};

struct Outcome {
  Verdict verdict = Verdict::Unknown;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  StopReason stopReason = StopReason::GaveUp;
  /// For Unknown: the query's tick limit is used up.
  bool paused = false;
  /// For Unknown the text of its reason; otherwise a note for the user, or nothing.
  std::string message;
  /// For Sat.
  Valuation model;
  std::optional<RegionOptimum> optimum;
  /// For Unsat: assumptions that suffice for it.
  std::vector<NodeId> failedAssumptions;

  static Outcome sat(Valuation model) {
    Outcome outcome;
    outcome.verdict = Verdict::Sat;
    outcome.model = std::move(model);
    return outcome;
  }
  static Outcome unsat() {
    Outcome outcome;
    outcome.verdict = Verdict::Unsat;
    return outcome;
  }
  static Outcome unknown(std::string reason) {
    Outcome outcome;
    outcome.message = std::move(reason);
    return outcome;
  }
  static Outcome unknown(const Stopped& stop) {
    Outcome outcome = unknown(stop.what());
    outcome.stopReason = stop.reason();
    return outcome;
  }

  /// An Unknown, to throw.
  [[nodiscard]] Stopped asStopped() const { return Stopped(message, stopReason); }
  [[nodiscard]] bool timedOut() const { return stopReason == StopReason::TimeLimit; }
};

/// A case split: variable <= threshold, or variable > threshold.
struct Split {
  NodeId variable;
  Rational threshold;
};

using Statistics = std::map<std::string, uint64_t>;

/// Decides whether conditions over one graph can hold together.
class Engine {
 public:
  virtual ~Engine() = default;

  /// The condition holds from now on.
  virtual void add(NodeId condition) = 0;
  /// May throw Stopped, and can be asked again after it.
  virtual Outcome solve(const Query& query, Budget& budget) = 0;
  /// Where to cut the last query in two.
  [[nodiscard]] virtual std::optional<Split> bestSplit() const { return std::nullopt; }
  /// Adds this engine's counters to `statistics`.
  virtual void report(Statistics& /*statistics*/) const {}
};

}  // namespace ht
