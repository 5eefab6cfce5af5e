#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace ht {

/// A parser's stack. Unlike a vector's push_back(), its push() is always inlined, even in a large unity build.
template <class Item>
class ParserStack {
 public:
  [[nodiscard]] uint32_t size() const { return size_; }
  [[nodiscard]] const Item& top() const { return items_[size_ - 1]; }
  std::span<Item> from(uint32_t first) { return {items_.data() + first, size_ - first}; }

  [[gnu::always_inline]] void push(Item item) {
    if (size_ == room_) [[unlikely]]
      grow();
    items_[size_++] = item;
  }
  void pop() { --size_; }
  void dropFrom(uint32_t first) { size_ = first; }

 private:
  [[gnu::noinline]] void grow() {
    items_.resize(2 * items_.size() + 32);
    room_ = static_cast<uint32_t>(items_.size());
  }

  std::vector<Item> items_;
  uint32_t size_ = 0;
  uint32_t room_ = 0;
};

}  // namespace ht
