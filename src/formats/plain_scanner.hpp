#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "formats/fz_grammar.hpp"
#include "formula/condition.hpp"
#include "formula/logic.hpp"

/// Large files are written by programs, and keep to a small part of their format: a statement a line, ASCII names,
/// unsigned decimals and fractions, calls, and the signs ! ~ & | /\ \/ -> < <= = >= >. Such a line is *plain*.
/// This takes one apart into leaves and steps. It knows no errors: any other line is left to the format's full reader.
namespace ht::plain {

/// A word is read eight bytes at a time, so the text must go on this far beyond the line.
constexpr std::ptrdiff_t kOverread = 8;
/// Each slot takes a byte of its line at least.
constexpr std::ptrdiff_t kLongestLine = 1 << 15;

/// Where the node of a leaf or a step will be kept. They are numbered in the order the full readers make their nodes.
using Slot = uint16_t;

struct Leaf {
  /// The text's key in ShortTexts.
  uint64_t key;
  /// Of the text, from the start of the line.
  uint16_t offset;
  uint16_t size;
  Slot slot;
  bool isNumber;
  /// Of a name: the slot is for 1 minus it.
  bool complemented;
};

/// A connective, whose last operand has the slot before its own.
struct alignas(8) Step {
  Op op;
  Level level;
  uint16_t operandCount;
  /// Of two operands, the first. Of more, where those before the last start in the line's lists.
  Slot first;
  /// While the scanner waits for operands: how many it takes, or 0 for any number.
  Slot slot;
};

/// Where the next of each kind goes.
struct Buffers {
  Leaf* leaves;
  Step* steps;
  Slot* lists;
  Slot slots;
};

struct Line {
  enum class Form : uint8_t { Clause, Statement, Definition };

  const char* start;
  /// What follows the label.
  std::string_view text;
  /// Or the name that is defined.
  std::string_view label;
  /// Its part of the buffers.
  Buffers from;
  Buffers to;
  Form form;
  uint8_t relationCount;
  /// The cells of a clause, or the sides of comparisons.
  std::array<Slot, 3> terms;
  std::array<Relation, 2> relations;
  const char* firstRelation;
};

class Scanner {
 public:
  explicit Scanner(Logic logic) : logic_(logic) {}

  /// Both take the line between `line.start` and the line feed at `end`, move `line.to` on, and say whether it is
  /// plain.
  bool scanClause(Line& line, const char* end);
  bool scanStatement(Line& line, const char* end);

 private:
  static constexpr size_t kDeepest = 512;

  /// Gives the first character after the formula and the spaces that follow it, or null. The formula has the last slot.
  const char* scanFormula(Line& line, const char* at);

  void moveToList(Step& step, Line& line);

  Logic logic_;
  /// Operators that wait for their last operand, and open brackets; a plain one has Op::Constant.
  std::array<Step, kDeepest> pending_;
  /// Of those with more than two operands: the ones between the first and the last.
  std::vector<Slot> middles_;
};

}  // namespace ht::plain
