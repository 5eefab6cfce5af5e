#include <gtest/gtest.h>

#include <array>

#include "controller/support.hpp"
#include "halftruth/halftruth.h"

namespace halftruth::testing {
namespace {

using Lines = std::vector<std::string>;

const Lines kSoundRules{"x is low then z is small", "x is mid then z is medium", "x is high then z is large"};

Lines soundRulesAnd(const Lines& more) {
  Lines rules = kSoundRules;
  rules.insert(rules.end(), more.begin(), more.end());
  return rules;
}

Lines messagesOf(const std::string& text, FindingKind kind) {
  Lines messages;
  for (const Finding& finding : findingsOf(loaded(text).audit(), kind)) messages.push_back(finding.message);
  return messages;
}

/// Counted from the first rule.
std::vector<uint32_t> rulesNamed(const std::string& text, FindingKind kind) {
  std::vector<uint32_t> rules;
  for (const Finding& finding : findingsOf(loaded(text).audit(), kind)) {
    for (const ControllerRule& rule : finding.rules) rules.push_back(rule.line - kFirstRuleLine);
  }
  return rules;
}

using Rules = std::vector<uint32_t>;

TEST(ControllerAudit, MergesGapsAndKeepsPointsApart) {
  const std::string text = controllerWith({"x is low and y is low then z is small", "x is high then z is large"});
  EXPECT_EQ(messagesOf(text, FindingKind::Gap),
            (Lines{"no rule fires for z where x <= 5 and y >= 5", "no rule fires for z where x = 5"}));
  const std::vector<Finding> gaps = findingsOf(loaded(text).audit(), FindingKind::Gap);
  EXPECT_TRUE(gaps.at(0).isRegion);
  EXPECT_FALSE(gaps.at(1).isRegion);
  EXPECT_EQ(messagesOf(controllerWith({}), FindingKind::UnreachableRange),
            Lines{"no rule concludes z, so it never has a value"});
  EXPECT_EQ(messagesOf(controllerWith({"x is low then z is small with 0"}), FindingKind::Gap),
            Lines{"no rule fires for z at any input"});
  EXPECT_EQ(messagesOf(controllerWith(kSoundRules), FindingKind::Gap), Lines{});
}

TEST(ControllerAudit, KnowsOpenEndsNegationsAndCurves) {
  const std::string boxes =
      replaced(replaced(controllerWith({"x is low or x is high then z is small"}), "Ramp 5 0", "Rectangle 0 4"),
               "Ramp 5 10", "SShape 6 8");
  EXPECT_EQ(messagesOf(boxes, FindingKind::Gap), Lines{"no rule fires for z where 4 < x <= 6"});
  // A Gaussian is never 0, however far out, and it is 1 only at its mean.
  const std::string curved =
      replaced(controllerWith({"x is mid and y is not mid then z is small"}), "Triangle 0 5 10", "Gaussian 3 0.01");
  EXPECT_EQ(messagesOf(curved, FindingKind::Gap), Lines{"no rule fires for z where y = 3"});
}

TEST(ControllerAudit, FindsTheGapsOfLukasiewiczAnd) {
  Lines rules;
  for (const char* x : {"low", "mid", "high"}) {
    for (const char* y : {"low", "mid", "high"})
      rules.push_back(std::string("x is ") + x + " and y is " + y + " then z is small");
  }
  Solver solver = loaded(replaced(controllerWith(rules), "conjunction: Minimum", "conjunction: BoundedDifference"));
  const std::vector<Finding> gaps = findingsOf(solver.audit(), FindingKind::Gap);
  ASSERT_EQ(gaps.size(), 4U);
  EXPECT_EQ(gaps[0].message, "no rule fires for z where x = 2.5 and y = 2.5");
}

TEST(ControllerAudit, KeepsToThePremises) {
  Solver solver = loaded(controllerWith({"x is low then z is small"}));
  solver.push();
  solver.addText("x < 5");
  EXPECT_TRUE(findingsOf(solver.audit(), FindingKind::Gap).empty());
  solver.pop();
  solver.addText("x + y <= 6");
  const std::vector<Finding> gaps = findingsOf(solver.audit(), FindingKind::Gap);
  ASSERT_EQ(gaps.size(), 1U);
  EXPECT_LE(gaps[0].inputs[0].second + gaps[0].inputs[1].second, Number(6));
  solver.addText("x >= 7");
  EXPECT_EQ(solver.audit().status, Status::Unsat);
}

TEST(ControllerAudit, FindsConflictsOnlyWhereBothRulesAreStrong) {
  EXPECT_EQ(rulesNamed(controllerWith(kSoundRules), FindingKind::Conflict), Rules{});
  const std::string text = controllerWith(soundRulesAnd({"x is low and y is high then z is large"}));
  EXPECT_EQ(rulesNamed(text, FindingKind::Conflict), (Rules{0, 3}));
  EXPECT_EQ(rulesNamed(replaced(text, "y is high then z is large", "y is high then z is large with 0.5"),
                       FindingKind::Conflict),
            Rules{});
  EXPECT_EQ(rulesNamed(replaced(text, "Triangle 70 90 100", "Triangle 10 90 100"), FindingKind::Conflict), Rules{});
}

TEST(ControllerAudit, FindsDeadRules) {
  const std::string text =
      controllerWith(soundRulesAnd({"x is low and x is high then z is small", "y is low then z is small with 0",
                                    "y is low and y is mid then z is large"}));
  EXPECT_EQ(rulesNamed(text, FindingKind::DeadRule), (Rules{3, 4}));
  // Two terms that sum to 1 leave Łukasiewicz's `and` nothing.
  EXPECT_EQ(rulesNamed(replaced(text, "conjunction: Minimum", "conjunction: BoundedDifference"), FindingKind::DeadRule),
            (Rules{3, 4, 5}));
}

TEST(ControllerAudit, FindsRulesThatCanAllBeRemovedTogether) {
  const std::string text = controllerWith(soundRulesAnd(
      {"x is low then z is small", "x is mid and y is low then z is medium", "y is low then z is large"}));
  EXPECT_EQ(rulesNamed(text, FindingKind::RedundantRule), (Rules{3, 4}));
  EXPECT_EQ(messagesOf(text, FindingKind::RedundantRule).at(1),
            "a rule changes no output: the rule on line 24 does its work");
  EXPECT_EQ(
      rulesNamed(replaced(text, "conjunction: Minimum", "conjunction: AlgebraicProduct"), FindingKind::RedundantRule),
      (Rules{3, 4}));
  EXPECT_EQ(rulesNamed(replaced(text, "Triangle 0 5 10", "Bell 5 2 2"), FindingKind::RedundantRule), (Rules{3, 4}));
  // In a sum, a rule that stands twice counts twice.
  EXPECT_EQ(rulesNamed(replaced(text, "aggregation: Maximum", "aggregation: UnboundedSum"), FindingKind::RedundantRule),
            Rules{});
}

TEST(ControllerAudit, FindsUnusedTermsAndMeasuresTheRange) {
  const Audit audit =
      loaded(controllerWith({"x is low or y is mid then z is medium", "x is not low then z is medium"})).audit();
  Lines unused;
  for (const Finding& finding : findingsOf(audit, FindingKind::UnusedTerm))
    unused.push_back(finding.variable + "." + finding.term);
  EXPECT_EQ(unused, (Lines{"x.mid", "x.high", "y.low", "y.high", "z.small", "z.large"}));
  EXPECT_EQ(findingsOf(audit, FindingKind::UnreachableRange).at(0).message,
            "z reaches from 50 to 50, 0% of its range from 0 to 100");
}

TEST(ControllerAudit, EndsWithUnknownAtAnyLimit) {
  const std::string text =
      controllerWith(soundRulesAnd({"x is low and y is high then z is large", "x is low then z is small"}));
  Solver solver = loaded(text);
  const std::string whole = solver.audit().report();
  Audit audit;
  for (uint64_t polls = 1; audit.status != Status::Sat; polls += 1 + polls / 2) {
    solver.setLimits({.seconds = std::nullopt, .polls = polls, .heartbeat = {}});
    audit = solver.audit();
    EXPECT_EQ(audit.message.empty(), audit.status == Status::Sat);
  }
  EXPECT_EQ(audit.report(), whole);
}

TEST(ControllerAudit, DrawsNamesAsText) {
  Solver solver = loaded(
      replaced(replaced(controllerWith({"x is low then z is small"}), "Variable: y", "Variable: </text><script>"),
               "test", "a&b"));
  const std::string svg = solver.plotSurface({"x", "</text><script>"}).svg;
  EXPECT_EQ(svg.find("<script>"), std::string::npos);
  for (const char* part : {"&lt;/text&gt;&lt;script&gt;", "a&amp;b", "no rule fires"})
    EXPECT_NE(svg.find(part), std::string::npos) << part;
  EXPECT_EQ(loaded(controllerWith(kSoundRules)).plotSurface().svg.find("no rule fires"), std::string::npos);
  EXPECT_THROW(solver.plotSurface({"x", "x"}), UsageError);
}

TEST(ControllerAudit, ReachesC) {
  halftruth_solver* solver = halftruth_init(nullptr);
  ASSERT_EQ(halftruth_load_text(
                solver, controllerWith({"x is low then z is medium", "x is low then z is large with 0"}).c_str()),
            HALFTRUTH_OK);
  size_t count = 0;
  EXPECT_EQ(halftruth_audit(solver, &count), HALFTRUTH_SAT);
  const char* text = nullptr;
  EXPECT_EQ(halftruth_finding(solver, 0, &text, nullptr), HALFTRUTH_OK);
  EXPECT_STREQ(text, "gap");
  EXPECT_EQ(halftruth_finding_input(solver, 0, "x", &text), HALFTRUTH_OK);
  EXPECT_STREQ(text, "15/2");
  EXPECT_EQ(halftruth_finding_line(solver, 1, 0), static_cast<int>(kFirstRuleLine) + 1);
  EXPECT_EQ(halftruth_finding(solver, count, &text, nullptr), HALFTRUTH_ERROR_USAGE);
  const std::array names{"x", "y"};
  const std::array values{"1.5", "0"};
  double z = 0;
  EXPECT_EQ(halftruth_evaluate(solver, 2, names.data(), values.data(), "z", &z), HALFTRUTH_OK);
  EXPECT_EQ(z, 50);
  halftruth_release(solver);
}

}  // namespace
}  // namespace halftruth::testing
