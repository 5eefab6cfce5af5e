#include "formats/name_lookahead.hpp"

#include <algorithm>
#include <span>

#include "formats/characters.hpp"

namespace ht {

void NameLookahead::reach(const char* at, const char* end, const ShortTexts& names, const Graph& graph) {
  if (scanned_ == nullptr || scanned_ < at) scanned_ = at;
  while (scanned_ - at < 2 * kBatchBytes && end - scanned_ > kBatchBytes) {
    for (const uint64_t key : std::span(keys_).first(count_)) {
      const ShortTexts::Entry& entry = names.likelyEntry(key);
      graph.prefetch(std::min(entry.node, graph.size()));
      graph.prefetch(std::min(entry.complement, graph.size()));
    }
    collectKeys(scanned_, scanned_ + kBatchBytes);
    scanned_ += kBatchBytes;
    for (const uint64_t key : std::span(keys_).first(count_)) names.prefetch(key);
  }
}

// Without branches. Any run of three or more letters and digits counts, which leaves out most operators.
void NameLookahead::collectKeys(const char* first, const char* end) {
  constexpr uint64_t kLeastKey = 1U << 16U;
  size_t count = 0;
  uint64_t key = 0;
  for (const char c : between(first, end)) {
    const uint64_t inName = -static_cast<uint64_t>(isAsciiNamePart(c));
    keys_[count] = key;
    count += ~inName & static_cast<uint64_t>(key >= kLeastKey);
    key = ((key << 8U) | static_cast<unsigned char>(c)) & inName;
  }
  count_ = count;
}

}  // namespace ht
