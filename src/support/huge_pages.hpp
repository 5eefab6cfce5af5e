#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace ht {

/// Reserves room in a vector or a string. A large one asks for huge pages: mapping a small page takes about as long as
/// filling it, and finding one about as long as a read at random.
template <class Table>
void reserveInHugePages(Table& table, size_t count) {
  table.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr size_t kHugePage = size_t{1} << 21U;
  const size_t bytes = count * sizeof(typename Table::value_type);
  if (bytes < 2 * kHugePage) return;
  char* start = reinterpret_cast<char*>(table.data());
  const size_t skipped = kHugePage - reinterpret_cast<uintptr_t>(start) % kHugePage;
  madvise(start + skipped, (bytes - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace ht
