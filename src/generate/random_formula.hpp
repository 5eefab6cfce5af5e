#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "generate/family.hpp"
#include "support/random.hpp"

namespace ht {

/// One formula at a time, as symbols in prefix order. Most are drawn and thrown away, so none enters a Graph.
class RandomFormula {
 public:
  struct Symbol {
    Op op = Op::Variable;
    uint32_t variable = 0;
  };

  RandomFormula(const Grammar& grammar, uint32_t variables, uint32_t leaves)
      : grammar_(grammar), variables_(variables), leaves_(leaves) {}

  void redraw(Random& random);
  void appendTo(std::string& text);

  /// Evaluates in `Lanes` valuations at once, on a scale where truth is `one`. load(variable, row) fills in a
  /// variable's values. The result lies at the start of `stack`.
  template <size_t Lanes, class Number, class Load>
  void evaluate(const Number& one, std::vector<Number>& stack, const Load& load) const {
    stack.resize(leaves_ * Lanes);
    Number* top = stack.data();
    for (size_t at = symbols_.size(); at-- > 0;) {
      const Symbol symbol = symbols_[at];
      if (symbol.op == Op::Variable) {
        load(symbol.variable, top);
        top += Lanes;
        continue;
      }
      const Number* first = top - Lanes;
      if (symbol.op != grammar_.negation) top -= Lanes;
      apply<Lanes>(symbol.op, one, first, top - Lanes);
    }
  }

 private:
  /// The result replaces `last`, the last operand.
  template <size_t Lanes, class Number>
  static void apply(Op op, const Number one, const Number* first, Number* last) {
    const Number zero = 0;
    const auto each = [&](const auto& rule) {
      for (size_t lane = 0; lane < Lanes; ++lane) last[lane] = rule(Number(first[lane]), Number(last[lane]));
    };
    if (op == Op::Complement) return each([&](auto, auto y) { return one - y; });
    if (op == Op::GodelNot) return each([&](auto, auto y) { return y == zero ? one : zero; });
    if (op == Op::LukAnd) return each([&](auto x, auto y) { return std::max(zero, x + y - one); });
    if (op == Op::Min) return each([](auto x, auto y) { return std::min(x, y); });
    if (op == Op::Max) return each([](auto x, auto y) { return std::max(x, y); });
    if (op == Op::GodelImplies) return each([&](auto x, auto y) { return x <= y ? one : y; });
    if (op == Op::ProductAnd) return each([&](auto x, auto y) { return x * y / one; });
    if (op == Op::ProductOr) return each([&](auto x, auto y) { return one - (one - x) * (one - y) / one; });
    if (op == Op::ProductImplies) return each([&](auto x, auto y) { return x <= y ? one : y * one / x; });
    throw std::logic_error("a family uses a connective that the generator cannot evaluate");
  }

  Grammar grammar_;
  uint32_t variables_;
  uint32_t leaves_;
  std::vector<Symbol> symbols_;
  /// Scratch: the leaves of each subformula yet to draw, or the operands of each connective yet to write.
  std::vector<uint32_t> pending_;
};

}  // namespace ht
