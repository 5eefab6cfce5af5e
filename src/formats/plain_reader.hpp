#pragma once

#include <array>
#include <memory>
#include <vector>

#include "formats/comparison_chain.hpp"
#include "formats/intake.hpp"
#include "formats/plain_scanner.hpp"

namespace ht::plain {

/// Reads runs of plain lines, and gives the nodes that the full readers give, in the same order. With many variables,
/// reading mostly waits for memory; so it scans some lines ahead of the one it builds, and fetches what they will need.
class Reader {
 public:
  Reader(Intake& intake, Format format) : intake_(intake), graph_(intake.graph()), chains_(intake), format_(format) {}

  /// From the start of a statement, or the line feed before one. Gives the first place that is left to the full reader.
  const char* read(const char* at);

 private:
  static constexpr size_t kBatchLines = 64;
  static constexpr std::ptrdiff_t kBatchBytes = 8192;

  void allocate();
  /// Fills `lines_` and moves `at` past them. Gives their number.
  size_t scanBatch(const char*& at, bool& stuck);
  void prefetchNames(const Line& line) const;
  /// Fills the slots of the leaves that are known already, and the others with kNoNode.
  void lookUpLeaves(const Line& line, bool prefetch);
  /// These three throw SyntaxError.
  NodeId makeLeaf(const Line& line, const Leaf& leaf);
  void fillSlots(const Line& line);
  void build(const Line& line);
  /// Runs the steps from `step` on whose slots come before `end`, and gives the next.
  const Step* runSteps(const Line& line, const Step* step, Slot end);

  Intake& intake_;
  Graph& graph_;
  ComparisonChains chains_;
  Format format_;
  std::array<Line, kBatchLines> lines_;
  std::unique_ptr<Leaf[]> leaves_;
  std::unique_ptr<Step[]> steps_;
  std::unique_ptr<Slot[]> lists_;
  std::unique_ptr<NodeId[]> slots_;
  std::vector<NodeId> operands_;
};

}  // namespace ht::plain
