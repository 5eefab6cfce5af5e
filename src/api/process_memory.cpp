#include <sys/resource.h>

#include <algorithm>

#include "halftruth/error.hpp"
#include "halftruth/halftruth.h"
#include "halftruth/options.hpp"
#include "number/memory_guard.hpp"

namespace halftruth {
namespace {

// Sanitizers map terabytes, and end the process when an allocation fails.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool kSanitized = true;
#elif defined(__has_feature)
constexpr bool kSanitized = __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#else
constexpr bool kSanitized = false;
#endif

/// What guardGmpMemory sets aside: the system counts it as data, though it is never touched.
constexpr uint64_t kRoomForGmpReserve = uint64_t{16} << 20U;

}  // namespace

void limitProcessMemory(uint64_t bytes, void (*lastResort)()) {
  if (lastResort == nullptr) throw UsageError("a last resort is needed");
  ht::guardGmpMemory(lastResort);
  rlimit data{};
  if (bytes == 0 || kSanitized || getrlimit(RLIMIT_DATA, &data) != 0) return;
  data.rlim_cur = std::min<rlim_t>(data.rlim_cur, std::min<uint64_t>(bytes, INT64_MAX) + kRoomForGmpReserve);
  setrlimit(RLIMIT_DATA, &data);
}

extern "C" HALFTRUTH_API int halftruth_limit_process_memory(uint64_t bytes, void (*lastResort)()) {
  if (lastResort == nullptr) return HALFTRUTH_ERROR_USAGE;
  limitProcessMemory(bytes, lastResort);
  return HALFTRUTH_OK;
}

}  // namespace halftruth
