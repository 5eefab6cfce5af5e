// Published and generated problems with known answers.
#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "formats/read.hpp"
#include "kit/paths.hpp"
#include "kit/z3_oracle.hpp"
#include "queries/session.hpp"

namespace ht::testing {
namespace {

/// "sat", "unsat", or why there is no answer.
std::string answerTo(const std::filesystem::path& file, const ReadOptions& options, const Settings& settings) {
  Graph graph;
  Budget budget;
  budget.limitSeconds(60);
  const Reading reading = readFile(graph, file.string(), options, budget);
  Session session(graph, settings);
  for (const NodeId condition : reading.problem.conditions(Role::Hard)) session.add(condition);
  const Outcome outcome = session.solve({}, budget);
  if (outcome.verdict == Verdict::Unknown || !outcome.exact) return "no exact answer: " + outcome.message;
  return outcome.verdict == Verdict::Sat ? "sat" : "unsat";
}

/// `column` of the folder's expected.csv holds the answers; column 0 names the files.
void expectKnownAnswers(const std::string& folder, size_t column, const ReadOptions& options, bool nonlinear) {
  Settings settings;
  settings.externalFallback = nonlinear;
  std::ifstream table(corpusFolder() / folder / "expected.csv");
  std::string row;
  std::getline(table, row);
  int rows = 0;
  for (; std::getline(table, row); ++rows) {
    std::replace(row.begin(), row.end(), ',', ' ');
    std::istringstream words(row);
    std::vector<std::string> cells(column + 1);
    for (std::string& cell : cells) words >> cell;
    const std::string answer = answerTo(corpusFolder() / folder / cells[0], options, settings);
    if (cells[column] == "unknown") {
      EXPECT_TRUE(answer == "sat" || answer == "unsat") << cells[0] << ": " << answer;
    } else {
      EXPECT_EQ(answer, cells[column]) << cells[0];
    }
  }
  EXPECT_GT(rows, 0);
}

class CorpusFolder : public ::testing::TestWithParam<std::string> {};

TEST_P(CorpusFolder, GetsTheKnownAnswers) {
  SKIP_WITHOUT_CORPUS();
#ifdef HALFTRUTH_SANITIZED
  if (GetParam().starts_with("hard/")) GTEST_SKIP() << "too slow under sanitizers";
#endif
  const bool nonlinear = GetParam() == "satful/product-sum" || GetParam() == "hard/mixed";
  if (nonlinear) {
    SKIP_WITHOUT_Z3();
  }
  expectKnownAnswers(GetParam(), 1, {}, nonlinear);
}

std::string nameOfFolder(const ::testing::TestParamInfo<std::string>& folder) {
  std::string name = folder.param;
  std::replace(name.begin(), name.end(), '/', '_');
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Corpus, CorpusFolder,
                         ::testing::Values("satful/lukasiewicz", "satful/product", "satful/product-sum",
                                           "satful/folksonomies", "mniblos", "hard/lukasiewicz",
                                           "hard/lukasiewicz-long", "hard/godel", "hard/product", "hard/mixed"),
                         nameOfFolder);

TEST(Folksonomies, GetTheKnownAnswersWithConstantsRounded) {
  SKIP_WITHOUT_CORPUS();
  ReadOptions options;
  options.roundPlaces = 9;
  expectKnownAnswers("satful/folksonomies", 2, options, false);
}

}  // namespace
}  // namespace ht::testing
