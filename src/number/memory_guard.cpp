#include "number/memory_guard.hpp"

#include <gmp.h>
#include <sys/mman.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <new>

// GMP exports its own allocator, but does not declare it.
extern "C" void* __gmp_default_allocate(
    size_t size);  // NOLINT(*-reserved-identifier,cert-dcl*,readability-identifier-naming)

namespace ht {
namespace {

constexpr size_t kReserveBytes = size_t{16} << 20U;

/// Process-wide, as GMP's allocator is.
struct Guard {
  std::atomic<void*> reserve = nullptr;
  std::atomic<bool> spent = false;
  void (*lastResort)() = nullptr;
};
Guard guard;

/// The pages are never touched, so they take address space and no resident memory.
bool fillReserve() {
  void* block = mmap(nullptr, kReserveBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) return false;  // NOLINT(*-int-to-ptr)
  guard.spent = false;
  if (void* earlier = guard.reserve.exchange(block)) munmap(earlier, kReserveBytes);
  return true;
}

void* reallocateOrSpendReserve(void* old, size_t /*oldSize*/, size_t size) {
  if (void* block = std::realloc(old, size)) return block;
  if (void* reserve = guard.reserve.exchange(nullptr)) munmap(reserve, kReserveBytes);
  guard.spent = true;
  if (void* block = std::realloc(old, size)) return block;
  guard.lastResort();
  std::abort();
}

void* allocateOrSpendReserve(size_t size) { return reallocateOrSpendReserve(nullptr, 0, size); }

}  // namespace

void guardGmpMemory(void (*lastResort)()) {
  guard.lastResort = lastResort;
  fillReserve();
  mp_set_memory_functions(allocateOrSpendReserve, reallocateOrSpendReserve, nullptr);
}

void guardGmpMemoryAsGuest() {
  static std::once_flag once;
  std::call_once(once, [] {
    void* (*allocate)(size_t) = nullptr;
    mp_get_memory_functions(&allocate, nullptr, nullptr);
    if (allocate == __gmp_default_allocate) guardGmpMemory([] { std::fputs("GMP cannot allocate memory\n", stderr); });
  });
}

void throwIfGmpRanOut() {
  if (guard.spent.load(std::memory_order_relaxed) && !fillReserve()) throw std::bad_alloc();
}

}  // namespace ht
