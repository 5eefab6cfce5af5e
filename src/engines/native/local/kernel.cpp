#include "engines/native/local/kernel.hpp"

#include <cstring>

namespace ht::native {
namespace {

using Floats4 = float __attribute__((vector_size(16), may_alias));
using Floats8 = float __attribute__((vector_size(32), may_alias));

/// Vectors stay out of signatures, whose calling convention would depend on the target.
template <class Floats>
[[gnu::always_inline]] inline void execute(const Program::Instruction& instruction, float topValue, Lanes* registers,
                                           Lanes& target) {
  using enum Program::Instruction::Kind;
  constexpr uint32_t kParts = sizeof(Lanes) / sizeof(Floats);
  static constexpr std::array<float, 2> kSigns{1, -1};
  static constexpr std::array<float, 2> kOffsets{0, 1};
  const Floats zero{};
  const Floats top = zero + topValue;
  const auto* first = reinterpret_cast<const Floats*>(&registers[instruction.a]);
  const auto* second = reinterpret_cast<const Floats*>(&registers[instruction.b]);
  auto* result = reinterpret_cast<Floats*>(&target);
  Floats a[kParts];
  Floats b[kParts];
#define EACH_PART _Pragma("GCC unroll 4") for (uint32_t part = 0; part < kParts; ++part)
  EACH_PART {
    a[part] = first[part] * kSigns[instruction.flips & 1U] + top * kOffsets[instruction.flips & 1U];
    b[part] = second[part] * kSigns[instruction.flips >> 1U] + top * kOffsets[instruction.flips >> 1U];
  }
  // The connectives of one logic share a branch and are told apart by masks: which comes next is unpredictable.
  const Floats kind = zero + static_cast<float>(instruction.kind);
  switch (instruction.kind) {
    case BoundedSum: EACH_PART result[part] = a[part] + b[part] < top ? a[part] + b[part] : top; break;
    case Min:
    case Max:
    case GodelImplies:
      EACH_PART {
        const Floats whenAtMost = kind == float(Min) ? a[part] : kind == float(Max) ? b[part] : top;
        const Floats whenAbove = kind == float(Max) ? a[part] : b[part];
        result[part] = a[part] <= b[part] ? whenAtMost : whenAbove;
      }
      break;
    case Product:
    case ProductImplies:
      EACH_PART {
        const Floats factor = kind == float(Product) ? a[part] : top;
        const Floats divisor = kind == float(Product) ? top : a[part];
        const Floats quotient = b[part] * factor / divisor;
        result[part] = quotient < top ? quotient : top;
      }
      break;
    case AtMost: EACH_PART result[part] = a[part] <= b[part] ? top : zero; break;
    case AddScaled: EACH_PART result[part] = a[part] + b[part] * instruction.parameter; break;
    case Clamp: EACH_PART result[part] = a[part] > top ? top : a[part] > zero ? a[part] : zero; break;
    case Power:
      EACH_PART {
        Floats square = a[part] / top;
        result[part] = top;
        for (auto rest = static_cast<uint32_t>(instruction.parameter); rest != 0; rest >>= 1U, square *= square) {
          if ((rest & 1U) != 0) result[part] *= square;
        }
      }
      break;
  }
}

template <class Floats>
[[gnu::always_inline]] inline void scoreChecks(const Kernel::Call& call) {
  constexpr uint32_t kParts = sizeof(Lanes) / sizeof(Floats);
  constexpr uint32_t kWidth = kLanes / kParts;
  static constexpr Lanes kBits{{1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768}};
  const Program& program = call.program;
  const float* values = program.values.data();
  const float top = program.top;
  const uint32_t moved = call.moved;
  Lanes* registers = call.registers;
  // A check that fails by far costs more than one that nearly holds, which gives the search a slope to follow.
  const float perDistance = 3 / top;
  const Floats zero{};
  Floats costs[kParts] = {};
  uint16_t* failures = call.failures;
  for (const uint32_t index : call.checks) {
    const Program::Check check = program.checks[index];
    const uint32_t* inputs = program.inputs.data() + check.firstInput;
    uint32_t movedSlot = 0;
    for (uint32_t slot = 0; slot < check.inputCount; ++slot) {
      EACH_PART reinterpret_cast<Floats*>(&registers[slot])[part] = values[inputs[slot]] - zero;
      movedSlot = inputs[slot] == moved ? slot : movedSlot;
    }
    if (inputs[movedSlot] == moved) {
      EACH_PART reinterpret_cast<Floats*>(&registers[movedSlot])[part] =
          reinterpret_cast<const Floats*>(&call.candidates)[part];
    }
    const Program::Instruction* instructions = program.instructions.data() + check.firstInstruction;
    for (uint32_t step = 0; step < check.instructionCount; ++step) {
      execute<Floats>(instructions[step], top, registers, registers[check.inputCount + step]);
    }
    const auto* result = reinterpret_cast<const Floats*>(&registers[check.inputCount + check.instructionCount - 1]);
    Floats bits{};
    EACH_PART {
      const Floats below = check.low - result[part];
      const Floats above = result[part] - check.high;
      const Floats distance = below > above ? below : above;
      const auto fails = distance > zero;
      costs[part] += fails ? (distance * perDistance + 1) * check.weight : zero;
      bits += fails ? reinterpret_cast<const Floats*>(&kBits)[part] : zero;
    }
    float mask = 0;
    for (uint32_t lane = 0; lane < kWidth; ++lane) mask += bits[lane];
    *failures++ = static_cast<uint16_t>(mask);
  }
  std::memcpy(&call.costs, costs, sizeof(Lanes));
}
#undef EACH_PART

void scoreNarrow(const Kernel::Call& call) { scoreChecks<Floats4>(call); }

#if defined(__x86_64__)
[[gnu::target("avx2")]] void scoreWide(const Kernel::Call& call) { scoreChecks<Floats8>(call); }
#endif

}  // namespace

Kernel::Kernel([[maybe_unused]] bool widest) : score_(scoreNarrow) {
#if defined(__x86_64__)
  if (widest && __builtin_cpu_supports("avx2")) score_ = scoreWide;
#endif
}

}  // namespace ht::native
