#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "formula/evaluate.hpp"
#include "formula/graph.hpp"
#include "support/random.hpp"

namespace ht::testing {

/// Only Mixed is nonlinear.
enum class Family : uint8_t { Lukasiewicz, Godel, LukasiewiczGodel, Product, Mixed };

[[maybe_unused]] inline constexpr std::array kFamilies = {Family::Lukasiewicz, Family::Godel, Family::LukasiewiczGodel,
                                                          Family::Product, Family::Mixed};

std::string_view nameOf(Family family);

struct ProblemShape {
  uint32_t maxVariables = 4;
  uint32_t maxConditions = 6;
  uint32_t maxDepth = 3;
  /// Whether some problems of the families without products have finitely many truth values.
  bool finiteValued = true;
  /// Whether some constants are tiny, long, or just beside a simple fraction.
  bool awkwardConstants = true;
};

/// Seeded random formulas and conditions over a few variables, about half of whose problems are satisfiable.
///
/// Most bounds are put at or beside a formula's value under one of two hidden valuations. So boundaries touch, and
/// a problem has a model if only the first was used and is often just short of one otherwise.
class RandomProblem {
 public:
  /// Makes the variables x0, x1, ... and may set the truth steps, so `graph` should be new. Keeps a reference to it.
  RandomProblem(Graph& graph, Family family, uint64_t seed, const ProblemShape& shape = {});

  /// A whole problem.
  std::vector<NodeId> conditions();
  NodeId condition();
  /// It may share parts with earlier ones.
  NodeId formula() { return formula(1 + random_.below(shape_.maxDepth)); }
  Rational constant();
  /// An admissible valuation, often with equal values, 0 and 1.
  Valuation valuation();
  [[nodiscard]] const std::vector<NodeId>& variables() const { return variables_; }

 private:
  template <class Items>
  auto pick(const Items& items) {
    return items[random_.below(static_cast<uint32_t>(items.size()))];
  }
  /// From 1, and more often large than small.
  uint32_t upTo(uint32_t most);
  NodeId formula(uint32_t depth);
  NodeId leaf();
  NodeId apply(Op op, uint32_t depth);
  NodeId variantOf(NodeId original);
  Rational awkwardConstant();
  Rational valueOf(NodeId node, const Valuation& at) const;
  Rational beside(const Rational& value, int direction);
  NodeId comparison(NodeId a, NodeId b, const Valuation& at);
  NodeId membership(NodeId subject, const Valuation& at);
  NodeId simpleCondition(const Valuation& at);

  Graph& graph_;
  Family family_;
  ProblemShape shape_;
  Random random_;
  /// The denominator of most constants.
  int64_t grid_;
  bool awkward_;
  std::vector<NodeId> variables_;
  std::vector<NodeId> earlier_;
  std::array<Valuation, 2> hidden_;
};

}  // namespace ht::testing
