#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace ht {

/// A parser's stack. Unlike a vector's push_back(), its push() is always inlined, even in a large unity build.
template <class Item>
class ParserStack {
 public:
  ParserStack() = default;
  ParserStack(const ParserStack&) = delete;
  ParserStack& operator=(const ParserStack&) = delete;

  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(end_ - items_.data()); }
  [[nodiscard]] const Item& top() const { return end_[-1]; }
  std::span<Item> from(uint32_t first) { return {items_.data() + first, end_}; }

  [[gnu::always_inline]] void push(Item item) {
    if (end_ == items_.data() + items_.size()) [[unlikely]]
      grow();
    *end_++ = item;
  }
  void pop() { --end_; }
  void dropFrom(uint32_t first) { end_ = items_.data() + first; }

 private:
  [[gnu::noinline]] void grow() {
    const uint32_t used = size();
    items_.resize(2 * items_.size() + 32);
    dropFrom(used);
  }

  std::vector<Item> items_;
  Item* end_ = nullptr;
};

}  // namespace ht
