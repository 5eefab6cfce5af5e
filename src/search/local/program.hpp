#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formula/graph.hpp"

namespace ht::search {

/// Conditions as straight-line code over floats, with truth values from 0 to `top`. Sums of whole numbers are exact
/// there; anything else is only a guide, since a model is checked exactly before it counts.
struct Program {
  struct Instruction {
    enum class Kind : uint8_t {
      BoundedSum,
      Min,
      Max,
      GodelImplies,
      Product,
      ProductImplies,
      AtMost,
      AddScaled,  // a + parameter · b, not clamped
      Clamp,
      Power,  // a^parameter
    };

    Kind kind;
    /// Bit 0 complements a, and bit 1 b.
    uint8_t flips;
    /// Registers: the check's inputs first, then its instructions' results.
    uint32_t a;
    uint32_t b;
    float parameter;
  };

  /// An operand of an instruction: number 2i is the first of instruction i, and 2i + 1 the second. Where an input has
  /// one path to its check's result, only that path need be run to try other values for it.
  struct Edge {
    /// The value that the instruction's other operand has now, complemented as the instruction takes it.
    float other;
    /// The edge that takes the instruction's result, kResult or kManyPaths.
    uint32_t next;
    Instruction::Kind kind;
    bool flipped;
  };

  static constexpr uint32_t kResult = UINT32_MAX;
  static constexpr uint32_t kManyPaths = UINT32_MAX - 1;

  /// A check, as one of its inputs sees it.
  struct Reader {
    static constexpr uint32_t kMostChecks = 1U << 28U;
    static constexpr uint32_t kLongestCounted = 15;

    uint32_t check : 28;
    /// Of the path, up to kLongestCounted; that also stands for many paths.
    uint32_t length : 4;
    /// Where the path starts, kResult or kManyPaths.
    uint32_t edge;
  };

  /// Holds when the last register lies in [low, high].
  struct Check {
    uint32_t firstInput;
    uint32_t firstInstruction;
    uint32_t inputCount;
    uint32_t instructionCount;
    float low;
    float high;
    /// What it costs the search to leave it failing.
    float weight = 1;
  };

  float top = 1;
  /// Whether all numbers stay whole, so that nothing is ever rounded.
  bool exact = true;
  std::vector<Check> checks;
  /// Indices into `values`, none twice in one check.
  std::vector<uint32_t> inputs;
  /// Beside `inputs`.
  std::vector<Reader> readers;
  std::vector<Instruction> instructions;
  std::vector<Edge> edges;
  /// Of variables and constants alike.
  std::vector<float> values;
  /// By value: the node it belongs to, and whether that is a variable.
  std::vector<NodeId> nodes;
  std::vector<bool> varies;
};

/// Appends conditions to a program.
class ProgramBuilder {
 public:
  ProgramBuilder(const Graph& graph, Program& program) : graph_(graph), program_(program) {}

  /// Adds one check or several.
  void add(NodeId condition);
  /// Keeps later bounds out of the checks so far; otherwise two bounds in a row on one formula share a check.
  void seal() { lastFormula_ = kNoNode; }
  /// In a large graph, add() waits for memory at each variable in turn. This fetches those below several conditions
  /// side by side.
  void prefetch(std::span<const NodeId> conditions);
  /// In Program::values, or UINT32_MAX.
  [[nodiscard]] uint32_t valueIndex(NodeId node) const {
    return node < states_.size() ? states_[node].value : UINT32_MAX;
  }

 private:
  /// A register, or its complement.
  struct Operand {
    uint32_t slot = 0;
    bool flipped = false;

    Operand operator!() const { return {slot, !flipped}; }
  };

  struct NodeState {
    uint32_t check = UINT32_MAX;
    uint32_t value = UINT32_MAX;
    Operand operand;
  };

  void addCheck(NodeId formula, float low, float high);
  /// Adds the edges and the readers of the last check.
  void tracePaths();
  Operand compile(NodeId node);
  Operand compileLinear(NodeId node);
  Operand input(NodeId node);
  Operand emit(Program::Instruction::Kind kind, Operand a, Operand b, float parameter = 0);
  Operand fold(NodeId node, Program::Instruction::Kind kind, bool dual);
  [[nodiscard]] float valueOf(const Rational& number);

  const Graph& graph_;
  Program& program_;
  std::vector<NodeState> states_;
  std::vector<NodeId> walkStack_;
  std::vector<NodeId> parts_;
  /// By register of the last check.
  std::vector<Program::Reader> paths_;
  uint32_t checkNumber_ = 0;
  Program::Check check_{};
  NodeId lastFormula_ = kNoNode;
};

}  // namespace ht::search
