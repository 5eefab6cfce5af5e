#pragma once

#include <span>

#include "formats/controller/controller.hpp"
#include "formats/controller/words.hpp"

namespace ht::control {

/// The membership functions of the three tools. The comments give the order of the parameters.
enum class ShapeKind : uint8_t {
  Triangle,           // left, top, right
  Trapezoid,          // left, top left, top right, right
  Rectangle,          // left, right
  Ramp,               // where it is 0, where it is 1
  RisingLine,         // the last 0, the first 1
  FallingLine,        // the last 1, the first 0
  Binary,             // start, and a number on the side where it is 1
  Singleton,          // place
  Constant,           // value
  SShape,             // start, end
  ZShape,             // start, end
  PiShape,            // an S, then a Z
  Gaussian,           // mean, deviation
  GaussianProduct,    // the left side's mean and deviation, then the right side's
  Bell,               // centre, width, slope
  Sigmoid,            // inflection, slope
  SigmoidDifference,  // inflection, slope, slope, inflection
  SigmoidProduct,     // inflection, slope, slope, inflection
  Cosine,             // centre, width
  Spike,              // centre, width
  Concave,            // inflection, end
  Arc,                // where it is 0, where it is 1
  SemiEllipse,        // start, end
};

/// What a tool means by the name of a shape.
struct ShapeSyntax {
  ShapeKind kind = ShapeKind::Singleton;
  size_t parameterCount = 1;
  /// For each parameter in the order above, its place in the file as a digit. Empty where the orders agree.
  std::string_view order = {};
};

/// Gives the term its shape, extent and value. One more parameter than the kind has is its height.
/// `at` is for the SyntaxError, thrown where the number of parameters is wrong or they give no membership function.
void setShape(Term& term, ShapeSyntax syntax, std::span<const Parameter> parameters, const char* at);

/// The same for straight lines through x1 y1 x2 y2 ..., level beyond both ends, and then an optional height.
/// Where points share an x, the first holds there; at the last x the last does, if `lastHoldsAtEnd`.
void setPolyline(Term& term, std::span<const Parameter> parameters, bool lastHoldsAtEnd, const char* at);

/// The value c1·input1 + c2·input2 + ..., and then an optional constant.
void setLinearValue(Term& term, std::span<const Parameter> coefficients, size_t inputCount, const char* at);

}  // namespace ht::control
