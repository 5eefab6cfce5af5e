#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "kit/random_problem.hpp"

/// The model-based tester: random calls to the public library, beside a plain list of statements that Z3 judges.
namespace ht::testing {

struct Call {
  enum class Kind : uint8_t {
    Add,
    AddAsText,
    AddSoft,
    Push,
    Pop,
    SetOptions,
    Solve,
    Prove,
    Bounds,
    Core,
    Repair,
    Models,
    SolveCertified,
    ProveCertified,
    CertifyBounds,
    Reload,
  };

  Kind kind = Kind::Solve;
  /// The statement or the goal, and the formula to bound.
  NodeId condition = Graph::kOne;
  NodeId formula = Graph::kOne;
  std::vector<NodeId> assumptions;
  /// The options, the weight or the number of models are taken from these.
  uint64_t bits = 0;
  /// If not 0, the query is stopped at this poll, and then asked again.
  uint64_t stopAtPoll = 0;
};

/// Any calls may be left out of a script, and it is still one.
struct Script {
  Script(Family kind, uint64_t seed);

  Family family;
  Graph graph;
  std::vector<Call> calls;

  /// Drops calls and simplifies the others for as long as fails() holds.
  void shrink(const std::function<bool()>& fails);
  [[nodiscard]] std::string describe() const;
};

struct Tally {
  uint64_t queries = 0;
  uint64_t refutationsConfirmed = 0;
  uint64_t certificates = 0;
  uint64_t unknown = 0;
};

/// What went wrong first, or nothing.
std::string play(Script& script, Tally& tally);

}  // namespace ht::testing
