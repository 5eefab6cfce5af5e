#include <gtest/gtest.h>

#include <cmath>

#include "controller/support.hpp"

namespace halftruth::testing {
namespace {

/// A weighted average of 10, 50 and 90. With the first two rules alone, z = 10 + 8x up to x = 5.
std::string averaging(const std::vector<std::string>& rules) {
  std::string text = replaced(controllerWith(rules), "Centroid 20", "WeightedAverage");
  text = replaced(replaced(text, "Triangle 0 10 30", "Constant 10"), "Triangle 30 50 70", "Constant 50");
  return replaced(text, "Triangle 70 90 100", "Constant 90");
}

const std::vector<std::string> kTwoRules{"x is low then z is small", "x is mid then z is medium"};

std::string boundsOfZ(const std::string& text, const std::string& given) {
  Solver solver = loaded(text);
  const Range range = solver.bounds(solver.find("z").value(), {solver.parseCondition(given)});
  if (range.status != Status::Sat) return toString(range.status);
  return (range.min.attained ? "[" : "(") + range.min.value.toString() + ", " + range.max.value.toString() +
         (range.max.attained ? "]" : ")");
}

Proof proofOf(const std::string& text, const std::string& given, const std::string& goal) {
  Solver solver = loaded(text);
  solver.addText(given);
  return solver.prove(solver.parseCondition(goal));
}

TEST(ControllerBounds, AreExactWithOpenAndClosedEnds) {
  const std::string text = averaging(kTwoRules);
  EXPECT_EQ(boundsOfZ(text, "x >= 0"), "[10, 50]");
  EXPECT_EQ(boundsOfZ(text, "1/3 < x <= 2"), "(38/3, 26]");
  EXPECT_EQ(boundsOfZ(text, "x + 2*y < 1"), "[10, 18)");
  EXPECT_EQ(boundsOfZ(text, "z < 20"), "[10, 20)");
  EXPECT_EQ(boundsOfZ(text, "x = 10"), "unsat");
}

TEST(ControllerBounds, FindAnExtremeBetweenBreakpoints) {
  // Both rules are strongest where low and mid cross, at x = 5/2 alone. There z = (10·1 + 90·1/2) / (3/2).
  const std::string text = averaging({"y is any then z is small", "x is low and x is mid then z is large"});
  EXPECT_EQ(boundsOfZ(replaced(text, "Ramp 5 0", "Ramp 7 0"), "x >= 0"), "[10, 750/19]");
  EXPECT_EQ(boundsOfZ(text, "x >= 0"), "[10, 110/3]");
}

TEST(ControllerBounds, EncloseCurves) {
  // z = 10 + 80·g / (1 + g) for the Gaussian g, which is 1 at x = 5 and exp(-25/8) at both ends.
  Solver solver = loaded(
      replaced(averaging({"y is any then z is small", "x is mid then z is large"}), "Triangle 0 5 10", "Gaussian 5 2"));
  const Range range = solver.bounds(solver.find("z").value());
  const double least = 10 + 80 / (1 + std::exp(25.0 / 8));
  EXPECT_EQ(range.status, Status::Unknown);
  EXPECT_LE(range.min.value.toDouble(), least);
  EXPECT_NEAR(range.min.value.toDouble(), least, 0.002);
  EXPECT_GE(range.max.value, Number(50));
  EXPECT_NEAR(range.max.value.toDouble(), 50, 0.002);
  EXPECT_EQ(solver.prove(solver.parseCondition("13.3 < z < 50.01")).status, Status::Valid);
  EXPECT_EQ(solver.prove(solver.parseCondition("z > 13.4")).status, Status::Invalid);
  EXPECT_THROW(solver.exportTo(ExportFormat::Fz), Unsupported);
}

TEST(ControllerBounds, ApplyToInputsUnderAPremiseOnAnOutput) {
  Solver solver = loaded(averaging(kTwoRules));
  const Extreme most = solver.maximize(solver.find("x").value(), {solver.parseCondition("z <= 30")});
  EXPECT_EQ(most.value, Number(5, 2));
  EXPECT_EQ(most.model()["z"], Number(30));
}

TEST(ControllerProofs, DecideBoundsThatTouch) {
  const std::string text = averaging(kTwoRules);
  EXPECT_EQ(proofOf(text, "x <= 2", "z <= 26").status, Status::Valid);
  EXPECT_EQ(proofOf(text, "x < 2", "z < 26").status, Status::Valid);
  EXPECT_EQ(proofOf(text, "x <= 2", "z < 26")["x"], Number(2));
  EXPECT_EQ(proofOf(text, "x <= 4", "z != 100/3")["x"], Number(35, 12));
  EXPECT_EQ(proofOf(text, "x <= 4", "z - x >= 9").status, Status::Valid);
  EXPECT_TRUE(proofOf(text, "z > 60", "x = 0").vacuous);
}

TEST(ControllerProofs, TakeAGapForACounterExample) {
  const std::string text = averaging(kTwoRules);
  EXPECT_EQ(proofOf(text, "x >= 0", "z >= -5")["x"], Number(10));
  EXPECT_EQ(proofOf(text, "x < 10", "z >= 0").status, Status::Valid);
  EXPECT_EQ(proofOf(text, "x + y < 10", "z >= 0").status, Status::Valid);
  EXPECT_EQ(proofOf(text, "x >= 0", "y >= 0").status, Status::Valid);
}

TEST(ControllerProofs, HaveCertificates) {
  const std::string text = controllerWith(kTwoRules);
  Solver solver = loaded(text);
  solver.addText("x <= 2");
  for (const char* goal : {"z <= 40", "z <= 20"}) {
    const Certified<Proof> proof = solver.proveCertified(solver.parseCondition(goal));
    ASSERT_EQ(proof.certificate.whyNone, "") << goal;
    Solver checker = loaded(text);
    if (proof.status == Status::Valid) {
      EXPECT_FALSE(checker.check(proof.certificate.text, checker.parseCondition(goal)).verified);
    }
    checker.addText("x <= 2");
    const Verification report = checker.check(proof.certificate.text, checker.parseCondition(goal));
    ASSERT_TRUE(report.verified) << goal;
    EXPECT_TRUE(report.claims.at(0).ends_with(goal)) << report.claims.at(0);
    EXPECT_EQ(checker.check(proof.certificate.text).claims, report.claims);
    EXPECT_FALSE(checker.check(proof.certificate.text, checker.parseCondition("z <= 30")).verified) << goal;
  }
  const Formula z = solver.find("z").value();
  const Range range = solver.bounds(z);
  const std::string claim = solver.check(solver.certifyBounds({{z, range}}).text).claims.at(0);
  EXPECT_TRUE(claim.starts_with("no solution satisfies (z <")) << claim;
}

TEST(ControllerProofs, AreNotRestatedByAFalseComment) {
  Solver solver = loaded(controllerWith(kTwoRules));
  solver.addText("x <= 2");
  const std::string text = solver.proveCertified(solver.parseCondition("z <= 40")).certificate.text;
  const std::string comment = "# always z <= 40\n";
  const size_t variables = solver.variables().size();
  const auto claimsWith = [&](const std::string& other) {
    return solver.check(std::string(text).replace(text.find(comment), comment.size(), other)).claims;
  };
  const std::vector<std::string> plain = claimsWith("");
  ASSERT_EQ(plain.size(), 1U);
  for (const char* other :
       {"# always z <= 1\n", "# never z <= 40\n", "# always z <=\n", "# always \n", "# always stranger\n",
        "# always ramp(z, 0, 1) & x1\n", "# always z <= 40\n# always z <= 1\n", "# a remark\n"}) {
    EXPECT_EQ(claimsWith(other), plain) << other;
  }
  EXPECT_EQ(solver.variables().size(), variables);
}

TEST(ControllerExport, MeansWhatEvaluationComputes) {
  for (uint64_t seed = 0; seed < 20; ++seed) {
    Solver solver = loaded(randomController(seed, Style::Linear));
    Solver copy = loaded(solver.exportTo(ExportFormat::Fz));
    const ControllerInfo info = solver.controller().value();
    for (int64_t step = 0; step <= 20; ++step) {
      NamedValues values;
      for (const std::string& name : info.inputs)
        values.emplace_back(name, Number((step * static_cast<int64_t>(2 + values.size() * 7)) % 41, 2));
      const std::optional<ComputedValue> z = solver.evaluate(values).outputs[0].value;
      values.emplace_back("z", z ? z->value : 0);
      const Model model = copy.valuation(values);
      for (const Statement& statement : copy.statements()) {
        if (z || statement.label == "z.fires") {
          EXPECT_EQ(model.holds(statement.condition), z.has_value()) << seed << " " << step << " " << statement.label;
        }
      }
    }
  }
}

}  // namespace
}  // namespace halftruth::testing
