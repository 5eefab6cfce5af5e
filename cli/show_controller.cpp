#include "show_controller.hpp"

#include <algorithm>

#include "show.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

std::string computedJson(const ComputedValue& computed) {
  if (computed.exact) return numberJson(computed.value);
  const std::vector<std::string> ends{shortestDecimal(computed.low.toDouble()),
                                      shortestDecimal(computed.high.toDouble())};
  return JsonObject()
      .raw("exact", "null")
      .raw("approx", shortestDecimal(computed.value.toDouble()))
      .raw("enclosure", jsonArray(ends))
      .finished();
}

/// "= 125/2 ≈ 62.5", or "≈ 62.5" for one that is not exact.
std::string computedText(const ComputedValue& computed) {
  const std::string decimal = shortestDecimal(computed.value.toDouble());
  if (!computed.exact) return "≈ " + decimal;
  const std::string exact = computed.value.toString();
  return "= " + exact + (exact.find('/') == std::string::npos ? "" : " ≈ " + decimal);
}

/// If `isReadBack`, all but the exact values are comments, so that --values can read the lines.
void showOutputs(Job& job, const Evaluation& evaluation, bool isReadBack) {
  const std::string comment = isReadBack ? "# " : "";
  JsonObject outputs;
  for (const OutputValue& output : evaluation.outputs) {
    if (!output.unsupported.empty()) {
      job.print(comment + output.name + " is not computed: " + output.unsupported);
    } else {
      const std::string start = output.value && output.value->exact ? "" : comment;
      job.print(start + (output.value   ? output.name + " " + computedText(*output.value)
                         : output.fires ? output.name + " has no finite value"
                                        : "no rule fires for " + output.name));
      outputs.raw(output.name, output.value ? computedJson(*output.value) : "null");
    }
  }
  job.json().raw("outputs", outputs.finished());
}

}  // namespace

void showEvaluation(Job& job, const NamedValues& inputs) {
  const Evaluation evaluation = job.limited().evaluate(inputs);
  if (evaluation.outputs.empty()) return job.conclude(evaluation);
  for (const std::string& name : evaluation.outOfRange)
    job.warn("the value of " + quoted(name) + " is outside its range");
  showOutputs(job, evaluation, false);
  std::vector<std::string> rules;
  for (const FiredRule& rule : evaluation.rules) {
    job.print("  " + fixedDecimal(rule.strength.value.toDouble(), 4) + "  line " + std::to_string(rule.line) + ": " +
              rule.text);
    rules.push_back(JsonObject()
                        .whole("line", rule.line)
                        .text("text", rule.text)
                        .raw("strength", computedJson(rule.strength))
                        .finished());
  }
  job.json().raw("rules", jsonArray(rules));
  job.conclude(evaluation);
  job.findings().headline.clear();
}

void showCounterExample(Job& job, const Model& model) {
  const ControllerInfo info = job.solver().controller().value();
  NamedValues inputs;
  for (const std::string& name : info.inputs) inputs.emplace_back(name, model[name]);
  JsonObject shown;
  for (const std::string& name : model.names()) {
    if (std::find(info.outputs.begin(), info.outputs.end(), name) != info.outputs.end()) continue;
    job.print(name + " = " + numberText(model[name]));
    shown.raw(name, numberJson(model[name]));
  }
  job.json().raw("inputs", shown.finished());
  job.solver().setLimits({});
  const Evaluation evaluation = job.solver().evaluate(inputs);
  showOutputs(job, evaluation, true);
  for (const OutputValue& output : evaluation.outputs) {
    if (output.value) shown.raw(output.name, computedJson(*output.value));
  }
  job.json().raw("model", shown.finished());
}

}  // namespace halftruth::cli
