// The names of the public enumerations, as the command line and the bindings spell them.
#include <array>

#include "api/logics.hpp"
#include "external/external.hpp"
#include "formats/text/characters.hpp"
#include "halftruth/controller.hpp"
#include "halftruth/options.hpp"

namespace halftruth {
namespace {

constexpr std::array kEncodingNames = {"tight", "paper"};
constexpr std::array kInputFormatNames = {"clauses", "fz",      "mniblos", "lukasol", "pwl2limodsat",
                                          "tptp",    "fuzzydl", "fis",     "fcl",     "fll"};
constexpr std::array kExportFormatNames = {"fz", "clauses", "lp", "smt2"};
constexpr std::array kFindingKindNames = {"gap",         "conflict",         "dead-rule", "redundant-rule",
                                          "unused-term", "unreachable-range"};
constexpr std::array kStatusNames = {"sat", "unsat", "valid", "invalid", "unknown"};

size_t placeOfName(std::string_view name, std::span<const char* const> names, const char* kind) {
  for (size_t place = 0; place < names.size(); ++place) {
    if (name == names[place]) return place;
  }
  std::string message = std::string("unknown ") + kind + " '" + std::string(name) + "'; choose ";
  for (size_t place = 0; place < names.size(); ++place) {
    message += place == 0 ? "" : place + 1 == names.size() ? " or " : ", ";
    message += names[place];
  }
  throw UsageError(message);
}

template <class Enumeration>
const char* nameOf(Enumeration value, std::span<const char* const> names) {
  if (static_cast<size_t>(value) >= names.size()) throw UsageError("the value is outside its enumeration");
  return names[static_cast<size_t>(value)];
}

}  // namespace

const char* version() { return HALFTRUTH_VERSION; }
std::vector<EngineInfo> engines() { return ht::listEngines(); }

Semantics parseSemantics(std::string_view name) {
  const std::optional<ht::LogicChoice> choice = ht::parseLogicChoice(name);
  if (!choice) {
    if (const std::string fault = ht::faultInSumName(name); !fault.empty()) throw UsageError(fault);
    throw UsageError(
        "unknown logic '" + std::string(name) +
        "'; choose lukasiewicz, godel, product, sum(…), bl, or lukasiewicz(N) or godel(N) for N >= 2 truth values");
  }
  return detail::published(*choice);
}

Engine parseEngine(std::string_view name) { return static_cast<Engine>(placeOfName(name, ht::kEngineNames, "engine")); }

Encoding parseEncoding(std::string_view name) {
  return static_cast<Encoding>(placeOfName(name, kEncodingNames, "encoding"));
}

InputFormat parseInputFormat(std::string_view name) {
  if (ht::equalsIgnoringCase(name, "satful") || ht::equalsIgnoringCase(name, "csv")) return InputFormat::Clauses;
  for (const char* known : kInputFormatNames) name = ht::equalsIgnoringCase(name, known) ? known : name;
  return static_cast<InputFormat>(placeOfName(name, kInputFormatNames, "format"));
}

ExportFormat parseExportFormat(std::string_view name) {
  return static_cast<ExportFormat>(placeOfName(name, kExportFormatNames, "format"));
}

FindingKind parseFindingKind(std::string_view name) {
  return static_cast<FindingKind>(placeOfName(name, kFindingKindNames, "kind of finding"));
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is public
std::string toString(Semantics semantics) {
  if (semantics.logic == Logic::Sum) return ht::nameOfLogic(detail::internal(semantics));
  const std::string logic = toString(semantics.logic);
  return semantics.truthValues == 0 ? logic : logic + "(" + std::to_string(semantics.truthValues) + ")";
}

const char* toString(Logic logic) { return nameOf(logic, ht::kLogicNames); }
const char* toString(Engine engine) { return nameOf(engine, ht::kEngineNames); }
const char* toString(InputFormat format) { return nameOf(format, kInputFormatNames); }
const char* toString(FindingKind kind) { return nameOf(kind, kFindingKindNames); }
const char* toString(Status status) { return nameOf(status, kStatusNames); }

}  // namespace halftruth
