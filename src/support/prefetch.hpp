#pragma once

#include <vector>

namespace ht {

/// Does nothing past the table's end.
template <class Item>
void prefetchAt(const std::vector<Item>& table, size_t index) {
  if (index < table.size()) __builtin_prefetch(&table[index]);
}

}  // namespace ht
