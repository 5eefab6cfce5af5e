#include "formats/read.hpp"

#include <memory>

#include "formats/readers.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/load.hpp"
#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"

namespace ht {
namespace {

void runReader(Format format, ProblemBuilder& builder) {
  switch (format) {
    case Format::Clauses: return readClauses(builder);
    case Format::Lukasol: return readLukasol(builder);
    case Format::Pwl2limodsat: return readPwl2limodsat(builder);
    case Format::Fz: return readFz(builder);
    case Format::Mniblos: return readMniblos(builder);
    case Format::Tptp: return readTptp(builder);
    case Format::Fuzzydl: throw SyntaxError(nullptr, "this is a fuzzyDL knowledge base, which `query` answers");
    case Format::Fis: return readFis(builder);
    case Format::Fcl: return readFcl(builder);
    case Format::Fll: return readFll(builder);
  }
}

/// Warns only where the guessed code page decides the spelling of a name.
void warnOfCodePage(Source& source) {
  for (const char* at = source.begin(); *at != '\0';) {
    if (!isAscii(*at) && startsName(at)) {
      source.warn(at,
                  "the file is not UTF-8, so it is read as Windows-1252; if this letter is wrong, save it as UTF-8");
      return;
    }
    if (*at == '#' || startsWith(at, "//")) {
      at = lineEnd(at);
    } else {
      takeCodePoint(at);
    }
  }
}

/// Runs read(builder) on a text that goes on from `context`, and gives what the builder holds then.
template <class Read>
Problem readInContext(Graph& graph, const Problem& context, std::string_view bytes, const std::string& name,
                      const Read& read) {
  Budget unlimited;
  const auto text = std::make_shared<const std::string>(decodeText(std::string(bytes), name, unlimited).text);
  Source source(*text, name);
  const ReadOptions options;
  ProblemBuilder builder(graph, source, options, unlimited);
  builder.problem().texts.push_back(text);
  builder.continueFrom(context);
  source.attempt([&] { read(builder); });
  source.finish();
  return std::move(builder.problem());
}

}  // namespace

Rational parseNumber(std::string_view text) {
  const std::string terminated(trimmed(text));
  const char* start = terminated.c_str();
  if (terminated.empty() || numberEnd(start) != start + terminated.size()) {
    refuseFile({}, inQuotes(text) + " is not a number; write it like 0.25, 1/4, 2.5e-1 or 25%");
  }
  try {
    return numberValue(terminated);
  } catch (const SyntaxError& error) {
    refuseFile({}, inQuotes(text) + ": " + error.what());
  }
}

Reading readFile(Graph& graph, const std::string& path, const ReadOptions& options, Budget& budget) {
  const std::string name = nameOfPath(path);
  return readBytes(graph, loadFile(path, name, budget), name, options, budget);
}

Reading readBytes(Graph& graph, std::string bytes, const std::string& name, const ReadOptions& options,
                  Budget& budget) {
  const bool hadTrailingBytes = unpack(bytes, name, budget);
  DecodedText decoded = decodeText(std::move(bytes), name, budget);
  const auto text = std::make_shared<const std::string>(std::move(decoded.text));
  Source source(*text, name);
  if (hadTrailingBytes) source.warn(nullptr, "the bytes after the end of the gzip data are ignored");
  if (decoded.guessedCodePage) warnOfCodePage(source);
  ProblemBuilder builder(graph, source, options, budget);
  builder.problem().texts.push_back(text);
  builder.reserve();
  Format format = Format::Fz;
  if (const std::string_view foreign = foreignFormatOf(*text); !foreign.empty()) {
    source.explainErrorsBy("the file is " + std::string(foreign));
  }
  source.attempt([&] {
    format = options.format ? *options.format : detectFormat(source.begin());
    runReader(format, builder);
  });
  if (decoded.guessedCodePage && source.hasErrors()) {
    source.report(
        SyntaxError(nullptr, "the file is not UTF-8 and was read as Windows-1252; if that is wrong, save it as UTF-8"));
  }
  return builder.finish(format);
}

NodeId readFormula(Graph& graph, const Problem& context, std::string_view text, const std::string& name) {
  NodeId formula = kNoNode;
  readInContext(graph, context, text, name, [&](ProblemBuilder& builder) { formula = readLoneFormula(builder); });
  return formula;
}

Statement readStatement(Graph& graph, Problem& context, std::string_view text, const std::string& name) {
  Problem read = readInContext(graph, context, text, name, readLoneStatement);
  context.texts.insert(context.texts.end(), read.texts.begin(), read.texts.end());
  read.statements[0].line = 0;
  return std::move(read.statements[0]);
}

}  // namespace ht
