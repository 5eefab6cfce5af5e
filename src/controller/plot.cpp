#include "controller/plot.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "controller/branching.hpp"
#include "controller/describe.hpp"
#include "controller/gaps.hpp"
#include "render/surface.hpp"

namespace ht::control {
namespace {

constexpr size_t kSurfaceCells = 88;
constexpr size_t kCurvePoints = 440;

std::vector<Gap> gapsIn(const Embedding& embedding, const Box& box, uint32_t output, const Settings& settings,
                        Budget& budget) {
  Locator locator(embedding, Graph::kOne, box, settings, budget);
  return findGaps(locator, output).gaps;
}

/// The inputs that bound the gap come first, and then those that the output depends on.
void completeAxes(std::vector<uint32_t>& axes, const Plan& plan, uint32_t output, const Box& box,
                  const std::optional<Gap>& gap) {
  const std::vector<uint32_t> relevant = Branching(plan, std::span(&output, 1), {}).inputs();
  const auto rank = [&](uint32_t input) {
    if (box[input].isPoint()) return 3;
    return gap && gap->box[input] != box[input]                          ? 0
           : std::binary_search(relevant.begin(), relevant.end(), input) ? 1
                                                                         : 2;
  };
  std::vector<uint32_t> inputs(box.size());
  std::iota(inputs.begin(), inputs.end(), 0);
  std::stable_sort(inputs.begin(), inputs.end(), [&](uint32_t a, uint32_t b) { return rank(a) < rank(b); });
  axes = {inputs[0]};
  if (inputs.size() > 1 && rank(inputs[1]) < 2) axes = {std::min(inputs[0], inputs[1]), std::max(inputs[0], inputs[1])};
}

Surface::Axis axisOf(const Input& input, const RationalInterval& side) {
  const double margin = side.isPoint() ? std::max(1.0, std::abs(side.low.toDouble())) : 0;
  return {input.name, side.low.toDouble() - margin, side.high.toDouble() + margin};
}

void sampleValues(Surface& surface, const Plan& plan, uint32_t output, const Box& slice,
                  const std::vector<uint32_t>& axes, Budget& budget) {
  Inference<DoubleInterval> inference(plan);
  Box box = slice;
  const auto moveAlong = [&](uint32_t input, size_t cell, size_t count) {
    const RationalInterval& side = slice[input];
    Rational value = side.low + (side.high - side.low) *
                                    Rational(2 * static_cast<int64_t>(cell) + 1, 2 * static_cast<int64_t>(count));
    // An input with a few values shows the nearest.
    const std::vector<Rational>& values = plan.controller().inputs[input].values;
    const auto isNearer = [&](const Rational& a, const Rational& b) { return (a - value).abs() < (b - value).abs(); };
    box[input] =
        RationalInterval::at(values.empty() ? value : *std::min_element(values.begin(), values.end(), isNearer));
  };
  for (size_t row = 0; row < surface.rows; ++row) {
    if (axes.size() > 1) moveAlong(axes[1], row, surface.rows);
    for (size_t column = 0; column < surface.columns; ++column) {
      budget.poll();
      moveAlong(axes[0], column, surface.columns);
      inference.moveTo(box);
      const std::optional<DoubleInterval> value = inference.value(output);
      surface.values.push_back(value ? value->middle() : std::nan(""));
    }
  }
}

void captionHeldInputs(Surface& surface, const Controller& controller, const Box& slice,
                       const std::vector<uint32_t>& axes) {
  constexpr size_t kLongestCaption = 60;
  for (uint32_t input = 0; input < slice.size(); ++input) {
    if (std::find(axes.begin(), axes.end(), input) != axes.end()) continue;
    const bool isFirst = surface.captions.empty();
    if (!isFirst) surface.captions.back() += ", ";
    if (isFirst || surface.captions.back().size() > kLongestCaption)
      surface.captions.emplace_back(isFirst ? "with " : "");
    surface.captions.back() += controller.inputs[input].name + " = " + briefNumber(slice[input].low);
  }
}

}  // namespace

std::string plotSurface(const Embedding& embedding, NodeId premise, std::optional<uint32_t> output,
                        std::vector<uint32_t> axes, const std::string& title, const Settings& settings,
                        Budget& budget) {
  const Controller& controller = embedding.controller();
  Box box = wholeBox(controller);
  if (!Constraint(embedding, premise, budget).narrow(box)) throw Stopped("no input satisfies the premises");
  std::optional<Gap> gravest;
  uint32_t shown = output.value_or(0);
  for (uint32_t index = 0; index < controller.outputs.size() && !(gravest && gravest->isRegion); ++index) {
    if (output.value_or(index) != index || !isConcluded(controller, index)) continue;
    const std::vector<Gap> gaps = gapsIn(embedding, box, index, settings, budget);
    if (gaps.empty() || (gravest && !gaps[0].isRegion)) continue;
    gravest = gaps[0];
    shown = index;
  }
  if (axes.empty()) completeAxes(axes, embedding.plan(), shown, box, gravest);
  Box slice = boxAt(gravest ? gravest->witness : middleOf(controller, box));
  for (const uint32_t input : axes) slice[input] = box[input];

  const bool isCurve = axes.size() == 1;
  Surface surface;
  surface.title = title.empty() ? controller.name : title;
  surface.across = axisOf(controller.inputs[axes[0]], slice[axes[0]]);
  surface.up = axisOf(controller.inputs[axes.back()], slice[axes.back()]);
  surface.valueLabel = controller.outputs[shown].name;
  surface.columns = isCurve ? kCurvePoints : kSurfaceCells;
  surface.rows = isCurve ? 1 : kSurfaceCells;
  captionHeldInputs(surface, controller, slice, axes);
  const Output& meant = controller.outputs[shown];
  if (!meant.enabled || !meant.unsupported.empty()) {
    surface.captions.emplace_back("Only the gaps are shown, as the output's value is not computed.");
  } else {
    sampleValues(surface, embedding.plan(), shown, slice, axes, budget);
  }
  for (const Gap& gap : gapsIn(embedding, slice, shown, settings, budget)) {
    const Box marked = gap.isPart ? boxAt(gap.witness) : gap.box;
    const RationalInterval& across = marked[axes[0]];
    const RationalInterval& up = marked[axes.back()];
    surface.gaps.push_back({across.low.toDouble(), across.high.toDouble(), up.low.toDouble(), up.high.toDouble()});
  }
  return renderSvg(surface);
}

}  // namespace ht::control
