// Seeded random controllers against the real fuzzylite, which runs as a program of its own.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "controller/support.hpp"
#include "support/random.hpp"

namespace halftruth::testing {
namespace {

constexpr double kOracleTolerance = 1e-6;

uint64_t seedCount() {
  const char* chosen = std::getenv("HALFTRUTH_CONTROLLERS");
  return chosen != nullptr ? std::strtoull(chosen, nullptr, 10) : 12;
}

/// Quarters, so that many lie on breakpoints, and all are doubles.
std::vector<NamedValues> samplePoints(const ControllerInfo& info, uint64_t seed) {
  ht::Random random(seed);
  std::vector<NamedValues> points(40);
  for (NamedValues& point : points) {
    for (const std::string& name : info.inputs) point.emplace_back(name, Number(random.below(81), 4));
  }
  return points;
}

bool liesInGap(const NamedValues& point, const Finding& gap) {
  return std::all_of(gap.where.begin(), gap.where.end(), [&](const InputRange& range) {
    const Number value =
        std::find_if(point.begin(), point.end(), [&](const auto& each) { return each.first == range.name; })->second;
    return (range.lowIncluded ? range.low <= value : range.low < value) &&
           (range.highIncluded ? value <= range.high : value < range.high);
  });
}

NamedValues inputsOfModel(const ControllerInfo& info, const Model& model) {
  NamedValues point;
  for (const std::string& name : info.inputs) point.emplace_back(name, model[name]);
  return point;
}

/// The same rules with an output that is the sum of their strengths. fuzzylite gives it no value where none fires.
std::string withSumOfStrengths(const std::string& text) {
  return text.substr(0, text.find("OutputVariable")) +
         "OutputVariable: z\nrange: 0 9\ndefault: nan\ndefuzzifier: WeightedSum TakagiSugeno\n"
         "term: t0 Constant 1\nterm: t1 Constant 1\nterm: t2 Constant 1\n" +
         text.substr(text.find("RuleBlock"));
}

/// With the rules on the other lines, or on just these, made comments.
std::string withRules(const std::string& text, const std::vector<uint32_t>& lines, bool kept) {
  std::string result;
  uint32_t number = 1;
  for (size_t at = 0; at < text.size(); at = text.find('\n', at) + 1, ++number) {
    const std::string line = text.substr(at, text.find('\n', at) + 1 - at);
    const bool isListed = std::find(lines.begin(), lines.end(), number) != lines.end();
    result += (line.starts_with("rule:") && isListed != kept ? "#" : "") + line;
  }
  return result;
}

std::vector<double> oracleValues(const std::string& text, const std::vector<NamedValues>& points) {
  const std::vector<std::vector<double>> rows = askFuzzylite(text, points).value();
  std::vector<double> values;
  for (const std::vector<double>& row : rows) values.push_back(row.at(0));
  EXPECT_EQ(values.size(), points.size());
  return values;
}

void expectFindingsConfirmed(const std::string& text, const Audit& audit, const std::vector<NamedValues>& points,
                             const std::vector<double>& expected) {
  const std::vector<Finding> gaps = findingsOf(audit, FindingKind::Gap);
  std::vector<NamedValues> asked = points;
  for (const Finding& gap : gaps) asked.push_back(gap.inputs);
  const std::vector<double> strengths = oracleValues(withSumOfStrengths(text), asked);
  for (size_t index = 0; index < asked.size(); ++index) {
    const auto holds = [&](const Finding& gap) { return liesInGap(asked[index], gap); };
    const auto holdsWholly = [&](const Finding& gap) { return !gap.isPart && holds(gap); };
    if (index >= points.size() || std::any_of(gaps.begin(), gaps.end(), holdsWholly)) {
      EXPECT_TRUE(std::isnan(strengths[index]));
    }
    // fuzzylite ignores strengths below a millionth, so our own evaluation says where no rule fires at all.
    if (std::isnan(strengths[index]) && loaded(text).evaluate(asked[index]).rules.empty() && audit.notes.empty()) {
      EXPECT_TRUE(std::any_of(gaps.begin(), gaps.end(), holds)) << "point " << index;
    }
  }
  const std::vector<Finding> conflicts = findingsOf(audit, FindingKind::Conflict);
  if (!conflicts.empty()) {
    for (const ControllerRule& rule : conflicts[0].rules) {
      EXPECT_GT(oracleValues(withSumOfStrengths(withRules(text, {rule.line}, true)), {conflicts[0].inputs})[0], 0.5);
    }
  }
  std::vector<uint32_t> needless;
  for (const Finding& finding : audit.findings) {
    if (finding.kind == FindingKind::DeadRule || finding.kind == FindingKind::RedundantRule)
      needless.push_back(finding.rules[0].line);
  }
  Solver without = loaded(withRules(text, needless, false));
  for (size_t index = 0; index < points.size() && !needless.empty(); ++index) {
    if (const auto value = without.evaluate(points[index]).outputs[0].value) {
      EXPECT_NEAR(value->value.toDouble(), expected[index], kOracleTolerance);
    }
  }
}

void expectExactEnd(Solver& solver, const std::string& text, const Extreme& end, bool isMax) {
  ASSERT_EQ(end.status, Status::Sat) << end.message;
  const Formula z = solver.find("z").value();
  const Formula bound = solver.number(end.value);
  EXPECT_EQ(solver.prove(isMax ? z <= bound : z >= bound, {z >= solver.number(-1000)}).status, Status::Valid);
  const Proof strict = solver.prove(isMax ? z < bound : z > bound, {z >= solver.number(-1000)});
  EXPECT_EQ(strict.status, end.attained ? Status::Invalid : Status::Valid);
  if (!end.attained) return;
  EXPECT_EQ(end.model()["z"], end.value);
  const NamedValues witness = inputsOfModel(solver.controller().value(), end.model());
  const std::vector<FiredRule> rules = solver.evaluate(witness).rules;
  if (std::all_of(rules.begin(), rules.end(),
                  [](const FiredRule& rule) { return rule.strength.value > Number(1, 100'000); })) {
    EXPECT_NEAR(oracleValues(text, {witness})[0], end.value.toDouble(), kOracleTolerance);
  }
}

/// Counts the seed in `open` where the limit on work left only an enclosure.
void checkAgainstFuzzylite(uint64_t seed, Style style, uint64_t& open) {
  const std::string text = randomController(seed, style);
  SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
  Solver solver = loaded(text);
  const std::vector<NamedValues> points = samplePoints(solver.controller().value(), seed);
  const std::vector<double> expected = oracleValues(text, points);
  const Audit audit = solver.audit();
  ASSERT_EQ(audit.status, Status::Sat) << audit.message;
  expectFindingsConfirmed(text, audit, points, expected);

  const Formula x0 = solver.find("x0").value();
  const Number least(static_cast<int64_t>(seed % 3 * 5));
  solver.add(seed % 2 == 0 ? x0 >= solver.number(least) : x0 > solver.number(least));
  solver.setLimits({.seconds = std::nullopt, .polls = style == Style::Any ? 1500U : 3000U, .heartbeat = {}});
  const Range range = solver.bounds(solver.find("z").value());
  solver.setLimits({});
  for (size_t index = 0; index < points.size(); ++index) {
    const std::optional<ComputedValue> value = solver.evaluate(points[index]).outputs[0].value;
    // Where all heights are 0, fuzzylite still picks a sample as a maximum.
    if (!value && text.find("OfMaximum") != std::string::npos) continue;
    ASSERT_EQ(value.has_value(), !std::isnan(expected[index])) << "point " << index;
    if (!value) continue;
    EXPECT_NEAR(value->value.toDouble(), expected[index], kOracleTolerance) << "point " << index;
    EXPECT_TRUE(audit.reaches.at(0).min <= value->high && value->low <= audit.reaches[0].max) << "point " << index;
    if (points[index][0].second <= least) continue;
    ASSERT_NE(range.status, Status::Unsat);
    EXPECT_TRUE(range.min.value <= value->high && value->low <= range.max.value) << "point " << index;
  }
  if (range.status == Status::Unknown) ++open;
  if (style == Style::Any || range.status != Status::Sat) return;
  expectExactEnd(solver, text, range.min, false);
  expectExactEnd(solver, text, range.max, true);
}

class Fuzzylite : public ::testing::Test {
 protected:
  void SetUp() override {
    if (askFuzzylite(randomController(0, Style::Linear), {})) return;
    ASSERT_EQ(std::getenv("HALFTRUTH_REQUIRE_ENGINES"), nullptr) << "fuzzylite is not installed";
    GTEST_SKIP() << "fuzzylite is not installed";
  }
};

TEST_F(Fuzzylite, AgreesOnPiecewiseLinearControllers) {
  uint64_t open = 0;
  for (uint64_t seed = 0; seed < seedCount() && !HasFailure(); ++seed) checkAgainstFuzzylite(seed, Style::Linear, open);
  EXPECT_LE(open, (seedCount() + 3) / 4);
}

TEST_F(Fuzzylite, AgreesOnCurvesAndProducts) {
  uint64_t open = 0;
  for (uint64_t seed = 0; seed < seedCount() && !HasFailure(); ++seed) checkAgainstFuzzylite(seed, Style::Any, open);
}

}  // namespace
}  // namespace halftruth::testing
