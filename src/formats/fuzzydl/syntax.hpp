#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/characters.hpp"
#include "formats/text/source.hpp"
#include "formula/condition.hpp"
#include "support/budget.hpp"

/// fuzzyDL's files as nested lists. All that is here throws SyntaxError.
namespace ht::fuzzydl {

/// Readers recurse on lists, so their depth has a limit.
constexpr size_t kMaxNesting = 200;

/// A word, or a list in any kind of brackets.
struct Item {
  /// Of a list, all of it with its brackets; of a quoted word, what is inside the quotes.
  std::string_view text;
  std::vector<Item> items;
  bool isList = false;
  /// Whether commas stand between its own items.
  bool hasCommas = false;

  [[nodiscard]] bool isNumber() const;
  /// Of "<=", ">=" or "=".
  [[nodiscard]] std::optional<Relation> relation() const;
  /// Whether it compares a feature, as (<= price 100) does.
  [[nodiscard]] bool isRestriction() const { return !items.empty() && text[0] == '(' && items[0].relation(); }
  /// A list's first word in small letters, or nothing.
  [[nodiscard]] std::string head() const;
  /// What follows the head, if their count lies in this range.
  [[nodiscard]] std::span<const Item> arguments(size_t least, size_t most) const;
  [[nodiscard]] std::span<const Item> arguments(size_t count) const { return arguments(count, count); }
  [[nodiscard]] std::string_view name() const;
  [[nodiscard]] std::string keyword() const { return lowerAscii(name()); }
  [[nodiscard]] Rational number() const;
  /// A number in [0, 1].
  [[nodiscard]] Rational degree() const;

  [[noreturn]] void refuse(const std::string& message) const { throw SyntaxError(text.data(), message); }
};

constexpr size_t kAnyNumber = SIZE_MAX;

std::vector<Item> parseLists(const Source& source, Budget& budget);

}  // namespace ht::fuzzydl
