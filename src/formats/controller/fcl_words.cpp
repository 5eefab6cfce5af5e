#include "formats/controller/fcl_words.hpp"

namespace ht::control {
namespace {

bool isFclSymbol(char c) { return std::string_view(":;,()=|").find(c) != std::string_view::npos; }

const char* fclWordEnd(const char* at) {
  if (startsWith(at, ":=") || startsWith(at, "..")) return at + 2;
  if (isFclSymbol(*at)) return at + 1;
  for (++at; !isLineEnd(*at) && !isBlank(*at) && !isFclSymbol(*at) && !startsWithAny(at, {"..", "//", "/*"});) ++at;
  return at;
}

bool standsAlone(std::string_view word) {
  return isOneOf(word, {"VAR_INPUT", "VAR_OUTPUT", "VAR", "END_VAR", "END_FUZZIFY", "END_DEFUZZIFY", "END_RULEBLOCK",
                        "END_FUNCTION_BLOCK"});
}

/// The shorter keywords may also be names, so what follows them decides.
bool beginsFclStatement(Words rest) {
  const auto word = [&](size_t ahead) { return ahead < rest.size() ? rest[ahead] : std::string_view(); };
  const auto isAssignment = [&](size_t ahead) { return isOneOf(word(ahead), {":", ":=", "="}); };
  if (isOneOf(word(0), {"TERM", "RULE"})) return isAssignment(2) || isAssignment(1);
  if (isOneOf(word(0), {"METHOD", "DEFAULT", "RANGE", "ACCU", "ACT", "AND", "OR", "LOCK", "ENABLED"}))
    return isAssignment(1);
  if (equalsIgnoringCase(word(0), "VAR"))
    return isAssignment(2) && !isOneOf(word(1), {"AND", "OR", "ACT", "ACCU", "RULE"});
  return standsAlone(word(0)) || isOneOf(word(0), {"FUNCTION_BLOCK", "FUZZIFY", "DEFUZZIFY", "RULEBLOCK"});
}

}  // namespace

const char* skipFclSpace(const char* at) {
  while (true) {
    while (isBlank(*at) || *at == '\n') ++at;
    if (*at == '#' || startsWith(at, "//")) {
      at = lineEnd(at);
    } else if (startsWith(at, "(*") || startsWith(at, "/*")) {
      at = skipBlockComment(at, *at == '(' ? "*)" : "*/");
    } else {
      return at;
    }
  }
}

std::vector<std::vector<std::string_view>> splitFclStatements(const char* text, Budget& budget) {
  std::vector<std::string_view> words;
  for (const char* at = skipFclSpace(text); *at != '\0'; at = skipFclSpace(at + words.back().size())) {
    budget.pollSometimes();
    words.push_back(between(at, fclWordEnd(at)));
    if (equalsIgnoringCase(words.back(), "END_FUNCTION_BLOCK")) break;
  }
  std::vector<std::vector<std::string_view>> statements;
  bool isOpen = false;
  for (size_t index = 0; index < words.size(); ++index) {
    budget.pollSometimes();
    const std::string_view word = words[index];
    if (word == ";") {
      isOpen = false;
      continue;
    }
    const bool namesTerm = isOpen && statements.back().size() == 1 && isOneOf(statements.back()[0], {"TERM", "RULE"});
    const bool begins = !namesTerm && beginsFclStatement(Words(words).subspan(index));
    if (!isOpen || begins) statements.emplace_back();
    statements.back().push_back(word);
    isOpen = !(begins && standsAlone(word));
  }
  return statements;
}

}  // namespace ht::control
