#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace ht {

/// Reserves room in a table that is read at random. A large one asks for huge pages, as finding a small page takes
/// about as long as the read itself.
template <class Item>
void reserveForRandomReads(std::vector<Item>& table, size_t count) {
  table.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr size_t kHugePage = size_t{1} << 21U;
  const size_t bytes = count * sizeof(Item);
  if (bytes < 2 * kHugePage) return;
  char* start = reinterpret_cast<char*>(table.data());
  const size_t skipped = kHugePage - reinterpret_cast<uintptr_t>(start) % kHugePage;
  madvise(start + skipped, (bytes - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace ht
