#pragma once

#include <array>
#include <cstdint>

#include "formats/short_texts.hpp"

namespace ht {

/// With many variables, reading mostly waits for memory. This runs ahead of the reader in batches, and fetches first
/// the entries of the names that come, then their nodes. It changes nothing but the time.
class NameLookahead {
 public:
  /// The reader has come to `at`, in a text that stops at `end`.
  void reach(const char* at, const char* end, const ShortTexts& names, const Graph& graph);

 private:
  static constexpr std::ptrdiff_t kBatchBytes = 256;

  void collectKeys(const char* first, const char* end);

  const char* scanned_ = nullptr;
  std::array<uint64_t, kBatchBytes / 2 + 1> keys_{};
  size_t count_ = 0;
};

}  // namespace ht
