#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "formula/graph.hpp"
#include "number/log_number.hpp"

namespace ht::certificate {

struct Term {
  NodeId node;
  Rational coefficient;
};

struct Sum {
  std::vector<Term> terms;
  Rational constant;
};

/// constant + the terms >= 0, or > 0, where a node stands for its coordinate: its value, or its value's logarithm.
///
/// Zero has no logarithm, so among logarithms a fact says: if the nodes in `given` are above zero, then so are those
/// of the terms, and the inequality holds. Thus "0·n >= 0" says that n > 0, and "given n, 0·n > 0" that n = 0.
struct Fact {
  std::vector<Term> terms;
  LogNumber constant;
  bool strict = false;
  std::vector<NodeId> given;

  /// this += factor · other, for a positive factor. The terms are left unmerged.
  void add(const Fact& other, const Rational& factor);
  /// Sorts the terms by node, one for each, and drops those with the coefficient 0.
  void merge();
  /// Whether it is false if the terms sum to 0.
  [[nodiscard]] bool constantFails() const { return constant.sign() < (strict ? 1 : 0); }
  /// Of a fact with nothing given.
  [[nodiscard]] Fact negation() const;
};

/// The graph's nodes as coordinates.
struct Space {
  const Graph& graph;
  bool logarithmic;

  /// The fact about these terms, with constants and complements worked in.
  [[nodiscard]] Fact fact(const std::vector<Term>& terms, LogNumber constant, bool strict) const;
};

/// Facts that hold together, and the few ways in which the checker sees that they cannot.
class Situation {
 public:
  Situation(const Space& space, std::vector<Fact> facts);

  /// Whether the facts, times these factors, sum to a false statement about constants.
  [[nodiscard]] bool refutedBySum(std::span<const Rational> factors) const;
  /// Whether a fact fails within the ranges that the facts about single nodes leave.
  [[nodiscard]] bool refutedByRanges() const;
  /// The same for fact number `index` plus one of the first `count` facts, or plus the first fact and one of those.
  /// The first fact is added so that `pivot` cancels.
  [[nodiscard]] bool refutedByCombining(size_t index, size_t count, NodeId pivot) const;
  /// Whether the range of `node` holds no multiple of 1 / steps.
  [[nodiscard]] bool missesGrid(NodeId node, const Rational& steps) const;

 private:
  /// Makes trivial the facts whose `given` nodes are not shown to be above zero.
  void dropUnsupported();
  /// The tightest known fact sign · node + constant >= 0, without its term; null for none.
  [[nodiscard]] const Fact* limit(NodeId node, int sign) const;
  [[nodiscard]] bool failsInRanges(const Fact& fact) const;
  [[nodiscard]] bool failsBeside(const Fact& fact, size_t count) const;

  const Space& space_;
  std::vector<Fact> facts_;
  /// Some fact says that the constant 0 is above zero.
  bool absurd_ = false;
  std::map<std::pair<NodeId, int>, Fact> limits_;
  Fact plusZero_;
  Fact plusOne_{{}, Rational(1), false, {}};
};

}  // namespace ht::certificate
