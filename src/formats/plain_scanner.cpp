#include "formats/plain_scanner.hpp"

#include "formats/fz/comparison_chain.hpp"
#include "formats/fz/formula_parser.hpp"
#include "formats/plain_formula.hpp"

namespace ht::plain {
namespace {

[[gnu::always_inline]] inline void addNumber(Line& line, const char* at, Word number) {
  *line.to.leaves++ = leafOf(line, at, number, line.to.slots++, true);
}

bool startsRelation(char c) { return c >= '<' && c <= '>'; }

bool isKeyword(uint64_t key) {
  key = inLowerCase(key);
  return key == callKey("let") || key == callKey("var") || key == callKey("soft") || key == callKey("prove") ||
         key == callKey("logic");
}

/// SATFuL lets a formula go on with a word on the next line.
bool mayGoOnAfter(const char* lineFeed) {
  const char* next = skipBlanks(lineFeed + 1);
  const char initial = static_cast<char>(*next | ('a' - 'A'));
  return (initial == 'l' || initial == 'p' || initial == 'm') &&
         FormulaParser::joinsFormulas({TokenKind::Name, next, nameEnd(next)});
}

/// Whether only a comment follows the last term, which ends before `at` and its spaces.
inline bool finishLine(Line& line, const char* textStart, const char* at, const char* end) {
  if ((at != end && *at != '#') || mayGoOnAfter(end)) return false;
  while (at[-1] == ' ') --at;
  line.text = between(textStart, at);
  return true;
}

/// Takes a number for this term. Gives what follows it and its spaces, or null.
[[gnu::always_inline]] inline const char* takeBound(Line& line, size_t term, const char* at) {
  if (!isDigit(*at)) return nullptr;
  const Word number = numberAt(at);
  line.terms[term] = line.to.slots;
  addNumber(line, at, number);
  return skipSpaces(number.end);
}

/// From the bracket of `[low, high]`, which follows the line's only term. Gives what follows it and its spaces, or
/// null.
const char* takeInterval(Line& line, const char* at) {
  // SATFuL's negation words would take `in` for their operand.
  const uint64_t lastWord = inLowerCase(line.to.leaves[-1].key);
  if (lastWord == callKey("lnot") || lastWord == callKey("pnot")) return nullptr;
  line.form = Line::Form::Bounded;
  line.terms[2] = line.terms[0];
  line.bounds = at;
  at = takeBound(line, 0, skipSpaces(at + 1));
  // Without the space, that may be a decimal comma.
  if (at == nullptr || !startsWith(at, ", ")) return nullptr;
  at = takeBound(line, 1, skipSpaces(at + 1));
  return at != nullptr && *at == ']' ? skipSpaces(at + 1) : nullptr;
}

/// Moves past the sign.
Relation takeRelation(const char*& at) {
  static constexpr std::array kRelations{Relation::Less,  Relation::LessEqual, Relation::Equal,
                                         Relation::Equal, Relation::Greater,   Relation::GreaterEqual};
  const size_t orEqual = at[1] == '=' ? 1 : 0;
  const Relation relation = kRelations[2 * static_cast<size_t>(*at - '<') + orEqual];
  at += 1 + orEqual;
  return relation;
}

}  // namespace

bool Scanner::scanClause(Line& line, const char* end) {
  line.form = Line::Form::Bounded;
  line.label = {};
  line.bounds = line.start;
  const char* first = takeBound(line, 0, line.start);
  if (first == nullptr || (*first != ';' && *first != '\t')) return false;
  const char* second = takeBound(line, 1, skipSpaces(first + 1));
  if (second == nullptr || *second != *first) return false;
  const char* at = FormulaScanner<true>::scan(line, second + 1, logic_, pending_);
  line.terms[2] = line.to.slots - 1;
  // A name may yet find its bracket on a later line.
  return at != nullptr && finishLine(line, line.start, at, end) && (isDigit(end[1]) || line.text.back() == ')');
}

[[gnu::always_inline]] inline const char* Scanner::scanTerm(Line& line, const char* at) {
  at = skipSpaces(at);
  // Most terms are bounds.
  if (isDigit(*at)) {
    const Word number = numberAt(at);
    if (const char* next = skipSpaces(number.end); *next == '\n' || startsRelation(*next)) {
      addNumber(line, at, number);
      return next;
    }
  }
  return FormulaScanner<false>::scan(line, at, logic_, pending_);
}

bool Scanner::scanStatement(Line& line, const char* end) {
  line.form = Line::Form::Statement;
  line.label = {};
  const char* at = line.start;
  if (startsAsciiName(*at)) {
    Word word = nameAt(at);
    const char* next = skipSpaces(word.end);
    if (word.key == callKey("let") && startsAsciiName(*next)) {
      word = nameAt(next);
      at = skipSpaces(word.end);
      if (*at != '=') return false;
      line.form = Line::Form::Definition;
      line.label = between(next, word.end);
      at = scanTerm(line, at + 1);
      line.terms[0] = line.to.slots - 1;
      return at != nullptr && finishLine(line, line.start, at, end);
    }
    if (isKeyword(word.key)) return false;
    if (*next == ':') {
      line.label = between(at, word.end);
      at = skipSpaces(next + 1);
      if (isKeyword(nameAt(at).key)) return false;
    }
  }
  const char* textStart = at;
#pragma GCC unroll 3
  for (size_t count = 0; count < line.terms.size(); ++count) {
    at = scanTerm(line, at);
    if (at == nullptr) break;
    line.terms[count] = line.to.slots - 1;
    if (!startsRelation(*at)) {
      if (count == 0 && at[-1] == ' ' && startsWith(at, "in [")) at = takeInterval(line, at + 3);
      if (at == nullptr) break;
      line.relationCount = static_cast<uint8_t>(count);
      return (count < 2 || mayFollow(line.relations[0], line.relations[1])) && finishLine(line, textStart, at, end);
    }
    if (count == 0) line.bounds = at;
    if (count < line.relations.size()) line.relations[count] = takeRelation(at);
  }
  return false;
}

}  // namespace ht::plain
