#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "formats/reading.hpp"
#include "formats/text/characters.hpp"
#include "formats/text/limits.hpp"
#include "support/random.hpp"

namespace ht::testing {
namespace {

constexpr std::array<std::string_view, 6> kSamples{
    "0.25; 1; TW(größe, N(b))\n0; 0.5; b\n",
    "logic godel\nrule: größe -> (b &\n c) >= 0.5 # é\nb in {0, 1}\n",
    ":(leq 0.5 (con größe b))\n:(geq 0.5 b)\n",
    "Sat\nf:\nUnit 1 :: Clause :: 1 -2\nc é\nf:\nUnit 1 :: Clause :: 3\n",
    "-= Formula phi =-\nUnit 1 :: Clause :: 1\n-= MODSAT Set Phi =-\nFormula 1:\nUnit 1 :: Clause :: 2\n",
    "fof(a, axiom, p => 'größe').\nfof(b, conjecture, ~ p).\n",
};

/// With units of 1 byte, this is Latin-1.
std::string encoded(const std::string& text, size_t width, bool bigEndian) {
  std::string bytes;
  for (const char* at = text.c_str(); *at != '\0';) {
    const char32_t point = takeCodePoint(at);
    for (size_t index = 0; index < width; ++index) {
      bytes += static_cast<char>(point >> (8 * (bigEndian ? width - 1 - index : index)));
    }
  }
  return bytes;
}

std::vector<std::string> savedForms(const std::string& clean) {
  const std::string marked = "\uFEFF" + replaced(clean, "\n", "\r\n");
  const size_t half = clean.size() / 2;
  return {marked,
          encoded(marked, 2, false),
          encoded(marked, 2, true),
          encoded(clean, 2, false),
          encoded(clean, 2, true),
          encoded(marked, 4, false),
          encoded(marked, 4, true),
          encoded(replaced(clean, " ", "\u00A0"), 1, false),
          replaced(clean, "\n", "\r"),
          replaced(clean, "\n", "\r\r\n"),
          replaced(clean, "\n", "\u2028"),
          replaced(clean, "\n", " \t\n"),
          replaced(clean, " ", "\t"),
          replaced(clean, " ", "\u202F\u200B"),
          clean.substr(0, clean.size() - 1),
          clean + "\n\n\x1A",
          gzipped(encoded(marked, 2, false)),
          gzipped(clean.substr(0, half)) + gzipped(clean.substr(half)) + std::string(5, '\0')};
}

TEST(SavedFiles, EveryEncodingGivesTheSameProblemAndLines) {
  for (const std::string_view sample : kSamples) {
    const Text clean{std::string(sample)};
    for (const std::string& saved : savedForms(std::string(sample))) {
      const Text text(saved);
      EXPECT_EQ(text.conditions(), clean.conditions()) << saved;
      EXPECT_EQ(text.reading.problem.statements.back().line, clean.reading.problem.statements.back().line) << saved;
    }
    const std::string spaced = "\n# first\n\n" + replaced(std::string(sample), "\n", " # why\n\n");
    EXPECT_EQ(Text(spaced).conditions(), clean.conditions()) << spaced;
  }
}

TEST(SavedFiles, AnOddCharacterIsFoundWhereverItStands) {
  const std::string clean = Text("a & b\nc\n").conditions();
  for (size_t offset = 0; offset < 300; ++offset) {
    const std::string start = repeated(" ", offset) + "a &";
    const std::string rest = "\nc\n" + repeated(" ", 300);
    for (const std::string middle : {"\u00A0b", "\xA0 b", "\fb", "b\r"})
      ASSERT_EQ(Text(start + middle + rest).conditions(), clean) << offset;
    ASSERT_TRUE(isRefused(start + '\0' + rest, "1:" + std::to_string(offset + 4), "a NUL byte"));
  }
}

TEST(SavedFiles, AGuessedCodePageIsNamedWhereItDecidesAName) {
  const Text text("\x8Aum & \xACx");
  EXPECT_EQ(text.variables(), "Šum x");
  EXPECT_TRUE(contains(text.warnings(), "Windows-1252"));
  EXPECT_TRUE(contains(errorsOf("x & \xB1\xEE"), "read as Windows-1252"));
  EXPECT_EQ(Text("x # caf\xE9").warnings(), "");
}

TEST(SavedFiles, Utf16ReachesBeyondTheFirstPlane) {
  EXPECT_EQ(Text(std::string("\xFF\xFE\x35\xD8\x65\xDC")).variables(), "𝑥");
  EXPECT_TRUE(isRefused(std::string("\xFF\xFE\x35\xD8x\0", 6), "0:0", "damaged UTF-16"));
  EXPECT_TRUE(isRefused(std::string("\xFF\xFEx\0y", 5), "0:0", "ends inside"));
}

TEST(SavedFiles, WhatIsNotTextIsRefusedByName) {
  EXPECT_TRUE(isRefused("PK\x03\x04...", "0:0", "save the sheet as CSV"));
  EXPECT_TRUE(isRefused(std::string("0;1;x\n0;1;y\n0;\0;z", 17), "3:3", "NUL"));
  EXPECT_TRUE(isRefused("\uFEFFx\ny\xE9", "2:2", "this byte is not"));
  EXPECT_TRUE(isRefused("größe\ny\xE9", "2:2", "this byte is not"));
  const std::string packed = gzipped(repeated("0;1;x\n", 100));
  EXPECT_TRUE(isRefused(packed.substr(0, packed.size() - 3), "0:0", "cut short"));
  EXPECT_TRUE(isRefused(packed + "\x1f\x8bjunk", "0:0", "damaged"));
  for (char level = '1'; level <= '9'; ++level) {
    EXPECT_TRUE(isRefused(std::string("BZh") + level + "1AY&SY\x01\x02", "0:0", "bzip2")) << level;
  }
  EXPECT_TRUE(isRefused("BZh9\x17rE8P\x90", "0:0", "bzip2"));
  EXPECT_EQ(Text("BZh91AY").variables(), "BZh91AY");
}

TEST(SavedFiles, BytesAfterGzipDataAreIgnoredWithAWarning) {
  for (const std::string& junk :
       {std::string("junk\xFF\xFF\xFF\xFF"), std::string("\n"), std::string("\x1f"), std::string(3, '\0') + "x"}) {
    const Text text(gzipped("0;1;x\n", 2) + junk);
    EXPECT_EQ(text.reading.problem.statements.size(), 2U);
    EXPECT_EQ(text.warnings(), "0:0: the bytes after the end of the gzip data are ignored");
  }
  EXPECT_EQ(Text(gzipped("0;1;x\n") + std::string(9, '\0')).warnings(), "");
}

TEST(SavedFiles, AnEmptyProblemGetsAWarning) {
  for (const char* empty : {"", "\uFEFF", " \n\n", "# nothing\n", "logic godel\n"}) {
    const Text text(empty);
    EXPECT_TRUE(text.reading.problem.statements.empty());
    EXPECT_TRUE(contains(text.warnings(), "the problem is empty")) << empty;
  }
}

TEST(SavedFiles, TheSizeLimitHoldsAfterUnpacking) {
  EXPECT_TRUE(isRefused(gzipped(std::string(1U << 20U, ' '), kMaxFileMebibytes + 1), "0:0", "512 MiB once unpacked"));
}

TEST(SavedFiles, DamagedTextIsReadOrRefusedButNothingElse) {
  constexpr std::string_view kSlips = "()[]{},;:\"'`\\/*%#\n\t -.e019^&<>=~$cf\xCE\x94";
  Random random(5);
  int refused = 0;
  for (int round = 0; round < 6000; ++round) {
    std::string text(kSamples[random.below(kSamples.size())]);
    for (uint32_t slips = 1 + random.below(4); slips > 0; --slips) {
      text.replace(random.below(static_cast<uint32_t>(text.size()) + 1), random.below(4), random.below(3),
                   kSlips[random.below(kSlips.size())]);
    }
    if (random.chance(0.2)) text.resize(random.below(static_cast<uint32_t>(text.size())));
    if (errorsOf(text) != "accepted") {
      ++refused;
      continue;
    }
    Text read(text);
    ASSERT_EQ(Text(read.fz()).conditions(), read.conditions()) << text;
  }
  EXPECT_GT(refused, 3000);
  EXPECT_LT(refused, 5700);
}

class FilesOnDisk : public ::testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::string failureOf(const std::string& path) {
    try {
      readFile(graph, path, {}, budget);
      return "accepted";
    } catch (const std::runtime_error& error) {
      return error.what();
    }
  }

  std::string folder = ::testing::TempDir() + "halftruth-XXXXXX";
  Graph graph;
  Budget budget;
};

TEST_F(FilesOnDisk, FailuresNameTheFileAndTheCause) {
  EXPECT_EQ(failureOf(folder + "/none"), folder + "/none: error: cannot open the file: No such file or directory");
  EXPECT_TRUE(contains(failureOf(folder), "a directory"));
  std::ofstream(folder + "/huge") << "x";
  std::filesystem::resize_file(folder + "/huge", kMaxFileBytes + 1);
  EXPECT_TRUE(contains(failureOf(folder + "/huge"), "limit of 512 MiB"));
}

TEST_F(FilesOnDisk, AFileOfSeveralChunksIsReadWhole) {
  std::ofstream(folder + "/long") << repeated("#" + std::string(999, '-') + "\n", 3000) << "0;1;x";
  EXPECT_EQ(readFile(graph, folder + "/long", {}, budget).problem.statements.at(0).line, 3001U);
}

TEST_F(FilesOnDisk, APipeThatNobodyOpensObeysTheTimeLimit) {
  ASSERT_EQ(mkfifo((folder + "/pipe").c_str(), 0600), 0);
  budget.limitSeconds(0.03);
  EXPECT_EQ(failureOf(folder + "/pipe"), "time limit");
}

TEST_F(FilesOnDisk, APipeIsReadOnlyOnceItsWriterIsDone) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const std::string path = "/dev/fd/" + std::to_string(ends[0]);
  ASSERT_EQ(write(ends[1], "0;1;x\n", 6), 6);
  budget.limitSeconds(0.03);
  EXPECT_EQ(failureOf(path), "time limit");
  ASSERT_EQ(write(ends[1], "0;1;y\n", 6), 6);
  close(ends[1]);
  budget = Budget();
  EXPECT_EQ(readFile(graph, path, {}, budget).problem.statements.at(0).text, "0;1;y");
  close(ends[0]);
}

}  // namespace
}  // namespace ht::testing
