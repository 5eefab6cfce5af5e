#include "kit/plain_smtlib.hpp"

#include <vector>

#include "formula/walk.hpp"

namespace ht::testing {
namespace {

using Text = std::string;

Text call(std::string_view function, const std::vector<Text>& arguments) {
  Text text = "(" + Text(function);
  for (const Text& argument : arguments) text += " " + argument;
  return text + ")";
}

constexpr std::string_view kDefinitions = R"((define-fun lesser ((x Real) (y Real)) Real (ite (<= x y) x y))
(define-fun greater ((x Real) (y Real)) Real (ite (<= x y) y x))
(define-fun TW ((x Real) (y Real)) Real (greater 0.0 (- (+ x y) 1.0)))
(define-fun SW ((x Real) (y Real)) Real (lesser 1.0 (+ x y)))
)";

Text foldLeft(std::string_view function, const std::vector<Text>& operands) {
  Text text = operands[0];
  for (size_t index = 1; index < operands.size(); ++index) text = call(function, {text, operands[index]});
  return text;
}

Text oneMinus(const Text& x) { return call("-", {"1.0", x}); }

Text oneIf(std::string_view relation, const Text& x, const Text& y, const Text& otherwise = "0.0") {
  return call("ite", {call(relation, {x, y}), "1.0", otherwise});
}

Text termOf(const Graph& graph, NodeId node) {
  std::vector<Text> x;
  for (const NodeId operand : graph.operands(node)) x.push_back(smtName(operand));
  const uint32_t n = connective(graph.op(node)).repeated ? graph.times(node) : 0;
  switch (graph.op(node)) {
    case Op::Constant: return smtNumber(graph.value(node));
    case Op::Variable: return "free" + smtName(node);
    case Op::Complement: return oneMinus(x[0]);
    case Op::LukAnd: return foldLeft("TW", x);
    case Op::LukOr: return foldLeft("SW", x);
    case Op::LukImplies: return call("lesser", {"1.0", call("+", {oneMinus(x[0]), x[1]})});
    case Op::LukPower: return call("greater", {"0.0", call("-", {call("*", {smtNumber(n), x[0]}), smtNumber(n - 1)})});
    case Op::LukMultiple: return call("lesser", {"1.0", call("*", {smtNumber(n), x[0]})});
    case Op::Min: return foldLeft("lesser", x);
    case Op::Max: return foldLeft("greater", x);
    case Op::GodelImplies: return oneIf("<=", x[0], x[1], x[1]);
    case Op::GodelNot: return oneIf("=", x[0], "0.0");
    case Op::Delta: return oneIf("=", x[0], "1.0");
    case Op::ProductAnd: return foldLeft("*", x);
    case Op::ProductOr:
      for (Text& each : x) each = oneMinus(each);
      return oneMinus(foldLeft("*", x));
    case Op::ProductImplies: return "free" + smtName(node);
    case Op::ProductPower: return foldLeft("*", std::vector(n, x[0]));
    case Op::ProductMultiple: return oneMinus(foldLeft("*", std::vector(n, oneMinus(x[0]))));
    case Op::AtMost: return oneIf("<=", x[0], x[1]);
    case Op::Below: return oneIf("<", x[0], x[1]);
    case Op::Linear:
      for (uint32_t index = 0; index < x.size(); ++index) {
        x[index] = call("*", {smtNumber(graph.weight(node, index)), x[index]});
      }
      x.push_back(smtNumber(graph.bias(node)));
      return call("greater", {"0.0", call("lesser", {"1.0", foldLeft("+", x)})});
  }
  return {};
}

/// Variables and quotients are unknowns, held in place by assertions.
Text declareUnknown(const Graph& graph, NodeId node) {
  const Text self = termOf(graph, node);
  Text text = call("declare-const", {self, "Real"}) + call("assert", {call("<=", {"0.0", self, "1.0"})});
  if (graph.op(node) == Op::ProductImplies) {
    const Text x = smtName(graph.operand(node, 0));
    const Text y = smtName(graph.operand(node, 1));
    return text +
           call("assert",
                {call("ite", {call("<=", {x, y}), call("=", {self, "1.0"}), call("=", {call("*", {self, x}), y})})});
  }
  const auto steps = static_cast<int64_t>(graph.truthSteps());
  if (steps == 0 || graph.isHidden(graph.variableId(node))) return text;
  constexpr int64_t kMostListed = 32;
  if (steps > kMostListed) return text + call("assert", {call("is_int", {call("*", {smtNumber(steps), self})})});
  std::vector<Text> choices;
  for (int64_t step = 0; step <= steps; ++step) choices.push_back(call("=", {self, smtNumber(Rational(step, steps))}));
  return text + call("assert", {call("or", choices)});
}

}  // namespace

std::string smtNumber(const Rational& value) {
  const Text size = call("/", {value.numerator().abs().toString() + ".0", value.denominator().toString() + ".0"});
  return value.sign() < 0 ? call("-", {size}) : size;
}

std::string smtName(NodeId node) { return "n" + std::to_string(node); }

std::string plainSmtLib(const Graph& graph, std::span<const NodeId> conditions) {
  Text declarations(kDefinitions);
  for (const NodeId node : reachable(graph, conditions)) {
    if (graph.isVariable(node) || graph.op(node) == Op::ProductImplies) declarations += declareUnknown(graph, node);
    declarations += call("define-fun", {smtName(node), "()", "Real", termOf(graph, node)}) + "\n";
  }
  for (const NodeId condition : conditions) declarations += call("assert", {call("=", {smtName(condition), "1.0"})});
  return declarations + "\n";
}

}  // namespace ht::testing
