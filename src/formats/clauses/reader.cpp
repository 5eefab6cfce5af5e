#include <algorithm>

#include "formats/clauses/rows.hpp"
#include "formats/fz/formula_parser.hpp"
#include "formats/readers.hpp"
#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formula/condition.hpp"
#include "formula/quantity.hpp"

// Clause files: low;high;formula, as SATFuL reads them and as spreadsheets save them.
namespace ht {
namespace {

constexpr std::string_view kClauseForm = "; a clause is low;high;formula";

/// Past the empty cells that follow on this line.
const char* skipEmptyCells(const char* at) {
  while (isBlank(*at) || *at == ';' || *at == ',' || *at == '"') ++at;
  return at;
}

std::string separatorName(char separator) { return separator == '\t' ? "a tab" : inQuotes({&separator, 1}); }

/// Whether a number and then a separator start here.
bool startsLikeClause(const char* at) {
  while (isBlank(*at) || *at == '"') ++at;
  const char* end = numberEnd(at);
  if (end == at) return false;
  while (*end == ' ' || *end == '"') ++end;
  return *end == ';' || *end == ',' || *end == '\t';
}

class ClauseReader {
 public:
  explicit ClauseReader(ProblemBuilder& builder)
      : builder_(builder), formulas_(builder), at_(builder.source().begin()) {}

  void run() {
    bool aboveClauses = true;
    for (const char* start = at_;;) {
      try {
        skipEmptyRows();
        if (*at_ == '\0') return;
        start = at_;
        aboveClauses = aboveClauses && skipHeading();
        if (!aboveClauses) readClause();
      } catch (const SyntaxError& error) {
        builder_.source().report(error);
        resumeAfter(std::max(start, error.at()));
      }
    }
  }

 private:
  void skipEmptyRows() {
    for (at_ = skipClauseFiller(at_); *at_ == ';' || *at_ == ','; at_ = skipClauseFiller(at_ + 1)) {
      builder_.budget().pollSometimes();
    }
  }

  /// Skips the row if it is a header or a title.
  bool skipHeading() {
    if ((*at_ == '0' || *at_ == '1') && !isDigit(at_[1])) return false;
    builder_.budget().pollSometimes();
    switch (classifyRow(between(at_, lineEnd(at_)))) {
      case RowKind::Content: return false;
      case RowKind::SwappedHeader: throw SyntaxError(at_, "the columns must be in the order low, high, formula");
      case RowKind::Title: builder_.source().warn(at_, "this row is taken as a title and skipped"); break;
      case RowKind::Header: break;
    }
    at_ = lineEnd(at_);
    return true;
  }

  /// Goes on at the next line, unless that is the rest of a clause over several lines.
  void resumeAfter(const char* error) {
    at_ = startsWith(error, "/*") ? builder_.source().end() : nextLine(error);
    while (*at_ != '\0' && !startsLikeClause(at_) && between(at_, lineEnd(at_)).find(';') == std::string_view::npos) {
      at_ = nextLine(at_);
      builder_.budget().pollSometimes();
    }
  }

  void readClause() {
    const char* start = at_;
    builder_.prefetchNames(start);
    separator_ = '\0';
    NodeId low = readBound("lower");
    readSeparator("lower");
    if (startsName(at_) && start != builder_.source().begin() && start[-1] == separator_ && separator_ != '\t') {
      throw SyntaxError(start - 1,
                        "this row starts with an empty cell, and has only one bound" + std::string(kClauseForm));
    }
    NodeId high = readBound("upper");
    readSeparator("upper");
    const NodeId formula = readFormulaCell();
    const char* end = at_;
    checkRestOfRow();
    const bool canHold = !builder_.graph().hasRanges() || clampBounds(low, high, start);
    if (canHold) builder_.checkBounds(low, high, start);
    builder_.add(canHold ? within(builder_.graph(), low, formula, high) : Graph::kZero, formula, start,
                 between(start, end));
  }

  /// Moves bounds into [0, 1]. Returns false where they leave no value of it.
  bool clampBounds(NodeId& low, NodeId& high, const char* start) {
    const Graph& graph = builder_.graph();
    if (!graph.hasRange(low) && !graph.hasRange(high)) return true;
    const bool canHold = numberOf(graph, low).value_or(0) <= 1 && numberOf(graph, high).value_or(1).sign() >= 0;
    builder_.source().warn(start, std::string("a bound is outside [0, 1], so ") +
                                      (canHold ? "it rules nothing out" : "this clause cannot hold"));
    if (graph.hasRange(low)) low = Graph::kZero;
    if (graph.hasRange(high)) high = Graph::kOne;
    return canHold;
  }

  /// The end of the number here, with a decimal comma if the comma cannot be a separator.
  const char* cellNumberEnd(const char* start) {
    const char* end = numberEnd(start);
    if (*end != ',') return end;
    const char* wider = numberEnd(start, ',');
    if (wider <= end) return end;
    const char* next = wider;
    while (*next == ' ') ++next;
    const bool quoted = start != builder_.source().begin() && start[-1] == '"' && *next == '"';
    const bool ownCell = separator_ == '\0' ? *next == ';' || *next == '\t' : separator_ != ',';
    if (!quoted && !ownCell) return end;
    formulas_.noteDecimalComma();
    return wider;
  }

  NodeId readBound(const char* which) {
    const char* start = at_;
    at_ = cellNumberEnd(start);
    if (at_ == start) {
      if (startsWith(start, "logic ")) throw SyntaxError(start, "a clause file names no logic; use --logic");
      if (*start == separator_) throw SyntaxError(start, std::string("the cell of the ") + which + " bound is empty");
      throw SyntaxError(start, std::string("expected the ") + which + " bound, a number from 0 to 1, found " +
                                   describeAt(start) + std::string(kClauseForm));
    }
    if (separator_ == ',') refuseSplitNumbers(start);
    return builder_.options().anyBounds ? builder_.anyNumber(between(start, at_))
                                        : builder_.constant(between(start, at_));
  }

  /// In 0,25,1,x nothing tells the decimal comma from the separators.
  void refuseSplitNumbers(const char* high) const {
    if (*at_ != ',' || !isDigit(at_[1])) return;
    const char* third = numberEnd(at_ + 1);
    if (*third != ',' || isLineEnd(*skipEmptyCells(third))) return;
    throw SyntaxError(high,
                      "this row has more than three cells, as commas both separate them and mark decimals; "
                      "separate with ';', quote the numbers, or use decimal points");
  }

  void readSeparator(const char* which) {
    const char* end = at_;
    const char* next = skipClauseFiller(end);
    const std::string_view gap = between(end, next);
    char found = '\0';
    if (*next == ';' || *next == ',') {
      found = *next;
      at_ = skipClauseFiller(next + 1);
    } else if (gap.substr(0, gap.find('\n')).find('\t') != std::string_view::npos) {
      found = '\t';
      at_ = next;
    }
    if (found == '\0' || (separator_ != '\0' && found != separator_)) {
      const char* place = std::min(next, lineEnd(end));
      throw SyntaxError(place, "expected " + separatorName(separator_ == '\0' ? ';' : separator_) + " after the " +
                                   which + " bound, found " + (found == '\t' ? "a tab" : describeAt(place)) +
                                   std::string(kClauseForm));
    }
    if (at_ != end + 1 || *at_ == '\0') refuseRowCutShort(end, found);
    separator_ = found;
  }

  /// A clause may go on over a line end, but the next clause must not be taken for its rest.
  void refuseRowCutShort(const char* bound, char separator) const {
    if (*at_ != '\0' && between(bound, at_).find('\n') == std::string_view::npos) return;
    const bool beforeFormula = separator_ != '\0';
    if (*at_ != '\0' && separator == ';' && !(beforeFormula && startsLikeClause(at_))) return;
    throw SyntaxError(lineEnd(bound), std::string("the ") + (beforeFormula ? "formula" : "upper bound") +
                                          " is missing" + std::string(kClauseForm));
  }

  NodeId readFormulaCell() {
    const char* start = at_;
    // A spreadsheet takes a formula that is one constant for a number, and may give it a decimal comma.
    if (isDigit(*start) && cellNumberEnd(start) != numberEnd(start)) {
      at_ = cellNumberEnd(start);
      return builder_.constant(between(start, at_));
    }
    const FormulaParser::Parsed parsed = formulas_.readCell(start);
    at_ = parsed.end;
    return parsed.node;
  }

  /// Only empty cells, a comment or the next clause may follow a formula.
  void checkRestOfRow() const {
    if (*at_ == '\n') return;
    const char* next = skipEmptyCells(at_);
    if (isLineEnd(*next) || skipComment(next) != next) return;
    const bool newCell = between(at_, next).find_first_of(";,") != std::string_view::npos;
    if (separator_ == ';' && !newCell && (next != at_ || at_[-1] == ')') && startsLikeClause(next)) return;
    if (*next == ')') throw SyntaxError(next, "this ')' closes nothing");
    throw SyntaxError(next, "unexpected " + describeAt(next) + (newCell ? " in a fourth cell" : " after the formula") +
                                std::string(kClauseForm));
  }

  ProblemBuilder& builder_;
  FormulaParser formulas_;
  const char* at_;
  /// Between the cells of the clause being read; NUL until the first is seen.
  char separator_ = '\0';
};

}  // namespace

void readClauses(ProblemBuilder& builder) { ClauseReader(builder).run(); }

}  // namespace ht
