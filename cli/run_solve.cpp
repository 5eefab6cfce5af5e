#include "commands.hpp"
#include "show.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

/// As Python's repr() writes them, since scripts for SATFuL read the line as a Python literal.
std::string pythonFloat(double value) {
  const std::string digits = shortestDecimal(value);
  return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

std::string pythonString(const std::string& text) {
  std::string literal = "'";
  for (const char letter : text) {
    if (letter == '\'' || letter == '\\') literal += '\\';
    literal += letter;
  }
  return literal + "'";
}

std::string satfulValuation(const Model& model) {
  const std::vector<Number> values = model.values();
  std::vector<std::string> entries;
  for (size_t index = 0; index < values.size(); ++index) {
    entries.push_back(pythonString(model.names()[index]) + ": " + pythonFloat(values[index].toDouble()));
  }
  return "Valuation found: {" + joined(entries, ", ") + "}";
}

Result solveAsAsked(Job& job) {
  if (job.invocation().certificate.empty()) return job.limited().solve();
  const Certified<Result> certified = job.limited().solveCertified();
  keepCertificate(job, certified.certificate);
  return static_cast<const Result&>(certified);
}

}  // namespace

void runSolve(Job& job) {
  job.load();
  const Result result = solveAsAsked(job);
  job.conclude(result);
  if (!result.witness) return;
  if (!job.invocation().satful || job.invocation().json) {
    showModel(job, *result.witness);
  } else if (job.invocation().verbose) {
    job.print(satfulValuation(*result.witness));
  }
}

}  // namespace halftruth::cli
