// The program as it is linked statically, which starts sooner but can load no library. SCIP is one, so for that engine
// it hands over to its twin, which is linked in the usual way and lies beside it.
#include <malloc.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "command_line.hpp"

namespace {

void becomeTwin(char** argv) {
  std::array<char, PATH_MAX> own{};
  if (readlink("/proc/self/exe", own.data(), own.size() - 1) < 0) return;
  std::string twin = own.data();
  twin.replace(twin.rfind('/') + 1, std::string::npos, HALFTRUTH_TWIN);
  execv(twin.c_str(), argv);
}

/// A short run would spend a few percent of its time on growing and trimming the heap in small steps. The thresholds
/// are those that glibc otherwise works its way up to.
void tuneHeap() {
  constexpr int kMegabyte = 1 << 20;
  mallopt(M_TOP_PAD, kMegabyte);
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 64 * kMegabyte);
  // Fast bins put off merging small blocks until they have left the cache, which costs a large problem a tenth.
  mallopt(M_MXFAST, 0);
}

}  // namespace

// The linker puts these two in the place of the C library's, for where there is no twin.
extern "C" void* __wrap_dlopen(const char* /*path*/, int /*flags*/) { return nullptr; }
extern "C" const char* __wrap_dlerror() { return "that needs the program " HALFTRUTH_TWIN " beside this one"; }

// At start-up glibc asks /proc where the program lies, only to look for libraries there. This says "unknown".
extern "C" intptr_t __wrap__dl_get_origin() { return -1; }

// GCC's start-up code would register the unwinding tables, and the first exception would then spend milliseconds on
// sorting them. Unregistered, they are found through the linker's sorted index, as in any other program.
extern "C" void __wrap___register_frame_info(const void* /*tables*/, void* /*object*/) {}
extern "C" void* __wrap___deregister_frame_info(const void* /*tables*/) { return nullptr; }

int main(int argc, char** argv) {
  tuneHeap();
  std::_Exit(halftruth::runCommandLine(argc, argv, becomeTwin));
}
