#include "formats/reading.hpp"
#include "formula/evaluate.hpp"
#include "kit/random_problem.hpp"

namespace ht::testing {
namespace {

Problem randomProblem(RandomProblem& source, uint64_t seed, bool withRoles) {
  Random random(seed);
  Problem problem;
  problem.logic = static_cast<Logic>(random.below(3));
  for (const NodeId condition : source.conditions()) {
    Statement& statement = problem.statements.emplace_back();
    statement.condition = condition;
    if (!withRoles) continue;
    statement.role = static_cast<Role>(random.below(3));
    if (statement.role == Role::Soft) statement.weight = Rational(1 + random.below(9), 1 + random.below(3));
    if (random.chance(0.3)) statement.label = random.chance(0.5) ? "soft" : "rule 1";
  }
  if (withRoles && random.chance(0.5)) {
    for (const char* name : {"f", "in"}) problem.definitions.add(name, source.formula());
  }
  return problem;
}

TEST(RoundTrip, FzGivesTheSameNodes) {
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    Graph graph;
    Budget budget;
    RandomProblem source(graph, kFamilies[seed % kFamilies.size()], seed);
    const Problem problem = randomProblem(source, seed, true);
    const std::string text = writeFz(graph, problem, budget);
    const Problem back = readBytes(graph, text, "text", {}, budget).problem;
    ASSERT_EQ(back.statements.size(), problem.statements.size()) << text;
    for (size_t index = 0; index < back.statements.size(); ++index) {
      const Statement& before = problem.statements[index];
      const Statement& after = back.statements[index];
      ASSERT_EQ(after.condition, before.condition) << text << "statement " << index;
      ASSERT_EQ(std::tie(after.role, after.weight, after.label), std::tie(before.role, before.weight, before.label));
    }
    for (const auto& definition : problem.definitions) {
      ASSERT_NE(std::ranges::find(back.definitions, definition), back.definitions.end()) << text;
    }
    const Text fresh(text);
    ASSERT_EQ(fresh.graph.truthSteps(), graph.truthSteps()) << text;
    ASSERT_EQ(fresh.graph.variableCount(), graph.variableCount()) << text;
    for (VariableId id = 0; id < graph.variableCount(); ++id) {
      ASSERT_EQ(fresh.graph.variableName(id), graph.variableName(id)) << text;
    }
  }
}

TEST(RoundTrip, ClausesHoldExactlyWhenTheStatementsDo) {
  for (uint64_t seed = 0; seed < 500; ++seed) {
    Graph graph;
    Budget budget;
    RandomProblem source(graph, kFamilies[seed % kFamilies.size()], seed, {.finiteValued = false});
    const Problem problem = randomProblem(source, seed, false);
    const std::string text = writeClauses(graph, problem, budget);
    const Problem back = readBytes(graph, text, "text", {}, budget).problem;
    ASSERT_EQ(Text(text).graph.variableCount(), graph.variableCount()) << text;
    ASSERT_EQ(writeClauses(graph, back, budget), text);
    for (int round = 0; round < 8; ++round) {
      const Valuation valuation = source.valuation();
      Evaluator evaluator(graph, valuation, budget);
      for (size_t index = 0; index < problem.statements.size(); ++index) {
        ASSERT_EQ(evaluator.holds(back.statements.at(index).condition),
                  evaluator.holds(problem.statements[index].condition))
            << text;
      }
    }
  }
}

TEST(RoundTrip, AnyNameSurvives) {
  for (const std::string name : {"e1", "x.y", "x.", "1st", "a b", "`\\", "soft", "LNOT", "min", "Δx", "a\nb",
                                 "a\u00A0b", "\xFF", "#;\"", "→", "TW", "ｘ", "low"}) {
    Text text("");
    const NodeId variable = text.graph.variable(name);
    const NodeId formula = text.graph.make(Op::LukAnd, {variable, variable});
    text.reading.problem.statements.emplace_back().condition = text.graph.make(Op::AtMost, {Graph::kOne, formula});
    EXPECT_EQ(Text(text.fz()).variables(), name) << text.fz();
    EXPECT_EQ(Text(text.clauses()).variables(), name) << text.clauses();
  }
}

TEST(Writers, FzIsWrittenAsPeopleWriteIt) {
  const std::string file =
      "logic lukasiewicz(5)\n"
      "let danger = hot & !vented\n"
      "rule: danger -> alarm >= 0.9\n"
      "0.25 <= smoke <= 0.75\n"
      "vented > smoke\n"
      "smoke != 1/3\n"
      "switch in {0, 1} or (0.2, 0.5]\n"
      "(hot -> smoke) -> 2*(a | b)^3 <-> TP(a, delta(b))\n"
      "soft 2: linear(-1, 0.5, a, -2, b /\\ a) = 0.5\n"
      "prove 1 > alarm >= 0.5\n";
  EXPECT_EQ(Text(file).fz(), file);
  EXPECT_EQ(Text("b^0 & a").fz(), "logic lukasiewicz\nvar b, a\n1 & a\n");
}

TEST(Writers, AClauseFileGetsTheLogicOfItsConnectives) {
  EXPECT_EQ(Text("0.25;1.0;N(TW(v8,N(v24)))").fz(), "logic lukasiewicz\n0.25 <= !(v8 & !v24) <= 1\n");
  EXPECT_EQ(Text("0.75;0.75;IP(NP(x),TP(y,N(x)))").fz(), "logic product\n!x -> y & ~x = 0.75\n");
  EXPECT_EQ(Text("0;0.5;IM(x,SM(x,y))").fz(), "logic godel\n0 <= x -> x | y <= 0.5\n");
}

TEST(Writers, ClausesUseBoundsWhereTheyCan) {
  EXPECT_EQ(Text("logic product\n!a\na >= 1/3\n0.5 >= a & b\n0.5 = b\n0.8 >= a >= 0.2\na < b\nc^0").clauses(),
            "1;1;NP(a)\n1/3;1;a\n0;0.5;TP(a,b)\n0.5;0.5;b\n0.2;0.8;a\n1;1;LT(a,b)\n1;1;1\n0;1;c\n");
  for (const char* file : {"soft 1: a", "prove a", "logic godel(3)\na"}) {
    EXPECT_THROW(Text(file).clauses(), Unsupported) << file;
  }
}

TEST(Writers, SharedPartsDoNotBlowUp) {
  std::string formula = "part1";
  for (int level = 0; level < 200; ++level) formula = "(" + formula + " <-> y)";
  EXPECT_THROW(Text(formula).clauses(), Unsupported);
  EXPECT_LT(Text(formula).fz().size(), 2 * formula.size());

  Text text("part1");
  NodeId node = text.statement().subject;
  for (int level = 0; level < 200; ++level) node = text.graph.make(Op::LukOr, {node, node});
  text.reading.problem.statements[0].condition = text.graph.make(Op::Below, {Graph::kZero, node});
  const std::string written = text.fz();
  EXPECT_LT(written.size(), 20'000U);
  EXPECT_EQ(readBytes(text.graph, written, "back", {}, text.budget).problem.statements.at(0).condition,
            text.statement().condition);
  EXPECT_EQ(describeFormula(text.graph, Logic::Lukasiewicz, node, 3), "(((…");
}

TEST(Writers, DescriptionsAreCutByCharacters) {
  const Text text("0.5 < жар & дым");
  EXPECT_EQ(describeCondition(text.graph, Logic::Lukasiewicz, text.statement().condition, 15), "жар & дым > 0.5");
  EXPECT_EQ(describeCondition(text.graph, Logic::Lukasiewicz, text.statement().condition, 7), "жар & д…");
  EXPECT_EQ(describeFormula(text.graph, Logic::Godel, text.statement().subject, SIZE_MAX), "TW(жар, дым)");
}

}  // namespace
}  // namespace ht::testing
