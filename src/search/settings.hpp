#pragma once

#include <cstdint>

namespace ht {

enum class EngineKind : uint8_t { Native, Scip, Gurobi, Yices, Z3 };
enum class Encoding : uint8_t { Tight, Paper };

struct Settings {
  EngineKind engine = EngineKind::Native;
  uint64_t seed = 0;
  uint32_t threads = 1;

  /// For external engines: the translation, and the paper's rewriting of negations.
  Encoding encoding = Encoding::Tight;
  bool rewriteNegations = true;

  /// Each of these turns a part off, so that tests see the others alone. With just one of icp and lra, that search
  /// is alone. With neither, only the translation to SAT is left, which does not decide every problem.
  bool presolve = true;
  bool localSearch = true;
  bool icp = true;
  bool lra = true;
  bool branchAndBound = true;
  /// Whether nonlinear mixtures that the native engine leaves open go to Z3 and Yices.
  bool externalFallback = true;
};

}  // namespace ht
