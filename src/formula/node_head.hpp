#pragma once

#include <array>
#include <cstdint>

#include "formula/connective.hpp"

namespace ht {

/// What a graph keeps of a node beside its operands, in 16 bits: its connective, a count, and the traits that spread
/// from operands to their users.
class NodeHead {
 public:
  NodeHead() = default;
  /// `below` is the operands' heads, joined by `|`.
  NodeHead(Op op, uint8_t count, NodeHead below) {
    const Rule rule = kRules[static_cast<size_t>(op)];
    bits_ = static_cast<uint16_t>((below.bits_ & rule.kept) | rule.added | uint32_t{count} << kCountShift);
  }
  static constexpr NodeHead ofNothing() { return NodeHead(0); }
  /// Of the constants 0 and 1.
  static constexpr NodeHead ofCrispConstant() { return NodeHead(static_cast<uint32_t>(Op::Constant)); }
  static constexpr NodeHead ofVariable() { return NodeHead(static_cast<uint32_t>(Op::Variable) | kGraded); }

  bool operator==(const NodeHead&) const = default;
  friend NodeHead operator|(NodeHead a, NodeHead b) { return NodeHead(a.bits_ | b.bits_); }

  [[nodiscard]] Op op() const { return static_cast<Op>(bits_ & UINT8_MAX); }
  [[nodiscard]] uint8_t count() const { return static_cast<uint8_t>(bits_ >> kCountShift); }
  /// Whether the node may take values between 0 and 1.
  [[nodiscard]] bool isGraded() const { return (bits_ & kGraded) != 0; }
  [[nodiscard]] Arithmetic arithmetic() const {
    return static_cast<Arithmetic>(bits_ >> kArithmeticShift & kSumsAndProducts);
  }

 private:
  static constexpr unsigned kCountShift = 11;
  static constexpr unsigned kArithmeticShift = 8;
  static constexpr uint32_t kGraded = 4U << kArithmeticShift;

  struct Rule {
    uint32_t kept;
    uint32_t added;
  };

  /// Two masks for each connective, so that making a head takes no branch.
  static constexpr auto kRules = [] {
    std::array<Rule, kOpCount> table{};
    for (uint32_t index = 0; index < table.size(); ++index) {
      const auto op = static_cast<Op>(index);
      const bool crisp = connective(op).isCrisp();
      const bool graded = connective(op).isLeaf() || connective(op).weighted;
      table.at(index) = {uint32_t{kSumsAndProducts} << kArithmeticShift | (crisp ? 0 : kGraded),
                         index | uint32_t{connective(op).arithmetic} << kArithmeticShift | (graded ? kGraded : 0)};
    }
    return table;
  }();

  explicit constexpr NodeHead(uint32_t bits) : bits_(static_cast<uint16_t>(bits)) {}

  uint16_t bits_;
};

}  // namespace ht
