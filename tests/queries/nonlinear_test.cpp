// Problems in which products meet sums, with no external solver.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <string>

#include "fixture.hpp"
#include "formula/arithmetic.hpp"
#include "kit/z3_oracle.hpp"
#include "queries/models.hpp"
#include "queries/optimize.hpp"
#include "search/nonlinear/branch_and_bound.hpp"
#include "search/nonlinear/complements.hpp"
#include "search/nonlinear/covering.hpp"

namespace ht::testing {
namespace {

Settings withoutFallback() {
  Settings settings;
  settings.externalFallback = false;
  return settings;
}

struct ProductProblem : Loaded {
  explicit ProductProblem(const std::string& text) : Loaded("logic product\n" + text, withoutFallback()) {}

  /// The first variable's value in a model, or else the verdict.
  std::string answer() {
    const Outcome outcome = session.solve({}, budget);
    if (outcome.verdict == Verdict::Sat) return outcome.model.at(0).toString();
    return outcome.verdict == Verdict::Unsat ? "UNSAT" : outcome.message;
  }

  std::string range(const std::string& text) {
    const auto [least, greatest] = findRange(session, formula(text), {}, budget);
    if (least.verdict != Verdict::Sat || greatest.verdict != Verdict::Sat) return least.reason + greatest.reason;
    return (least.attained ? "[" : "(") + least.value.toString() + ", " + greatest.value.toString() +
           (greatest.attained ? "]" : ")");
  }
};

/// `pattern` for each number from 1 to `count`, with that number for # and the one before it for @.
std::string repeatedText(const std::string& pattern, int count) {
  std::string text;
  for (int number = 1; number <= count; ++number) {
    for (const char letter : pattern) {
      text += letter == '#'   ? std::to_string(number)
              : letter == '@' ? std::to_string(number - 1)
                              : std::string(1, letter);
    }
  }
  return text;
}

TEST(Nonlinear, SolvesEquationsExactly) {
  EXPECT_EQ(ProductProblem("40*x = 1/2").answer(), "1-2^(-1/40)");
  EXPECT_EQ(ProductProblem("1000*x = 1/2").answer(), "1-2^(-1/1000)");
  EXPECT_EQ(ProductProblem("x^40 = ~x").answer(), "root(x^40+x-1,2)");
  EXPECT_EQ(ProductProblem("x | y = 3/4\nx & y = 1/8\nx < y").answer(), "root(8*x^2-7*x+1,1)");
}

TEST(Nonlinear, RefutesWhereBordersTouch) {
  EXPECT_EQ(ProductProblem("x & ~x > 1/4").answer(), "UNSAT");
  EXPECT_EQ(ProductProblem("SW(TP(0.5, a, a), TP(0.5, b, b)) < TP(a, b)").answer(), "UNSAT");
  EXPECT_EQ(ProductProblem("a & (b | c) > (a & b) | (a & c)").answer(), "UNSAT");
}

TEST(Nonlinear, SolvesManyPartsApart) {
  EXPECT_EQ(ProductProblem(repeatedText("x# & x# = ~x#\n", 20)).answer(), "root(x^2+x-1,2)");
}

TEST(Nonlinear, SolvesAFewEquationsInManyVariables) {
  const std::string layer =
      "0.1 <= e# <= 0.7\nlet g# = (g@ & (e# | 0.9)) | (0.1 & f#)\nlet h# = h@ & (e# | 0.9) & (~f# | 0.8)\n";
  ProductProblem problem("let g0 = 0\nlet h0 = 1\n" + repeatedText(layer, 12) + "g12 = 0.22782\nh12 = 0.22650");
  nonlinear::BranchAndBound search(problem.graph, problem.session.conditions(), std::nullopt, 0, problem.budget);
  ASSERT_EQ(search.run(100'000'000, problem.budget), nonlinear::BranchAndBound::Status::Solved);
  Valuation model(problem.graph.variableCount());
  search.writeSolution(model);
  EXPECT_TRUE(holdsAll(problem.graph, model, problem.session.conditions()));
}

TEST(Nonlinear, FindsACornerOfManyLayersWhoseValueHasManyDigits) {
  ProductProblem problem("0.1 <= a0 <= 0.4\n0.3 <= b0 <= 0.6\n" +
                         repeatedText("let a# = (0.7 & a@) | (0.3 & b@)\nlet b# = (0.9 & a@) | (0.2 & b@)\n", 12));
  const NodeId top = problem.formula("a12");
  const Extreme greatest = optimize(problem.session, {top, Direction::Maximize}, {}, problem.budget);
  ASSERT_EQ(greatest.verdict, Verdict::Sat) << greatest.reason;
  EXPECT_TRUE(greatest.value.isRational() && greatest.value.rational().bitSize() > Real::kMaxExpandedBits);
  EXPECT_EQ(greatest.value.toDouble(), valueOf(problem.graph, {Rational(2, 5), Rational(3, 5)}, top).toDouble());
}

/// Layers of `width` noisy-or gates with three weighted inputs each, a third of them negated, under one gate `out`.
std::string noisyOrLayers(uint32_t inputs, uint32_t width, int layers, Random& random) {
  std::string text = repeatedText("0.3 <= g0_@ <= 0.6\n", static_cast<int>(inputs));
  for (int layer = 1; layer <= layers + 1; ++layer) {
    const bool isTop = layer > layers;
    for (uint32_t gate = 0; gate < (isTop ? 1 : width); ++gate) {
      text += isTop ? "let out = 0" : "let g" + std::to_string(layer) + "_" + std::to_string(gate) + " = 0";
      for (uint32_t term = 0; term < (isTop ? width : 3); ++term) {
        text += " | (0." + std::to_string(1 + random.below(isTop ? 4 : 9));
        text += random.below(3) == 0 ? " & ~g" : " & g";
        text += std::to_string(layer - 1) + "_" +
                std::to_string(isTop ? term : random.below(layer == 1 ? inputs : width)) + ")";
      }
      text += '\n';
    }
  }
  return text;
}

TEST(Nonlinear, FindsTheCornersOfAWideNetworkWithNegationsInFewRegions) {
  Random random(1);
  ProductProblem problem(noisyOrLayers(60, 30, 3, random));
  const NodeId top = problem.formula("out");
  for (const Direction direction : {Direction::Minimize, Direction::Maximize}) {
    nonlinear::BranchAndBound search(problem.graph, problem.session.conditions(), Objective{top, direction}, 0,
                                     problem.budget);
    ASSERT_EQ(search.run(100'000'000, problem.budget), nonlinear::BranchAndBound::Status::Solved);
    Valuation corner(problem.graph.variableCount());
    search.writeSolution(corner);
    const double extreme = search.inner().value().value.toDouble();
    for (Real& value : corner) {
      const Real kept = std::exchange(value, Rational(9, 10) - value);
      const double moved = valueOf(problem.graph, corner, top).toDouble();
      EXPECT_TRUE(direction == Direction::Maximize ? moved <= extreme : moved >= extreme);
      value = kept;
    }
  }
}

TEST(Nonlinear, SlopesOfNetworksHoldBetweenAnyTwoPoints) {
  Random random(2);
  uint32_t signsShown = 0;
  for (int round = 0; round < 40; ++round) {
    ProductProblem problem(noisyOrLayers(4, 4, 2, random));
    const Objective objective{problem.formula("out"), round % 2 == 0 ? Direction::Maximize : Direction::Minimize};
    const nonlinear::Tape tape = nonlinear::lower(problem.graph, {}, objective, problem.budget).tape;
    const std::vector<nonlinear::Axis> axes(tape.domains.size(), {{}, 0});
    uint64_t ticks = 0;
    nonlinear::TapeIntervals intervals(tape, axes, ticks);
    intervals.evaluateTightly(nonlinear::Sides(axes.size(), {0.25, 0.75}));
    const auto riseAlong = [&](uint32_t variable) {
      std::vector<Real> point;
      while (point.size() < axes.size()) point.emplace_back(Rational(1 + 2 * random.below(2), 4));
      const Real before = tape.evaluate(point, problem.budget)[*tape.score];
      const Real step = point[variable] < Rational(1, 2) ? Rational(1, 64) : Rational(-1, 64);
      point[variable] = point[variable] + step;
      return ((tape.evaluate(point, problem.budget)[*tape.score] - before) / step).toDouble();
    };
    for (const auto& [variable, slope] : intervals.slopes(std::array{nonlinear::WeightedStep{*tape.score}})) {
      EXPECT_TRUE(slope.contains(riseAlong(variable)));
    }
    for (const auto& [variable, slope] : intervals.signsOfSlopes(*tape.score)) {
      if (slope.contains(0)) continue;
      ++signsShown;
      EXPECT_GT(slope.low * riseAlong(variable), 0);
    }
  }
  EXPECT_GT(signsShown, 40U);
}

TEST(Nonlinear, AffineFormsEncloseEveryValueAndAreNarrower) {
  uint32_t narrower = 0;
  forRandomCases({Family::Mixed}, 300, [&](RandomCase& test) {
    const NodeId formula = test.graph.make(Op::ProductAnd, {test.formula(), test.formula()});
    const nonlinear::Tape tape =
        nonlinear::lower(test.graph, {}, Objective{formula, Direction::Maximize}, test.budget).tape;
    const std::vector<nonlinear::Axis> axes(tape.domains.size(), {{}, 0});
    nonlinear::Sides sides;
    std::array<std::vector<Real>, 2> points;
    for (const nonlinear::Axis& axis : axes) {
      const double low = test.random.below(8) / 8.0;
      sides.push_back({low, low + 0.125});
      for (auto& point : points) point.emplace_back(axis.valueAt(low + test.random.below(3) / 16.0));
    }
    uint64_t ticks = 0;
    nonlinear::TapeIntervals intervals(tape, axes, ticks);
    intervals.evaluate(sides);
    const double plainWidth = intervals[*tape.score].width();
    intervals.evaluateTightly(sides);
    if (intervals[*tape.score].width() < plainWidth) ++narrower;
    const std::vector<Real> values = tape.evaluate(points[0], test.budget);
    for (nonlinear::StepId step = 0; step < values.size(); ++step) {
      EXPECT_TRUE(intervals[step].contains(values[step].toDouble()));
    }
    // The slopes hold between any two points.
    const nonlinear::WeightedStep score{*tape.score};
    DoubleInterval change;
    for (const auto& [variable, slope] : intervals.slopes({&score, 1})) {
      change += slope * DoubleInterval::around((points[1][variable] - points[0][variable]).rational());
    }
    EXPECT_TRUE(change.contains((tape.evaluate(points[1], test.budget)[score.step] - values[score.step]).toDouble()));
  });
  EXPECT_GT(narrower, 0U);
}

TEST(Nonlinear, GivesOneModelForOneSeed) {
  const std::string text = "x & ~x & y = 1/5\ny in {0, 1}";
  const std::string first = ProductProblem(text).answer();
  EXPECT_TRUE(first.starts_with("root(5*x^2-5*x+1,")) << first;
  EXPECT_EQ(ProductProblem(text).answer(), first);
}

TEST(Nonlinear, KnowsWhenItHasAllIrrationalModels) {
  const std::vector<std::pair<std::string, size_t>> problems{
      {"x & x = ~x", 1}, {"x & ~x = 1/5", 2}, {"40*x = 1/2", 1}, {"x^3 = ~x\ny = x | x^2", 1}};
  for (const auto& [text, count] : problems) {
    ProductProblem problem(text);
    const ModelSet found = findModels(problem.session, 5, namedVariables(problem.graph), problem.budget);
    EXPECT_TRUE(found.complete) << text << ": " << found.reason;
    EXPECT_EQ(found.models.size(), count) << text;
  }
}

TEST(Nonlinear, FindsExtremesExactly) {
  EXPECT_EQ(ProductProblem("0.1 < x < 0.2\n0.3 < y < 0.4").range("x | y"), "(37/100, 13/25)");
  EXPECT_EQ(ProductProblem("x | y <= 1e-12").range("x"), "[0, 1/1000000000000]");
  EXPECT_EQ(ProductProblem("0 < x < 1").range("x & x & ~x"), "(0, 4/27]");
  EXPECT_EQ(ProductProblem("x & x < ~x").range("x"), "[0, root(x^2+x-1,2))");
  EXPECT_EQ(ProductProblem("x | y = 3/4").range("x & y"), "[0, 1/4]");
  EXPECT_EQ(ProductProblem("1000000*x <= 1/2").range("x"), "[0, 1-2^(-1/1000000)]");
}

TEST(Nonlinear, AJumpAtAnOpenEndIsNotApproached) {
  EXPECT_EQ(ProductProblem("x < 1\ny <= 1/2").range("delta(x) | (x & y)"), "[0, 1/2)");
  EXPECT_EQ(ProductProblem("0 < x\n1/2 <= y <= 3/4").range("!(x & y) | (~x & y)"), "[0, 3/4)");
}

TEST(Nonlinear, MovesAHundredMonotoneVariablesToTheirEndsAtOnce) {
  for (const std::string relation : {" <= ", " < "}) {
    ProductProblem problem("let g0 = 0\n" + repeatedText("0.1" + relation + "e#" + relation + "0.4\n", 100) +
                           repeatedText("let g# = (g@ & ~e#) | 0.1\n", 100));
    const NodeId top = problem.formula("g100 & e1");
    nonlinear::BranchAndBound search(problem.graph, problem.session.conditions(), Objective{top, Direction::Maximize},
                                     0, problem.budget);
    ASSERT_EQ(search.run(UINT32_MAX, problem.budget), nonlinear::BranchAndBound::Status::Solved);
    Valuation corner(100, Rational(1, 10));
    corner[0] = Rational(2, 5);
    EXPECT_TRUE(search.inner().value().value == valueOf(problem.graph, corner, top));
    EXPECT_EQ(search.inner().value().attained, relation == " <= ");
    Statistics statistics;
    search.report(statistics);
    EXPECT_EQ(statistics.at("nonlinear_regions"), 1U);
  }
}

TEST(Nonlinear, EnclosesAnExtremeThatAConditionHoldsBackInManyVariables) {
  // The cheapest variables rise first: x1 to x4 reach 1/2, x5 stops on the way, and the others stay at 1/4.
  ProductProblem problem(repeatedText("1/4 <= x# <= 1/2\n", 10) + repeatedText("#*x# + ", 10) + "0 <= 67/4");
  const NodeId product = problem.formula(repeatedText("x# | ", 10) + "0");
  nonlinear::BranchAndBound search(problem.graph, problem.session.conditions(), Objective{product, Direction::Maximize},
                                   0, problem.budget);
  while (!search.isEnclosed()) search.run(1'000'000, problem.budget);
  Valuation best(10, Rational(1, 4));
  std::fill_n(best.begin(), 4, Rational(1, 2));
  best[4] = Rational(7, 20);
  const Real greatest = valueOf(problem.graph, best, product);
  EXPECT_TRUE(search.inner().value().value <= greatest && greatest <= search.outer());
}

TEST(Nonlinear, TakesFinitelyManyTruthValues) {
  Loaded loaded("logic lukasiewicz(1001)\nTP(x, y) = 0.123321\nx <= y", withoutFallback());
  const auto [least, greatest] = findRange(loaded.session, loaded.formula("x"), {}, loaded.budget);
  // 123321 = 3·11·37·101.
  EXPECT_EQ(least.verdict, Verdict::Sat);
  EXPECT_EQ(least.value.toString(), "303/1000");
  EXPECT_EQ(greatest.value.toString(), "303/1000");
}

TEST(Nonlinear, GoesOnAfterEveryStop) {
  ProductProblem problem("x | y = 3/4\nx & x <= y");
  nonlinear::BranchAndBound search(problem.graph, problem.session.conditions(),
                                   Objective{problem.formula("x"), Direction::Maximize}, 0, problem.budget);
  const Real greatest = Real::root({3, -4, -4, 4}, 2).value();
  forEachStop([&](Budget& budget) {
    try {
      return search.run(UINT32_MAX, budget) == nonlinear::BranchAndBound::Status::Solved;
    } catch (const Stopped&) {
      EXPECT_TRUE(greatest <= search.outer());
      return false;
    }
  });
  EXPECT_EQ(search.inner().value().value.toString(), "root(4*x^3-4*x^2-4*x+3,2)");
}

TEST(Nonlinear, ComplementsKeepEveryConditionsValue) {
  uint32_t rewritten = 0;
  forRandomCases({Family::Mixed}, 1500, [&](RandomCase& test) {
    const std::vector<NodeId> conditions = test.conditions(1);
    const auto problem = nonlinear::ComplementedProblem::of(test.graph, conditions, std::nullopt, test.budget);
    if (!problem || !isNonlinear(test.graph, arithmeticOf(test.graph, conditions))) return;
    ++rewritten;
    EXPECT_FALSE(isNonlinear(problem->graph, arithmeticOf(problem->graph, problem->conditions)));
    for (int sample = 0; sample < 10; ++sample) {
      Outcome outcome;
      outcome.verdict = Verdict::Sat;
      outcome.model = test.source.valuation();
      const bool holds = holdsAll(problem->graph, outcome.model, problem->conditions);
      problem->translateBack(outcome, outcome.model);
      EXPECT_EQ(holdsAll(test.graph, outcome.model, conditions), holds);
    }
  });
  EXPECT_GT(rewritten, 0U);
}

TEST(Nonlinear, CoveringAloneAgreesWithZ3) {
  SKIP_WITHOUT_Z3();
  forRandomCases({Family::Mixed}, 150, [](RandomCase& test) {
    const std::vector<NodeId> conditions = test.conditions(4);
    const nonlinear::LoweredProblem problem = nonlinear::lower(test.graph, conditions, std::nullopt, test.budget);
    const std::vector<RationalInterval>& domains = problem.tape.domains;
    if (domains.empty() || std::ranges::any_of(domains, &RationalInterval::isPoint)) return;
    Effort effort(test.budget, UINT64_MAX);
    const std::optional<std::vector<Real>> point = nonlinear::findPoint(problem.tape, effort);
    if (!point) {
      EXPECT_NE(Z3Oracle::shared().decide(test.graph, conditions), Verdict::Sat);
      return;
    }
    Valuation model(test.graph.variableCount());
    for (size_t index = 0; index < point->size(); ++index) model[problem.variables[index]] = (*point)[index];
    EXPECT_TRUE(holdsAll(test.graph, model, conditions));
  });
}

void expectExtremeAgreesWithZ3(RandomCase& test, std::vector<NodeId> conditions, Objective objective,
                               int& onlyEnclosed) {
  nonlinear::BranchAndBound search(test.graph, conditions, objective, 0, test.budget);
  if (search.run(100'000'000, test.budget) != nonlinear::BranchAndBound::Status::Solved) {
    EXPECT_TRUE(search.isEnclosed());
    ++onlyEnclosed;
    return;
  }
  const bool upward = objective.direction == Direction::Maximize;
  const auto isPassed = [&](const Rational& value, bool strict) {
    const NodeId bound = test.graph.constant(std::clamp<Rational>(value, 0, 1));
    std::vector<NodeId> all = conditions;
    all.push_back(test.graph.make(strict ? Op::Below : Op::AtMost,
                                  {upward ? bound : objective.formula, upward ? objective.formula : bound}));
    return Z3Oracle::shared().decide(test.graph, all);
  };
  const std::optional<RegionOptimum> extreme = search.inner();
  if (!extreme) {
    EXPECT_NE(isPassed(upward ? 0 : 1, false), Verdict::Sat);
    return;
  }
  const auto [low, high] = extreme->value.enclose(40);
  EXPECT_NE(isPassed(upward ? high : low, extreme->attained), Verdict::Sat);
  if (!extreme->attained) {
    const Rational margin(1, 1'000'000'000);
    EXPECT_NE(isPassed(upward ? low - margin : high + margin, false), Verdict::Unsat);
    return;
  }
  Valuation model(test.graph.variableCount());
  search.writeSolution(model);
  EXPECT_TRUE(holdsAll(test.graph, model, conditions));
  EXPECT_TRUE(valueOf(test.graph, model, objective.formula) == extreme->value);
}

TEST(Nonlinear, ExtremesAgreeWithZ3) {
  SKIP_WITHOUT_Z3();
  int cases = 0;
  int onlyEnclosed = 0;
  forRandomCases({Family::Mixed}, 100, [&](RandomCase& test) {
    ++cases;
    const std::vector<NodeId> conditions = test.conditions(2);
    const NodeId formula = test.formula();
    expectExtremeAgreesWithZ3(test, conditions, {formula, Direction::Maximize}, onlyEnclosed);
    expectExtremeAgreesWithZ3(test, conditions, {formula, Direction::Minimize}, onlyEnclosed);
  });
  EXPECT_LE(onlyEnclosed, 1 + cases / 100);
}

}  // namespace
}  // namespace ht::testing
