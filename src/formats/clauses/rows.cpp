#include "formats/clauses/rows.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "formats/fz/calls.hpp"
#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formats/text/words.hpp"

namespace ht {
namespace {

/// Without quotes, padding or empty cells.
std::vector<std::string> cellsOf(std::string_view row) {
  const std::string_view separators = row.find_first_of(";\t") == std::string_view::npos ? "," : ";\t";
  std::vector<std::string> cells;
  while (!row.empty()) {
    const size_t length = std::min(row.find_first_of(separators), row.size());
    std::string cell(row.substr(0, length));
    std::erase(cell, '"');
    if (!trimmed(cell).empty()) cells.emplace_back(trimmed(cell));
    row.remove_prefix(std::min(length + 1, row.size()));
  }
  return cells;
}

enum class Column : uint8_t { Low, High, Formula, Other };

Column columnNamed(const std::string& cell) {
  const std::string name = foldedName(cell);
  if (name.find('(') != std::string::npos && isConnectiveName(trimmed(name.substr(0, name.find('('))))) {
    return Column::Other;
  }
  if (name == "lo" || startsWithAny(name.c_str(), {"low", "lb", "min", "from"})) return Column::Low;
  if (name == "hi" || name == "to" || startsWithAny(name.c_str(), {"high", "up", "ub", "max"})) return Column::High;
  return startsWithAny(name.c_str(), {"form", "expr", "clause"}) ? Column::Formula : Column::Other;
}

/// A number, or one with a slip in it: O.5, 0..5, '1', 0.5x. Dates and years are not.
bool resemblesBound(const std::string& cell) {
  const size_t first = cell.find_first_not_of("'([=+-~ ");
  if (first == std::string::npos) return false;
  const char* start = cell.c_str() + first;
  const auto digits = static_cast<size_t>(skipDigits(start) - start);
  if (digits == 1 && (*start == '0' || *start == '1')) return true;
  const bool year = digits == 4 && *start != '0' && start[digits] == '\0';
  if (!year && (*numberEnd(start) == '\0' || *numberEnd(start, ',') == '\0')) return true;
  if (digits > 1) return false;
  const size_t mark = cell.find_first_of(".,/", first);
  return mark != std::string::npos && mark - first <= 1 && isDigit(cell[mark + 1]);
}

bool hasFormulaTrace(const std::string& row) {
  for (const std::string_view sign : {"<", ">", " = ", "≤", "≥", "→"}) {
    if (row.find(sign) != std::string::npos) return true;
  }
  for (const char* at = row.c_str(); *at != '\0';) {
    const char* end = nameEnd(at);
    const std::string_view word = between(at, end);
    if (!word.empty() && *skipBlanks(end) == '(' && isConnectiveName(word)) return true;
    // A misspelt operator is as short as the real ones.
    if (!word.empty() && word.size() <= 2 && *end == '(') return true;
    at = word.empty() ? at + 1 : end;
  }
  return false;
}

}  // namespace

RowKind classifyRow(std::string_view row) {
  constexpr size_t kLongestTitle = 1000;
  if (row.size() > kLongestTitle) return RowKind::Content;
  if (row.starts_with("sep=") && row.size() <= 6) return RowKind::Header;
  const std::vector<std::string> cells = cellsOf(row);
  if (std::ranges::any_of(cells, resemblesBound) || hasFormulaTrace(std::string(row))) return RowKind::Content;
  if (cells.size() == 1 && cells[0].starts_with("logic ") && parseLogicChoice(cells[0].substr(6))) {
    return RowKind::Content;
  }
  if (cells.size() < 3) return RowKind::Title;
  if (isDigit(cells[0][0]) && isDigit(cells[1][0])) return RowKind::Content;
  const Column first = columnNamed(cells[0]);
  const Column second = columnNamed(cells[1]);
  if (first == Column::Low && second == Column::High) return RowKind::Header;
  const bool swapped = (first == Column::High && second == Column::Low) ||
                       (first == Column::Formula && second != Column::Other) ||
                       (first == Column::Low && second == Column::Formula);
  return swapped ? RowKind::SwappedHeader : RowKind::Title;
}

}  // namespace ht
