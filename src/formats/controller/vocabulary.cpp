// The names that the tools give to shapes, operators and defuzzifiers.
#include "formats/controller/draft.hpp"

namespace ht::control {
namespace {

struct ShapeNames {
  ShapeKind kind;
  size_t parameterCount;
  /// By Tool: the name, if the tool has the shape, and ShapeSyntax::order. FIS has fuzzylite's own names as well.
  std::array<Named<std::string_view>, 3> names;
};

constexpr std::array<ShapeNames, 22> kShapeNames{{
    {ShapeKind::Triangle, 3, {{{"trimf"}, {"TRIAN"}, {"Triangle"}}}},
    {ShapeKind::Trapezoid, 4, {{{"trapmf"}, {"TRAPE"}, {"Trapezoid"}}}},
    {ShapeKind::Rectangle, 2, {{{"rectmf"}, {}, {"Rectangle"}}}},
    {ShapeKind::Ramp, 2, {{{"rampmf"}, {}, {"Ramp"}}}},
    {ShapeKind::RisingLine, 2, {{{"linsmf"}, {}, {}}}},
    {ShapeKind::FallingLine, 2, {{{"linzmf"}, {}, {}}}},
    {ShapeKind::Binary, 2, {{{"binarymf"}, {}, {"Binary"}}}},
    {ShapeKind::Constant, 1, {{{"constant"}, {}, {"Constant"}}}},
    {ShapeKind::SShape, 2, {{{"smf"}, {}, {"SShape"}}}},
    {ShapeKind::ZShape, 2, {{{"zmf"}, {}, {"ZShape"}}}},
    {ShapeKind::PiShape, 4, {{{"pimf"}, {}, {"PiShape"}}}},
    {ShapeKind::Gaussian, 2, {{{"gaussmf", "10"}, {"GAUSS"}, {"Gaussian"}}}},
    {ShapeKind::GaussianProduct, 4, {{{"gauss2mf", "1032"}, {"GAUSS2"}, {"GaussianProduct"}}}},
    {ShapeKind::Bell, 3, {{{"gbellmf", "201"}, {"GBELL", "201"}, {"Bell"}}}},
    {ShapeKind::Sigmoid, 2, {{{"sigmf", "10"}, {"SIGM", "10"}, {"Sigmoid"}}}},
    {ShapeKind::SigmoidDifference, 4, {{{"dsigmf", "1023"}, {"DSIGM", "1023"}, {"SigmoidDifference"}}}},
    {ShapeKind::SigmoidProduct, 4, {{{"psigmf", "1023"}, {}, {"SigmoidProduct"}}}},
    {ShapeKind::Cosine, 2, {{{"cosinemf"}, {"COSINE", "10"}, {"Cosine"}}}},
    {ShapeKind::Spike, 2, {{{"spikemf"}, {}, {"Spike"}}}},
    {ShapeKind::Concave, 2, {{{"concavemf"}, {}, {"Concave"}}}},
    {ShapeKind::Arc, 2, {{{}, {}, {"Arc"}}}},
    {ShapeKind::SemiEllipse, 2, {{{}, {}, {"SemiEllipse"}}}},
}};

}  // namespace

std::optional<ShapeSyntax> shapeNamed(Tool tool, std::string_view name) {
  for (const ShapeNames& shape : kShapeNames) {
    const auto& [own, order] = shape.names.at(static_cast<size_t>(tool));
    if (!own.empty() && equalsIgnoringCase(own, name)) return ShapeSyntax{shape.kind, shape.parameterCount, order};
  }
  return std::nullopt;
}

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
  return shapeNamed(Tool::Fuzzylite, name) || isOneOf(name, {"Discrete", "Linear"});
}

void Draft::defineFuzzyliteTerm(Term& term, Words words) {
  const std::string_view kind = words[0];
  if (equalsIgnoringCase(kind, "Function") && words.size() > 1) return defineFunction(term, textOf(words.subspan(1)));
  defineTerm(term, [&] {
    if (!isFuzzyliteTermClass(kind)) throw SyntaxError(kind.data(), "the class " + inQuotes(kind) + " is not known");
    const std::vector<Parameter> parameters = parametersIn(words.subspan(1));
    if (const std::optional<ShapeSyntax> shape = shapeNamed(Tool::Fuzzylite, kind)) {
      setShape(term, *shape, parameters, kind.data());
    } else if (equalsIgnoringCase(kind, "Discrete")) {
      setPolyline(term, parameters, true, kind.data());
    } else {
      setLinearValue(term, parameters, controller.inputs.size(), kind.data());
    }
  });
}

}  // namespace ht::control
