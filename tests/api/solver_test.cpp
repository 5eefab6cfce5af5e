#include <gtest/gtest.h>

#include <algorithm>
#include <thread>

#include "api/hard_problem.hpp"
#include "halftruth/halftruth.hpp"
#include "support/random.hpp"

namespace halftruth {
namespace {

Solver solverOfHardProblem() {
  Solver solver;
  solver.loadText(hardProblem());
  return solver;
}

Limits withHeartbeat(std::function<bool()> heartbeat) {
  Limits limits;
  limits.heartbeat = std::move(heartbeat);
  return limits;
}

TEST(Solver, GivesExactIrrationalValues) {
  Solver solver(Logic::Product);
  const Formula x = solver.variable("x");
  solver.add(power(x, 2) == 0.5);
  EXPECT_EQ(solver.solve()["x"].toString(), "2^(-1/2)");
}

TEST(Solver, NamesTheAssumptionsThatFail) {
  Solver solver;
  const Formula x = solver.variable("x");
  const Formula y = solver.variable("y");
  solver.add(x <= y);
  const Result result = solver.solve({x > 0.5, solver.variable("z") > 0, y < 0.5});
  ASSERT_EQ(result.status, Status::Unsat);
  EXPECT_EQ(result.failedAssumptions.front(), 0U);
  EXPECT_EQ(result.failedAssumptions.back(), 2U);
  EXPECT_THROW(static_cast<void>(result[x]), UsageError);
  EXPECT_EQ(solver.solve().status, Status::Sat);
}

TEST(Solver, AnswersAsAFreshOneAfterAnyPushPopAndAdd) {
  ht::Random random(1);
  const auto pick = [&](uint32_t count) { return static_cast<int>(random.below(count)); };
  std::array<int, 2> answers{};
  for (int round = 0; round < 30; ++round) {
    Solver solver(static_cast<Logic>(round % 2));
    const auto variable = [&] { return solver.variable("x" + std::to_string(pick(3))); };
    const auto condition = [&] {
      const Formula formula = pick(2) == 0 ? variable() & ~variable() : implies(variable(), variable());
      return pick(2) == 0 ? formula >= Number(pick(5), 4) : formula < Number(pick(4) + 1, 4);
    };
    for (int step = 0; step < 25; ++step) {
      const int action = pick(7);
      if (action == 0) solver.push();
      if (action == 1) solver.pop(random.below(static_cast<uint32_t>(solver.depth()) + 1));
      if (action == 2) solver.add(condition());
      if (action == 3) solver.addSoft(condition());
      if (action < 5) continue;
      const Condition assumption = condition();
      Solver fresh;
      fresh.loadText(solver.exportTo(ExportFormat::Fz));
      fresh.add(fresh.copy(assumption));
      const Status status = solver.solve({assumption}).status;
      ASSERT_EQ(status, fresh.solve().status) << fresh.exportTo(ExportFormat::Fz);
      ++answers.at(static_cast<size_t>(status));
    }
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 20);
}

TEST(Solver, KeepsLabelsLinesAndText) {
  Solver solver;
  solver.loadText("logic godel\nrule: x -> y >= 0.9\nsoft 2: x\n");
  solver.add(solver.variable("y") < 0.5, "mine");
  solver.addText("prove y > 0");
  const std::vector<Statement> all = solver.statements();
  ASSERT_EQ(all.size(), 4U);
  EXPECT_EQ(solver.semantics().logic, Logic::Godel);
  EXPECT_EQ(all[0].label + "@" + std::to_string(all[0].line), "rule@2");
  EXPECT_TRUE(all[0].subject.isSameAs(solver.parseFormula("x -> y")));
  EXPECT_TRUE(all[1].role == Role::Soft && all[1].weight == 2);
  EXPECT_TRUE(solver.parseCondition(all[2].text).isSameAs(all[2].condition));
  EXPECT_EQ(all[3].role, Role::Goal);
}

TEST(Solver, LoadsASecondCopyUnderNewNames) {
  const std::string network = "let out = x & x\nx >= 0.75\n";
  Solver solver;
  solver.loadText(network);
  EXPECT_THROW(solver.loadText(network), UsageError);
  LoadOptions options;
  options.rename = [](const std::string& name) { return name + "2"; };
  EXPECT_EQ(solver.loadText(network, options).firstStatement, 1U);
  solver.loadText("out = 1\nout2 = 1/2\n");
  const Result result = solver.solve();
  EXPECT_EQ(result.model().names(), (std::vector<std::string>{"x", "x2"}));
  EXPECT_EQ(result["x"].toString() + " " + result["x2"].toString(), "1 3/4");
}

TEST(Solver, BadInputAddsNothing) {
  Solver solver;
  try {
    solver.loadText("logic godel\nx >= 0.5\ny >= 1.5\n", {}, "rules.fz");
    FAIL();
  } catch (const InputError& error) {
    const Diagnostic& first = error.diagnostics().at(0);
    EXPECT_EQ(first.file + ":" + std::to_string(first.line) + ":" + std::to_string(first.column), "rules.fz:3:6");
  }
  EXPECT_TRUE(solver.variables().empty());
  EXPECT_EQ(solver.statementCount(), 0U);
  EXPECT_EQ(solver.semantics().logic, Logic::Lukasiewicz);
}

TEST(Solver, KeepsToFinitelyManyTruthValues) {
  Solver solver(parseSemantics("lukasiewicz(4)"));
  const Formula x = solver.variable("x");
  EXPECT_EQ(solver.solve({x == !x}).status, Status::Unsat);
  EXPECT_EQ(solver.maximize(x, {x < 1}).value.toString(), "2/3");
  EXPECT_THROW(static_cast<void>(solver.valuation({{"x", 0.5}})), UsageError);
  EXPECT_THROW(solver.loadText("logic lukasiewicz(3)\ny > 0"), UsageError);
}

TEST(Solver, QueriesSeeTheOpenScopes) {
  Solver solver;
  solver.loadText("a: x > 1/4\nb: x <= y\nc: z = 1\n");
  const Formula y = solver.variable("y");
  const Range range = solver.bounds(y);
  EXPECT_TRUE(range.min.value == 0.25 && !range.min.attained && range.max.value == 1 && range.max.attained);
  EXPECT_LT(solver.prove(y > 0.5)[y], 0.51);
  EXPECT_EQ(solver.models(3, {y}).models.size(), 3U);
  EXPECT_EQ(solver.prove(solver.regions({y}).regions.at(0).condition).status, Status::Valid);

  solver.push();
  solver.add(y <= 0.125, "d");
  std::string labels;
  for (const Statement& statement : solver.core().statements) labels += statement.label;
  EXPECT_EQ(labels, "abd");
  EXPECT_TRUE(solver.prove(y == 1).vacuous);
  EXPECT_EQ(solver.repair().cost.toString(), "1");
  EXPECT_EQ(solver.relax().cost.toString(), "1/8");

  solver.pop();
  solver.addSoft(y < 0.25, 3);
  EXPECT_EQ(solver.core().status, Status::Sat);
  EXPECT_EQ(solver.repair().dropped.at(0).index, 3U);
}

TEST(Solver, MisuseThrowsAndChangesNothing) {
  Solver solver;
  const Formula x = solver.variable("x");
  solver.define("d", !x);
  solver.push();
  EXPECT_THROW(solver.pop(2), UsageError);
  EXPECT_EQ(solver.depth(), 1U);
  EXPECT_THROW(solver.variable(""), UsageError);
  EXPECT_THROW(solver.variable("d"), UsageError);
  EXPECT_THROW(solver.define("x", x), UsageError);
  EXPECT_THROW(solver.addSoft(x, -1), UsageError);
  EXPECT_THROW(solver.prove(), UsageError);
  EXPECT_THROW(solver.plot(x, x), UsageError);
  EXPECT_THROW(solver.models(1, {!x}), UsageError);
  EXPECT_THROW(static_cast<void>(solver.statement(0)), UsageError);
  EXPECT_THROW(static_cast<void>(solver.solve()["y"]), UsageError);
  EXPECT_THROW(solver.setOptions({.threads = 0}), UsageError);
  EXPECT_THROW(Solver(Semantics{Logic::Product, 3}), UsageError);
  Solver moved = std::move(solver);
  EXPECT_THROW(solver.solve(), UsageError);  // NOLINT(*-use-after-move,*.Move)
  EXPECT_EQ(moved.solve({x == 1})["d"].toString(), "0");
}

TEST(Limits, GiveUnknownAndLeaveTheSolverUsable) {
  Solver solver = solverOfHardProblem();
  Limits limits;
  limits.seconds = 0.02;
  solver.setLimits(limits);
  EXPECT_EQ(solver.solve().message, "time limit");
  const Range enclosure = solver.bounds(solver.variables()[0]);
  EXPECT_TRUE(enclosure.status == Status::Unknown && enclosure.min.value < enclosure.max.value);

  solver.setLimits({});
  solver.interrupt();
  EXPECT_EQ(solver.solve().message, "interrupted");
  EXPECT_EQ(solver.solve({solver.variables()[0] < 0}).status, Status::Unsat);
}

TEST(Limits, AHeartbeatMayStopOrThrowButNotCallBackIn) {
  Solver solver = solverOfHardProblem();
  solver.setLimits(withHeartbeat([] { return true; }));
  EXPECT_EQ(solver.solve().message, "interrupted");
  solver.setLimits(withHeartbeat([]() -> bool { throw std::range_error("mine"); }));
  EXPECT_THROW(solver.solve(), std::range_error);
  solver.setLimits(withHeartbeat([&] { return solver.solve().exact; }));
  EXPECT_THROW(solver.solve(), UsageError);
}

TEST(Limits, AKnowledgeBaseQueryPassesOnWhatTheHeartbeatThrows) {
  // The pigeonhole principle, so that the search is under way at the fourth beat.
  std::string base = "(define-fuzzy-logic classical) (sat?)";
  for (int pigeon = 0; pigeon < 14; ++pigeon) {
    const auto in = [](int bird, int hole) { return " P" + std::to_string(bird) + "H" + std::to_string(hole); };
    base += "(instance a (or";
    for (int hole = 0; hole < 13; ++hole) base += in(pigeon, hole);
    base += "))";
    for (int hole = 0; hole < 13; ++hole) {
      for (int other = 0; other < pigeon; ++other) base += "(disjoint" + in(pigeon, hole) + in(other, hole) + ")";
    }
  }
  Solver solver;
  int beats = 0;
  solver.setLimits(withHeartbeat([&] { return ++beats == 4 ? throw std::range_error("mine") : false; }));
  EXPECT_THROW(solver.queryText(base), std::range_error);
}

TEST(Names, OfInputFormatsReadBack) {
  for (int index = 0; index <= static_cast<int>(InputFormat::Fll); ++index) {
    EXPECT_EQ(parseInputFormat(toString(static_cast<InputFormat>(index))), static_cast<InputFormat>(index));
  }
  EXPECT_EQ(parseInputFormat("TPTP"), InputFormat::Tptp);
  EXPECT_EQ(parseInputFormat("csv"), InputFormat::Clauses);
  EXPECT_THROW(parseInputFormat("dimacs"), UsageError);
}

TEST(Limits, AnotherThreadMayInterruptButNotUseTheSolver) {
  Solver solver = solverOfHardProblem();
  std::atomic<bool> solving = false;
  solver.setLimits(withHeartbeat([&] { return solving.exchange(true) && false; }));
  std::thread other([&] {
    while (!solving) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    EXPECT_THROW(solver.push(), UsageError);
    solver.interrupt();
  });
  EXPECT_EQ(solver.solve().message, "interrupted");
  solving = true;
  other.join();
}

TEST(Solver, BoundsASumThatIsAlwaysClampedWithoutPresolve) {
  for (const auto& [text, value] :
       {std::pair("linear(-0.9, -2, x, 0.5, y)", "0"), {"linear(1.5, 2, x, 0.5, y)", "1"}}) {
    Solver solver;
    Options options;
    options.presolve = false;
    solver.setOptions(options);
    const Range range = solver.bounds(solver.parseFormula(text));
    ASSERT_EQ(range.status, Status::Sat) << text;
    EXPECT_EQ(range.min.value.toString(), value);
    EXPECT_EQ(range.max.value.toString(), value);
  }
}

TEST(Solver, TellsBothBoundsOnTheCostOfARepair) {
  Solver solver;
  solver.loadText("y <= x\nsoft 3: x <= 0.2\nsoft 2: x >= 0.5\nsoft 2: y >= 0.4");
  std::vector<Narrowing> told;
  Limits limits;
  limits.narrowed = [&](const Narrowing& narrowing) { told.push_back(narrowing); };
  solver.setLimits(limits);
  for (const bool widening : {false, true}) {
    told.clear();
    const double cost = (widening ? solver.relax().cost : solver.repair().cost).toDouble();
    ASSERT_FALSE(told.empty());
    for (const Narrowing& each : told) EXPECT_TRUE(!each.greatest && each.low <= cost && cost <= each.high);
    EXPECT_EQ(told.back().low, told.back().high);
  }
}

TEST(Solver, SolversOnTwoThreadsGiveTheSameModel) {
  Recipe recipe;
  recipe.family = "product";
  recipe.planted = true;
  const auto solve = [&](std::vector<Number>& values) {
    Solver solver;
    solver.loadText(generate(recipe));
    values = solver.solve().model().values();
  };
  std::vector<Number> mine;
  std::vector<Number> theirs;
  std::thread other(solve, std::ref(theirs));
  solve(mine);
  other.join();
  EXPECT_TRUE(!mine.empty() && mine == theirs);
}

}  // namespace
}  // namespace halftruth
