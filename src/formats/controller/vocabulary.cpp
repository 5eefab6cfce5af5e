// The names that the tools give to operators, defuzzifiers and fuzzylite's terms.
#include "formats/controller/draft.hpp"

namespace ht::control {
namespace {

constexpr std::array<Named<ShapeKind>, 20> kFuzzyliteShapes{{
    {"Triangle", ShapeKind::Triangle},
    {"Trapezoid", ShapeKind::Trapezoid},
    {"Rectangle", ShapeKind::Rectangle},
    {"Ramp", ShapeKind::Ramp},
    {"Binary", ShapeKind::Binary},
    {"Constant", ShapeKind::Constant},
    {"SShape", ShapeKind::SShape},
    {"ZShape", ShapeKind::ZShape},
    {"PiShape", ShapeKind::PiShape},
    {"Gaussian", ShapeKind::Gaussian},
    {"GaussianProduct", ShapeKind::GaussianProduct},
    {"Bell", ShapeKind::Bell},
    {"Sigmoid", ShapeKind::Sigmoid},
    {"SigmoidDifference", ShapeKind::SigmoidDifference},
    {"SigmoidProduct", ShapeKind::SigmoidProduct},
    {"Cosine", ShapeKind::Cosine},
    {"Spike", ShapeKind::Spike},
    {"Concave", ShapeKind::Concave},
    {"Arc", ShapeKind::Arc},
    {"SemiEllipse", ShapeKind::SemiEllipse},
}};

}  // namespace

std::optional<Norm> conjunctionNamed(std::string_view name) {
  if (isOneOf(name, {"min", "Minimum"})) return Norm::Minimum;
  if (isOneOf(name, {"prod", "AlgebraicProduct", "algebraic_product"})) return Norm::Product;
  if (isOneOf(name, {"bdif", "BoundedDifference", "bounded_difference"})) return Norm::Lukasiewicz;
  if (isOneOf(name, {"eprod", "EinsteinProduct", "einstein_product"})) return Norm::Einstein;
  if (isOneOf(name, {"hprod", "hamacher", "HamacherProduct", "hamacher_product"})) return Norm::Hamacher;
  if (isOneOf(name, {"dprod", "dmin", "DrasticProduct", "drastic_product"})) return Norm::Drastic;
  if (isOneOf(name, {"nmin", "nipmin", "NilpotentMinimum", "nilpotent_minimum"})) return Norm::Nilpotent;
  return std::nullopt;
}

std::optional<Norm> disjunctionNamed(std::string_view name) {
  if (isOneOf(name, {"max", "Maximum"})) return Norm::Minimum;
  if (isOneOf(name, {"asum", "probor", "AlgebraicSum", "algebraic_sum"})) return Norm::Product;
  if (isOneOf(name, {"bsum", "BoundedSum", "bounded_sum"})) return Norm::Lukasiewicz;
  // The tools normalise each partial sum, by (a + b) / max(1, a + b), and that is the bounded sum.
  if (isOneOf(name, {"nsum", "NormalizedSum", "normalized_sum"})) return Norm::Lukasiewicz;
  if (isOneOf(name, {"esum", "einstein", "EinsteinSum", "einstein_sum"})) return Norm::Einstein;
  if (isOneOf(name, {"hsum", "HamacherSum", "hamacher_sum"})) return Norm::Hamacher;
  if (isOneOf(name, {"dsum", "dmax", "DrasticSum", "drastic_sum"})) return Norm::Drastic;
  if (isOneOf(name, {"nmax", "nipmax", "NilpotentMaximum", "nilpotent_maximum"})) return Norm::Nilpotent;
  if (isOneOf(name, {"sum", "UnboundedSum"})) return Norm::Sum;
  return std::nullopt;
}

std::optional<Defuzzifier> defuzzifierNamed(std::string_view name) {
  if (isOneOf(name, {"cog", "centroid"})) return Defuzzifier::Centroid;
  if (isOneOf(name, {"coa", "bisector"})) return Defuzzifier::Bisector;
  if (isOneOf(name, {"mm", "mom", "MeanOfMaximum"})) return Defuzzifier::MeanOfMaxima;
  if (isOneOf(name, {"lm", "som", "SmallestOfMaximum"})) return Defuzzifier::SmallestOfMaxima;
  if (isOneOf(name, {"rm", "lom", "LargestOfMaximum"})) return Defuzzifier::LargestOfMaxima;
  if (isOneOf(name, {"cogs", "cogf", "wtaver", "WeightedAverage"})) return Defuzzifier::WeightedAverage;
  if (isOneOf(name, {"cogss", "wtsum", "WeightedSum"})) return Defuzzifier::WeightedSum;
  return std::nullopt;
}

bool isFuzzyliteTermClass(std::string_view name) {
  return lookUp(kFuzzyliteShapes, name) || isOneOf(name, {"Discrete", "Linear"});
}

void Draft::defineFuzzyliteTerm(Term& term, Words words) {
  const std::string_view kind = words[0];
  if (equalsIgnoringCase(kind, "Function") && words.size() > 1) return defineFunction(term, textOf(words.subspan(1)));
  defineTerm(term, [&] {
    if (!isFuzzyliteTermClass(kind)) throw SyntaxError(kind.data(), "the class " + inQuotes(kind) + " is not known");
    const std::vector<Parameter> parameters = parametersIn(words.subspan(1));
    if (const std::optional<ShapeKind> shape = lookUp(kFuzzyliteShapes, kind)) {
      setShape(term, {*shape}, parameters, kind.data());
    } else if (equalsIgnoringCase(kind, "Discrete")) {
      setPolyline(term, parameters, true, kind.data());
    } else {
      setLinearValue(term, parameters, controller.inputs.size(), kind.data());
    }
  });
}

}  // namespace ht::control
