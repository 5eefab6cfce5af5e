#pragma once

#include <cstddef>
#include <cstdint>

namespace ht {

/// The size of a file after unpacking, and of a file that is written.
constexpr size_t kMaxFileMebibytes = 512;
constexpr size_t kMaxFileBytes = kMaxFileMebibytes << 20U;
/// The digits of a number, or of each side of a fraction.
constexpr size_t kMaxDigits = 10'000;
constexpr int64_t kMaxExponent = 10'000;
/// The errors shown for one file, and likewise the warnings.
constexpr size_t kMaxMessages = 20;

}  // namespace ht
