#include <gtest/gtest.h>

#include "formats/read.hpp"
#include "kit/paths.hpp"

namespace ht {
namespace {

TEST(FormatsCorpus, EveryFileReadsWithoutWarnings) {
  SKIP_WITHOUT_CORPUS();
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(testing::corpusFolder())) {
    if (entry.path().extension() != ".txt" && entry.path().extension() != ".out") continue;

    Graph graph;
    Budget budget;
    const Reading reading = readFile(graph, entry.path(), {}, budget);
    EXPECT_FALSE(reading.problem.statements.empty()) << entry.path();
    EXPECT_TRUE(reading.warnings.empty()) << reading.warnings[0].rendered;
    ++files;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace ht
