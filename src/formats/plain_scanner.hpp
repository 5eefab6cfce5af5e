#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "formats/fz/grammar.hpp"
#include "formula/condition.hpp"
#include "formula/logic.hpp"

/// Large files are written by programs, and keep to a small part of their format: a statement a line, ASCII names,
/// unsigned decimals and fractions, calls, the signs ! ~ & | /\ \/ -> < <= = >= >, and `in [low, high]`. Such a line is
/// *plain*. This takes one apart into leaves and steps. It knows no errors: any other line is left to the format's full
/// reader.
namespace ht::plain {

/// A word is read eight bytes at a time, so the text must go on this far beyond the line.
constexpr std::ptrdiff_t kOverread = 8;
/// Each slot takes a byte of its line at least.
constexpr std::ptrdiff_t kLongestLine = 1 << 15;

/// Where the node of a leaf or a step will be kept. They are numbered in the order the full readers make their nodes.
using Slot = uint16_t;

struct Leaf {
  /// As shortKeyOf() gives it.
  uint64_t key;
  /// Of the text, from the start of the line.
  uint16_t offset;
  uint16_t size;
  Slot slot;
  bool isNumber;
  /// The slot is for 1 minus it.
  bool complemented;
};

/// A connective, whose last operand has the slot before its own.
struct Step {
  Op op;
  /// The slot is for 1 minus it.
  bool complemented;
  uint16_t operandCount;
  Slot first;
  Slot slot;
};

/// Where the next of each kind goes.
struct Buffers {
  Leaf* leaves;
  Step* steps;
  /// Of steps with more than two operands, in their order: those between the first and the last.
  Slot* middles;
  Slot slots;
};

struct Line {
  enum class Form : uint8_t {
    /// A clause, or a statement with `in`.
    Bounded,
    Statement,
    Definition,
  };

  const char* start;
  uint32_t number;
  /// What follows the label.
  std::string_view text;
  /// Or the name that is defined.
  std::string_view label;
  /// Its part of the buffers.
  Buffers from;
  Buffers to;
  Form form;
  uint8_t relationCount;
  /// The two bounds and the formula, or the sides of comparisons.
  std::array<Slot, 3> terms;
  std::array<Relation, 2> relations;
  /// The place of a warning about the bounds.
  const char* bounds;
};

/// An operator that waits for its last operand, or an open bracket; a plain one has Op::Constant.
struct alignas(8) Pending {
  Op op;
  /// Whether the format's usual complement stands before it.
  bool complemented;
  uint16_t operandCount;
  Slot first;
  Level level;
  /// Of a call: how many operands it takes, or 0 for any number.
  uint8_t wantedCount;
};

struct PendingStack {
  std::array<Pending, 512> entries;
  /// Of those with more than two operands: the ones between the first and the last.
  std::vector<Slot> middles;
};

class Scanner {
 public:
  explicit Scanner(Logic logic) : logic_(logic) {}

  /// Both take the line between `line.start` and the line feed at `end`, move `line.to` on, and say whether it is
  /// plain.
  bool scanClause(Line& line, const char* end);
  bool scanStatement(Line& line, const char* end);

 private:
  /// Gives the first character after the term and the spaces that follow it, or null. The term has the last slot.
  const char* scanTerm(Line& line, const char* at);

  Logic logic_;
  PendingStack pending_;
};

}  // namespace ht::plain
