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

/// Of a controller.
constexpr size_t kMaxControllerVariables = 1000;
constexpr size_t kMaxControllerTerms = 10'000;
constexpr size_t kMaxControllerNesting = 200;
constexpr double kMaxControllerNumber = 1e100;
constexpr uint32_t kMaxResolution = 100'000;
/// Of rules whose conclusions one condition reads.
constexpr size_t kMaxChainedRules = 256;

}  // namespace ht
