#include "formats/logic_name.hpp"

#include <algorithm>
#include <vector>

#include "formats/read.hpp"
#include "formats/text/characters.hpp"
#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formula/ordinal_sum.hpp"

namespace ht {
namespace {

std::optional<Logic> logicNamed(std::string_view name) {
  const std::string folded = foldedName(name);
  if (folded == "łukasiewicz") return Logic::Lukasiewicz;
  if (folded == "goedel" || folded == foldedName("gödel")) return Logic::Godel;
  const auto* found = std::ranges::find(kLogicNames, folded);
  return found == kLogicNames.end() ? std::nullopt : std::optional(static_cast<Logic>(found - kLogicNames.begin()));
}

/// A name such as godel(5), taken apart.
struct LogicName {
  explicit LogicName(std::string_view text) {
    text = trimmed(text);
    const size_t bracket = text.find('(');
    logic = logicNamed(trimmed(text.substr(0, bracket)));
    isBare = bracket == std::string_view::npos;
    if (!isBare && text.ends_with(')')) inBrackets = trimmed(text.substr(bracket + 1, text.size() - bracket - 2));
  }

  std::optional<Logic> logic;
  bool isBare = true;
  std::string_view inBrackets;
};

std::optional<Rational> borderIn(std::string_view text) {
  try {
    return parseNumber(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// Gives the fault, or nothing once it has filled `sum`.
std::string readParts(std::string_view list, OrdinalSum& sum) {
  if (list.empty()) return "a sum lists its parts in brackets, as in sum(lukasiewicz, product)";
  std::vector<Logic> logics;
  std::vector<Rational> borders;
  bool alternates = true;
  for (size_t start = 0, end = 0; start <= list.size(); start = end + 1) {
    end = std::min(list.find(',', start), list.size());
    const std::string_view item = trimmed(list.substr(start, end - start));
    if (const std::optional<Logic> logic = logicNamed(item); logic && *logic <= Logic::Product) {
      logics.push_back(*logic);
    } else if (const std::optional<Rational> border = borderIn(item)) {
      if (*border <= (borders.empty() ? 0 : borders.back()) || *border >= 1) {
        return "the borders of a sum must rise, and lie strictly between 0 and 1; " + inQuotes(item) + " does not";
      }
      borders.push_back(*border);
      alternates = alternates && borders.size() == logics.size();
    } else {
      return "a part of a sum is lukasiewicz, godel or product, and a border is a number; " + inQuotes(item) +
             " is neither";
    }
  }
  if (!borders.empty() && (!alternates || borders.size() + 1 != logics.size())) {
    return "a sum has one border between every two parts, or none at all: sum(product, 0.3, lukasiewicz)";
  }
  sum = evenSum(logics);
  for (size_t index = 0; index < borders.size(); ++index) sum[index].high = sum[index + 1].low = borders[index];
  return {};
}

}  // namespace

std::optional<LogicChoice> parseLogicChoice(std::string_view text) {
  constexpr size_t kMostDigits = 18;
  const LogicName name(text);
  if (!name.logic) return std::nullopt;
  LogicChoice choice{*name.logic};
  if (choice.logic == Logic::Sum) {
    return readParts(name.inBrackets, choice.sum).empty() ? std::optional(choice) : std::nullopt;
  }
  if (choice.logic == Logic::Basic) choice.sum = basicLogicStandIn();
  if (name.isBare) return choice;
  const std::string_view digits = name.inBrackets;
  if (choice.logic >= Logic::Product || digits.size() > kMostDigits || !std::ranges::all_of(digits, isDigit)) {
    return std::nullopt;
  }
  uint64_t values = 0;
  for (const char digit : digits) values = values * 10 + static_cast<uint64_t>(digit - '0');
  if (values < 2) return std::nullopt;
  choice.truthSteps = values - 1;
  return choice;
}

std::string faultInSumName(std::string_view text) {
  const LogicName name(text);
  OrdinalSum sum;
  return name.logic == Logic::Sum ? readParts(name.inBrackets, sum) : std::string();
}

std::string nameOfLogic(const LogicChoice& choice) {
  const auto word = [](Logic logic) { return std::string(kLogicNames.at(static_cast<size_t>(logic))); };
  if (choice.logic != Logic::Sum) {
    return word(choice.logic) + (choice.truthSteps == 0 ? "" : "(" + std::to_string(choice.truthSteps + 1) + ")");
  }
  const bool isEven =
      std::ranges::all_of(choice.sum, [&](const SumPart& part) { return part.length() == choice.sum[0].length(); });
  std::string name = "sum(";
  for (const SumPart& part : choice.sum) {
    name += word(part.logic) + (part.high.isOne() ? ")" : isEven ? ", " : ", " + numberText(part.high) + ", ");
  }
  return name;
}

}  // namespace ht
