#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "halftruth/formula.hpp"

namespace halftruth {

enum class Engine : uint8_t { Native, Scip, Gurobi, Yices, Z3 };
enum class Encoding : uint8_t { Tight, Paper };
enum class InputFormat : uint8_t { Clauses, Fz, Mniblos, Lukasol, Pwl2limodsat, Tptp, Fuzzydl, Fis, Fcl, Fll };
enum class ExportFormat : uint8_t { Fz, Clauses, Lp, Smt2 };

/// A part of an ordinal sum: Łukasiewicz's, Gödel's or the product t-norm, from the end of the part before it.
struct SumPart {
  Logic logic = Logic::Lukasiewicz;
  Number end = 1;
};

/// A logic, and how many truth values its variables take.
struct Semantics {
  Logic logic = Logic::Lukasiewicz;
  /// 2 or more, evenly spaced, for Łukasiewicz or Gödel logic; 0 for all of [0, 1].
  uint64_t truthValues = 0;
  /// Of Logic::Sum, from 0 upward. The last ends at 1.
  std::vector<SumPart> parts{};
};

/// How a solver searches.
struct Options {
  Engine engine = Engine::Native;
  /// With one thread, the same seed gives the same run.
  uint64_t seed = 0;
  uint32_t threads = 1;

  /// For external engines and exports: the translation, and whether negations are rewritten first.
  Encoding encoding = Encoding::Tight;
  bool rewriteNegations = true;

  /// Parts of the native engine, to turn off in tests and experiments. One of the last two must stay on.
  bool presolve = true;
  bool localSearch = true;
  bool boxSearch = true;
  bool caseSearch = true;
  /// Whether nonlinear mixtures that the native engine leaves open go to Z3 and Yices.
  bool externalFallback = true;
};

/// How far `bounds` has narrowed one end of a formula's range, roughly, in the formula's own units.
/// A repair reports its cost as the least value of formula 0.
struct Narrowing {
  /// The formula's place among those that were asked about.
  size_t formula = 0;
  /// Whether it is the greatest value that lies between these two, or the least.
  bool greatest = false;
  double low = 0;
  double high = 1;
};

/// What ends a call early. Each call has the whole of these anew.
struct Limits {
  std::optional<double> seconds;
  /// On the resident memory of the whole process; 0 for none.
  uint64_t memoryBytes = 0;
  /// On the times the work looks at its limits: unlike seconds, it ends the same way each run. 0 for none.
  uint64_t polls = 0;
  /// Called about every 50 ms on the calling thread; returning true interrupts. It must not use the solver.
  std::function<bool()> heartbeat;
  /// Calls are interrupted for as long as this is true. One flag can serve many solvers.
  const std::atomic<bool>* stop = nullptr;
  /// Called on the calling thread after each step of `bounds` or of a repair. It must neither throw nor use the solver.
  std::function<void(const Narrowing&)> narrowed{};
};

/// The new name for a variable or a definition.
using Renaming = std::function<std::string(const std::string&)>;

struct LoadOptions {
  /// Otherwise recognised from the content.
  std::optional<InputFormat> format;
  /// Rounds every constant to this many decimal places.
  std::optional<uint32_t> roundPlaces;
  /// Applied to every variable and definition of the input, as for a second copy of a network.
  Renaming rename;
  /// Accepts the bounds of a clause outside [0, 1] with a warning, as SATFuL accepts them.
  bool anyBounds = false;
  /// For a controller: the number of samples of each output, in place of its tool's.
  std::optional<uint32_t> resolution = std::nullopt;
};

struct EngineInfo {
  Engine engine = Engine::Native;
  std::string name;
  bool usable = false;
  std::string place;
  std::string version;
  /// How to get it, where it is not usable.
  std::string advice;
};

/// Looks for every engine.
HALFTRUTH_API std::vector<EngineInfo> engines();

/// Such as "0.2.0".
HALFTRUTH_API const char* version();

/// These read the names that the command line takes, such as "godel(5)" or "sum(product, 0.3, lukasiewicz)", and throw
/// UsageError with the choices.
HALFTRUTH_API Semantics parseSemantics(std::string_view name);
HALFTRUTH_API Engine parseEngine(std::string_view name);
HALFTRUTH_API Encoding parseEncoding(std::string_view name);
HALFTRUTH_API InputFormat parseInputFormat(std::string_view name);
HALFTRUTH_API ExportFormat parseExportFormat(std::string_view name);

HALFTRUTH_API std::string toString(Semantics semantics);
HALFTRUTH_API const char* toString(Logic logic);
HALFTRUTH_API const char* toString(Engine engine);
HALFTRUTH_API const char* toString(InputFormat format);

/// For a program that owns its process, before it starts any thread. From now on an allocation that takes the
/// process's data past `bytes` fails (0 sets no new limit), and the query that made it answers Unknown, also where
/// that was inside GMP. Should even GMP's reserve run out, `lastResort` is called, which must not return.
HALFTRUTH_API void limitProcessMemory(uint64_t bytes, void (*lastResort)());

}  // namespace halftruth
