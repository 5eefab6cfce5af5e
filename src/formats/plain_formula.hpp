#pragma once

#include <algorithm>
#include <utility>

#include "formats/fz/call_names.hpp"
#include "formats/plain_scanner.hpp"
#include "formats/plain_words.hpp"

namespace ht::plain {

struct PlainCall {
  uint64_t key = 1;
  Pending opened;
};

/// What the scanner needs of kCallsBySlot: the connectives that take formulas alone.
inline constexpr auto kPlainCalls = [] {
  std::array<PlainCall, kCallsBySlot.size()> table{};
  for (const CallName& call : kCallNames) {
    const Connective rule = connective(call.op);
    if (call.op == Op::Linear || rule.repeated) continue;
    const auto wanted = static_cast<uint8_t>(std::max(0, rule.operandCount));
    table.at(callSlot(call.key)) = {call.key, {call.op, false, 1, 0, Level::Bracket, wanted}};
  }
  return table;
}();

struct alignas(4) PlainSign {
  Op op = Op::Constant;
  /// Bracket where no infix sign starts so.
  Level level = Level::Bracket;
  /// NUL if it has one character.
  char second = '\0';
};

/// By logic, then by first character.
inline constexpr auto kPlainSigns = [] {
  std::array<std::array<PlainSign, 256>, 3> tables{};
  for (const Logic logic : {Logic::Lukasiewicz, Logic::Godel, Logic::Product}) {
    auto& table = tables.at(static_cast<size_t>(logic));
    table['&'] = {strongAndOf(logic), Level::And};
    table['|'] = {strongOrOf(logic), Level::Or};
    table['-'] = {implicationOf(logic), Level::Implies, '>'};
    table['/'] = {Op::Min, Level::Min, '\\'};
    table['\\'] = {Op::Max, Level::Max, '/'};
  }
  return tables;
}();

[[gnu::always_inline]] inline Leaf leafOf(const Line& line, const char* at, Word word, unsigned slot, bool isNumber) {
  const auto offset = static_cast<uint16_t>(at - line.start);
  return {word.key, offset, static_cast<uint16_t>(word.end - at), static_cast<Slot>(slot), isNumber, false};
}

/// Scans one formula by operator precedence, as FormulaParser does. The operand that was read last is always in the
/// last slot.
///
/// Complements come and go at random, so the format's usual one is taken without a branch: `N(` where formulas are
/// written in calls, and otherwise a sign. Both kinds take every plain formula.
template <bool InCalls>
class FormulaScanner {
 public:
  /// Gives the first character after the formula and the spaces that follow it, or null. Everything is inlined, which
  /// keeps the members in registers.
  [[gnu::flatten, gnu::noinline]] static const char* scan(Line& line, const char* at, Logic logic,
                                                          PendingStack& stack) {
    return FormulaScanner(line, at, logic, stack).run();
  }

 private:
  static constexpr Pending kPlainBracket{Op::Constant, false, 1, 0, Level::Bracket, 0};
  static constexpr Pending kComplementCall{Op::Complement, false, 1, 0, Level::Bracket, 1};

  enum class Found : uint8_t { Opener, Leaf, Nothing };

  FormulaScanner(Line& line, const char* at, Logic logic, PendingStack& stack)
      : line_(line),
        stack_(stack),
        logic_(logic),
        at_(at),
        leaves_(line.to.leaves),
        steps_(line.to.steps),
        slots_(line.to.slots),
        top_(stack.entries.data()) {}

  const char* run() {
    *top_ = kPlainBracket;
    // A round adds two entries at most.
    while (top_ < &stack_.entries.back() - 1) {
      const Found found = takeOpenerOrLeaf();
      if (found == Found::Opener) continue;
      if (found == Found::Nothing || !takeClosers()) return nullptr;
      const PlainSign sign = kPlainSigns[static_cast<size_t>(logic_)][static_cast<unsigned char>(*at_)];
      applyTighterThan(sign.level);
      if (sign.level == Level::Bracket && *at_ != ',') {
        line_.to = {leaves_, steps_, line_.to.middles, static_cast<Slot>(slots_)};
        return top_ == stack_.entries.data() ? at_ : nullptr;
      }
      if (!takeJoiner(sign)) return nullptr;
    }
    return nullptr;
  }

  Found takeOpenerOrLeaf() {
    const uint64_t twoBytes = eightBytesAt(at_) & 0xFFFFU;
    const bool complemented = InCalls ? twoBytes == ('N' | '(' << 8U) : *at_ == complementSign();
    at_ += static_cast<std::ptrdiff_t>(complemented) * (InCalls ? 2 : 1);
    if (InCalls && at_[2] == '(' && openCall(eightBytesAt(at_) & 0xFFFFU, at_ + 2, complemented)) return Found::Opener;
    if (*at_ == '(') {
      open(kPlainBracket, at_, complemented);
      return Found::Opener;
    }
    const bool isName = startsAsciiName(*at_);
    if (!isName && !isDigit(*at_)) return takeRareOpener(complemented) ? Found::Opener : Found::Nothing;
    const Word word = isName ? nameAt(at_) : numberAt(at_);
    if (*word.end == '(') return isName && openCall(word.key, word.end, complemented) ? Found::Opener : Found::Nothing;
    // That may be a decimal comma, which deserves a message.
    if (!isName && *word.end == ',' && isDigit(word.end[1])) return Found::Nothing;
    *leaves_ = leafOf(line_, at_, word, slots_++, !isName);
    lastComplemented_ = &leaves_++->complemented;
    at_ = word.end;
    *lastComplemented_ = endsComplement(complemented);
    return Found::Leaf;
  }

  [[nodiscard]] char complementSign() const { return logic_ == Logic::Lukasiewicz ? '!' : '~'; }

  void open(const Pending& opened, const char* bracket, bool complemented) {
    *++top_ = opened;
    top_->complemented = complemented;
    at_ = bracket + 1;
  }

  bool openCall(uint64_t key, const char* bracket, bool complemented) {
    const PlainCall& call = kPlainCalls[callSlot(inLowerCase(key))];
    if (call.key != inLowerCase(key)) return false;
    open(call.opened, bracket, complemented);
    return true;
  }

  bool takeRareOpener(bool complemented) {
    const auto prefix = [](Op op) { return Pending{op, false, 1, 0, Level::Prefix, 0}; };
    if (complemented) {
      *++top_ = InCalls ? kComplementCall : prefix(Op::Complement);
      return true;
    }
    const char sign = *at_++;
    if (sign != '!' && sign != '~') return sign == ' ';
    *++top_ = prefix(sign == '!' ? negationOf(logic_) : Op::Complement);
    return true;
  }

  /// After an operand: whether the usual complement before it, if there was one, is of this operand alone.
  bool endsComplement(bool complemented) {
    if (!InCalls) return complemented;
    if (static_cast<int>(complemented) > static_cast<int>(*at_ == ')')) [[unlikely]] {
      *++top_ = kComplementCall;
      return false;
    }
    at_ += static_cast<std::ptrdiff_t>(complemented);
    return complemented;
  }

  bool takeClosers() {
    while (*at_ == ')' || skipsSpacesToCloser()) {
      ++at_;
      applyTighterThan(Level::Bracket);
      const bool complemented = top_->complemented;
      if (top_->op != Op::Constant) {
        if (top_->wantedCount != 0 && top_->wantedCount != top_->operandCount) return false;
        applyTop();
      } else if (top_-- == stack_.entries.data()) {
        return false;
      }
      complementLastIf(endsComplement(complemented));
    }
    return true;
  }

  bool skipsSpacesToCloser() {
    if (*at_ != ' ') return false;
    do {
      ++at_;
    } while (*at_ == ' ');
    return *at_ == ')';
  }

  /// A comma, or an infix sign.
  bool takeJoiner(PlainSign sign) {
    if (sign.second != '\0' && *++at_ != sign.second) return false;
    at_ += at_[1] == ' ' ? 2 : 1;
    const auto last = static_cast<Slot>(slots_ - 1);
    if (top_->level != sign.level || sign.level == Level::Implies) {
      *++top_ = {sign.op, false, 2, last, sign.level, 0};
      return true;
    }
    if (++top_->operandCount == 2) {
      top_->first = last;
    } else {
      keepMiddle(stack_, last);
    }
    return top_->op != Op::Constant;
  }

  void applyTighterThan(Level level) {
    while (top_->level > level) applyTop();
  }

  void applyTop() {
    const Pending& pending = *top_--;
    if (pending.operandCount == 2) [[likely]] {
      addStep(pending.op, 2, pending.first);
    } else if (pending.operandCount > 2) {
      passOnMiddles(pending.operandCount - 2, stack_, line_);
      addStep(pending.op, pending.operandCount, pending.first);
    } else if (pending.op == Op::Complement) {
      complementLastIf(true);
    } else {
      addStep(pending.op, 1, slots_ - 1);
    }
  }

  void complementLastIf(bool wanted) {
    const int count = static_cast<int>(wanted) + static_cast<int>(*lastComplemented_);
    *lastComplemented_ = count != 0;
    if (count == 2) [[unlikely]]
      addStep(Op::Complement, 1, slots_ - 1);
  }

  void addStep(Op op, uint16_t operandCount, unsigned first) {
    *steps_ = {op, false, operandCount, static_cast<Slot>(first), static_cast<Slot>(slots_++)};
    lastComplemented_ = &steps_++->complemented;
  }

  [[gnu::noinline]] static void keepMiddle(PendingStack& stack, Slot slot) { stack.middles.push_back(slot); }

  [[gnu::noinline]] static void passOnMiddles(std::ptrdiff_t count, PendingStack& stack, Line& line) {
    line.to.middles = std::copy(stack.middles.end() - count, stack.middles.end(), line.to.middles);
    stack.middles.erase(stack.middles.end() - count, stack.middles.end());
  }

  Line& line_;
  PendingStack& stack_;
  Logic logic_;
  const char* at_;
  Leaf* leaves_;
  Step* steps_;
  unsigned slots_;
  Pending* top_;
  /// Of the leaf or the step in the last slot.
  bool* lastComplemented_ = nullptr;
};

}  // namespace ht::plain
