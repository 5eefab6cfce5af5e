#include "formats/controller/expression.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "formats/controller/words.hpp"
#include "formats/text/limits.hpp"
#include "formats/text/names.hpp"
#include "formats/text/source.hpp"

namespace ht::control {
namespace {

class ExpressionParser {
 public:
  using Kind = Expression::Kind;

  ExpressionParser(std::string_view text, const NameMeaning& meaningOf)
      : at_(text.data()), end_(text.data() + text.size()), meaningOf_(meaningOf) {}

  Expression parse() {
    sum();
    if (peek() != '\0') throw SyntaxError(at_, "expected an operator, not " + describeAt(at_));
    return std::move(result_);
  }

 private:
  char peek() {
    while (at_ < end_ && (isBlank(*at_) || *at_ == '\n')) ++at_;
    return at_ < end_ ? *at_ : '\0';
  }
  bool take(char symbol) {
    if (peek() != symbol) return false;
    ++at_;
    return true;
  }
  void expect(char symbol) {
    if (!take(symbol)) throw SyntaxError(at_, std::string("expected '") + symbol + "', not " + describeAt(at_));
  }
  void emit(Kind kind) { result_.steps.push_back({kind}); }

  void sum() {
    for (product(); peek() == '+' || peek() == '-';) {
      const Kind kind = *at_++ == '+' ? Kind::Add : Kind::Subtract;
      product();
      emit(kind);
    }
  }

  void product() {
    for (factor(); peek() == '*' || peek() == '/';) {
      const Kind kind = *at_++ == '*' ? Kind::Multiply : Kind::Divide;
      factor();
      emit(kind);
    }
  }

  void factor() {
    if (++depth_ > kMaxControllerNesting) throw nestedTooDeeply(at_);
    if (take('-') || take('~')) {
      factor();
      emit(Kind::Negate);
    } else {
      take('+');
      operand();
      if (take('^')) {
        factor();
        emit(Kind::Power);
      }
    }
    --depth_;
  }

  void operand() {
    if (take('(')) {
      sum();
      return expect(')');
    }
    const char* start = at_;
    if (isDigit(peek()) || peek() == '.') {
      at_ = std::min(end_, decimalNumberEnd(start));
      return result_.steps.push_back({Kind::Number, numberIn(between(start, at_))});
    }
    at_ = std::min(end_, nameEnd(start));
    if (at_ == start) throw SyntaxError(at_, "expected a number or a name, not " + describeAt(at_));
    const std::string_view name = between(start, at_);
    const std::optional<Expression::Step> meaning = meaningOf_(name);
    if (meaning && Expression::operandCount(meaning->kind) == 0) return result_.steps.push_back(*meaning);
    if (peek() != '(') throw SyntaxError(start, "there is no variable " + inQuotes(name));
    call(meaning ? meaning->kind : functionNamed(name));
  }

  void call(Kind function) {
    expect('(');
    sum();
    if (Expression::operandCount(function) == 2) {
      expect(',');
      sum();
    }
    expect(')');
    emit(function);
  }

  static Kind functionNamed(std::string_view name) {
    using enum Expression::Kind;
    static constexpr std::array<Named<Kind>, 19> kFunctions{{
        {"abs", Abs},    {"fabs", Abs},        {"sqrt", Sqrt}, {"exp", Exp},      {"log", Log},
        {"ln", Log},     {"log10", Log10},     {"sin", Sin},   {"cos", Cos},      {"tan", Tan},
        {"pow", Power},  {"min", Min},         {"max", Max},   {"lt", Less},      {"le", LessEqual},
        {"gt", Greater}, {"ge", GreaterEqual}, {"eq", Equal},  {"neq", NotEqual},
    }};
    if (const Kind* kind = lookUp(kFunctions, name)) return *kind;
    throw SyntaxError(name.data(), "the function " + inQuotes(name) + " is not supported");
  }

  const char* at_;
  const char* end_;
  const NameMeaning& meaningOf_;
  size_t depth_ = 0;
  Expression result_;
};

}  // namespace

bool Expression::uses(Kind kind) const {
  return std::any_of(steps.begin(), steps.end(), [&](const Step& step) { return step.kind == kind; });
}

void Expression::combine(Kind kind, const Expression& other) {
  steps.insert(steps.end(), other.steps.begin(), other.steps.end());
  steps.push_back({kind});
}

Expression parseExpression(std::string_view text, const NameMeaning& meaningOf) {
  return ExpressionParser(text, meaningOf).parse();
}

}  // namespace ht::control
