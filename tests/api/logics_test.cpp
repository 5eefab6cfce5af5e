#include <gtest/gtest.h>

#include <array>
#include <memory>
#include <string>

#include "halftruth/halftruth.h"
#include "halftruth/solver.hpp"

namespace halftruth {
namespace {

Solver solverInLogic(const std::string& logic, const std::string& statements = "") {
  Solver solver(parseSemantics(logic));
  Options options;
  options.externalFallback = false;
  solver.setOptions(options);
  if (!statements.empty()) solver.loadText(statements);
  return solver;
}

std::string intervalOf(Solver& solver, const char* formula) {
  const Range range = solver.bounds(solver.parseFormula(formula));
  if (range.status != Status::Sat) return range.message;
  return (range.min.attained ? "[" : "(") + range.min.value.toString() + ", " + range.max.value.toString() +
         (range.max.attained ? "]" : ")");
}

/// With each capital letter as a variable raised to a power.
std::string withPowers(const std::string& scheme, int times) {
  std::string text;
  for (const char letter : scheme) {
    text +=
        letter >= 'A' && letter <= 'C' ? std::string(1, letter) + "^" + std::to_string(times) : std::string(1, letter);
  }
  return text;
}

constexpr std::array kAxiomsOfBl{"(A -> B) -> ((B -> C) -> (A -> C))",
                                 "A & B -> A",
                                 "A & B -> B & A",
                                 "A & (A -> B) -> B & (B -> A)",
                                 "(A -> (B -> C)) <-> (A & B -> C)",
                                 "((A -> B) -> C) -> (((B -> A) -> C) -> C)",
                                 "0 -> A"};

TEST(Logics, TheAxiomsOfBlHoldInBlAndInSums) {
  for (const char* logic : {"bl", "sum(product, 0.3, lukasiewicz)", "sum(lukasiewicz, godel, product)"}) {
    for (const char* axiom : kAxiomsOfBl) {
      for (const int times : {1, 20}) {
        Solver solver = solverInLogic(logic);
        EXPECT_EQ(solver.prove(solver.parseCondition(withPowers(axiom, times))).status, Status::Valid)
            << logic << axiom;
      }
    }
  }
}

TEST(Logics, CounterModelsOfBlHaveFewPartsAndFailInTheirSum) {
  const std::array<std::pair<const char*, size_t>, 5> cases{
      {{"!!p -> p", 2},
       {"p -> p & p", 1},
       {R"(!(p /\ !p))", 1},
       {R"((!!p -> p) \/ !(q /\ !q))", 2},
       {R"(!((0 < p) /\ (p < q) /\ (q < 1) /\ (p&p = p) /\ (q&q = q)))", 3}}};
  for (const auto& [goal, parts] : cases) {
    Solver solver = solverInLogic("bl");
    const Proof proof = solver.prove(solver.parseCondition(goal));
    ASSERT_EQ(proof.status, Status::Invalid) << goal;
    EXPECT_EQ(proof.model().semantics().parts.size(), parts) << goal;
    EXPECT_FALSE(proof.model().holds(solver.parseCondition(goal)));

    Solver inSum(proof.model().semantics());
    const Condition again = inSum.parseCondition(goal);
    std::vector<std::pair<std::string, Number>> values;
    for (const std::string& name : proof.model().names()) values.emplace_back(name, proof[name]);
    EXPECT_FALSE(inSum.valuation(values).holds(again)) << goal;
  }
}

TEST(Logics, AModelOfBlMayNeedManyParts) {
  Solver solver(Logic::Basic);
  Formula below = solver.constant(0);
  for (int index = 0; index < 6; ++index) {
    const Formula border = solver.variable("x" + std::to_string(index));
    // NOLINTNEXTLINE(misc-redundant-expression): a strong and is not idempotent
    solver.add((border & border) == border && below < border && border < 1);
    below = border;
  }
  const Result result = solver.solve();
  ASSERT_EQ(result.status, Status::Sat);
  EXPECT_EQ(result.model().semantics().parts.size(), 7U);
  EXPECT_EQ(result["x2"], Number(3, 7));
}

TEST(Logics, BlAnswersTheOtherQueriesOrRefusesThem) {
  Solver solver = solverInLogic("bl", "a: !!p\nb: p < 1\nc: q <-> !q\n");
  EXPECT_EQ(intervalOf(solver, "p"), "(0, 1)");
  EXPECT_EQ(intervalOf(solver, "q & q"), "[0, 0]");
  EXPECT_EQ(intervalOf(solver, "p & r"), "[0, 1)");
  const ModelSet some = solver.models(3, {solver.variable("q")});
  EXPECT_TRUE(some.models.size() == 3 && !some.complete && some.separation > 0);
  EXPECT_TRUE(solver.models(3, {solver.variable("p")}).models[2].holds(solver.parseCondition("q <-> !q")));
  EXPECT_EQ(solver.solve({solver.parseCondition("q < 1"), solver.parseCondition("p < q")}).failedAssumptions.back(),
            1U);

  solver.addText("d: !(p & p)");
  EXPECT_EQ(solver.core().statements.size(), 2U);
  const Repair repair = solver.repair();
  EXPECT_TRUE(repair.cost == 1 && repair.model().holds(solver.parseCondition("q <-> !q")));
  EXPECT_THROW(solver.relax(), Unsupported);
  EXPECT_THROW(solver.regions(), Unsupported);
  EXPECT_THROW(solver.exportTo(ExportFormat::Clauses), Unsupported);
}

TEST(Logics, BlRefusesWhatDependsOnOneTNorm) {
  Solver solver(Logic::Basic);
  const Formula p = solver.variable("p");
  for (const char* text : {"~p", "p | p", "2*p", "p >= 0.5", "TW(p, p)", "p + p <= 1", "triangle(p, 0, 1, 1)"}) {
    EXPECT_THROW(solver.parseCondition(text), InputError) << text;
  }
  EXPECT_THROW(solver.add(~p), Unsupported);
  EXPECT_THROW(solver.solve({p > 0.5}), Unsupported);
  EXPECT_THROW(solver.prove(strongAnd(Logic::Lukasiewicz, {p, p}) <= p), Unsupported);
  EXPECT_THROW(Solver().copy(p & p), UsageError);
  EXPECT_THROW(strongAnd(Logic::Sum, {p, p}), UsageError);
  EXPECT_EQ(solver.solve().status, Status::Sat);
}

TEST(Logics, CertificatesOfBlAndOfSumsVerifyOnlyForTheirOwnLogic) {
  for (const char* logic : {"bl", "sum(lukasiewicz, godel, lukasiewicz)"}) {
    Solver solver = solverInLogic(logic, "prove p & (p -> q) -> q\n");
    const Certified<Proof> valid = solver.proveCertified();
    EXPECT_TRUE(solver.check(valid.certificate.text).verified) << logic << valid.certificate.whyNone;
    const Condition goal = solver.parseCondition("!!p -> p");
    EXPECT_FALSE(solver.check(valid.certificate.text, goal).verified);
    EXPECT_TRUE(solver.check(solver.proveCertified(goal).certificate.text, goal).verified);

    Solver plain = solverInLogic("lukasiewicz", "!!p\np < 1\n");
    const std::string refutation = plain.solveCertified().certificate.text;
    EXPECT_TRUE(plain.check(refutation).verified);
    EXPECT_FALSE(solverInLogic(logic, "!!p\np < 1\n").check(refutation).verified);
  }
}

TEST(Logics, SumsHaveNamesAndExactRoots) {
  for (const char* name : {"sum(product, 0.3, lukasiewicz)", "sum(godel, product, godel)", "sum(product)", "bl"}) {
    EXPECT_EQ(toString(parseSemantics(name)), name);
  }
  for (const char* name : {"sum", "sum()", "sum(bl)", "sum(godel, 1, godel)", "sum(godel, 0.5, godel, godel)", "bl(3)",
                           "sum(godel, 0.5, godel, 0.5, godel)", "sum(0.5, godel, godel)", "sum(godel,)"}) {
    EXPECT_THROW(parseSemantics(name), UsageError) << name;
  }
  EXPECT_THROW(Solver(Semantics{Logic::Sum, 0, {{Logic::Godel, 0.5}}}), UsageError);

  Solver solver = solverInLogic("sum(lukasiewicz, product)", "x & x <= 3/4\ny & y >= 1/5\n");
  EXPECT_EQ(solver.maximize(solver.variable("x")).value, (Number("2^(-1/2)") + 1) / 2);
  EXPECT_EQ(intervalOf(solver, "y"), "[7/20, 1]");
  // Enclosures of logarithms cannot tell that the square of 1/2 is 1/4.
  EXPECT_EQ(solver.solve({solver.parseCondition("z = 3/4"), solver.parseCondition("z & z != 5/8")}).status,
            Status::Unsat);
}

TEST(Logics, FormulasAreWrittenAsTheyWereRead) {
  for (const char* logic : {"bl", "sum(product, 0.3, godel)", "godel"}) {
    const std::string text = "logic " + std::string(logic) + "\nlet a = !(x <-> y) & (x & y) -> !!y\n" +
                             "a -> P(rain & ~cold -> (`in` <-> !rain)) >= P(1)\n";
    EXPECT_EQ(solverInLogic(logic, text).exportTo(ExportFormat::Fz), text);
  }
  Solver solver = solverInLogic("sum(godel, product)");
  EXPECT_EQ(solver.parseFormula("TW(x, y)^3 | NM(x)").toString(), "~(~TW(x, y)^3 & ~NM(x))");
}

TEST(Logics, ProbabilitiesHaveBestBoundsAndWorlds) {
  Solver solver;
  solver.addText("x >= 1/4");
  ASSERT_EQ(solver.solve().status, Status::Sat);
  solver.loadText("P(a) = 0.7\nP(a -> b) = 0.9\n");
  EXPECT_EQ(intervalOf(solver, "P(b)"), "[3/5, 9/10]");
  solver.push();
  solver.addText("P(b) > P(a)");
  EXPECT_EQ(intervalOf(solver, "P(!a & b)"), "(1/10, 3/10]");
  solver.pop();

  const Model model = solver.solve({solver.parseCondition("P(b) = 3/5")}).model();
  EXPECT_EQ(model.worlds().size(), 3U);
  EXPECT_EQ(model[solver.parseFormula("P(a <-> b)")], Number(9, 10));
  EXPECT_EQ(model.names(), std::vector<std::string>{"x"});
  EXPECT_EQ(model.withWorlds({{0.25, {"a"}}, {0.75, {"b"}}})[solver.parseFormula("P(a)")], Number(1, 4));
  EXPECT_THROW(static_cast<void>(model.withWorlds({{0.25, {"a"}}})), UsageError);
  EXPECT_FALSE(solver.solveCertified().certificate.whyNone.empty());
  EXPECT_FALSE(solver.check("halftruth certificate 1\nclaim satisfiable\nmodel 0\nend\n").verified);
}

TEST(Logics, EveryQueryKeepsProbabilitiesCoherent) {
  Solver solver = solverInLogic("lukasiewicz", "P(a) <= 0.7\nP(a & b) >= 0.8\nP(c) > 0\nx = P(b)\n");
  EXPECT_EQ(solver.core().statements.size(), 2U);
  EXPECT_EQ(solver.repair().cost, 1);
  EXPECT_EQ(solver.relax().cost, Number(1, 10));

  Solver tight = solverInLogic("lukasiewicz", "P(a) = 0.7\nx = P(!a)\ny = P(a & b)\n");
  EXPECT_TRUE(tight.models(2, {tight.variable("x")}).complete);
  const std::vector<Range> ranges = tight.boundsOfEach(tight.variables());
  EXPECT_TRUE(ranges[0].min.value == 0.3 && ranges[0].max.value == 0.3 && ranges[1].max.value == 0.7);
  const RegionCover cover = tight.regions({tight.variable("x")});
  ASSERT_EQ(cover.regions.size(), 1U);
  EXPECT_EQ(cover.regions[0].lines, std::vector<std::string>{"x = 3/10"});
}

TEST(Logics, ProbabilitiesAreTruthValuesOfAnyLogic) {
  for (const char* logic : {"godel", "product", "lukasiewicz(3)", "sum(godel, product)", "bl"}) {
    Solver solver = solverInLogic(logic);
    EXPECT_EQ(solver.prove(solver.parseCondition("P(a & b) -> P(a | c)")).status, Status::Valid) << logic;
    EXPECT_EQ(solver.prove(solver.parseCondition("P(a) -> P(a & b)")).status, Status::Invalid) << logic;
    EXPECT_EQ(solver.solve({solver.parseCondition("P(a) = P(!a)")})[solver.parseFormula("P(a)")], 0.5) << logic;
  }
  Solver finite = solverInLogic("lukasiewicz(3)", "P(a) <= 0.7\nx <= P(a & b)\n");
  EXPECT_EQ(intervalOf(finite, "x"), "[0, 1/2]");
}

TEST(Logics, AStoppedQueryLeavesTheSolverUsable) {
  for (const char* text : {"logic bl\n!!p\np < 1\n", "logic sum(product, lukasiewicz)\nx & x = 1/8\nx < y & y\n",
                           "P(a) = 0.7\nP(a -> b) = 0.9\nP(b) < 0.6 \\/ P(a & b)\n"}) {
    Solver solver;
    solver.loadText(text);
    Limits limits;
    do {
      limits.polls += 1 + limits.polls / 8;
      solver.setLimits(limits);
    } while (solver.solve().status == Status::Unknown && limits.polls < 1'000'000);
    solver.setLimits({});
    Solver fresh;
    fresh.loadText(text);
    EXPECT_GT(limits.polls, 3U);
    EXPECT_NE(fresh.solve().status, Status::Unknown);
    EXPECT_EQ(solver.solve().status, fresh.solve().status) << text;
  }
}

TEST(Logics, ANameIsAnEventOrAVariable) {
  Solver solver = solverInLogic("godel", "P(a) <= x\n");
  for (const char* text : {"a", "P(x)", "P(P(a))", "P(0.5)", "P(a <= b)", "P(a, b)", "P(TW(a, b))"}) {
    EXPECT_THROW(solver.parseFormula(text), InputError) << text;
  }
  EXPECT_THROW(solver.variable("a"), UsageError);
  EXPECT_THROW(solver.loadText("a >= 0.5\n"), UsageError);
  EXPECT_THROW(solver.loadText("P(x) >= 0.5\n"), UsageError);
  EXPECT_EQ(
      Solver().copy(solver.parseFormula("P(a & !b)"), [](const std::string& name) { return name + "2"; }).toString(),
      "P(a2 & !b2)");
}

TEST(Logics, TheCInterfaceGivesTheTNormAndTheWorlds) {
  const std::unique_ptr<halftruth_solver, void (*)(halftruth_solver*)> owner(halftruth_init("bl"), halftruth_release);
  halftruth_solver* solver = owner.get();
  ASSERT_EQ(halftruth_load_text(solver, "!!p\np < 1\nP(rain) = 1\n"), HALFTRUTH_OK);
  ASSERT_EQ(halftruth_solve(solver), HALFTRUTH_SAT);
  const char* text = nullptr;
  ASSERT_EQ(halftruth_model_logic(solver, &text), HALFTRUTH_OK);
  EXPECT_STREQ(text, "sum(lukasiewicz, lukasiewicz)");
  ASSERT_EQ(halftruth_world_count(solver), 1);
  ASSERT_EQ(halftruth_world_probability(solver, 0, &text), HALFTRUTH_OK);
  EXPECT_STREQ(text, "1");
  EXPECT_EQ(halftruth_world_has(solver, 0, "rain"), 1);
  EXPECT_EQ(halftruth_world_has(solver, 1, "rain"), HALFTRUTH_ERROR_USAGE);
  EXPECT_EQ(halftruth_world_has(solver, 0, "snow"), HALFTRUTH_ERROR_USAGE);
}

}  // namespace
}  // namespace halftruth
