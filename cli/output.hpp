#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace halftruth::cli {

/// what() names the file and the system's reason.
class FileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Returns 0, or the errno of the failure. Safe in a signal handler.
int writeAll(int descriptor, std::string_view text) noexcept;

/// Throws FileError.
void printAnswer(std::string_view text);
/// To standard error, where there is nobody left to tell of a failure.
void printMessage(std::string_view text) noexcept;

/// A regular file appears whole or not at all; "-" is standard output. Throws FileError.
void saveFile(const std::string& path, std::string_view content);
/// Throws FileError now for a path that saveFile is bound to fail on, so that no long search is wasted.
void requireWritable(const std::string& path);
/// "-" is standard input. Throws FileError.
std::string readWholeFile(const std::string& path);
bool isSameFile(const std::string& a, const std::string& b);

}  // namespace halftruth::cli
