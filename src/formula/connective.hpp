#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace ht {

/// What a node computes. Code that needs a rule for each connective switches over it with no default, so that the
/// compiler names that code when one is added. All other code asks connective() for a trait.
enum class Op : uint8_t {
  Constant,
  Variable,
  Complement,       // 1 - x
  LukAnd,           // max(0, x + y + ... - (count - 1))
  LukOr,            // min(1, x + y + ...)
  LukImplies,       // min(1, 1 - x + y)
  LukPower,         // max(0, n·x - (n - 1))
  LukMultiple,      // min(1, n·x)
  Min,              // of any number of operands
  Max,              // of any number of operands
  GodelImplies,     // 1 if x <= y, else y
  GodelNot,         // 1 if x = 0, else 0; also product logic's negation
  Delta,            // 1 if x = 1, else 0
  ProductAnd,       // x·y·...
  ProductOr,        // 1 - (1 - x)(1 - y)...
  ProductImplies,   // 1 if x <= y, else y / x
  ProductPower,     // x^n
  ProductMultiple,  // 1 - (1 - x)^n
  AtMost,           // 1 if x <= y, else 0
  Below,            // 1 if x < y, else 0
  Linear,           // bias + w1·x1 + w2·x2 + ..., clamped to [0, 1]
};

enum class Logic : uint8_t {
  Lukasiewicz,
  Godel,
  Product,
  Sum,    // The ordinal sum that the graph names.
  Basic,  // All continuous t-norms at once.
};

/// The arithmetic a formula needs beyond order, as bits.
enum Arithmetic : uint8_t { kOrderOnly = 0, kSums = 1, kProducts = 2, kSumsAndProducts = 3 };

/// A connective's traits. The tests hold each of them against the evaluator.
struct Connective {
  static constexpr int kAnyCount = -1;

  enum class Shape : uint8_t {
    Leaf,        // A constant or a variable.
    ClampedSum,  // A weighted sum of the operands, clamped to [0, 1]. sumOf() gives the sum.
    Lattice,     // The least or the greatest operand.
    Test,        // 1 where a comparison holds, else 0. comparisonOf() gives the comparison.
    Product,     // A product or a quotient of the operands or of their complements.
    Other,
  };

  /// The classical connective that it extends. An And is a t-norm, so it is 1 only if all its operands are. An Or is
  /// 0 only if all its operands are. An Implies is a residuum, so it is 1 exactly where premise <= conclusion.
  enum class Classical : uint8_t { None, And, Or, Implies, Not };

  /// The capital name where there is one.
  std::string_view name;
  int operandCount = 0;
  Arithmetic arithmetic = kOrderOnly;
  Shape shape = Shape::Leaf;
  Classical classical = Classical::None;
  /// The logic whose strong connective it is, if there is just one.
  std::optional<Logic> logic = std::nullopt;
  /// The connective d with d(x, y, ...) = 1 - this(1 - x, 1 - y, ...), if there is one.
  std::optional<Op> dual = std::nullopt;
  /// It falls as its first operand rises. Otherwise a connective rises with each operand, unless it is weighted.
  bool firstFalls = false;
  /// Its t-norm can be 0 on operands that are not. If not, then the operands that are 0 decide whether an And, an
  /// Implies or a Not is 0, and the operands that are 1 decide whether an Or is 1.
  bool zeroDivisors = false;
  /// It takes a whole number n beside its operand.
  bool repeated = false;
  /// It takes a bias, and a weight for each operand.
  bool weighted = false;

  [[nodiscard]] constexpr bool isLeaf() const { return shape == Shape::Leaf; }
  [[nodiscard]] constexpr bool isClampedSum() const { return shape == Shape::ClampedSum; }
  [[nodiscard]] constexpr bool isLattice() const { return shape == Shape::Lattice; }
  [[nodiscard]] constexpr bool isProduct() const { return shape == Shape::Product; }
  /// It is 0 or 1 whatever its operands are.
  [[nodiscard]] constexpr bool isCrisp() const { return shape == Shape::Test; }
  /// It is x <= y or x < y.
  [[nodiscard]] constexpr bool isComparison() const { return isCrisp() && operandCount == 2; }
  [[nodiscard]] constexpr bool isAnd() const { return classical == Classical::And; }
  [[nodiscard]] constexpr bool isOr() const { return classical == Classical::Or; }
  [[nodiscard]] constexpr bool isImplication() const { return classical == Classical::Implies; }
  [[nodiscard]] constexpr bool isNegation() const { return classical == Classical::Not; }
  /// Whether it is above 0 follows, by its classical connective, from which operands are.
  [[nodiscard]] constexpr bool isClassicalAtZero() const {
    return isOr() || (classical != Classical::None && !zeroDivisors);
  }
  /// Whether it is 1 follows, by its classical connective, from which operands are.
  [[nodiscard]] constexpr bool isClassicalAtOne() const { return isAnd() || (isOr() && !zeroDivisors); }
};

/// The table's rows. Past the last connective it gives one with no name.
constexpr Connective describeConnective(Op op) {
  using enum Connective::Shape;
  using enum Connective::Classical;
  constexpr int kAny = Connective::kAnyCount;
  constexpr auto kNoLogic = std::nullopt;
  constexpr auto kFalling = &Connective::firstFalls;
  const auto with = [](bool Connective::*trait, Connective row) {
    row.*trait = true;
    return row;
  };
  const auto lukasiewicz = [&](std::string_view name, int count, Connective::Classical kind, std::optional<Op> dual) {
    return with(&Connective::zeroDivisors, {name, count, kSums, ClampedSum, kind, Logic::Lukasiewicz, dual});
  };
  const auto product = [](std::string_view name, int count, Connective::Classical kind, std::optional<Op> dual) {
    return Connective{name, count, kind == Or ? kSumsAndProducts : kProducts, Product, kind, Logic::Product, dual};
  };
  switch (op) {
    case Op::Constant: return {"constant"};
    case Op::Variable: return {"variable"};
    case Op::Complement:
      return with(&Connective::zeroDivisors, with(kFalling, {"N", 1, kSums, ClampedSum, Not, kNoLogic, op}));
    case Op::LukAnd: return lukasiewicz("TW", kAny, And, Op::LukOr);
    case Op::LukOr: return lukasiewicz("SW", kAny, Or, Op::LukAnd);
    case Op::LukImplies: return with(kFalling, lukasiewicz("IW", 2, Implies, std::nullopt));
    case Op::LukPower: return with(&Connective::repeated, lukasiewicz("TWN", 1, And, Op::LukMultiple));
    case Op::LukMultiple: return with(&Connective::repeated, lukasiewicz("SWN", 1, Or, Op::LukPower));
    case Op::Min: return {"TM", kAny, kOrderOnly, Lattice, And, kNoLogic, Op::Max};
    case Op::Max: return {"SM", kAny, kOrderOnly, Lattice, Or, kNoLogic, Op::Min};
    case Op::GodelImplies: return with(kFalling, {"IM", 2, kOrderOnly, Other, Implies, Logic::Godel});
    case Op::GodelNot: return with(kFalling, {"NM", 1, kOrderOnly, Test, Not});
    case Op::Delta: return {"delta", 1, kOrderOnly, Test};
    case Op::ProductAnd: return product("TP", kAny, And, Op::ProductOr);
    case Op::ProductOr: return product("SP", kAny, Or, Op::ProductAnd);
    case Op::ProductImplies: return with(kFalling, product("IP", 2, Implies, std::nullopt));
    case Op::ProductPower: return with(&Connective::repeated, product("TPN", 1, And, Op::ProductMultiple));
    case Op::ProductMultiple: return with(&Connective::repeated, product("SPN", 1, Or, Op::ProductPower));
    case Op::AtMost: return with(kFalling, {"LE", 2, kOrderOnly, Test});
    case Op::Below: return with(kFalling, {"LT", 2, kOrderOnly, Test});
    case Op::Linear: return with(&Connective::weighted, {"linear", kAny, kSums, ClampedSum});
  }
  return {};
}

constexpr int kOpCount = [] {
  int count = 0;
  while (!describeConnective(static_cast<Op>(count)).name.empty()) ++count;
  return count;
}();

inline constexpr auto kConnectiveTable = [] {
  std::array<Connective, kOpCount> table{};
  for (size_t index = 0; index < table.size(); ++index) table.at(index) = describeConnective(static_cast<Op>(index));
  return table;
}();

constexpr const Connective& connective(Op op) { return kConnectiveTable[static_cast<size_t>(op)]; }

/// The greatest n of a power or a multiple.
constexpr uint32_t kMaxRepeats = 1'000'000;

}  // namespace ht
