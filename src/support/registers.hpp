#pragma once

#include <cstdint>

namespace ht {

/// The vector instructions that code may use. Each kind gives the same results.
enum class Registers : uint8_t { Basic, Avx2, Avx512 };

inline Registers bestRegisters() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq"))
    return Registers::Avx512;
  if (__builtin_cpu_supports("avx2")) return Registers::Avx2;
#endif
  return Registers::Basic;
}

}  // namespace ht

#if defined(__x86_64__)
#define HALFTRUTH_AVX2 [[gnu::target("avx2")]]
#define HALFTRUTH_AVX512 [[gnu::target("avx512bw,avx512vl,avx512dq")]]
#else
#define HALFTRUTH_AVX2
#define HALFTRUTH_AVX512
#endif
