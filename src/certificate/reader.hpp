#pragma once

#include <charconv>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "formula/graph.hpp"
#include "support/budget.hpp"

namespace ht::certificate {

/// The current line does not hold; what() says why.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw Rejection(otherwise);
}

inline int64_t wholeNumber(std::string_view word, int64_t least, int64_t greatest) {
  int64_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  require(error == std::errc() && end == word.data() + word.size(), "a whole number is expected");
  require(least <= value && value <= greatest, "a number is out of range, or names what is not defined yet");
  return value;
}

/// Things are numbered from 1; gives the place of one among `count`.
inline uint32_t placeAmong(std::string_view word, size_t count) {
  return static_cast<uint32_t>(wholeNumber(word, 1, static_cast<int64_t>(count)) - 1);
}

/// A certificate's lines and words. It takes the `node` lines itself, wherever they stand, and makes their nodes in
/// the problem's graph, where equal formulas have equal handles. Everything throws Rejection on bad text.
class Reader {
 public:
  Reader(Graph& graph, std::string_view text, Budget& budget) : graph_(graph), text_(text), budget_(budget) {}

  /// Goes on to the next line that defines no node, and gives its first word. The current line must be used up.
  std::string_view nextLine();
  [[nodiscard]] uint64_t line() const { return line_; }
  [[nodiscard]] bool lineHasMore() const { return !rest_.empty(); }
  [[nodiscard]] bool textHasMore() const { return !text_.empty(); }

  std::string_view word();
  /// Takes the next word if it is this one.
  bool skip(std::string_view expected);
  /// The number of a new thing, of which there are `count` so far.
  void newNumber(size_t count);
  NodeId node() { return nodes_[placeAmong(word(), nodes_.size())]; }
  NodeId variableByName();

  /// A Rational, a LogNumber or a Real.
  template <class Number>
  Number number() {
    budget_.pollSometimes();
    std::optional<Number> value = Number::fromString(word());
    require(value.has_value(), "a number is expected");
    return std::move(*value);
  }

 private:
  NodeId defineNode();
  NodeId defineLinear();

  Graph& graph_;
  /// What follows the current line, and what is left of that line.
  std::string_view text_;
  std::string_view rest_;
  uint64_t line_ = 0;
  std::vector<NodeId> nodes_;
  Budget& budget_;
};

}  // namespace ht::certificate
