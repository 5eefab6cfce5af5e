// Certificates of random problems verify, and stop doing so when they or their problems are changed.
#include <cstdlib>
#include <iterator>
#include <sstream>

#include "certificate/certified.hpp"
#include "certificate/reader.hpp"
#include "formula/condition.hpp"
#include "kit/random_problem.hpp"
#include "kit/shrink.hpp"
#include "queries/optimize.hpp"

namespace ht::testing {
namespace {

/// $HALFTRUTH_CERTIFICATE_ROUNDS multiplies the number of problems.
uint64_t problemCount(uint64_t usual) {
  const char* rounds = std::getenv("HALFTRUTH_CERTIFICATE_ROUNDS");
  return usual * (rounds == nullptr ? 1 : std::strtoull(rounds, nullptr, 10));
}

Budget briefBudget() {
  Budget budget;
  budget.stopAtPoll = 100;
  return budget;
}

struct RandomCase : Certified {
  RandomProblem random;
  std::vector<NodeId> conditions;

  RandomCase(Family family, uint64_t seed)
      : random(graph, family, seed, shapeFor(seed)), conditions(random.conditions()) {
    state(conditions);
    settings.seed = seed;
    settings.presolve = seed % 4 == 0;
    settings.icp = seed % 3 != 1;
    settings.lra = seed % 3 != 2;
    // A few mixtures are beyond intervals.
    if (family == Family::Mixed) budget = briefBudget();
  }

  static ProblemShape shapeFor(uint64_t seed) {
    return seed % 5 == 0 ? ProblemShape{.maxVariables = 6, .maxConditions = 14, .maxDepth = 4} : ProblemShape{};
  }

  /// States these, and is true if they have a model, which the session has checked.
  bool isSatisfiable(std::span<const NodeId> others) {
    state(others);
    Budget brief = briefBudget();
    return inSession([&](Session& session) { return session.solve({}, brief); }).verdict == Verdict::Sat;
  }

  /// Empty unless the problem was refuted.
  std::string refutation() {
    CertifiedOutcome found = solve();
    budget = {};
    return found.outcome.verdict == Verdict::Unsat ? std::move(found.certificate.text) : "";
  }
};

using Words = std::vector<std::string>;

std::vector<Words> linesOf(const std::string& text) {
  std::vector<Words> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    std::istringstream words(line);
    lines.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
  }
  return lines;
}

std::string textOf(const std::vector<Words>& lines) {
  std::string text;
  for (const Words& line : lines) {
    for (const std::string& word : line) text += word + ' ';
    text.back() = '\n';
  }
  return text;
}

size_t placeOfReason(const Words& line) {
  return static_cast<size_t>(std::ranges::find(line, "by") - line.begin()) + 1;
}

struct Forgery {
  std::vector<NodeId> conditions;
  std::string text;
};

/// Changes one constant or connective of a certificate, and gives the conditions with that same change.
Forgery forge(Graph& graph, std::vector<Words> lines, Random& random) {
  const auto nodesOf = [&] {
    std::string text;
    for (const Words& line : lines) {
      if (line[0] == "node") text += textOf({line}) + "next " + line[1] + '\n';
    }
    Budget budget;
    certificate::Reader reader(graph, text, budget);
    std::vector<NodeId> nodes;
    while (reader.textHasMore() && reader.nextLine() == "next") nodes.push_back(reader.node());
    return nodes;
  };
  const std::vector<NodeId> before = nodesOf();
  const std::string chosen = std::to_string(1 + random.below(static_cast<uint32_t>(before.size())));
  Words& line =
      *std::ranges::find_if(lines, [&](const Words& words) { return words[0] == "node" && words[1] == chosen; });
  const Op op = graph.op(before[std::stoul(chosen) - 1]);
  if (op == Op::Constant) {
    const Rational step(random.below(2) == 0 ? 1 : -1, int64_t{1} << random.below(30));
    line[3] = std::clamp<Rational>(Rational::fromString(line[3]).value() + step, 0, 1).toString();
  } else if (op != Op::Variable && op != Op::Linear) {
    std::vector<std::string_view> alike;
    for (int other = static_cast<int>(Op::Complement); other < static_cast<int>(Op::Linear); ++other) {
      const Connective found = connective(static_cast<Op>(other));
      const bool isTest = other == static_cast<int>(Op::AtMost) || other == static_cast<int>(Op::Below);
      if (found.operandCount == connective(op).operandCount && found.repeated == connective(op).repeated &&
          isTest == (op == Op::AtMost || op == Op::Below)) {
        alike.push_back(found.name);
      }
    }
    line[2] = alike[random.below(static_cast<uint32_t>(alike.size()))];
  }
  const std::vector<NodeId> after = nodesOf();
  std::vector<NodeId> conditions;
  for (const Words& words : lines) {
    const bool isPremise = words[0] == "premise";
    if (!isPremise && (words[0] != "rule" || words[2] != "holds")) continue;
    conditions.push_back(after[std::stoul(isPremise ? words.back() : words[3]) - 1]);
  }
  return {conditions, textOf(lines)};
}

class RandomCertificates : public ::testing::TestWithParam<Family> {};

TEST_P(RandomCertificates, Verify) {
  uint64_t refuted = 0;
  const uint64_t count = problemCount(400);
  for (uint64_t seed = 0; seed < count; ++seed) {
    RandomCase one(GetParam(), seed);
    const CertifiedOutcome found = one.solve();
    one.budget = {};
    if (GetParam() == Family::Mixed && found.certificate.text.empty()) continue;
    ASSERT_TRUE(one.verifies(found.certificate)) << "seed " << seed << '\n' << describe(one.graph, one.conditions);
    refuted += found.outcome.verdict == Verdict::Unsat ? 1 : 0;
  }
  EXPECT_GT(refuted, count / 5);
}

TEST_P(RandomCertificates, OfBoundsVerifyAndOfNoOtherBound) {
  uint64_t certified = 0;
  for (uint64_t seed = 0; seed < problemCount(40); ++seed) {
    RandomCase one(GetParam(), seed);
    const Objective objective{one.random.formula(), seed % 2 == 0 ? Direction::Maximize : Direction::Minimize};
    const Extreme extreme =
        one.inSession([&](Session& session) { return optimize(session, objective, {}, one.budget); });
    if (extreme.verdict != Verdict::Sat) continue;
    if (GetParam() == Family::Mixed) one.budget = briefBudget();
    const std::array ends{CertifiedEnd{objective, extreme.value, extreme.attained, extreme.witness.value()}};
    const Certificate certificate =
        one.inSession([&](Session& session) { return certifyEnds(session, ends, one.budget); });
    one.budget = {};
    if (GetParam() == Family::Mixed && certificate.text.empty()) continue;
    ASSERT_TRUE(one.verifies(certificate)) << "seed " << seed << '\n' << describe(one.graph, one.conditions);
    ++certified;

    std::vector<Words> lines = linesOf(certificate.text);
    Words& claim = *std::ranges::find_if(lines, [](const Words& line) { return line[0] == "claim"; });
    claim.back() = extreme.attained ? "excluded" : "attained";
    EXPECT_FALSE(one.check(textOf(lines)).verified) << "seed " << seed;
  }
  EXPECT_GT(certified, 5U);
}

/// Neighbours lack one statement, or have another in its place.
TEST_P(RandomCertificates, AreRejectedForSatisfiableNeighbours) {
  uint64_t neighbours = 0;
  for (uint64_t seed = 0; seed < problemCount(60); ++seed) {
    RandomCase one(GetParam(), seed);
    const std::string text = one.refutation();
    for (size_t index = 0; !text.empty() && index < 2 * one.conditions.size(); ++index) {
      std::vector<NodeId> changed = one.conditions;
      changed[index / 2] = index % 2 == 0 ? Graph::kOne : one.random.condition();
      if (!one.isSatisfiable(changed)) continue;
      ++neighbours;
      ASSERT_FALSE(one.check(text).verified) << "seed " << seed << '\n' << describe(one.graph, changed);
    }
  }
  EXPECT_GT(neighbours, 20U);
}

/// The forger changes a constant or a connective of the certificate and takes whatever premises that gives as the
/// problem. So it is the steps that must fail, and not the comparison with the statements.
TEST_P(RandomCertificates, AreRejectedWhenForgedForSatisfiableNeighbours) {
  uint64_t forged = 0;
  for (uint64_t seed = 0; seed < problemCount(150); ++seed) {
    RandomCase one(GetParam(), seed);
    const std::string text = one.refutation();
    Random random(seed);
    for (int round = 0; !text.empty() && round < 6; ++round) {
      const Forgery forgery = forge(one.graph, linesOf(text), random);
      std::vector<NodeId> crisp;
      for (const NodeId premise : forgery.conditions) crisp.push_back(isTrue(one.graph, premise));
      if (!one.isSatisfiable(crisp)) continue;
      one.state(forgery.conditions);
      ++forged;
      ASSERT_FALSE(one.check(forgery.text).verified) << "seed " << seed << '\n' << forgery.text;
    }
  }
  EXPECT_GT(forged, 20U);
}

TEST_P(RandomCertificates, AreRejectedWhenTruncated) {
  for (uint64_t seed = 0; seed < problemCount(12); ++seed) {
    RandomCase one(GetParam(), seed);
    const std::string text = one.solve().certificate.text;
    one.budget = {};
    for (size_t length = 0; length < text.size(); length += 1 + (text.size() - length) / 40) {
      ASSERT_FALSE(one.check(text.substr(0, length)).verified) << "seed " << seed << ", length " << length;
    }
  }
}

TEST_P(RandomCertificates, AreRejectedWithAStepOrAMultiplierChanged) {
  uint64_t changes = 0;
  for (uint64_t seed = 0; seed < problemCount(100); ++seed) {
    RandomCase one(GetParam(), seed);
    const std::vector<Words> lines = linesOf(one.refutation());
    const auto expectRejected = [&](const std::vector<Words>& changed) {
      ++changes;
      EXPECT_FALSE(one.check(textOf(changed)).verified) << "seed " << seed << '\n' << textOf(changed);
    };
    for (size_t index = 0; index < lines.size(); index += 1 + lines.size() / 30) {
      std::vector<Words> changed = lines;
      changed.erase(changed.begin() + static_cast<std::ptrdiff_t>(index));
      expectRejected(changed);
    }
    for (size_t index = 0; index < lines.size(); ++index) {
      std::vector<Words> changed = lines;
      Words& line = changed[index];
      const size_t reason = placeOfReason(line);
      if (line[0] == "sum" && line.size() > reason + 1) {
        std::string& multiplier = line[reason + (seed + index) % (line.size() - reason)];
        multiplier = (Rational::fromString(multiplier).value() * Rational(1001, 1000)).toString();
        expectRejected(changed);
      }
    }
  }
  EXPECT_GT(changes, 100U);
}

INSTANTIATE_TEST_SUITE_P(Families, RandomCertificates, ::testing::ValuesIn(kFamilies),
                         [](const auto& param) { return std::string(nameOf(param.param)); });

}  // namespace
}  // namespace ht::testing
