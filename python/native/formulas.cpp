#include "binding.hpp"

namespace halftruth::python {
namespace {

using RawWorlds = std::vector<std::pair<Number, std::vector<std::string>>>;
using Operands = std::vector<Formula>;
using LogicName = std::optional<std::string_view>;

Logic chosenLogic(const LogicName& name, const Formula& operand) {
  if (!name) return logicOf(operand);
  const Logic logic = parseSemantics(*name).logic;
  if (logic > Logic::Product) throw UsageError("a sum or bl can only be the solver's own logic, so leave `logic` out");
  return logic;
}

RawWorlds worldsOf(const Model& model) {
  RawWorlds raw;
  for (const World& world : model.worlds()) raw.emplace_back(world.probability, world.trueEvents);
  return raw;
}

Model withWorlds(const Model& model, const RawWorlds& raw) {
  std::vector<World> worlds;
  for (const auto& [probability, events] : raw) worlds.push_back({probability, events});
  return model.withWorlds(worlds);
}

void bindConnectives(nb::module_& module) {
  module.def("strong_and", [](const Operands& x, LogicName name) { return strongAnd(chosenLogic(name, x.at(0)), x); });
  module.def("strong_or", [](const Operands& x, LogicName name) { return strongOr(chosenLogic(name, x.at(0)), x); });
  module.def("implies",
             [](const Operands& x, LogicName name) { return implies(chosenLogic(name, x.at(0)), x.at(0), x.at(1)); });
  module.def("equivalent", [](const Operands& x, LogicName name) {
    return equivalent(chosenLogic(name, x.at(0)), x.at(0), x.at(1));
  });
  module.def("negation", [](const Formula& x, LogicName name) { return negation(chosenLogic(name, x), x); });
  module.def("power", [](const Formula& x, int64_t n, LogicName name) { return power(chosenLogic(name, x), x, n); });
  module.def("multiple",
             [](int64_t n, const Formula& x, LogicName name) { return multiple(chosenLogic(name, x), n, x); });
  module.def("complement", [](const Formula& x) { return ~x; });
  module.def("delta", &delta);
  module.def("minimum", &minimum);
  module.def("maximum", &maximum);
  module.def("linear", &linear);
  module.def("times", &halftruth::times);
  module.def("weighted_sum", &weightedSum);
  module.def("number_beside", &numberBeside);
  module.def("ramp", &ramp);
  module.def("trapezoid", &trapezoid);
}

void bindComparisons(nb::module_& module) {
  module.def("below", [](const Formula& a, const Formula& b) { return a < b; });
  module.def("at_most", [](const Formula& a, const Formula& b) { return a <= b; });
  module.def("equal", [](const Formula& a, const Formula& b) { return a == b; });
  module.def("unequal", [](const Formula& a, const Formula& b) { return a != b; });
  module.def("at_least", [](const Formula& a, const Formula& b) { return a >= b; });
  module.def("above", [](const Formula& a, const Formula& b) { return a > b; });
  module.def("within", [](const Formula& low, const Formula& x, const Formula& high) { return within(low, x, high); });
  module.def("all_of", &allOf);
  module.def("any_of", &anyOf);
}

}  // namespace

void bindFormulas(nb::module_& module) {
  nb::class_<Formula>(module, "Formula")
      .def("text", &Formula::toString)
      .def("name", &Formula::variableName)
      .def("range", &Formula::range)
      .def("variables", &Formula::variables)
      .def("same_as", &Formula::isSameAs)
      .def("is_one", [](const Formula& formula) { return Condition(formula); })
      .def("substitute", nb::overload_cast<const Formula&, const Substitution&>(&substitute));
  nb::class_<Condition>(module, "Condition")
      .def("text", &Condition::toString)
      .def("indicator", [](const Condition& condition) { return condition.indicator(); })
      .def("same_as", &Condition::isSameAs)
      .def("opposite", [](const Condition& condition) { return !condition; })
      .def("substitute", nb::overload_cast<const Condition&, const Substitution&>(&substitute));
  nb::class_<Model>(module, "Model")
      .def("names", &Model::names)
      .def("values", &Model::values)
      .def("value", [](const Model& model, const Formula& formula) { return model[formula]; })
      .def("holds", &Model::holds)
      .def("logic", [](const Model& model) { return toString(model.semantics()); })
      .def("worlds", &worldsOf)
      .def("with_t_norm",
           [](const Model& model, std::string_view name) { return model.withTNorm(parseSemantics(name)); })
      .def("with_worlds", &withWorlds);
  bindConnectives(module);
  bindComparisons(module);
}

}  // namespace halftruth::python
