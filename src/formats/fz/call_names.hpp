#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "formats/text/characters.hpp"
#include "formula/connective.hpp"

/// The names that connectives are called by, in a table that finds one in a single step.
namespace ht {

/// A name of at most eight bytes as one word that ignores case, the first byte lowest; 0 for a longer one.
constexpr uint64_t callKey(std::string_view name) {
  if (name.size() > sizeof(uint64_t)) return 0;
  uint64_t key = 0;
  for (size_t at = name.size(); at-- > 0;) key = (key << 8U) | static_cast<unsigned char>(lowerAscii(name[at]));
  return key;
}

struct CallName {
  std::string_view name;
  uint64_t key = 0;
  Op op = Op::Constant;
};

inline constexpr auto kCallNames = [] {
  constexpr int kFirstConnective = static_cast<int>(Op::Complement);
  constexpr size_t kOtherNames = 4;
  std::array<CallName, kOpCount - kFirstConnective + kOtherNames> names{};
  size_t count = 0;
  const auto add = [&](std::string_view name, Op op) { names.at(count++) = {name, callKey(name), op}; };
  for (int op = kFirstConnective; op < kOpCount; ++op) add(connective(static_cast<Op>(op)).name, static_cast<Op>(op));
  add("NP", Op::GodelNot);
  add("min", Op::Min);
  add("max", Op::Max);
  add("Δ", Op::Delta);
  return names;
}();

constexpr unsigned kCallSlotBits = 6;

/// The first of a series of multipliers with which no two names share a slot.
inline constexpr uint64_t kCallMultiplier = [] {
  for (uint64_t multiplier = 1;; multiplier = multiplier * 0x9e3779b97f4a7c15ULL + 2) {
    uint64_t taken = 0;
    for (const CallName& call : kCallNames) taken |= uint64_t{1} << ((call.key * multiplier) >> (64 - kCallSlotBits));
    if (static_cast<size_t>(__builtin_popcountll(taken)) == kCallNames.size()) return multiplier;
  }
}();

constexpr size_t callSlot(uint64_t key) { return (key * kCallMultiplier) >> (64 - kCallSlotBits); }

inline constexpr auto kCallsBySlot = [] {
  std::array<CallName, size_t{1} << kCallSlotBits> table{};
  for (const CallName& call : kCallNames) table.at(callSlot(call.key)) = call;
  return table;
}();

}  // namespace ht
