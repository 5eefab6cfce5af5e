#include "formats/reading.hpp"

namespace ht::testing {
namespace {

constexpr size_t kMillion = 1'000'000;

size_t depthOf(const Graph& graph, NodeId node) {
  size_t depth = 0;
  for (; graph.operandCount(node) > 0; ++depth) node = graph.operands(node).back();
  return depth;
}

size_t depthOf(std::string file) {
  const Text text(std::move(file));
  return depthOf(text.graph, text.statement().subject);
}

std::string nested(std::string_view open, size_t depth) { return repeated(open, depth) + "x" + repeated(")", depth); }

TEST(MillionDeep, ClausesReadAndWrite) {
  const std::string file = "0.5;1;" + nested("N(", kMillion) + "\n";
  Text text(file);
  EXPECT_EQ(depthOf(text.graph, text.statement().subject), kMillion);
  EXPECT_TRUE(text.clauses() == file);
}

TEST(MillionDeep, FzReadsAndWrites) {
  const std::string file =
      "logic lukasiewicz\n" + repeated("y -> !(", kMillion / 2) + "y -> x" + repeated(")", kMillion / 2) + "\n";
  Text text(file);
  EXPECT_EQ(depthOf(text.graph, text.statement().subject), kMillion + 1);
  EXPECT_TRUE(text.fz() == file);
  EXPECT_EQ(depthOf(nested("delta(", kMillion)), kMillion);
}

TEST(MillionDeep, Mniblos) { EXPECT_EQ(depthOf("(leq 1 " + nested("(neg ", kMillion) + ")"), kMillion); }

TEST(MillionDeep, Tptp) { EXPECT_EQ(depthOf("fof(a,axiom," + nested("~(", kMillion) + ")."), kMillion); }

TEST(MillionDeep, Units) {
  std::string file = "Sat\nf:\nUnit 1::Clause::1\n";
  for (size_t unit = 1; unit <= kMillion; ++unit) {
    file += "Unit " + std::to_string(unit + 1) + "::Negation::" + std::to_string(unit) + "\n";
  }
  EXPECT_EQ(depthOf(std::move(file)), kMillion);
}

TEST(Interruption, ReachesIntoOneLongFormula) {
  constexpr size_t kDepth = 20'000;
  for (const std::string& file :
       {"0;1;" + nested("N(", kDepth), nested("!(", kDepth), repeated("x->", kDepth) + "x",
        "(leq 1 " + nested("(neg ", kDepth) + ")", "fof(a,axiom," + nested("~(", kDepth) + ").",
        "Sat\nf:\nUnit 1::Clause::" + repeated("1 ", kDepth)}) {
    Graph graph;
    Budget budget;
    budget.stopAtPoll = 20;
    EXPECT_THROW(readBytes(graph, file, "in", {}, budget), Stopped) << file.substr(0, 20);
  }
  Text text(nested("!(", kDepth));
  text.budget = Budget();
  text.budget.stopAtPoll = 20;
  EXPECT_THROW(text.fz(), Stopped);
}

}  // namespace
}  // namespace ht::testing
