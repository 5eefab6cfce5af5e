#pragma once

#include <string>

#include "support/budget.hpp"

namespace ht {

/// The bytes of a file, or of standard input for "-". `name` is for messages. Throws InputError or Stopped.
std::string loadFile(const std::string& path, const std::string& name, Budget& budget);
/// What gzip data holds; other bytes as they are. Throws InputError or Stopped.
std::string unpacked(std::string bytes, const std::string& name, Budget& budget);

}  // namespace ht
