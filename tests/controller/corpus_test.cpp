// Real controllers, from the folder `controllers` beside the corpus.
#include <gtest/gtest.h>

#include <cmath>
#include <sstream>

#include "controller/support.hpp"
#include "kit/paths.hpp"

namespace halftruth::testing {
namespace {

class RealControllers : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::is_directory(folder)) GTEST_SKIP() << "no controllers at " << folder;
  }

  const std::filesystem::path folder = ht::testing::corpusFolder() / ".." / "controllers";
};

TEST_F(RealControllers, HaveTheExpectedGaps) {
  // Gaps do not depend on the samples, and fewer make the rest of each audit quicker.
  LoadOptions coarse;
  coarse.resolution = 11;
  std::istringstream rows(contentOf(folder / "expected.csv"));
  std::string row;
  size_t count = 0;
  for (std::getline(rows, row); std::getline(rows, row); ++count) {
    const std::string file = row.substr(0, row.find(','));
    const std::string expected = row.substr(file.size() + 1, row.find(',', file.size() + 1) - file.size() - 1);
    Solver solver = loaded(contentOf(folder / file), coarse);
    const Audit audit = solver.audit();
    ASSERT_EQ(audit.status, Status::Sat) << file << ": " << audit.message;
    const std::vector<Finding> gaps = findingsOf(audit, FindingKind::Gap);
    if (expected != "unknown") {
      EXPECT_EQ(gaps.empty() ? "none" : gaps[0].isRegion ? "region" : "point", expected) << file;
    }
    if (gaps.empty()) continue;
    for (const OutputValue& output : solver.evaluate(gaps[0].inputs).outputs)
      EXPECT_FALSE(output.name == gaps[0].output && output.value) << file;
  }
  EXPECT_GT(count, 0U);
}

TEST_F(RealControllers, AgreeWithTheirTables) {
  size_t compared = 0;
  for (const std::filesystem::path& table : std::filesystem::directory_iterator(folder)) {
    if (table.extension() != ".fld") continue;
    const std::string text = contentOf(std::filesystem::path(table).replace_extension(".fll"));
    Solver solver = loaded(text);
    const ControllerInfo info = solver.controller().value();
    double worst = 0;
    for (const std::vector<std::string>& row : rowsOf(contentOf(table))) {
      NamedValues inputs;
      for (size_t index = 0; index < info.inputs.size(); ++index)
        inputs.emplace_back(info.inputs[index], Number(row.at(index)));
      const Evaluation evaluation = solver.evaluate(inputs);
      ASSERT_EQ(evaluation.status, Status::Sat) << table << ": " << evaluation.message;
      for (size_t index = 0; index < info.outputs.size(); ++index) {
        const double expected = std::stod(row.at(info.inputs.size() + index));
        const std::optional<ComputedValue>& value = evaluation.outputs[index].value;
        // Where no rule fires, such a table repeats the row before.
        if (!value && text.find("lock-previous: true") != std::string::npos) continue;
        ASSERT_EQ(value.has_value(), std::isfinite(expected)) << table << " at " << row[0];
        if (value) worst = std::max(worst, std::abs(value->value.toDouble() - expected));
        ++compared;
      }
    }
    EXPECT_LE(worst, 1e-6) << table;
  }
  EXPECT_GT(compared, 0U);
}

}  // namespace
}  // namespace halftruth::testing
