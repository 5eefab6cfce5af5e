#include <algorithm>
#include <array>
#include <optional>

#include "formats/fz/grammar.hpp"
#include "formats/readers.hpp"
#include "formats/text/names.hpp"
#include "formula/condition.hpp"

// Propositional TPTP: fof(name, role, formula). and cnf(...). Where TPTP asks for brackets and a file has none, the
// usual order holds: ~, &, |, =>, <=>.
namespace ht {
namespace {

enum class TptpSign : uint8_t { Bracket, Not, Iff, Xor, Implies, ImpliedBy, Nor, Nand, Or, And };

struct TptpInfix {
  std::string_view text;
  TptpSign sign;
  Level level;
};

constexpr std::array<TptpInfix, 8> kTptpInfixes{{
    {"&", TptpSign::And, Level::And},
    {"|", TptpSign::Or, Level::Or},
    {"=>", TptpSign::Implies, Level::Implies},
    {"<=>", TptpSign::Iff, Level::Iff},
    {"<=", TptpSign::ImpliedBy, Level::Implies},
    {"<~>", TptpSign::Xor, Level::Iff},
    {"~|", TptpSign::Nor, Level::Or},
    {"~&", TptpSign::Nand, Level::And},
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
  constexpr std::array<std::string_view, 6> kLeftOut{"unknown",   "type",        "interpretation",
                                                     "fi_domain", "fi_functors", "fi_predicates"};
  if (std::ranges::any_of(kLeftOut, [&](auto role) { return equalsIgnoringCase(role, word); })) return std::nullopt;
  if (word == "logic")
    throw SyntaxError(word.data(), "a logic specification is not read; choose the logic with --logic");
  constexpr std::array<std::string_view, 10> kRoles{
      "conjecture", "axiom",   "hypothesis", "definition", "assumption",
      "lemma",      "theorem", "corollary",  "plain",      "negated_conjecture"};
  const auto* found = std::ranges::find_if(kRoles, [&](auto role) { return equalsIgnoringCase(role, word); });
  if (found == kRoles.end())
    throw SyntaxError(word.data(), "unknown role " + inQuotes(word) + didYouMean(word, kRoles));
  return found == kRoles.begin() ? Role::Goal : Role::Hard;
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
    TptpSign sign;
    Level level;
  };

  void resumeAfter(const char* error) {
    for (at_ = nextLine(error); *at_ != '\0'; at_ = nextLine(at_)) {
      if (startsWith(skipBlanks(at_), "fof(") || startsWith(skipBlanks(at_), "cnf(")) return;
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
    if (!equalsIgnoringCase(kind, "fof") && !equalsIgnoringCase(kind, "cnf")) {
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

  void pushInfix(NodeId left, const TptpInfix& infix, const char* at) {
    const bool sameLevel = !pending_.empty() && pending_.back().level == infix.level;
    const bool chains = infix.sign == TptpSign::And || infix.sign == TptpSign::Or;
    if (sameLevel && (pending_.back().sign != infix.sign || !(chains || infix.sign == TptpSign::Implies))) {
      throw SyntaxError(at, "add brackets to show which connective comes first");
    }
    if (!sameLevel || !chains) pending_.push_back({static_cast<uint32_t>(operands_.size()), infix.sign, infix.level});
    operands_.push_back(left);
    at_ = at + infix.text.size();
  }

  /// With the negations and opening brackets before it.
  NodeId readAtom() {
    for (at_ = skipSpace(at_); *at_ == '(' || *at_ == '~'; at_ = skipSpace(at_ + 1)) {
      const auto first = static_cast<uint32_t>(operands_.size());
      pending_.push_back(*at_ == '(' ? Pending{first, TptpSign::Bracket, Level::Bracket}
                                     : Pending{first, TptpSign::Not, Level::Prefix});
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
    for (; !pending_.empty() && pending_.back().level > level; pending_.pop_back()) {
      operands_.push_back(node);
      node = apply(pending_.back().sign, std::span(operands_).subspan(pending_.back().firstOperand));
      operands_.resize(pending_.back().firstOperand);
      builder_.budget().pollSometimes();
    }
    return node;
  }

  NodeId apply(TptpSign sign, std::span<const NodeId> operands) {
    const Logic logic = builder_.logic();
    const auto negated = [&](NodeId node) { return negation(graph_, logic, node); };
    switch (sign) {
      case TptpSign::Bracket: return operands[0];
      case TptpSign::Not: return negated(operands[0]);
      case TptpSign::Iff: return equivalence(graph_, logic, operands[0], operands[1]);
      case TptpSign::Xor: return negated(equivalence(graph_, logic, operands[0], operands[1]));
      case TptpSign::Implies: return implication(graph_, logic, operands[0], operands[1]);
      case TptpSign::ImpliedBy: return implication(graph_, logic, operands[1], operands[0]);
      case TptpSign::Nor: return negated(graph_.make(Op::Max, operands));
      case TptpSign::Nand: return negated(graph_.make(Op::Min, operands));
      case TptpSign::Or: return graph_.make(Op::Max, operands);
      case TptpSign::And: return graph_.make(Op::Min, operands);
    }
    return kNoNode;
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
