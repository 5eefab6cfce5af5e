#include "formats/controller/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <string>

namespace ht::control {
namespace {

using Numbers = std::vector<Rational>;

/// In `text`, x is the argument, and a, b, c and d are the numbers.
Expression formulaOf(std::string_view text, const Numbers& numbers) {
  return parseExpression(text, [&](std::string_view name) -> std::optional<Expression::Step> {
    if (name == "pi") return Expression::Step{Expression::Kind::Pi};
    if (name.size() != 1) return std::nullopt;
    if (name == "x") return Expression::Step{Expression::Kind::Argument};
    return Expression::Step{Expression::Kind::Number, numbers[static_cast<size_t>(name[0] - 'a')]};
  });
}

Piece curveOf(std::string_view text, const Numbers& numbers) { return {0, 0, formulaOf(text, numbers)}; }

Piece lineThrough(const Rational& x0, const Rational& y0, const Rational& x1, const Rational& y1) {
  const Rational slope = (y1 - y0) / (x1 - x0);
  return {y0 - slope * x0, slope};
}

/// Neither is a sloping line, unless the other is constant.
Piece productOf(Piece a, Piece b) {
  if (a.isConstant()) std::swap(a, b);
  if (b.isConstant() && (a.curve.empty() || b.intercept.isZero()))
    return {a.intercept * b.intercept, a.slope * b.intercept};
  if (b.isConstant() && b.intercept.isOne()) return a;
  a.curve.combine(Expression::Kind::Multiply, b.isConstant() ? Expression::of(b.intercept) : b.curve);
  return a;
}

Shape productOf(const Shape& a, const Shape& b) {
  Shape both{{}, {productOf(a.pieces[0], b.pieces[0])}};
  std::set_union(a.cuts.begin(), a.cuts.end(), b.cuts.begin(), b.cuts.end(), std::back_inserter(both.cuts));
  for (const Rational& cut : both.cuts) {
    const size_t inA = a.pieceAt(cut);
    const size_t inB = b.pieceAt(cut);
    both.pieces.push_back(productOf(a.pieces[inA], b.pieces[inB]));
    both.pieces.push_back(productOf(a.pieces[inA + inA % 2], b.pieces[inB + inB % 2]));
  }
  return both;
}

Shape level(const Rational& height) { return {{}, {{height}}}; }

/// 1 from `x` on, to the right or to the left.
Shape stepAt(const Rational& x, bool rising) { return {{x}, {{rising ? 0 : 1}, {1}, {rising ? 1 : 0}}}; }

/// 0 at `from` and 1 at `to`, which differ, and level beyond both.
Shape transition(const Rational& from, const Rational& to, Piece middle) {
  if (from < to) return {{from, to}, {{0}, {0}, std::move(middle), {1}, {1}}};
  return {{to, from}, {{1}, {1}, std::move(middle), {0}, {0}}};
}

Shape lineShape(const Rational& from, const Rational& to, bool rising) {
  return from == to ? stepAt(to, rising) : transition(from, to, lineThrough(from, 0, to, 1));
}

/// Two parabolas from 0 at `from` to 1 at `to`.
Shape splineShape(const Rational& from, const Rational& to, bool rising) {
  const Rational middle = (from + to) / 2;
  if (rising ? from >= to : from <= to) return stepAt(middle, rising);
  Shape shape{{from, middle, to},
              {{0},
               {0},
               curveOf("2*((x-a)/(b-a))^2", {from, to}),
               {Rational(1, 2)},
               curveOf("1-2*((x-b)/(b-a))^2", {from, to}),
               {1},
               {1}}};
  if (!rising) {
    std::reverse(shape.cuts.begin(), shape.cuts.end());
    std::reverse(shape.pieces.begin(), shape.pieces.end());
  }
  return shape;
}

Shape peakAt(const Rational& x, const Piece& left, const Piece& right) { return {{x}, {left, {1}, right}}; }

/// 0 outside the two ends, and 1 midway.
Shape hump(const Rational& centre, const Rational& radius, const Piece& side) {
  return {{centre - radius, centre, centre + radius}, {{0}, {0}, side, {1}, side, {0}, {0}}};
}

Piece gaussianCurve(const Rational& mean, const Rational& deviation) {
  return deviation.isZero() ? Piece() : curveOf("exp(-((x-a)/b)^2/2)", {mean, deviation});
}

Shape sigmoidShape(const Rational& inflection, const Rational& slope) {
  return {{}, {curveOf("1/(1+exp(-b*(x-a)))", {inflection, slope})}};
}

Shape sigmoidDifference(const Numbers& p) {
  const Piece curve = curveOf("abs(1/(1+exp(-b*(x-a)))-1/(1+exp(-c*(x-d))))", p);
  if (p[1] != p[2]) return {{(p[1] * p[0] - p[2] * p[3]) / (p[1] - p[2])}, {curve, {0}, curve}};
  return p[0] == p[3] || p[1].isZero() ? Shape() : Shape{{}, {curve}};
}

void requireShape(bool holds, const char* at, const char* need) {
  if (!holds) throw SyntaxError(at, need);
}

/// An infinite foot makes a shoulder.
Shape trapezoidShape(const std::vector<Parameter>& p, const char* at) {
  const bool openLeft = p[0].infinity < 0;
  const bool openRight = p[3].infinity > 0;
  requireShape((openLeft || (p[0].infinity == 0 && p[1].infinity == 0 && p[0].value <= p[1].value)) &&
                   (openRight || (p[2].infinity == 0 && p[3].infinity == 0 && p[2].value <= p[3].value)),
               at, "its corners are not in rising order");
  const Shape rise = openLeft ? level(1) : lineShape(p[0].value, p[1].value, true);
  const Shape fall = openRight ? level(1) : lineShape(p[3].value, p[2].value, false);
  if (openLeft || openRight || p[1].value <= p[2].value) return productOf(rise, fall);
  // The sides cross below 1, as MATLAB allows.
  const Rational &a = p[0].value, &b = p[1].value, &c = p[2].value, &d = p[3].value;
  requireShape(a < b && c < d && a < d, at, "its corners are not in rising order");
  const Rational top = (d - a) / (b - a + d - c);
  return {{a, a + top * (b - a), d}, {{0}, {0}, rise.pieces[2], {top}, fall.pieces[2], {0}, {0}}};
}

Shape finiteShape(ShapeKind kind, const Numbers& p, const char* at) {
  const auto needWidth = [&](const Rational& width) { requireShape(!width.isZero(), at, "its width is 0"); };
  const auto symmetric = [&](const Piece& side) { return peakAt(p[0], side, side); };
  switch (kind) {
    case ShapeKind::Ramp: return p[0] == p[1] ? Shape() : lineShape(p[0], p[1], true);
    case ShapeKind::RisingLine:
    case ShapeKind::FallingLine:
      requireShape(p[0] <= p[1], at, "its corners are not in rising order");
      return kind == ShapeKind::RisingLine ? lineShape(p[0], p[1], true) : lineShape(p[1], p[0], false);
    case ShapeKind::Singleton: return symmetric({0});
    case ShapeKind::Constant: return level(p[0]);
    case ShapeKind::SShape: return splineShape(p[0], p[1], true);
    case ShapeKind::ZShape: return splineShape(p[1], p[0], false);
    case ShapeKind::PiShape: return productOf(splineShape(p[0], p[1], true), splineShape(p[3], p[2], false));
    case ShapeKind::Gaussian: return symmetric(gaussianCurve(p[0], p[1]));
    case ShapeKind::GaussianProduct:
      return productOf(peakAt(p[0], gaussianCurve(p[0], p[1]), {1}), peakAt(p[2], {1}, gaussianCurve(p[2], p[3])));
    case ShapeKind::Bell: {
      needWidth(p[1]);
      Shape bell = symmetric(curveOf("1/(1+abs((x-a)/b)^c)", {p[0], p[1], p[2] * 2}));
      bell.pieces[1].intercept = Rational(p[2].sign() + 1, 2);
      return bell;
    }
    case ShapeKind::Sigmoid: return sigmoidShape(p[0], p[1]);
    case ShapeKind::SigmoidDifference: return sigmoidDifference(p);
    case ShapeKind::SigmoidProduct: return productOf(sigmoidShape(p[0], p[1]), sigmoidShape(p[3], p[2]));
    case ShapeKind::Cosine: needWidth(p[1]); return hump(p[0], p[1].abs() / 2, curveOf("cos(pi*((x-a)/b))^2", p));
    case ShapeKind::Spike: needWidth(p[1]); return symmetric(curveOf("exp(-abs(10/b*(x-a)))", p));
    case ShapeKind::Concave: {
      needWidth(p[1] - p[0]);
      const Piece side = curveOf("(b-a)/(2*b-a-x)", p);
      return p[0] < p[1] ? peakAt(p[1], side, {1}) : peakAt(p[1], {1}, side);
    }
    case ShapeKind::Arc: needWidth(p[1] - p[0]); return transition(p[0], p[1], curveOf("sqrt(1-((x-b)/(b-a))^2)", p));
    case ShapeKind::SemiEllipse: {
      needWidth(p[1] - p[0]);
      const Numbers round{(p[0] + p[1]) / 2, (p[1] - p[0]).abs() / 2};
      return hump(round[0], round[1], curveOf("sqrt(1-((x-a)/b)^2)", round));
    }
    case ShapeKind::Triangle:
    case ShapeKind::Trapezoid:
    case ShapeKind::Rectangle:
    case ShapeKind::Binary: break;
  }
  throw SyntaxError(at, "it has an infinite parameter");
}

Shape shapeOf(ShapeKind kind, const std::vector<Parameter>& p, const Numbers& numbers, const char* at) {
  if (kind == ShapeKind::Triangle) return trapezoidShape({p[0], p[1], p[1], p[2]}, at);
  if (kind == ShapeKind::Trapezoid) return trapezoidShape(p, at);
  if (kind == ShapeKind::Rectangle) return trapezoidShape({p[0], p[0], p[1], p[1]}, at);
  if (kind == ShapeKind::Binary && p[0].infinity == 0) {
    const int side = p[1].infinity != 0 ? p[1].infinity : (p[1].value - p[0].value).sign();
    return side == 0 ? Shape() : stepAt(p[0].value, side > 0);
  }
  for (const Parameter& parameter : p) requireShape(parameter.infinity == 0, at, "it has an infinite parameter");
  return finiteShape(kind, numbers, at);
}

/// Curves that never reach 0 end where jFuzzyLogic takes them to.
Numbers extentOf(ShapeKind kind, const Numbers& p, const Shape& shape) {
  const auto around = [](const Rational& left, const Rational& before, const Rational& right, const Rational& after) {
    return Numbers{std::min(left, right) - before.abs(), std::max(left, right) + after.abs()};
  };
  const auto reach = [](const Rational& slope) { return slope.isZero() ? Rational(0) : 9 / slope; };
  if (kind == ShapeKind::Gaussian) return around(p[0], p[1] * 4, p[0], p[1] * 4);
  if (kind == ShapeKind::GaussianProduct) return around(p[0], p[1] * 4, p[2], p[3] * 4);
  if (kind == ShapeKind::Sigmoid) return around(p[0], reach(p[1]), p[0], reach(p[1]));
  if (kind == ShapeKind::SigmoidDifference || kind == ShapeKind::SigmoidProduct) {
    return around(p[0], reach(p[1]), p[3], reach(p[2]));
  }
  if (kind == ShapeKind::Bell && p[2] > Rational(1, 10)) {
    const Rational radius = p[1] * Rational(std::llround(std::pow(999, 0.5 / p[2].toDouble()) * 1e3), 1000);
    return around(p[0], radius, p[0], radius);
  }
  return shape.cuts.empty() ? Numbers() : Numbers{shape.cuts.front(), shape.cuts.back()};
}

/// For a monotone term, Tsukamoto's: the place where it has the rule's degree.
Expression valueOf(ShapeKind kind, const Numbers& p) {
  if (kind == ShapeKind::Singleton || kind == ShapeKind::Constant) return Expression::of(p[0]);
  if (kind == ShapeKind::Ramp) return formulaOf("a+(b-a)*x", p);
  if (kind == ShapeKind::Sigmoid) return formulaOf("a-log(1/x-1)/b", p);
  if (kind == ShapeKind::SShape || kind == ShapeKind::ZShape) {
    return formulaOf("a+(b-a)*(sqrt(min(x,0.5)/2)+0.5-sqrt((1-max(x,0.5))/2))",
                     kind == ShapeKind::SShape ? p : Numbers{p[1], p[0]});
  }
  if (kind == ShapeKind::Concave) return formulaOf("(a-b)/x+2*b-a", p);
  return {};
}

void scaleShape(Shape& shape, const Parameter& height, const char* at) {
  requireShape(height.infinity == 0 && height.value >= 0 && height.value <= 1, at, "its height is outside [0, 1]");
  shape = productOf(shape, level(height.value));
}

}  // namespace

size_t Shape::pieceAt(const Rational& x) const {
  const auto next = std::lower_bound(cuts.begin(), cuts.end(), x);
  return 2 * static_cast<size_t>(next - cuts.begin()) + (next != cuts.end() && *next == x ? 1 : 0);
}

bool Shape::isLinear() const {
  return std::all_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.curve.empty(); });
}

void setShape(Term& term, ShapeSyntax syntax, std::span<const Parameter> parameters, const char* at) {
  const size_t count = syntax.parameterCount;
  if (parameters.size() != count && parameters.size() != count + 1) {
    throw SyntaxError(at, "it has " + std::to_string(parameters.size()) + " parameters, not " + std::to_string(count));
  }
  std::vector<Parameter> ordered;
  Numbers numbers;
  for (size_t index = 0; index < count; ++index) {
    ordered.push_back(parameters[syntax.order.empty() ? index : static_cast<size_t>(syntax.order[index] - '0')]);
    numbers.push_back(ordered.back().value);
  }
  term.shape = shapeOf(syntax.kind, ordered, numbers, at);
  term.extent = extentOf(syntax.kind, numbers, term.shape);
  term.value = valueOf(syntax.kind, numbers);
  term.isSingleton = syntax.kind == ShapeKind::Singleton;
  if (parameters.size() > count) scaleShape(term.shape, parameters[count], at);
}

void setPolyline(Term& term, std::span<const Parameter> parameters, bool lastHoldsAtEnd, const char* at) {
  requireShape(parameters.size() >= 2, at, "it has no points");
  Shape shape = level(parameters[1].value);
  for (size_t index = 0; index + 1 < parameters.size(); index += 2) {
    const Rational& x = parameters[index].value;
    const Rational& y = parameters[index + 1].value;
    requireShape(parameters[index].infinity == 0 && parameters[index + 1].infinity == 0, at,
                 "it has an infinite point");
    requireShape(y >= 0 && y <= 1, at, "it has a membership outside [0, 1]");
    requireShape(index == 0 || x >= shape.cuts.back(), at, "its points are not in rising order");
    if (index == 0 || x > shape.cuts.back()) {
      if (index != 0) shape.pieces.back() = lineThrough(shape.cuts.back(), shape.pieces.back().intercept, x, y);
      shape.cuts.push_back(x);
      shape.pieces.insert(shape.pieces.end(), 2, {y});
    }
    shape.pieces.back() = {y};
  }
  if (lastHoldsAtEnd && shape.cuts.size() > 1) shape.pieces[shape.pieces.size() - 2] = shape.pieces.back();
  if (parameters.size() % 2 == 1) scaleShape(shape, parameters.back(), at);
  term.extent = {shape.cuts.front(), shape.cuts.back()};
  term.shape = std::move(shape);
}

void setLinearValue(Term& term, std::span<const Parameter> coefficients, size_t inputCount, const char* at) {
  if (coefficients.size() != inputCount && coefficients.size() != inputCount + 1) {
    throw SyntaxError(at, "it has " + std::to_string(coefficients.size()) + " coefficients for " +
                              std::to_string(inputCount) + " inputs");
  }
  for (const Parameter& each : coefficients) requireShape(each.infinity == 0, at, "it has an infinite coefficient");
  term.value = Expression::of(coefficients.size() > inputCount ? coefficients.back().value : 0);
  for (uint32_t input = 0; input < inputCount; ++input) {
    if (coefficients[input].value.isZero()) continue;
    Expression summand = Expression::of(coefficients[input].value);
    summand.combine(Expression::Kind::Multiply, {{{Expression::Kind::Variable, 0, input}}});
    term.value.combine(Expression::Kind::Add, summand);
  }
  term.shape = {{}, {{0, 0, term.value, false}}};
}

}  // namespace ht::control
