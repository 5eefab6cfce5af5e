#include <variant>

#include "number/irrational.hpp"
#include "number/real.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

std::string writePowers(const LogNumber& exponent) {
  std::string text;
  const auto append = [&](const Rational& base, const Rational& power) {
    if (power.isZero()) return;
    if (!text.empty()) text += '*';
    text += power.isOne() ? base.toString() : base.toString() + "^(" + power.toString() + ")";
  };
  append(2, exponent.rationalPart());
  for (const auto& [base, coefficient] : exponent.terms()) append(base, coefficient);
  return text;
}

/// Text, or a number still to be written.
using Piece = std::variant<std::string, const Real*>;

std::vector<Piece> piecesOf(const Real::Irrational& node) {
  std::vector<Piece> pieces;
  const auto operand = [&](std::string before, size_t index) {
    const Real& value = node.operands[index];
    const bool bare = !value.isRational() && (value.irrational()->kind == RealKind::Root ||
                                              (value.irrational()->kind == RealKind::Powers &&
                                               node.kind != RealKind::Power && node.kind != RealKind::Inverse));
    pieces.emplace_back(bare ? std::move(before) : before + '(');
    pieces.emplace_back(&value);
    if (!bare) pieces.emplace_back(")");
  };
  switch (node.kind) {
    case RealKind::Powers: return {writePowers(*node.exponent)};
    case RealKind::Root:
      return {"root(" + writeUnivariate(node.root->polynomial) + ',' + std::to_string(node.root->index) + ')'};
    case RealKind::Affine: {
      std::string before = node.offset.isZero() ? "" : node.offset.toString();
      if (node.scale.sign() < 0 || !before.empty()) before += node.scale.sign() < 0 ? '-' : '+';
      if (!node.scale.abs().isOne()) before += node.scale.abs().toString() + '*';
      operand(before, 0);
      break;
    }
    case RealKind::Sum:
    case RealKind::Product:
      operand("", 0);
      operand(node.kind == RealKind::Sum ? "+" : "*", 1);
      break;
    case RealKind::Inverse: operand("1/", 0); break;
    case RealKind::Power:
      operand("", 0);
      pieces.emplace_back("^(" + std::to_string(node.times) + ")");
      break;
  }
  return pieces;
}

std::optional<Real> raiseToRational(const Real& base, const Rational& exponent) {
  if (const std::optional<LogNumber> logarithm = base.log2()) return Real::exp2(*logarithm * exponent);
  if (!exponent.isInteger() || !exponent.isSmall() || exponent.sign() < 0) return std::nullopt;
  return base.pow(exponent.smallNumerator());
}

/// Reads sums of products of powers. It keeps open brackets on a stack of its own, so deep input cannot overflow.
class RealReader {
 public:
  explicit RealReader(std::string_view text) : text_(text) {}

  std::optional<Real> read() {
    for (;;) {
      openBrackets();
      std::optional<Real> factor = readAtom();
      while (factor && multiplyBy(*factor) && levels_.size() > 1 && skip(")")) {
        factor = levels_.back().total();
        levels_.pop_back();
      }
      if (!factor || failed_) return std::nullopt;
      if (text_.empty()) return levels_.size() == 1 ? std::optional(levels_[0].total()) : std::nullopt;
      if (!readOperator()) return std::nullopt;
    }
  }

 private:
  struct Level {
    [[nodiscard]] Real total() const { return negative ? sum - product : sum + product; }

    Real sum;
    Real product = 1;
    bool negative = false;
    bool dividing = false;
  };

  bool skip(std::string_view token) {
    if (!text_.starts_with(token)) return false;
    text_.remove_prefix(token.size());
    return true;
  }

  /// Empty if `end` does not come.
  std::string_view takeThrough(char end) {
    const size_t length = text_.find(end);
    if (length == std::string_view::npos) return {};
    return std::exchange(text_, text_.substr(length + 1)).substr(0, length);
  }

  void openBrackets() {
    while (levels_.empty() || skip("(")) {
      levels_.emplace_back();
      levels_.back().negative = skip("-");
    }
  }

  std::optional<Real> readAtom() {
    if (skip("root(")) {
      const std::optional<Univariate> polynomial = readUnivariate(takeThrough(','));
      const std::optional<Rational> index = Rational::fromString(takeThrough(')'));
      if (!polynomial || !index || !index->isInteger() || *index < 1 || *index > INT32_MAX) return std::nullopt;
      return Real::root(*polynomial, static_cast<uint32_t>(index->smallNumerator()));
    }
    const std::string_view digits = text_.substr(0, text_.find_first_not_of("0123456789"));
    text_.remove_prefix(digits.size());
    return Rational::fromString(digits);
  }

  /// Reads the factor's exponent, if it has one.
  bool multiplyBy(const Real& base) {
    std::optional<Real> factor = base;
    if (skip("^(")) {
      const std::optional<Rational> exponent = Rational::fromString(takeThrough(')'));
      factor = exponent ? raiseToRational(base, *exponent) : std::nullopt;
    }
    Level& level = levels_.back();
    failed_ = !factor || (level.dividing && factor->sign() == 0);
    if (!failed_) level.product = level.dividing ? level.product / *factor : level.product * *factor;
    return !failed_;
  }

  bool readOperator() {
    Level& level = levels_.back();
    level.dividing = skip("/");
    if (level.dividing || skip("*")) return true;
    const bool negative = skip("-");
    if (!negative && !skip("+")) return false;
    level = {level.total(), 1, negative, false};
    return true;
  }

  std::string_view text_;
  std::vector<Level> levels_;
  bool failed_ = false;
};

}  // namespace

std::string Real::toString() const {
  if (isRational()) return rational_.toString();
  const Real simplest = simplified();
  std::string text;
  std::vector<Piece> stack{&simplest};
  while (!stack.empty()) {
    if (text.size() > tuning::kLongestNumberText) throw Stopped("a value is too long to write exactly");
    const Piece piece = std::move(stack.back());
    stack.pop_back();
    if (const auto* ready = std::get_if<std::string>(&piece)) {
      text += *ready;
    } else if (const Real& value = *std::get<const Real*>(piece); value.isRational()) {
      text += value.rational_.toString();
    } else {
      const std::vector<Piece> pieces = piecesOf(*value.irrational_);
      stack.insert(stack.end(), pieces.rbegin(), pieces.rend());
    }
  }
  return text;
}

std::optional<Real> Real::fromString(std::string_view text) {
  if (std::optional<Rational> rational = Rational::fromString(text)) return *std::move(rational);
  return RealReader(text).read();
}

}  // namespace ht
