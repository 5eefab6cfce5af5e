#include <fstream>
#include <sstream>

#include "certificate/certified.hpp"
#include "certificate/format.hpp"
#include "formula/condition.hpp"
#include "kit/paths.hpp"
#include "queries/optimize.hpp"

namespace ht::testing {
namespace {

std::string contentOf(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path).rdbuf();
  return content.str();
}

std::string replaced(std::string text, std::string_view old, std::string_view with) {
  return text.replace(text.find(old), old.size(), with);
}

constexpr std::string_view kByHand = R"(halftruth certificate 1
claim unsatisfiable
refutation values 4
node 1 variable x
node 2 constant 3/4
node 3 LE 2 1
node 4 TW 1 1
node 5 constant 1/2
node 6 LT 4 5
cell 1 1
rule 1 holds 3 over 1
rule 2 holds 6 over 1
chain 1 by r1:1>=6 r2
end
)";

TEST(Checker, NamesTheFirstLineThatFailsAndWhy) {
  Certified one("x >= 3/4\nx & x < 1/2\n");
  EXPECT_EQ(one.check(kByHand).claims, std::vector<std::string>{"the statements have no solution"});
  const std::tuple<const char*, const char*, uint64_t, const char*> changes[] = {
      {"certificate 1", "certificate 3", 1, "version"},
      {"halftruth certificate", "logic godel", 1, "no certificate"},
      {"unsatisfiable", "valid goals", 2, "no goal"},
      {"values 4", "values 0", 3, "out of range"},
      {"variable x", "variable x%4", 4, "hexadecimal"},
      {"constant 3/4", "constant 5/4", 5, "[0, 1]"},
      {"constant 3/4", "constant 3/0", 5, "a number"},
      {"LE 2 1", "LE 2 3", 6, "not defined"},
      {"LE 2 1", "LE 2", 6, "operands"},
      {"node 5", "node 4", 8, "count up"},
      {"cell 1 1", "cell 1 1 1", 10, "too many"},
      {"constant 3/4", "constant 4/5", 11, "no statement"},
      {"1>=6", "1>=7", 13, "does not give"},
      {"1>=6", "1>=5", 13, "does not give"},
      {"1>=6", "-1", 13, "does not suit"},
      {" r2", "", 13, "without a contradiction"},
      {"by r1", "by 1 r1", 13, "not defined"},
      {"chain 1 by r1:1>=6 r2", "grid 1 1<=0 1>=8 by 1", 13, "finite logic"},
      {"chain 1 by r1:1>=6 r2", "sum 1 1<=0 1<=2 by 1 -1", 13, "positive"},
      {"end\n", "end\nend\n", 14, "after the end"},
  };
  for (const auto& [old, with, line, reason] : changes) {
    const CheckReport report = one.check(replaced(std::string(kByHand), old, with));
    EXPECT_FALSE(report.verified) << with;
    EXPECT_EQ(report.line, line) << with;
    EXPECT_NE(report.reason.find(reason), std::string::npos) << with << ": " << report.reason;
  }
  EXPECT_FALSE(one.check("halftruth certificate 1\nend\n").verified);
}

TEST(Checker, TakesOnlyHardStatementsAsPremises) {
  EXPECT_FALSE(Certified("soft 1: x >= 3/4\nx & x < 1/2\n").check(kByHand).verified);
  EXPECT_FALSE(Certified("prove x >= 3/4\nx & x < 1/2\n").check(kByHand).verified);
}

TEST(Checker, WantsModelsOfTruthValuesThatSatisfyEveryStatement) {
  const auto reasonFor = [](const char* problem, const std::string& value) {
    return Certified(problem)
        .check("halftruth certificate 1\nclaim satisfiable\nmodel 1\nvalue x " + value + "\nend\n")
        .reason;
  };
  EXPECT_EQ(reasonFor("0.5;0.5;TP(x,x)", "2^(-1/2)"), "");
  EXPECT_EQ(reasonFor("x > 0\nTP(x, x) = 1/2\n", "7071067811865475/10000000000000000"),
            "the model breaks the statement on line 2");
  EXPECT_EQ(reasonFor("x >= 1/2\n", "3/2"), "a value of the model is no truth value");
  EXPECT_EQ(reasonFor("logic godel(3)\nx >= 1/2\n", "2/3"), "a value of the model is no truth value");
}

TEST(Checker, TiesAProofToItsGoal) {
  Certified one("a -> b\na >= 3/4\nprove b >= 1/2\n");
  const NodeId goal = one.problem.conditions(Role::Goal).at(0);
  const auto certify = [&](bool stated) {
    return one.inSession([&](Session& session) { return certifyValid(session, {goal, stated}, one.budget); }).text;
  };
  EXPECT_TRUE(one.check(certify(true)).verified);
  EXPECT_TRUE(one.check(certify(false), goal).verified);
  EXPECT_FALSE(one.check(certify(false), negate(one.graph, goal)).verified);
  EXPECT_FALSE(Certified("a -> b\na >= 3/4\nprove b >= 4/5\n").check(certify(true)).verified);
  EXPECT_FALSE(one.check(one.solve().certificate.text, goal).verified);
}

Certificate certifyExtreme(Certified& one, const char* formula, Direction direction) {
  const Objective objective{readFormula(one.graph, one.problem, formula, "formula"), direction};
  return one.inSession([&](Session& session) {
    const Extreme found = optimize(session, objective, {}, one.budget);
    return certifyEnds(session, std::array{CertifiedEnd{objective, found.value, found.attained, found.witness.value()}},
                       one.budget);
  });
}

TEST(Certificates, SayWhatTheyShowOfABound) {
  Certified one("logic product\nx & x <= 1/2\nx > 1/4\n");
  EXPECT_EQ(one.check(certifyExtreme(one, "x", Direction::Maximize).text).claims.at(0), "the maximum of x is 2^(-1/2)");
  EXPECT_EQ(one.check(certifyExtreme(one, "x", Direction::Minimize).text).claims.at(0),
            "there are solutions, and in each x is above 1/4 (that they come arbitrarily close is not certified)");
}

TEST(Certificates, KeepAnyName) {
  Certified one;
  const NodeId odd = one.graph.variable("a b%20\nc");
  one.state(std::array{isTrue(one.graph, odd), negate(one.graph, one.graph.variable("a%20b%20\nc"))});
  EXPECT_TRUE(one.verifies(one.solve().certificate));
  one.state(std::array{isTrue(one.graph, odd), negate(one.graph, odd)});
  EXPECT_TRUE(one.verifies(one.solve().certificate));
}

TEST(Certificates, AreNotGivenForAnExternalEngine) {
  Certified one("x > 1/2\nx < 1/2\n");
  one.settings.engine = EngineKind::Z3;
  const Certificate none = one.inSession([&](Session& session) { return certifyUnsat(session, one.budget); });
  EXPECT_EQ(none.text, "");
  EXPECT_EQ(none.whyNone, "an external engine gave the answer");
}

TEST(Certificates, CoverFormulasTooLargeForOneRule) {
  for (const std::string logic : {"lukasiewicz", "godel", "product"}) {
    std::string text = "logic " + logic + "\nlet f0 = x\nx >= 1/2\n";
    for (int level = 1; level <= 300; ++level) {
      text += "let f" + std::to_string(level) + " = y" + std::to_string(level % 7) + " -> f" +
              std::to_string(level - 1) + '\n';
    }
    for (const bool boxes : {false, true}) {
      Certified one(text + "f300 < 1/2\n");
      one.settings.icp = boxes;
      one.settings.lra = !boxes;
      EXPECT_TRUE(one.verifies(one.solve().certificate)) << logic;
    }
  }
}

/// These were written by version 1 of the format, and so also keep it from changing unnoticed.
TEST(Certificates, ThatSeedTheFuzzerVerify) {
  size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(sourceFolder() / "tests/fuzz/seeds/checker")) {
    const std::string content = contentOf(entry.path());
    const size_t split = content.find(certificate::kHeading);
    EXPECT_TRUE(Certified(content.substr(0, split)).verifies({content.substr(split), {}})) << entry.path();
    ++count;
  }
  EXPECT_GT(count, 5U);
}

TEST(CorpusCertificates, OfThePapersUnsatisfiableProblemsVerify) {
  SKIP_WITHOUT_CORPUS();
  size_t count = 0;
  for (const char* name : {"lukasiewicz", "product", "product-sum", "folksonomies"}) {
    const std::filesystem::path folder = corpusFolder() / "satful" / name;
    std::ifstream expected(folder / "expected.csv");
    for (std::string row; std::getline(expected, row);) {
      if (row.find(",unsat") == std::string::npos || ++count % 3 != 0) continue;
      Certified one(contentOf(folder / row.substr(0, row.find(','))));
      const CertifiedOutcome found = one.solve();
      EXPECT_EQ(found.outcome.verdict, Verdict::Unsat) << row;
      EXPECT_TRUE(one.verifies(found.certificate)) << row;
    }
  }
  EXPECT_GT(count, 30U);
}

TEST(SlowCorpusCertificates, OfTheNetworksMaximumVerifies) {
  SKIP_WITHOUT_CORPUS();
#ifdef HALFTRUTH_SANITIZED
  GTEST_SKIP() << "too slow under sanitizers";
#endif
  Certified one(contentOf(corpusFolder() / "neural" / "FFN.out"));
  const Certificate certificate = certifyExtreme(one, "phi", Direction::Maximize);
  const CheckReport report = one.check(certificate.text);
  ASSERT_TRUE(report.verified) << certificate.whyNone << report.line << ": " << report.reason;
  EXPECT_TRUE(report.claims.at(0) == "the maximum of phi is 1335062267/2482250000");
}

}  // namespace
}  // namespace ht::testing
