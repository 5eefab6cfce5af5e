// Formats that people may bring but that halftruth does not read. A file is only called foreign once it has failed
// to read, so these tests need not be strict.
#include <algorithm>
#include <array>
#include <initializer_list>

#include "formats/readers.hpp"
#include "formats/text/characters.hpp"

namespace ht {
namespace {

bool startsWithAnyOf(std::string_view line, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return line.starts_with(start); });
}

/// The first line that is neither empty nor a comment, from its first sign to the end of the text.
template <class IsComment>
const char* firstContent(const char* at, const IsComment& isComment) {
  for (at = skipBlanks(at); *at == '\n' || (*at != '\0' && isComment(at));) at = skipBlanks(nextLine(at));
  return at;
}

bool isDimacs(const char* text) {
  const char* first = firstContent(text, [](const char* at) { return *at == 'c' && !isAsciiNamePart(at[1]); });
  if (*first != 'p' || !isBlank(first[1])) return false;
  const char* kind = skipBlanks(first + 1);
  return startsWith(kind, "cnf ") || startsWith(kind, "cnf\t") || startsWith(kind, "wcnf ");
}

bool isSmtLib(const char* text) {
  const char* first = firstContent(text, [](const char* at) { return *at == ';'; });
  if (*first != '(') return false;
  first = skipBlanks(first + 1);
  constexpr std::array<std::string_view, 7> kCommands{"set-logic ",     "set-info ",     "set-option ", "declare-fun ",
                                                      "declare-const ", "declare-sort ", "define-fun "};
  return std::ranges::any_of(kCommands, [&](std::string_view command) { return startsWith(first, command); });
}

}  // namespace

std::string_view foreignFormatOf(std::string_view text) {
  constexpr size_t kLongestLook = 4096;
  if (isDimacs(text.data()))
    return "in the DIMACS format, which halftruth does not read; Boolean clauses can be written in logic godel(2)";
  if (isSmtLib(text.data())) return "in the SMT-LIB format, which halftruth can export but does not read";
  const char* first = firstContent(text.data(), [](const char* at) { return *at == '#'; });
  const std::string_view head = text.substr(static_cast<size_t>(first - text.data()), kLongestLook);
  const bool xml = startsWithAnyOf(head, {"<?xml", "<!DOCTYPE", "<rdf:RDF", "<Ontology"});
  const bool turtle = startsWithAnyOf(head, {"@prefix", "@base", "PREFIX "});
  // OWL's functional and Manchester syntaxes have an address in their first line.
  const bool ownSyntax = startsWithAnyOf(head, {"Prefix(", "Prefix:", "Ontology(", "Ontology:"}) &&
                         head.substr(0, head.find('\n')).find("://") != std::string_view::npos;
  const bool hasNamespace = head.find("/2002/07/owl") != std::string_view::npos;
  if (ownSyntax || ((xml || turtle) && hasNamespace)) {
    return "an OWL ontology, which halftruth does not read; a fuzzy one can be converted to fuzzyDL's syntax";
  }
  if (xml) return "XML, which halftruth does not read";
  return head.starts_with('@') && turtle ? "RDF in the Turtle syntax, which halftruth does not read" : "";
}

}  // namespace ht
