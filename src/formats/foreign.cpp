// Formats that people may bring but that halftruth does not read. A file is only called foreign once it has failed
// to read, so these tests need not be strict.

#include "formats/readers.hpp"
#include "formats/text/words.hpp"

namespace ht {
namespace {

/// The first line that is neither empty nor a comment, from its first sign to the end of the text.
template <class IsComment>
const char* firstContent(const char* at, const IsComment& isComment) {
  for (at = skipBlanks(at); *at == '\n' || (*at != '\0' && isComment(at));) at = skipBlanks(nextLine(at));
  return at;
}

bool isDimacs(const char* text) {
  const char* first = firstContent(text, [](const char* at) { return *at == 'c' && !isAsciiNamePart(at[1]); });
  return *first == 'p' && isBlank(first[1]) && startsWithAny(skipBlanks(first + 1), {"cnf ", "cnf\t", "wcnf "});
}

bool isSmtLib(const char* text) {
  const char* first = firstContent(text, [](const char* at) { return *at == ';'; });
  return *first == '(' &&
         startsWithAny(skipBlanks(first + 1), {"set-logic ", "set-info ", "set-option ", "declare-fun ",
                                               "declare-const ", "declare-sort ", "define-fun "});
}

}  // namespace

std::string_view foreignFormatOf(std::string_view text) {
  constexpr size_t kLongestLook = 4096;
  if (isDimacs(text.data()))
    return "in the DIMACS format, which halftruth does not read; Boolean clauses can be written in logic godel(2)";
  if (isSmtLib(text.data())) return "in the SMT-LIB format, which halftruth can export but does not read";
  const char* first = firstContent(text.data(), [](const char* at) { return *at == '#'; });
  const std::string_view head = text.substr(static_cast<size_t>(first - text.data()), kLongestLook);
  const bool xml = startsWithAny(first, {"<?xml", "<!DOCTYPE", "<rdf:RDF", "<Ontology"});
  const bool turtle = startsWithAny(first, {"@prefix", "@base", "PREFIX "});
  // OWL's functional and Manchester syntaxes have an address in their first line.
  const bool ownSyntax = startsWithAny(first, {"Prefix(", "Prefix:", "Ontology(", "Ontology:"}) &&
                         head.substr(0, head.find('\n')).find("://") != std::string_view::npos;
  const bool hasNamespace = head.find("/2002/07/owl") != std::string_view::npos;
  if (ownSyntax || ((xml || turtle) && hasNamespace)) {
    return "an OWL ontology, which halftruth does not read; a fuzzy one can be converted to fuzzyDL's syntax";
  }
  if (xml) return "XML, which halftruth does not read";
  return head.starts_with('@') && turtle ? "RDF in the Turtle syntax, which halftruth does not read" : "";
}

}  // namespace ht
