#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/logic_name.hpp"
#include "formula/problem.hpp"
#include "halftruth/options.hpp"
#include "support/budget.hpp"

namespace ht {
namespace control {
struct Controller;
}  // namespace control

using Format = halftruth::InputFormat;

struct ReadOptions {
  /// Otherwise recognised from the content.
  std::optional<Format> format;
  /// For a file that names none.
  std::optional<LogicChoice> logic;
  /// Rounds every constant to this many decimal places.
  std::optional<uint32_t> roundPlaces;
  /// Accepts the bounds of a clause outside [0, 1], with a warning.
  bool anyBounds = false;
  /// The number of samples of each output of a controller, in place of its tool's.
  std::optional<uint32_t> resolution;
};

struct Reading {
  Problem problem;
  Format format = Format::Fz;
  std::vector<Diagnostic> warnings;
  /// To be shown only if the answer is UNSAT: a constant that looks like floating-point noise.
  std::optional<Diagnostic> floatNoise;
  /// For the formats of controllers, which leave the problem and the graph empty.
  std::shared_ptr<const control::Controller> controller;
};

/// Any number as the language writes it, of any size within the limits, with an optional minus.
Rational parseNumber(std::string_view text);

/// All that follow throw InputError, or Stopped. The path "-" is standard input.
Reading readFile(Graph& graph, const std::string& path, const ReadOptions& options, Budget& budget);
/// `bytes` as they would lie in a file; `name` is for messages.
Reading readBytes(Graph& graph, std::string bytes, const std::string& name, const ReadOptions& options, Budget& budget);

/// One formula or statement of the halftruth language, with the logic and the definitions of `context`.
NodeId readFormula(Graph& graph, const Problem& context, std::string_view text, const std::string& name);
/// The statement's texts are kept in `context`; it is not added to its statements.
Statement readStatement(Graph& graph, Problem& context, std::string_view text, const std::string& name);

}  // namespace ht
