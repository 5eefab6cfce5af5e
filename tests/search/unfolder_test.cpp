// The cases of an atom must hold at exactly the valuations at which the atom does.
#include "search/lra/unfolder.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "formula/walk.hpp"
#include "kit/random_problem.hpp"
#include "kit/shrink.hpp"

namespace ht::search {
namespace {

class AtomMeaning {
 public:
  AtomMeaning(const Graph& graph, Space space, Valuation valuation)
      : space_(space), valuation_(std::move(valuation)), evaluator_(graph, valuation_, budget_) {}

  /// Nothing for the logarithm of zero.
  std::optional<LogNumber> coordinate(NodeId node) {
    const Rational value = evaluator_.value(node).rational();
    if (space_ == Space::Values) return value;
    return value.isZero() ? std::nullopt : std::optional(LogNumber::log2(value));
  }

  bool holds(const Atom& atom) {
    if (!atom.isInequality())
      return (evaluator_.value(atom.terms[0].variable).sign() == 0) == (atom.kind == Atom::Kind::Zero);
    LogNumber sum = atom.constant;
    for (const LinearTerm& term : atom.terms) {
      const std::optional<LogNumber> value = coordinate(term.variable);
      if (!value) return false;
      sum.addScaled(*value, term.coefficient);
    }
    return sum.sign() >= (atom.isStrict() ? 1 : 0);
  }

  bool holds(const Unfolder::Cases& cases) {
    return std::ranges::all_of(cases, [&](const Unfolder::Alternatives& alternatives) {
      return std::ranges::any_of(alternatives, [&](const Atom& atom) { return holds(atom); });
    });
  }

 private:
  Space space_;
  Budget budget_;
  Valuation valuation_;
  Evaluator evaluator_;
};

/// Its sign, and bounds from both sides: at its value, where strictness decides, and at another's.
std::vector<Atom> atomsAbout(NodeId node, NodeId other, AtomMeaning& meaning) {
  std::vector<Atom> atoms{Atom::aboveZero(node), Atom::zero(node)};
  for (const Atom::Kind kind : {Atom::Kind::NonNegativeSum, Atom::Kind::PositiveSum}) {
    for (const int factor : {-2, 1}) {
      atoms.push_back({kind, {{node, factor}}, meaning.coordinate(node).value_or(Rational(-1)) * -factor});
      atoms.push_back({kind, {{other, -factor}, {node, factor}}, {}});
    }
  }
  return atoms;
}

TEST(Unfolder, KeepsTheMeaningOfEachAtom) {
  std::set<Op> met;
  for (uint64_t seed = 0; seed < 150; ++seed) {
    const Space space = seed % 2 == 0 ? Space::Values : Space::Logarithms;
    Graph graph;
    testing::RandomProblem problem(
        graph, space == Space::Values ? testing::Family::LukasiewiczGodel : testing::Family::Product, seed,
        {.awkwardConstants = false});
    Unfolder unfolder(graph, space);
    for (const NodeId node : reachable(graph, problem.conditions())) {
      if (graph.traits(node).isLeaf() || graph.op(node) == Op::Complement) continue;
      met.insert(graph.op(node));
      AtomMeaning meaning(graph, space, problem.valuation());
      for (const Atom& atom : atomsAbout(node, problem.variables()[0], meaning)) {
        ASSERT_EQ(meaning.holds(unfolder.unfold(atom, node)), meaning.holds(atom))
            << seed << testing::describe(graph, {&node, 1});
      }
      if (!meaning.coordinate(node)) continue;
      ASSERT_TRUE(meaning.holds(unfolder.define(node, 1)) && meaning.holds(unfolder.define(node, -1))) << seed;
    }
  }
  for (const Op op : {Op::LukAnd, Op::Linear, Op::Max, Op::GodelImplies, Op::Delta, Op::ProductImplies}) {
    EXPECT_TRUE(met.contains(op)) << connective(op).name;
  }
}

}  // namespace
}  // namespace ht::search
