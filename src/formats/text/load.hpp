#pragma once

#include <string>

#include "support/budget.hpp"

namespace ht {

/// For messages.
inline std::string nameOfPath(const std::string& path) { return path == "-" ? "<stdin>" : path; }

/// The bytes of a file, or of standard input for "-". `name` is for messages. Throws InputError or Stopped.
std::string loadFile(const std::string& path, const std::string& name, Budget& budget);
/// Replaces gzip data by what it holds, and says whether other bytes than zeros followed it. Like gzip itself, this
/// ignores them. Throws InputError or Stopped.
bool unpack(std::string& bytes, const std::string& name, Budget& budget);

}  // namespace ht
