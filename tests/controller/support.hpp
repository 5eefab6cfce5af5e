#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "halftruth/halftruth.hpp"

namespace halftruth::testing {

Solver loaded(const std::string& text, const LoadOptions& options = {});
/// All the warnings that loading gives, a line each.
std::string warningsOf(const std::string& text);
/// "line:column: message" of the first error.
std::string errorOf(const std::string& text, const LoadOptions& options = {});
std::string replaced(std::string text, const std::string& from, const std::string& to);
std::string contentOf(const std::filesystem::path& path);

/// The first output as exact text, or "none", for values in the order of the inputs.
std::string outputAt(Solver& solver, const std::vector<Number>& values);
std::vector<Finding> findingsOf(const Audit& audit, FindingKind kind);

/// An FLL file with the inputs x and y in [0, 10], each with the terms low, mid and high, which sum to 1, and the
/// output z in [0, 100] with small, medium and large, which do not overlap. The first rule is on line kFirstRuleLine.
std::string controllerWith(const std::vector<std::string>& rules);
constexpr uint32_t kFirstRuleLine = 23;

/// Rows of numbers, as fuzzylite writes them. The first line names the columns.
std::vector<std::vector<std::string>> rowsOf(const std::string& table);
/// The real fuzzylite's outputs for each point, with NaN for none. Nothing if the program is not installed.
std::optional<std::vector<std::vector<double>>> askFuzzylite(const std::string& text,
                                                             const std::vector<NamedValues>& points);

enum class Style : uint8_t {
  /// Straight pieces with min and max: Mamdani's centroid, or an average of constants.
  Linear,
  /// Also curves, hedges, other operators, linear values and other defuzzifiers.
  Any,
};
std::string randomController(uint64_t seed, Style style);

}  // namespace halftruth::testing
