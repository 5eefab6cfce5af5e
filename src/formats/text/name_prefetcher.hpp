#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "formats/text/characters.hpp"
#include "formats/text/text_table.hpp"
#include "formula/graph.hpp"

namespace ht {

/// With many names, a parser mostly waits for memory. This runs ahead of it, takes any short word for a name, and
/// prefetches the word's entry in the table, and a few words later its node. It changes nothing but the time.
class NamePrefetcher {
 public:
  /// The parser is at `at`, and the text ends at `end`.
  void runAhead(const char* at, const char* end, const TextTable& names, const Graph& graph) {
    constexpr std::ptrdiff_t kBytesAhead = 400;
    // Words of up to eight bytes that start in this part of a block also end in it.
    constexpr unsigned kStep = kBlock - 9;
    if (next_ == nullptr || next_ < at) next_ = at;
    for (; next_ - at < kBytesAhead && end - next_ >= kBlock; next_ += kStep) {
      prefetchAddress(next_ + std::min(kBytesAhead, end - next_));
      const uint64_t parts = namePartsAt(next_);
      // Words of one or two bytes are few, and always in the cache.
      uint64_t starts = parts & ~(parts << 1U) & (parts >> 1U) & (parts >> 2U) & ((uint64_t{2} << kStep) - 2);
      for (; starts != 0; starts &= starts - 1) {
        const auto start = static_cast<unsigned>(std::countr_zero(starts));
        const auto length = static_cast<unsigned>(std::countr_one((parts >> start) & 0xFFU));
        Word& word = recent_[count_++ % recent_.size()];
        const TextTable::Entry& entry = names.likelyEntry(word.key);
        // A complement that is not made yet needs the name's own node.
        const bool hasComplement =
            (static_cast<int>(word.isNegated) & static_cast<int>(entry.complement != kNoNode)) != 0;
        const NodeId node = std::array{entry.node, entry.complement}[hasComplement ? 1 : 0];
        graph.prefetchOperand(node == kNoNode ? 0 : node);
        word = {eightBytesAt(next_ + start) & (UINT64_MAX >> (64 - 8 * length)), followsNegation(next_ + start)};
        names.prefetch(word.key);
      }
    }
  }

 private:
  static constexpr unsigned kBlock = 64;

  struct Word {
    uint64_t key = 0;
    bool isNegated = false;
  };

  /// A guess, with no branch. Many names have come before, so two bytes precede the word.
  static bool followsNegation(const char* word) {
    return (static_cast<int>(word[-1] == '!') | static_cast<int>(word[-1] == '~') |
            static_cast<int>(word[-2] == 'N')) != 0;
  }

  /// A bit for each byte of the block that is a letter, a digit or `_`.
  static uint64_t namePartsAt(const char* block) {
    // With no branch and no table, this loop is vectorised.
    std::array<char, kBlock> flags{};
    for (unsigned index = 0; index < kBlock; ++index) {
      const char c = block[index];
      flags[index] = static_cast<char>(static_cast<int>(isAsciiLetter(c)) | static_cast<int>(isDigit(c)) |
                                       static_cast<int>(c == '_'));
    }
    // The product gathers the lowest bits of eight bytes in its highest byte.
    uint64_t bits = 0;
    for (unsigned index = 0; index < kBlock; index += 8)
      bits |= (eightBytesAt(&flags[index]) * 0x0102040810204080U) >> 56U << index;
    return bits;
  }

  const char* next_ = nullptr;
  std::array<Word, 16> recent_{};
  size_t count_ = 0;
};

}  // namespace ht
