#include "formats/plain_scanner.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "formats/call_names.hpp"
#include "formats/comparison_chain.hpp"
#include "formats/fz_formula.hpp"

namespace ht::plain {
namespace {

constexpr uint64_t eachByte(unsigned byte) { return 0x0101010101010101ULL * byte; }

uint64_t eightBytesAt(const char* at) {
  uint64_t bytes = 0;
  std::memcpy(&bytes, at, sizeof(bytes));
  return std::endian::native == std::endian::little ? bytes : __builtin_bswap64(bytes);
}

struct Word {
  const char* end;
  /// As in ShortTexts.
  uint64_t key;
};

/// Letters, digits and `_`. It has no branch for each character, as the lengths of names are hard to predict.
[[gnu::always_inline]] inline Word nameAt(const char* at) {
  using Bytes = uint8_t __attribute__((vector_size(8)));
  const auto outsiders = [](uint64_t word) {
    const auto bytes = std::bit_cast<Bytes>(word);
    return ~std::bit_cast<uint64_t>(((bytes | 0x20) - 'a' < 26) | (bytes - '0' < 10) | (bytes == '_'));
  };
  const uint64_t first = eightBytesAt(at);
  uint64_t stops = outsiders(first);
  if (stops != 0) return {at + std::countr_zero(stops) / 8, first & (stops - 1) & ~stops};
  const char* end = at;
  while (stops == 0) stops = outsiders(eightBytesAt(end += 8));
  end += std::countr_zero(stops) / 8;
  return {end, end == at + 8 ? first : 0};
}

/// A decimal or a fraction that starts with a digit.
[[gnu::always_inline]] inline Word numberAt(const char* at) {
  const char* end = skipDigits(at + 1);
  if ((*end == '.' || *end == '/') && isDigit(end[1])) end = skipDigits(end + 2);
  const std::ptrdiff_t unused = 8 - (end - at);
  return {end, unused < 0 ? 0 : eightBytesAt(at) & (UINT64_MAX >> (8 * unused))};
}

const char* pastSpaces(const char* at) {
  while (*at == ' ') ++at;
  return at;
}

bool startsAsciiName(char c) { return isAsciiLetter(c) || c == '_'; }

[[gnu::always_inline]] inline Leaf leafOf(const char* lineStart, const char* at, Word word, unsigned slot,
                                          bool isNumber) {
  return {word.key,
          static_cast<uint16_t>(at - lineStart),
          static_cast<uint16_t>(word.end - at),
          static_cast<Slot>(slot),
          isNumber,
          false};
}

/// As callKey() for a word of letters. Digits stay as they are, and `_` becomes a byte that no name has.
uint64_t inLowerCase(uint64_t key) { return key | (key & eachByte(0x40)) >> 1U; }

struct PlainCall {
  uint64_t key = 1;
  Step opened;
};

/// What the scanner needs of kCallsBySlot: the connectives that take formulas alone.
constexpr auto kPlainCalls = [] {
  std::array<PlainCall, kCallsBySlot.size()> table{};
  for (const CallName& call : kCallNames) {
    const Connective rule = connective(call.op);
    if (call.op == Op::Linear || rule.repeated) continue;
    table.at(callSlot(call.key)) = {call.key,
                                    {call.op, Level::Bracket, 1, 0, static_cast<Slot>(std::max(0, rule.operandCount))}};
  }
  return table;
}();

/// Null where the word names none of those.
const Step* callOfKey(uint64_t key) {
  key = inLowerCase(key);
  const PlainCall& call = kPlainCalls[callSlot(key)];
  return call.key == key ? &call.opened : nullptr;
}

bool isKeyword(uint64_t key) {
  key = inLowerCase(key);
  return key == callKey("let") || key == callKey("var") || key == callKey("soft") || key == callKey("prove") ||
         key == callKey("logic");
}

/// SATFuL lets a formula go on with a word on the next line.
bool mayGoOnAfter(const char* lineFeed) {
  const char* next = skipBlanks(lineFeed + 1);
  const char initial = lowerAscii(*next);
  return (initial == 'l' || initial == 'p' || initial == 'm') &&
         FzFormulaReader::joinsFormulas({TokenKind::Name, next, nameEnd(next)});
}

/// Whether only a comment follows the last term, which ends before `at` and its spaces.
bool finishLine(Line& line, const char* textStart, const char* at, const char* end) {
  if ((at != end && *at != '#') || mayGoOnAfter(end)) return false;
  while (at[-1] == ' ') --at;
  line.text = between(textStart, at);
  return true;
}

/// Of level Bracket where no plain infix sign stands.
Infix infixAt(const char* at, Logic logic) {
  if (*at == '&') return {Level::And, strongAndOf(logic)};
  if (*at == '|') return {Level::Or, strongOrOf(logic)};
  if (*at == '-' && at[1] == '>') return {Level::Implies, implicationOf(logic)};
  if (*at == '/' && at[1] == '\\') return {Level::Min, Op::Min};
  return *at == '\\' && at[1] == '/' ? Infix{Level::Max, Op::Max} : Infix{Level::Bracket, Op::Constant};
}

/// Moves past the sign, if there is one.
std::optional<Relation> takeRelation(const char*& at) {
  const char first = *at;
  if (first != '<' && first != '>' && first != '=') return std::nullopt;
  const bool orEqual = *++at == '=';
  at += orEqual ? 1 : 0;
  if (first == '=') return Relation::Equal;
  if (first == '<') return orEqual ? Relation::LessEqual : Relation::Less;
  return orEqual ? Relation::GreaterEqual : Relation::Greater;
}

}  // namespace

bool Scanner::scanClause(Line& line, const char* end) {
  line.form = Line::Form::Clause;
  const char* at = line.start;
  for (int bound = 0; bound < 2; ++bound) {
    if (!isDigit(*at)) return false;
    const Word number = numberAt(at);
    line.terms[bound] = line.to.slots;
    *line.to.leaves++ = leafOf(line.start, at, number, line.to.slots++, true);
    at = pastSpaces(number.end);
    if (*at != ';') return false;
    at = pastSpaces(at + 1);
  }
  at = scanFormula(line, at);
  line.terms[2] = line.to.slots - 1;
  // A name may yet find its bracket on a later line.
  return at != nullptr && finishLine(line, line.start, at, end) && (isDigit(end[1]) || line.text.back() == ')');
}

bool Scanner::scanStatement(Line& line, const char* end) {
  line.form = Line::Form::Statement;
  line.label = {};
  line.relationCount = 0;
  const char* at = line.start;
  if (startsAsciiName(*at)) {
    Word word = nameAt(at);
    const char* next = pastSpaces(word.end);
    if (word.key == callKey("let") && startsAsciiName(*next)) {
      word = nameAt(next);
      at = pastSpaces(word.end);
      if (*at != '=') return false;
      line.form = Line::Form::Definition;
      line.label = between(next, word.end);
      at = scanFormula(line, at + 1);
      line.terms[0] = line.to.slots - 1;
      return at != nullptr && finishLine(line, line.start, at, end);
    }
    if (isKeyword(word.key)) return false;
    if (*next == ':') {
      line.label = between(at, word.end);
      at = pastSpaces(next + 1);
      if (isKeyword(nameAt(at).key)) return false;
    }
  }
  for (const char* textStart = at; (at = scanFormula(line, at)) != nullptr;) {
    line.terms[line.relationCount] = line.to.slots - 1;
    const char* sign = at;
    const std::optional<Relation> relation = takeRelation(at);
    if (!relation) return finishLine(line, textStart, at, end);
    if (line.relationCount == 0) {
      line.firstRelation = sign;
    } else if (line.relationCount == line.relations.size() || !mayFollow(line.relations[0], *relation)) {
      return false;
    }
    line.relations[line.relationCount++] = *relation;
  }
  return false;
}

void Scanner::moveToList(Step& step, Line& line) {
  Slot*& lists = line.to.lists;
  *lists = std::exchange(step.first, static_cast<Slot>(lists - line.from.lists));
  const auto middles = middles_.end() - (step.operandCount - 2);
  lists = std::copy(middles, middles_.end(), lists + 1);
  middles_.erase(middles, middles_.end());
}

// Operator precedence, as in FzFormulaReader. The operand that was read last is always in the last slot.
const char* Scanner::scanFormula(Line& line, const char* at) {
  constexpr Step kPlainBracket{Op::Constant, Level::Bracket, 1, 0, 0};
  Leaf* leaves = line.to.leaves;
  Step* steps = line.to.steps;
  unsigned slots = line.to.slots;
  // Whether the last slot is a name's, and no complement's.
  bool afterName = false;
  Step* top = pending_.data();
  *top = kPlainBracket;
  const auto applyTop = [&]() __attribute__((always_inline)) {
    if (std::exchange(afterName, false) && top->op == Op::Complement) {
      leaves[-1].complemented = true;
    } else {
      if (top->operandCount > 2) [[unlikely]]
        moveToList(*top, line);
      *steps = *top;
      steps++->slot = static_cast<Slot>(slots++);
    }
    --top;
  };
  const auto applyTighterThan = [&](Level level) __attribute__((always_inline)) {
    while (top->level > level) applyTop();
  };

  while (top != &pending_.back()) {
    // What opens, then a leaf.
    if (startsAsciiName(*at)) {
      if (const bool oneLetter = at[1] == '('; oneLetter || at[2] == '(') {
        if (const Step* call = callOfKey(eightBytesAt(at) & (oneLetter ? 0xFFU : 0xFFFFU))) {
          *++top = *call;
          at += oneLetter ? 2 : 3;
          continue;
        }
      }
      const Word name = nameAt(at);
      if (*name.end == '(') {
        const Step* call = callOfKey(name.key);
        if (call == nullptr) return nullptr;
        *++top = *call;
        at = name.end + 1;
        continue;
      }
      *leaves++ = leafOf(line.start, at, name, slots++, false);
      at = name.end;
      afterName = true;
    } else if (*at == '(' || *at == '!' || *at == '~') {
      const Op prefix = *at == '!' ? negationOf(logic_) : Op::Complement;
      *++top = *at++ == '(' ? kPlainBracket : Step{prefix, Level::Prefix, 1, 0, 0};
      continue;
    } else if (isDigit(*at)) {
      const Word number = numberAt(at);
      // That may be a decimal comma, which deserves a message.
      if (*number.end == ',' && isDigit(number.end[1])) return nullptr;
      *leaves++ = leafOf(line.start, at, number, slots++, true);
      at = number.end;
      afterName = false;
    } else if (*at++ == ' ') {
      continue;
    } else {
      return nullptr;
    }

    // What closes, then what joins.
    while (*at == ')' || (*at == ' ' && *(at = pastSpaces(at + 1)) == ')')) {
      ++at;
      applyTighterThan(Level::Bracket);
      if (top->op != Op::Constant) {
        if (top->slot * (top->slot ^ top->operandCount) != 0) return nullptr;
        applyTop();
      } else if (top-- == pending_.data()) {
        return nullptr;
      }
    }
    if (*at == ',') {
      applyTighterThan(Level::Bracket);
      if (top->op == Op::Constant) return nullptr;
      ++at;
    } else {
      const Infix infix = infixAt(at, logic_);
      applyTighterThan(infix.level);
      if (infix.level == Level::Bracket) {
        line.to = {leaves, steps, line.to.lists, static_cast<Slot>(slots)};
        return top == pending_.data() ? at : nullptr;
      }
      at += infix.level >= Level::Or ? 1 : 2;
      at += *at == ' ' ? 1 : 0;
      if (top->level != infix.level || infix.level == Level::Implies) *++top = {infix.op, infix.level, 1, 0, 0};
    }
    if (++top->operandCount == 2) {
      top->first = static_cast<Slot>(slots - 1);
    } else {
      middles_.push_back(static_cast<Slot>(slots - 1));
    }
  }
  return nullptr;
}

}  // namespace ht::plain
