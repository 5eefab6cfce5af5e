#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>

#include "controller/support.hpp"
#include "kit/paths.hpp"

namespace halftruth::testing {
namespace {

/// One heater in each format. At temp = 15 both rules have the strength 1/2, but the second has the weight 1/2.
std::string heater(const std::string& extension) {
  return contentOf(ht::testing::sourceFolder() / "tests/fuzz/seeds/readers" / ("heater." + extension));
}

bool mentions(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

std::string inUtf16(const std::string& text) {
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide.append({c, '\0'});
  return wide;
}

TEST(ControllerReaders, SampleAsEachToolDoes) {
  // Only `high` fires, and it is z / 10. With five samples the centroid is the sum of z² over the sum of z.
  LoadOptions five;
  five.resolution = 5;
  const auto centroid = [](const std::string& extension, const LoadOptions& options) {
    Solver solver = loaded(heater(extension), options);
    return outputAt(solver, {0, 0});
  };
  EXPECT_EQ(centroid("fis", five), "15/2");  // 0, 2.5, ..., 10
  EXPECT_EQ(centroid("fcl", five), "6");     // 0, 2, ..., 8
  EXPECT_EQ(centroid("fll", five), "33/5");  // 1, 3, ..., 9
  EXPECT_EQ(centroid("fis", {}), "67/10");
  EXPECT_EQ(centroid("fcl", {}), "1999/300");
  EXPECT_EQ(centroid("fll", {}), "13333/2000");
}

TEST(ControllerReaders, ReadTheSameInAnyEncodingCaseOrSpacing) {
  for (const char* extension : {"fis", "fcl", "fll"}) {
    const std::string text = heater(extension);
    LoadOptions coarse;
    coarse.resolution = 7;
    Solver plain = loaded(text, coarse);
    std::string upper = text;
    std::string lower = text;
    std::transform(text.begin(), text.end(), upper.begin(), [](char c) { return static_cast<char>(std::toupper(c)); });
    std::transform(text.begin(), text.end(), lower.begin(), [](char c) { return static_cast<char>(std::tolower(c)); });
    for (const std::string& variant :
         {upper, lower, inUtf16(text), "\xEF\xBB\xBF" + replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"),
          replaced(text, " ", " \t "), "\n\n" + replaced(text, "\n", "  \n\n\t"),
          replaced(text, "temp", "temp\xE9rature"), text.substr(0, text.size() - 1)}) {
      Solver solver = loaded(variant, coarse);
      EXPECT_EQ(outputAt(solver, {15, 3}), outputAt(plain, {15, 3})) << variant;
      EXPECT_EQ(solver.audit().summary(), plain.audit().summary()) << variant;
    }
  }
}

TEST(ControllerReaders, LeaveLabelledStatementsToTheLanguage) {
  EXPECT_FALSE(loaded("Engine: hot -> alarm\nrange: hot >= 0.5\nterm: hot & cold\n").controller());
  EXPECT_FALSE(loaded("function_block\nx >= 0.5\n").controller());
}

TEST(ControllerReaders, TakeNamesAsFisWritesThem) {
  std::string text = replaced(heater("fis"), "'temp'", "'room temp (°C)'");
  text = replaced(replaced(text, "'wind'", "'power'"), "'cold'", "'it''s: [cold]'");
  Solver solver = loaded(replaced(text, "'warm'", "'it''s: [cold]'"));
  EXPECT_EQ(solver.controller()->inputs, (std::vector<std::string>{"room temp (°C)", "power"}));
  EXPECT_EQ(solver.controller()->outputs[0], "power_2");
  EXPECT_EQ(outputAt(solver, {0, 0}), "67/10");
}

TEST(ControllerReaders, ReadFisRows) {
  const auto strengthOfRow = [](const std::string& row) {
    Solver solver = loaded(replaced(heater("fis"), "1 0, 2 (1) : 1", row));
    return solver.evaluate({{"temp", 12}, {"wind", 1}}).rules.at(0).strength.value.toString();
  };
  EXPECT_EQ(strengthOfRow("1 0, 2 (1) : 1"), "4/5");
  EXPECT_EQ(strengthOfRow("-1 0, 2 (1) : 1"), "1/5");
  EXPECT_EQ(strengthOfRow("1 1, 2 (0.5) : 1"), "1/20");
  EXPECT_EQ(strengthOfRow("1 1, 2 (1) : 2"), "4/5");
  EXPECT_EQ(strengthOfRow("0 0, 2 (1) : 1"), "1");
  EXPECT_EQ(strengthOfRow("-1.2 0, 2 (1) : 1"), "9/25");
  Solver negated = loaded(replaced(heater("fis"), "1 0, 2 (1)", "1 0, -2 (1)"));
  EXPECT_EQ(outputAt(negated, {0, 0}), "33/10");
}

TEST(ControllerReaders, FollowJFuzzyLogic) {
  const std::string text = heater("fcl");
  const auto strength = [](const std::string& controller) {
    const Evaluation evaluation = loaded(controller).evaluate({{"temp", 12}, {"wind", 1}});
    return evaluation.rules.at(0).strength.value.toString();
  };
  const std::string mixed = replaced(text, "IF temp IS cold", "IF temp IS cold OR temp IS warm AND wind IS strong");
  EXPECT_EQ(strength(mixed), "1/10");
  EXPECT_TRUE(mentions(warningsOf(mixed), "is read as '(a OR b) AND c'"));
  EXPECT_EQ(strength(replaced(replaced(text, "AND : MIN", "AND : PROD"), "IF temp IS cold",
                              "IF temp IS cold OR wind IS strong")),
            "41/50");
  EXPECT_EQ(strength(replaced(text, "END_FUZZIFY\nFUZZIFY wind", "TERM cold := (0, 0.25);\nEND_FUZZIFY\nFUZZIFY wind")),
            "1/4");
  EXPECT_EQ(strength(replaced(text, "(10, 1) (20, 0)", "(0, 1) (12, 0.5) (12, 1) (20, 0)")), "1/2");
  EXPECT_EQ(strength(replaced(text, ";", "")), "4/5");

  // With no range, an input spans its terms.
  const auto [low, high] = loaded(text).find("temp")->range().value();
  EXPECT_EQ(low.toString() + " " + high.toString(), "10 20");
}

TEST(ControllerReaders, AccumulateSingletonsAsTheBlockSays) {
  std::string text = replaced(replaced(heater("fcl"), "(0, 1) (10, 0)", "0"), "(0, 0) (10, 1);\n  METHOD : COG",
                              "9;\n  METHOD : COGS");
  text = replaced(text, "END_RULEBLOCK", "RULE 3 : IF temp IS cold THEN power IS high;\nEND_RULEBLOCK");
  Solver greatest = loaded(text);
  Solver summed = loaded(replaced(text, "ACCU : MAX;", ""));
  EXPECT_EQ(outputAt(greatest, {15, 0}), "6");
  EXPECT_EQ(outputAt(summed, {15, 0}), "36/5");
}

TEST(ControllerReaders, ReadFclAsFuzzyliteWritesIt) {
  Solver solver = loaded(R"(FUNCTION_BLOCK heater
VAR_INPUT temp: REAL; END_VAR
FUZZIFY temp RANGE := (0 .. 30); TERM cold := Ramp 20 10; END_FUZZIFY
DEFUZZIFY power RANGE := (0 .. 10); TERM high := Ramp 0 10; METHOD : COG; ACCU : MAX; DEFAULT := nan; END_DEFUZZIFY
RULEBLOCK ACT : MIN;
  RULE 1 : if temp is very cold then power is high
END_RULEBLOCK
END_FUNCTION_BLOCK)");
  EXPECT_EQ(outputAt(solver, {0}), "13333/2000");
}

TEST(ControllerReaders, NameWhatIsNotSupportedAndStillAudit) {
  const std::string custom = replaced(heater("fis"), "'centroid'", "'mydefuzz'");
  EXPECT_EQ(warningsOf(custom),
            "11: DefuzzMethod 'mydefuzz' is not supported, so the value of 'power' is not computed\n");
  Solver solver = loaded(custom);
  EXPECT_EQ(findingsOf(solver.audit(), FindingKind::Gap).size(), 1U);
  EXPECT_EQ(solver.evaluate({{"temp", 0}, {"wind", 0}}).status, Status::Unknown);
  EXPECT_THROW(solver.bounds(solver.find("power").value()), Unsupported);
  EXPECT_THROW(solver.solve(), Unsupported);

  const std::string shape = replaced(heater("fll"), "Ramp 20 10", "Zigzag 20 10");
  EXPECT_TRUE(mentions(warningsOf(shape), "4: the term 'cold' is not supported: the class 'Zigzag' is not known"));
  const Audit audit = loaded(shape).audit();
  EXPECT_TRUE(findingsOf(audit, FindingKind::Gap).empty());
  EXPECT_TRUE(mentions(audit.report(), "it is not known whether a rule fires for power"));
}

TEST(ControllerReaders, LeaveOutRulesThatTheToolCannotRun) {
  const std::vector<Finding> dead =
      findingsOf(loaded(replaced(heater("fcl"), "temp IS cold", "temp IS chilly")).audit(), FindingKind::DeadRule);
  ASSERT_EQ(dead.size(), 1U);
  EXPECT_EQ(dead[0].message, "a rule never fires: 'temp' has no term 'chilly'");
}

TEST(ControllerReaders, ReportErrorsWithTheirPlace) {
  EXPECT_EQ(errorOf(replaced(heater("fis"), "1 0, 2", "3 0, 2")), "34:1: 'temp' has no term number 3");
  EXPECT_EQ(errorOf(replaced(heater("fis"), "[0 30]", "[30 0]")), "15:7: the range of 'temp' ends before it begins");
  EXPECT_EQ(errorOf(replaced(heater("fcl"), "cold THEN", "cold")), "26:28: expected 'then', not 'power'");
  EXPECT_EQ(errorOf(heater("fcl").substr(0, heater("fcl").find("END_RULEBLOCK"))),
            "23:1: the file ends inside this block");
  EXPECT_EQ(errorOf(replaced(heater("fll"), "range: 0 10", "range: 0 ten")), "7:12: expected a number, not 'ten'");
  for (const InputFormat format : {InputFormat::Fis, InputFormat::Fcl, InputFormat::Fll}) {
    LoadOptions options;
    options.format = format;
    EXPECT_NE(errorOf("", options), "no error");
  }
}

TEST(ControllerReaders, KeepToTheLimits) {
  const std::string deep = std::string(100'000, '(') + "temp IS cold" + std::string(100'000, ')');
  EXPECT_TRUE(mentions(errorOf(replaced(heater("fcl"), "temp IS cold", deep)), "the limit is 200 levels"));
  EXPECT_TRUE(mentions(warningsOf(replaced(heater("fll"), "Ramp 20 10", "Function " + std::string(100'000, '-') + "1")),
                       "the limit is 200 levels"));
  EXPECT_TRUE(mentions(errorOf(replaced(heater("fll"), "Centroid 100", "Centroid 1e9")), "from 1 to 100000"));
  EXPECT_TRUE(mentions(errorOf(replaced(heater("fis"), "[0 30]", "[0 1e400]")), "beyond the limit"));
  std::string many = heater("fll");
  for (int count = 0; count < 1000; ++count) many += "InputVariable: v" + std::to_string(count) + "\n";
  EXPECT_TRUE(mentions(errorOf(many), "too many variables"));
}

TEST(ControllerReaders, SurviveBeingCutAnywhere) {
  for (const char* extension : {"fis", "fcl", "fll"}) {
    const std::string text = heater(extension);
    LoadOptions options;
    options.format = parseInputFormat(extension);
    options.resolution = 3;
    for (size_t length = 0; length < text.size(); ++length) {
      Solver solver;
      try {
        solver.loadText(text.substr(0, length), options);
      } catch (const InputError&) {
        EXPECT_TRUE(solver.variables().empty());
        continue;
      }
      EXPECT_EQ(solver.audit().status, Status::Sat) << text.substr(0, length);
    }
  }
}

TEST(ControllerReaders, NeedASolverOfTheirOwn) {
  Solver solver = loaded("x >= 0.5");
  EXPECT_THROW(solver.loadText(heater("fll")), UsageError);
  EXPECT_THROW(solver.audit(), UsageError);
}

}  // namespace
}  // namespace halftruth::testing
