// Controllers, with their answers as tuples in the order that python/halftruth/_native.pyi gives.
#include "answers.hpp"

namespace halftruth::python {
namespace {

nb::object describeComputed(const std::optional<ComputedValue>& computed) {
  if (!computed) return nb::none();
  return record(computed->value, computed->exact);
}

nb::tuple describeEvaluation(const Evaluation& evaluation) {
  nb::list outputs;
  for (const OutputValue& output : evaluation.outputs) {
    if (output.unsupported.empty()) outputs.append(record(output.name, describeComputed(output.value)));
  }
  nb::list rules;
  for (const FiredRule& rule : evaluation.rules)
    rules.append(record(rule.line, rule.text, describeComputed(rule.strength)));
  return record(headOf(evaluation), outputs, rules, evaluation.outOfRange);
}

nb::tuple describeFinding(const Finding& finding) {
  nb::list rules;
  for (const ControllerRule& rule : finding.rules) rules.append(record(rule.line, rule.text));
  nb::list where;
  for (const InputRange& range : finding.where)
    where.append(record(range.name, range.low, range.high, range.lowIncluded, range.highIncluded));
  return record(toString(finding.kind), finding.message, finding.output, rules, finding.inputs, finding.isRegion, where,
                finding.variable, finding.term);
}

nb::tuple describeAudit(const Audit& audit) {
  nb::list findings;
  for (const Finding& finding : audit.findings) findings.append(describeFinding(finding));
  nb::list reaches;
  for (const OutputReach& reach : audit.reaches)
    reaches.append(record(reach.output, reach.min, reach.max, reach.exact));
  return record(headOf(audit), findings, reaches, audit.notes, audit.summary(), audit.report());
}

}  // namespace

void bindControllers(nb::class_<Solver>& type) {
  type.def("controller", [](const Solver& solver) -> nb::object {
    const std::optional<ControllerInfo> info = solver.controller();
    if (!info) return nb::none();
    return record(info->name, info->inputs, info->outputs, info->ruleCount);
  });
  type.def("audit", [](Solver& solver) { return describeAudit(withoutGil([&] { return solver.audit(); })); });
  type.def("evaluate", [](Solver& solver, const NamedValues& inputs) {
    return describeEvaluation(withoutGil([&] { return solver.evaluate(inputs); }));
  });
  type.def("plot_surface", [](Solver& solver, const std::vector<std::string>& names, const std::string& title) {
    return describe(withoutGil([&] { return solver.plotSurface(names, title); }));
  });
}

}  // namespace halftruth::python
