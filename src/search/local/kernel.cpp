#include "search/local/kernel.hpp"

#include <type_traits>

#include "support/tuning.hpp"

namespace ht::search {
namespace {

using Floats4 = float __attribute__((vector_size(16), may_alias));
using Floats8 = float __attribute__((vector_size(32), may_alias));
using Floats16 = float __attribute__((vector_size(64), may_alias));

using Instruction = Program::Instruction;

constexpr uint64_t kTicksPerCheck = 4;
constexpr uint64_t kTicksPerEdge = 3;
constexpr uint64_t kTicksPerInstruction = 5;

#define EACH_PART _Pragma("GCC unroll 4") for (uint32_t part = 0; part < kParts; ++part)

template <class Floats, uint32_t kParts>
[[gnu::always_inline]] inline void flip(Floats (&x)[kParts], bool flipped, float top) {
  static constexpr std::array<float, 2> kSigns{1, -1};
  static constexpr std::array<float, 2> kOffsets{0, 1};
  const float sign = kSigns[flipped ? 1 : 0];
  const float offset = top * kOffsets[flipped ? 1 : 0];
  EACH_PART x[part] = x[part] * sign + offset;
}

/// Vectors stay out of signatures, whose calling convention would depend on the target.
template <class Floats, uint32_t kParts>
[[gnu::always_inline]] inline void combine(Instruction::Kind code, const float& parameter, float topValue,
                                           const Floats (&a)[kParts], const Floats (&b)[kParts],
                                           Floats (&result)[kParts]) {
  using enum Instruction::Kind;
  const Floats zero{};
  const Floats top = topValue - zero;
  // The connectives of one logic share a branch and are told apart by masks: which comes next is unpredictable.
  using Ints = decltype(zero < top);
  const Ints kind = Ints{} + static_cast<int32_t>(code);
  switch (code) {
    case BoundedSum: EACH_PART result[part] = a[part] + b[part] < top ? a[part] + b[part] : top; break;
    case Min:
    case Max:
    case GodelImplies:
      EACH_PART {
        const Floats whenAtMost = kind == int(Min) ? a[part] : kind == int(Max) ? b[part] : top;
        const Floats whenAbove = kind == int(Max) ? a[part] : b[part];
        result[part] = a[part] <= b[part] ? whenAtMost : whenAbove;
      }
      break;
    case Product:
    case ProductImplies:
      EACH_PART {
        const Floats factor = kind == int(Product) ? a[part] : top;
        const Floats divisor = kind == int(Product) ? top : a[part];
        const Floats quotient = b[part] * factor / divisor;
        result[part] = quotient < top ? quotient : top;
      }
      break;
    case AtMost: EACH_PART result[part] = a[part] <= b[part] ? top : zero; break;
    case AddScaled: EACH_PART result[part] = a[part] + b[part] * parameter; break;
    case Clamp: EACH_PART result[part] = a[part] > top ? top : a[part] > zero ? a[part] : zero; break;
    case Power:
      EACH_PART {
        Floats square = a[part] / top;
        result[part] = top;
        for (auto rest = static_cast<uint32_t>(parameter); rest != 0; rest >>= 1U, square *= square) {
          if ((rest & 1U) != 0) result[part] *= square;
        }
      }
      break;
  }
}

/// Takes `x` from an input to the check's result, and gives its ticks. `edges` are the program's; unless they are
/// const, the first lane is recorded in them.
template <class Floats, uint32_t kParts, class Edge>
[[gnu::always_inline]] inline uint64_t runPath(const Program& program, Edge* edges, uint32_t first,
                                               Floats (&x)[kParts]) {
  using Ints = decltype(x[0] < Floats{});
  const float top = program.top;
  uint64_t ticks = 0;
  for (uint32_t at = first; at != Program::kResult; at = edges[at].next, ticks += kTicksPerEdge) {
    const Program::Edge& edge = edges[at];
    flip(x, edge.flipped, top);
    if constexpr (!std::is_const_v<Edge>) edges[at ^ 1U].other = x[0][0];
    const Floats other = edge.other - Floats{};
    if (edge.kind == Instruction::Kind::BoundedSum) {
      EACH_PART x[part] = x[part] + other < top ? x[part] + other : top - Floats{};
      continue;
    }
    Floats a[kParts];
    Floats b[kParts];
    const Ints side = Ints{} + static_cast<int32_t>(at & 1U);
    EACH_PART {
      a[part] = side == 0 ? x[part] : other;
      b[part] = side == 0 ? other : x[part];
    }
    combine(edge.kind, program.instructions[at / 2].parameter, top, a, b, x);
  }
  return ticks;
}

/// As runPath(), through all of the check; `x` goes to the input `moved`.
template <class Floats, uint32_t kParts, class Edge>
[[gnu::always_inline]] inline uint64_t runWhole(const Program& program, Edge* edges, const Program::Check& check,
                                                uint32_t moved, Lanes* lanes, Floats (&x)[kParts]) {
#define REGISTER(slot) (reinterpret_cast<Floats*>(&lanes[slot])[part])
  const float top = program.top;
  const float* values = program.values.data();
  const uint32_t inputCount = check.inputCount;
  const uint32_t* inputs = program.inputs.data() + check.firstInput;
  uint32_t movedSlot = 0;
  for (uint32_t slot = 0; slot < inputCount; ++slot) {
    const Floats value = values[inputs[slot]] - Floats{};
    EACH_PART REGISTER(slot) = value;
    movedSlot = inputs[slot] == moved ? slot : movedSlot;
  }
  if (inputs[movedSlot] == moved) EACH_PART REGISTER(movedSlot) = x[part];
  EACH_PART x[part] = REGISTER(inputCount - 1);
  const uint32_t count = check.instructionCount;
  const Instruction* instructions = program.instructions.data() + check.firstInstruction;
  edges += 2 * check.firstInstruction;
  for (uint32_t step = 0; step < count; ++step) {
    const Instruction& instruction = instructions[step];
    Floats a[kParts];
    Floats b[kParts];
    EACH_PART a[part] = REGISTER(instruction.a);
    EACH_PART b[part] = REGISTER(instruction.b);
    flip(a, (instruction.flips & 1U) != 0, top);
    flip(b, (instruction.flips & 2U) != 0, top);
    if constexpr (!std::is_const_v<Edge>) {
      edges[2 * step].other = b[0][0];
      edges[2 * step + 1].other = a[0][0];
    }
    combine(instruction.kind, instruction.parameter, top, a, b, x);
    EACH_PART REGISTER(inputCount + step) = x[part];
  }
#undef REGISTER
  return kTicksPerCheck + kTicksPerInstruction * count;
}

template <class Floats>
[[gnu::always_inline]] inline uint64_t scoreChecks(const Kernel::Call& call) {
  constexpr uint32_t kParts = sizeof(Lanes) / sizeof(Floats);
  const Program& program = call.program;
  const Program::Edge* edges = program.edges.data();
  const Program::Check* checks = program.checks.data();
  // A check that fails by far costs more than one that nearly holds, which gives the search a slope to follow.
  const float perDistance = tuning::kDistanceCost / program.top;
  const Floats zero{};
  Floats costs[kParts] = {};
  Floats x[kParts] = {};
  uint64_t ticks = kTicksPerCheck * call.readers.size();
  for (const Program::Reader reader : call.readers) {
    const Program::Check& check = checks[reader.check];
    EACH_PART x[part] = reinterpret_cast<const Floats*>(&call.candidates)[part];
    ticks += reader.edge == Program::kManyPaths ? runWhole(program, edges, check, call.moved, call.registers, x)
                                                : runPath(program, edges, reader.edge, x);
    EACH_PART {
      const Floats below = check.low - x[part];
      const Floats above = x[part] - check.high;
      const Floats distance = below > above ? below : above;
      costs[part] += distance > zero ? (distance * perDistance + 1) * check.weight : zero;
    }
  }
  EACH_PART reinterpret_cast<Floats*>(&call.costs)[part] = costs[part];
  EACH_PART reinterpret_cast<Floats*>(&call.results)[part] = x[part];
  return ticks;
}
#undef EACH_PART

uint64_t scoreBasic(const Kernel::Call& call) { return scoreChecks<Floats4>(call); }
HALFTRUTH_AVX2 uint64_t scoreAvx2(const Kernel::Call& call) { return scoreChecks<Floats8>(call); }
HALFTRUTH_AVX512 uint64_t scoreAvx512(const Kernel::Call& call) { return scoreChecks<Floats16>(call); }

}  // namespace

bool Kernel::follow(Program& program, Program::Reader reader, float value) {
  const Program::Check& check = program.checks[reader.check];
  Floats4 x[1] = {value - Floats4{}};
  ticks_ += kTicksPerCheck + (reader.edge == Program::kManyPaths
                                  ? runWhole(program, program.edges.data(), check, UINT32_MAX, registers_.data(), x)
                                  : runPath(program, program.edges.data(), reader.edge, x));
  return std::max(check.low - x[0][0], x[0][0] - check.high) > 0;
}

Kernel::Kernel(Registers registers)
    : score_(registers == Registers::Avx512 ? scoreAvx512
             : registers == Registers::Avx2 ? scoreAvx2
                                            : scoreBasic) {}

}  // namespace ht::search
