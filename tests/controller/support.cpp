#include "controller/support.hpp"

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <sstream>

#include "external/process/scratch_folder.hpp"

namespace halftruth::testing {

Solver loaded(const std::string& text, const LoadOptions& options) {
  Solver solver;
  solver.loadText(text, options);
  return solver;
}

std::string warningsOf(const std::string& text) {
  std::string all;
  for (const Diagnostic& warning : Solver().loadText(text).warnings)
    all += std::to_string(warning.line) + ": " + warning.message + "\n";
  return all;
}

std::string errorOf(const std::string& text, const LoadOptions& options) {
  try {
    loaded(text, options);
  } catch (const InputError& error) {
    const Diagnostic& first = error.diagnostics().at(0);
    return std::to_string(first.line) + ":" + std::to_string(first.column) + ": " + first.message;
  }
  return "no error";
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  if (text.find(from) == std::string::npos) throw std::logic_error("the text has no '" + from + "'");
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string contentOf(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

std::string outputAt(Solver& solver, const std::vector<Number>& values) {
  NamedValues inputs;
  const ControllerInfo info = solver.controller().value();
  for (size_t index = 0; index < values.size(); ++index) inputs.emplace_back(info.inputs.at(index), values[index]);
  const std::optional<ComputedValue> value = solver.evaluate(inputs).outputs.at(0).value;
  return value ? value->value.toString() : "none";
}

std::vector<Finding> findingsOf(const Audit& audit, FindingKind kind) {
  std::vector<Finding> found = audit.findings;
  std::erase_if(found, [&](const Finding& finding) { return finding.kind != kind; });
  return found;
}

std::string controllerWith(const std::vector<std::string>& rules) {
  const std::string terms =
      "  range: 0 10\n  term: low Ramp 5 0\n  term: mid Triangle 0 5 10\n  term: high Ramp 5 10\n";
  std::string text = "Engine: test\nInputVariable: x\n" + terms + "InputVariable: y\n" + terms + R"(OutputVariable: z
  range: 0 100
  aggregation: Maximum
  defuzzifier: Centroid 20
  term: small Triangle 0 10 30
  term: medium Triangle 30 50 70
  term: large Triangle 70 90 100
RuleBlock:
  conjunction: Minimum
  disjunction: Maximum
  implication: Minimum
)";
  for (const std::string& rule : rules) text += "  rule: if " + rule + "\n";
  return text;
}

std::vector<std::vector<std::string>> rowsOf(const std::string& table) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(table);
  std::string line;
  for (std::getline(lines, line); std::getline(lines, line);) {
    std::istringstream words(line);
    rows.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
  }
  return rows;
}

std::optional<std::vector<std::vector<double>>> askFuzzylite(const std::string& text,
                                                             const std::vector<NamedValues>& points) {
  const ht::external::ScratchFolder scratch;
  const std::string folder = scratch.path("");
  std::ofstream(folder + "/engine.fll") << text;
  {
    std::ofstream inputs(folder + "/in.fld");
    inputs.precision(17);
    for (const NamedValues& point : points) {
      for (const auto& [name, value] : point) inputs << value.toDouble() << ' ';
      inputs << '\n';
    }
  }
  const std::string command =
      "cd '" + folder +
      "' && fuzzylite -i engine.fll -if fll -o out.fld -of fld -d in.fld -decimals 12 -dinputs false >log 2>&1";
  if (std::system(command.c_str()) != 0) return std::nullopt;
  std::vector<std::vector<double>> outputs;
  for (const std::vector<std::string>& row : rowsOf(contentOf(folder + "/out.fld"))) {
    outputs.emplace_back();
    for (const std::string& cell : row) outputs.back().push_back(std::stod(cell));
  }
  return outputs;
}

}  // namespace halftruth::testing
