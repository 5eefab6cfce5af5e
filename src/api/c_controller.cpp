// The C interface: controllers.
#include <cmath>

#include "api/c_solver.hpp"

namespace halftruth::detail {
namespace {

const Finding& findingAt(const halftruth_solver& handle, size_t index) {
  if (index >= handle.findings.size()) throw UsageError("the last audit has no such finding");
  return handle.findings[index];
}

}  // namespace

extern "C" {

HALFTRUTH_API int halftruth_audit(halftruth_solver* solver, size_t* count) {
  return guarded(solver, [&] {
    Audit audit = solver->solver.audit();
    solver->findings = std::move(audit.findings);
    if (count != nullptr) *count = solver->findings.size();
    return codeOf(*solver, audit);
  });
}

HALFTRUTH_API int halftruth_finding(halftruth_solver* solver, size_t index, const char** kind, const char** message) {
  return guarded(solver, [&] {
    const Finding& finding = findingAt(*solver, index);
    if (kind != nullptr) *kind = toString(finding.kind);
    if (message != nullptr) *message = finding.message.c_str();
  });
}

HALFTRUTH_API int halftruth_finding_line(halftruth_solver* solver, size_t index, size_t rule) {
  return guarded(solver, [&] {
    const Finding& finding = findingAt(*solver, index);
    return rule < finding.rules.size() ? static_cast<int>(finding.rules[rule].line) : 0;
  });
}

HALFTRUTH_API int halftruth_finding_input(halftruth_solver* solver, size_t index, const char* input,
                                          const char** value) {
  return guarded(solver, [&] {
    for (const auto& [name, number] : findingAt(*solver, index).inputs) {
      if (name != nonNull(input)) continue;
      *nonNull(value) = keepText(*solver, number.toString());
      return;
    }
    throw UsageError("the finding has no value for that input");
  });
}

HALFTRUTH_API int halftruth_evaluate(halftruth_solver* solver, size_t count, const char* const* inputs,
                                     const char* const* values, const char* output, double* value) {
  return guarded(solver, [&] {
    NamedValues given;
    for (size_t index = 0; index < count; ++index) {
      given.emplace_back(nonNull(nonNull(inputs)[index]), Number(std::string_view(nonNull(nonNull(values)[index]))));
    }
    const Evaluation evaluation = solver->solver.evaluate(given);
    if (evaluation.outputs.empty()) throw Stopped(evaluation.message);
    for (const OutputValue& each : evaluation.outputs) {
      if (each.name != nonNull(output)) continue;
      if (!each.unsupported.empty()) throw Unsupported(each.unsupported);
      *nonNull(value) = each.value ? each.value->value.toDouble() : std::nan("");
      return;
    }
    throw UsageError("the controller has no output '" + std::string(output) + "'");
  });
}

}  // extern "C"

}  // namespace halftruth::detail
