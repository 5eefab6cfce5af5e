#pragma once

#include <array>
#include <memory>
#include <vector>

#include "formats/fz/comparison_chain.hpp"
#include "formats/plain_scanner.hpp"
#include "formats/problem_builder.hpp"

namespace ht::plain {

/// Reads runs of plain lines, and gives the nodes that the full readers give, in the same order. With many variables,
/// reading mostly waits for memory; so it scans some lines ahead of the one it builds, and fetches what they will need.
class Reader {
 public:
  Reader(ProblemBuilder& builder, Format format)
      : builder_(builder), graph_(builder.graph()), chains_(builder), format_(format) {}

  /// From the start of a statement, or the line feed before one. Gives the first place that is left to the full reader.
  const char* read(const char* at);

 private:
  using Held = Graph::Held;

  static constexpr size_t kBatchLines = 128;
  static constexpr std::ptrdiff_t kBatchBytes = 8192;
  /// With no more, fetching ahead costs more than it saves.
  static constexpr uint32_t kFewTexts = 1024;
  /// How far ahead names are fetched. So many blank leaves follow the last of a batch.
  static constexpr size_t kLeavesAhead = 21;

  void allocate();
  /// Fills `lines_` and moves `at` past them. Gives their number.
  size_t scanBatch(const char*& at, bool& stuck);
  /// Gives the number of lines before the first with an error.
  template <bool Prefetch>
  size_t buildBatch(size_t count);
  /// Numbers and long names, of which most files have too few to fetch ahead.
  void prefetchRareKeys(const Line& line) const;
  [[nodiscard]] NodeId peekAtAny(const Line& line, const Leaf& leaf) const;
  /// Fills the slots of the leaves that are known already, and leaves the line only the others.
  template <bool Prefetch>
  void lookUpLeaves(Line& line);
  void prefetchNodes(const Line& line);
  /// These three throw SyntaxError.
  Held makeLeaf(const Line& line, const Leaf& leaf);
  void fillSlots(const Line& line);
  void build(const Line& line);
  Held makeWide(const Step& step);

  ProblemBuilder& builder_;
  Graph& graph_;
  ComparisonChains chains_;
  Format format_;
  /// Of the next line to scan.
  uint32_t lineNumber_ = 0;
  std::array<Line, kBatchLines> lines_;
  std::unique_ptr<Leaf[]> leaves_;
  std::unique_ptr<Step[]> steps_;
  std::unique_ptr<Slot[]> middles_;
  const Slot* nextMiddle_ = nullptr;
  std::unique_ptr<Held[]> slots_;
  std::vector<NodeId> operands_;
};

}  // namespace ht::plain
