// The program as it is linked statically, which starts sooner but can load no library. SCIP is one, so for that engine
// it hands over to its twin, which is linked in the usual way and lies beside it.
#include <unistd.h>

#include <array>
#include <climits>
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

}  // namespace

// The linker puts these two in the place of the C library's, for where there is no twin.
extern "C" void* __wrap_dlopen(const char* /*path*/, int /*flags*/) { return nullptr; }
extern "C" const char* __wrap_dlerror() { return "that needs the program " HALFTRUTH_TWIN " beside this one"; }

int main(int argc, char** argv) { std::_Exit(halftruth::runCommandLine(argc, argv, becomeTwin)); }
