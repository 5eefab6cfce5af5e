#include "output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

namespace halftruth::cli {
namespace {

[[noreturn]] void failOnFile(const char* verb, const std::string& what, int error) {
  throw FileError(std::string("cannot ") + verb + " " + what + ": " + std::generic_category().message(error));
}

std::string folderOf(const std::string& path) {
  const size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

/// So that a link keeps pointing at the new content.
std::string behindLinks(const std::string& path) {
  std::array<char, PATH_MAX> resolved{};
  return realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : path;
}

int writeAndClose(int descriptor, std::string_view content) {
  const int error = writeAll(descriptor, content);
  return close(descriptor) != 0 && error == 0 ? errno : error;
}

int writeInPlace(const std::string& path, std::string_view content) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  return descriptor < 0 ? errno : writeAndClose(descriptor, content);
}

int writeAndRename(const std::string& path, std::string_view content, mode_t mode) {
  std::string temporary = folderOf(path) + ".halftruth-XXXXXX";
  const int descriptor = mkstemp(temporary.data());
  if (descriptor < 0) return errno;
  fchmod(descriptor, mode);
  int error = writeAndClose(descriptor, content);
  if (error == 0 && std::rename(temporary.c_str(), path.c_str()) != 0) error = errno;
  if (error != 0) unlink(temporary.c_str());
  return error;
}

mode_t modeOfNewFiles() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666U & ~mask;
}

bool isStandardOutput(const struct stat& file) {
  struct stat output {};
  return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev && output.st_ino == file.st_ino;
}

}  // namespace

int writeAll(int descriptor, std::string_view text) noexcept {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

void printAnswer(std::string_view text) {
  const int error = writeAll(STDOUT_FILENO, text);
  // The reader has had enough, as `head` has. Other commands end on this signal, with no message.
  if (error == EPIPE && std::signal(SIGPIPE, SIG_DFL) != SIG_ERR) std::raise(SIGPIPE);
  if (error != 0) failOnFile("write", "to standard output", error);
}

void printMessage(std::string_view text) noexcept { writeAll(STDERR_FILENO, text); }

void saveFile(const std::string& path, std::string_view content) {
  struct stat existing {};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (path == "-" || (exists && isStandardOutput(existing))) {
    printAnswer(content);
    return;
  }
  const mode_t mode = exists ? existing.st_mode & 0777U : modeOfNewFiles();
  const int error = exists && !S_ISREG(existing.st_mode) ? writeInPlace(path, content)
                                                         : writeAndRename(behindLinks(path), content, mode);
  if (error != 0) failOnFile("write", path, error);
}

void requireWritable(const std::string& path) {
  if (path == "-") return;
  struct stat existing {};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (exists && S_ISDIR(existing.st_mode)) failOnFile("write", path, EISDIR);
  if (access((exists ? path : folderOf(path)).c_str(), W_OK) != 0) failOnFile("write", path, errno);
}

std::string readWholeFile(const std::string& path) {
  const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) failOnFile("read", path, errno);
  std::string content;
  std::array<char, 1U << 16U> block{};
  ssize_t length = 0;
  while ((length = read(descriptor, block.data(), block.size())) != 0) {
    if (length < 0 && errno != EINTR) break;
    if (length > 0) content.append(block.data(), static_cast<size_t>(length));
  }
  const int error = errno;
  close(descriptor);
  if (length < 0) failOnFile("read", path, error);
  return content;
}

bool isSameFile(const std::string& a, const std::string& b) {
  struct stat first {};
  struct stat second {};
  return stat(a.c_str(), &first) == 0 && stat(b.c_str(), &second) == 0 && S_ISREG(first.st_mode) &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

}  // namespace halftruth::cli
