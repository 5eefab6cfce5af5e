#pragma once

#include <cstdint>
#include <string_view>

namespace ht {

/// What a node computes. Switches over it have no default, so the compiler names each rule that a new one needs.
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

/// The arithmetic a formula needs beyond order, as bits.
enum Arithmetic : uint8_t { kOrderOnly = 0, kSums = 1, kProducts = 2, kSumsAndProducts = 3 };

struct Connective {
  static constexpr int kAnyCount = -1;

  /// The capital name where there is one.
  std::string_view name;
  int operandCount;
  Arithmetic arithmetic;
  /// Whether it takes a whole number n beside its operand.
  bool repeated = false;
};

constexpr Connective connective(Op op) {
  constexpr int kAny = Connective::kAnyCount;
  switch (op) {
    case Op::Constant: return {"constant", 0, kOrderOnly};
    case Op::Variable: return {"variable", 0, kOrderOnly};
    case Op::Complement: return {"N", 1, kSums};
    case Op::LukAnd: return {"TW", kAny, kSums};
    case Op::LukOr: return {"SW", kAny, kSums};
    case Op::LukImplies: return {"IW", 2, kSums};
    case Op::LukPower: return {"TWN", 1, kSums, true};
    case Op::LukMultiple: return {"SWN", 1, kSums, true};
    case Op::Min: return {"TM", kAny, kOrderOnly};
    case Op::Max: return {"SM", kAny, kOrderOnly};
    case Op::GodelImplies: return {"IM", 2, kOrderOnly};
    case Op::GodelNot: return {"NM", 1, kOrderOnly};
    case Op::Delta: return {"delta", 1, kOrderOnly};
    case Op::ProductAnd: return {"TP", kAny, kProducts};
    case Op::ProductOr: return {"SP", kAny, kSumsAndProducts};
    case Op::ProductImplies: return {"IP", 2, kProducts};
    case Op::ProductPower: return {"TPN", 1, kProducts, true};
    case Op::ProductMultiple: return {"SPN", 1, kSumsAndProducts, true};
    case Op::AtMost: return {"LE", 2, kOrderOnly};
    case Op::Below: return {"LT", 2, kOrderOnly};
    case Op::Linear: return {"linear", kAny, kSums};
  }
  return {};
}

constexpr int kOpCount = static_cast<int>(Op::Linear) + 1;

/// The greatest n of a power or a multiple.
constexpr uint32_t kMaxRepeats = 1'000'000;

}  // namespace ht
