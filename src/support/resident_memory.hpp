#pragma once

#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <string>

namespace ht {

/// `process` is a process number, or "self". Gives 0 where the system does not tell.
inline uint64_t residentBytes(const std::string& process) {
  std::FILE* file = std::fopen(("/proc/" + process + "/statm").c_str(), "re");
  if (file == nullptr) return 0;
  unsigned long pages = 0;
  const bool read = std::fscanf(file, "%*u %lu", &pages) == 1;
  std::fclose(file);
  return read ? pages * static_cast<uint64_t>(sysconf(_SC_PAGESIZE)) : 0;
}

}  // namespace ht
