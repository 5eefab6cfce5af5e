#include <algorithm>
#include <array>
#include <optional>

#include "formats/fz/grammar.hpp"
#include "formats/readers.hpp"
#include "formats/text/names.hpp"
#include "formats/text/words.hpp"
#include "formula/condition.hpp"

// Propositional TPTP: fof(name, role, formula). and cnf(...). Where TPTP asks for brackets and a file has none, the
// usual order holds: ~, &, |, =>, <=>.
namespace ht {
namespace {

/// The level decides the connective. `~` alone is the negated identity.
struct TptpSign {
  std::string_view text;
  Level level;
  bool negated = false;
};

constexpr TptpSign kTptpBracket{"(", Level::Bracket};
constexpr TptpSign kTptpNot{"~", Level::Prefix, true};
constexpr std::array<TptpSign, 8> kTptpInfixes{{
    {"&", Level::And},
    {"|", Level::Or},
    {"=>", Level::Implies},
    {"<=>", Level::Iff},
    {"<=", Level::Implies},
    {"<~>", Level::Iff, true},
    {"~|", Level::Or, true},
    {"~&", Level::And, true},
}};

/// Past the word, or the text in single or double quotes, that starts here; else `at`.
const char* tptpWordEnd(const char* at) {
  const char* end = at;
  if (*at != '\'' && *at != '"') {
    while (isAsciiNamePart(*end) || startsName(end)) takeCodePoint(end);
    return end;
  }
  for (++end; *end != *at; ++end) {
    if (*end == '\\') ++end;
    if (isLineEnd(*end)) throw SyntaxError(at, "this quote is never closed");
  }
  return end + 1;
}

std::string tptpName(std::string_view word) {
  if (word[0] != '\'') return std::string(word);
  std::string name;
  for (size_t at = 1; at + 1 < word.size(); ++at) name += word[at] == '\\' ? word[++at] : word[at];
  if (name.empty()) throw SyntaxError(word.data(), "a name cannot be empty");
  return name;
}

/// Nothing for a role that says neither that the formula holds nor that it is to be proved.
std::optional<Role> tptpRole(std::string_view word) {
  if (isOneOf(word, {"unknown", "type", "interpretation", "fi_domain", "fi_functors", "fi_predicates"}))
    return std::nullopt;
  if (word == "logic")
    throw SyntaxError(word.data(), "a logic specification is not read; choose the logic with --logic");
  constexpr std::array<std::string_view, 10> kRoles{
      "conjecture", "axiom",   "hypothesis", "definition", "assumption",
      "lemma",      "theorem", "corollary",  "plain",      "negated_conjecture"};
  if (!isOneOf(word, kRoles))
    throw SyntaxError(word.data(), "unknown role " + inQuotes(word) + didYouMean(word, kRoles));
  return equalsIgnoringCase(word, "conjecture") ? Role::Goal : Role::Hard;
}

[[noreturn]] void refuseFirstOrder(const char* at, const std::string& what) {
  throw SyntaxError(at, "only propositional TPTP is read, and this is " + what);
}

[[noreturn]] void refuseSequent(const char* at) {
  throw SyntaxError(at, "sequents are not read; write [p, q] --> [r, s] as (p & q) => (r | s)");
}

class TptpReader {
 public:
  explicit TptpReader(ProblemBuilder& builder)
      : builder_(builder), graph_(builder.graph()), at_(builder.source().begin()) {}

  void run() {
    for (at_ = skipSpace(at_); *at_ != '\0'; at_ = skipSpace(at_)) {
      try {
        readEntry();
      } catch (const SyntaxError& error) {
        builder_.source().report(error);
        resumeAfter(error.at());
      }
    }
  }

 private:
  struct Pending {
    uint32_t firstOperand;
    const TptpSign* sign;
  };

  void resumeAfter(const char* error) {
    for (at_ = nextLine(error); *at_ != '\0'; at_ = nextLine(at_)) {
      if (startsWithAny(skipBlanks(at_), {"fof(", "cnf("})) return;
      builder_.budget().pollSometimes();
    }
  }

  void expect(char sign) {
    const char* next = skipSpace(at_);
    if (*next != sign) {
      const char* place = std::min(next, lineEnd(at_));
      throw SyntaxError(place, "expected " + inQuotes({&sign, 1}) + ", found " + describeAt(place));
    }
    at_ = next + 1;
  }

  std::string_view takeWord(std::string_view expected) {
    const char* start = skipSpace(at_);
    at_ = tptpWordEnd(start);
    if (at_ == start) throw SyntaxError(start, "expected " + std::string(expected) + ", found " + describeAt(start));
    return between(start, at_);
  }

  void readEntry() {
    const std::string_view kind = takeWord("fof or cnf");
    if (kind == "include") throw SyntaxError(kind.data(), "include is not followed; put the included entries here");
    if (!isOneOf(kind, {"fof", "cnf"})) {
      throw SyntaxError(kind.data(), "only fof and cnf entries are read, not " + inQuotes(kind));
    }
    expect('(');
    const std::string_view name = takeWord("the entry's name");
    expect(',');
    const std::string_view roleName = takeWord("a role");
    const std::optional<Role> role = tptpRole(roleName);
    if (*skipSpace(at_) == '-') skipTerms(',');  // A subrole, as in axiom-local.
    expect(',');
    const char* start = skipSpace(at_);
    const NodeId formula = readFormula();
    const std::string_view text = between(start, at_);
    if (*skipSpace(at_) == ',') skipTerms(')');
    expect(')');
    expect('.');
    if (!role) {
      builder_.source().warn(roleName.data(), "an entry with the role " + inQuotes(roleName) +
                                                  " is neither a premise nor a goal, so it is left out");
      return;
    }
    Statement& statement = builder_.add(isTrue(graph_, formula), formula, kind.data(), text);
    statement.role = *role;
    statement.label = name[0] == '\'' ? builder_.problem().keep(tptpName(name)) : name;
  }

  /// Up to `stop` or a closing bracket, outside any brackets that open on the way.
  void skipTerms(char stop) {
    for (size_t depth = 0;; builder_.budget().pollSometimes()) {
      at_ = skipSpace(at_);
      if (*at_ == '\0' || (depth == 0 && (*at_ == ')' || *at_ == stop))) return;
      depth += *at_ == '(' ? 1 : 0;
      depth -= *at_ == ')' ? 1 : 0;
      const char* end = tptpWordEnd(at_);
      if (end == at_) takeCodePoint(end);
      at_ = end;
    }
  }

  NodeId readFormula() {
    pending_.clear();
    operands_.clear();
    for (NodeId node = readAtom();; builder_.budget().pollSometimes()) {
      const char* next = skipSpace(at_);
      const auto* infix = std::ranges::find_if(kTptpInfixes, [&](auto& form) { return startsWith(next, form.text); });
      if (infix != kTptpInfixes.end()) {
        pushInfix(reduce(node, infix->level), *infix, next);
        node = readAtom();
        continue;
      }
      if (startsWith(next, "-->")) refuseSequent(next);
      if (*next == '=' || startsWith(next, "!=")) refuseFirstOrder(next, "an equation");
      node = reduce(node, Level::Bracket);
      if (pending_.empty()) return node;
      expect(')');
      pending_.pop_back();
    }
  }

  void pushInfix(NodeId left, const TptpSign& infix, const char* at) {
    const bool sameLevel = !pending_.empty() && pending_.back().sign->level == infix.level;
    const bool chains = infix.text == "&" || infix.text == "|";
    if (sameLevel && (pending_.back().sign != &infix || !(chains || infix.text == "=>"))) {
      throw SyntaxError(at, "add brackets to show which connective comes first");
    }
    if (!sameLevel || !chains) pending_.push_back({static_cast<uint32_t>(operands_.size()), &infix});
    operands_.push_back(left);
    at_ = at + infix.text.size();
  }

  /// With the negations and opening brackets before it.
  NodeId readAtom() {
    for (at_ = skipSpace(at_); *at_ == '(' || *at_ == '~'; at_ = skipSpace(at_ + 1)) {
      pending_.push_back({static_cast<uint32_t>(operands_.size()), *at_ == '(' ? &kTptpBracket : &kTptpNot});
      builder_.budget().pollSometimes();
    }
    const char* start = at_;
    if (*start == '[') refuseSequent(start);
    if (*start == '!' || *start == '?') refuseFirstOrder(start, "a quantifier");
    if (*start >= 'A' && *start <= 'Z') refuseFirstOrder(start, "a variable; a proposition starts with a small letter");
    if (isDigit(*start) || *start == '"') refuseFirstOrder(start, "a term");
    if (*start == '$') {
      at_ = tptpWordEnd(start + 1);
      if (between(start, at_) == "$true") return Graph::kOne;
      if (between(start, at_) == "$false") return Graph::kZero;
      throw SyntaxError(start, "expected $true or $false, found " + inQuotes(between(start, at_)));
    }
    const std::string_view word = takeWord("a formula");
    if (*skipSpace(at_) == '(') refuseFirstOrder(start, "a predicate with arguments");
    return word[0] == '\'' ? builder_.named(tptpName(word), start) : builder_.named(word, start);
  }

  NodeId reduce(NodeId node, Level level) {
    for (; !pending_.empty() && pending_.back().sign->level > level; pending_.pop_back()) {
      operands_.push_back(node);
      const TptpSign& sign = *pending_.back().sign;
      node = apply(sign, std::span(operands_).subspan(pending_.back().firstOperand));
      if (sign.negated) node = negation(graph_, builder_.logic(), node);
      operands_.resize(pending_.back().firstOperand);
      builder_.budget().pollSometimes();
    }
    return node;
  }

  NodeId apply(const TptpSign& sign, std::span<const NodeId> operands) {
    if (sign.level == Level::Prefix) return operands[0];
    if (sign.level == Level::Iff) return equivalence(graph_, builder_.logic(), operands[0], operands[1]);
    if (sign.level != Level::Implies) return graph_.make(sign.level == Level::And ? Op::Min : Op::Max, operands);
    const size_t premise = sign.text == "=>" ? 0 : 1;
    return implication(graph_, builder_.logic(), operands[premise], operands[1 - premise]);
  }

  ProblemBuilder& builder_;
  Graph& graph_;
  const char* at_;
  std::vector<Pending> pending_;
  std::vector<NodeId> operands_;
};

}  // namespace

void readTptp(ProblemBuilder& builder) {
  builder.assumeLogic(Logic::Godel);
  TptpReader(builder).run();
}

}  // namespace ht
