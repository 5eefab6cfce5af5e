#include "formats/text/load.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <new>
#include <system_error>

#include "formats/text/limits.hpp"
#include "formats/text/source.hpp"
#include "support/huge_pages.hpp"

namespace ht {
namespace {

constexpr size_t kPipeChunk = size_t{1} << 16U;
constexpr size_t kFileChunk = size_t{1} << 20U;
constexpr std::string_view kGzipMark = "\x1f\x8b";

[[noreturn]] void refuseSize(const std::string& name, const std::string& when = {}) {
  refuseFile(name, "the file is larger than the limit of " + std::to_string(kMaxFileMebibytes) + " MiB" + when);
}

[[noreturn]] void refuseForErrno(const std::string& name, const std::string& action) {
  const int cause = errno;
  refuseFile(name, "cannot " + action + " the file: " + std::generic_category().message(cause));
}

class InputFile {
 public:
  // Without O_NONBLOCK, opening a named pipe would wait for its writer beyond any time limit.
  explicit InputFile(const std::string& path)
      : owned_(path != "-"),
        descriptor_(owned_ ? open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK) : STDIN_FILENO) {}
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile() {
    if (owned_ && descriptor_ >= 0) close(descriptor_);
  }

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  bool owned_;
  int descriptor_;
};

void awaitInput(int descriptor, Budget& budget) {
  constexpr int kMilliseconds = 10;
  pollfd waiting{descriptor, POLLIN, 0};
  while (true) {
    const int ready = poll(&waiting, 1, kMilliseconds);
    if (ready > 0 || (ready < 0 && errno != EINTR)) return;
    budget.poll();
  }
}

class Inflater {
 public:
  Inflater() {
    constexpr int kGzipWindow = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  /// Unpacks every member of `packed` into `text`, or only checks it where that is null. Gives the unpacked size.
  size_t run(std::string& packed, std::string* text, const std::string& name, Budget& budget) {
    stream_.next_in = reinterpret_cast<Bytef*>(packed.data());
    stream_.avail_in = static_cast<uInt>(packed.size());
    std::string chunk(kPipeChunk, '\0');
    for (size_t total = 0;;) {
      budget.poll();
      stream_.next_out = reinterpret_cast<Bytef*>(chunk.data());
      stream_.avail_out = static_cast<uInt>(chunk.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_BUF_ERROR) refuseFile(name, "the gzip data ends early; the file was cut short");
      if (status != Z_OK && status != Z_STREAM_END) refuseFile(name, "the gzip data is damaged");
      const size_t made = chunk.size() - stream_.avail_out;
      total += made;
      if (total > kMaxFileBytes) refuseSize(name, " once unpacked");
      if (text != nullptr) text->append(chunk, 0, made);
      if (status != Z_STREAM_END) continue;
      if (!rest().starts_with(kGzipMark)) return total;
      inflateReset(&stream_);
    }
  }

  /// What follows the members that were unpacked.
  [[nodiscard]] std::string_view rest() const {
    return {reinterpret_cast<const char*>(stream_.next_in), stream_.avail_in};
  }

 private:
  z_stream stream_{};
};

/// The size that the last member of gzip data gives for itself, unless other bytes follow it.
size_t claimedSize(const std::string& packed) {
  size_t size = 0;
  for (size_t back = 1; back <= std::min<size_t>(4, packed.size()); ++back) {
    size = (size << 8U) | static_cast<unsigned char>(packed[packed.size() - back]);
  }
  return size;
}

}  // namespace

std::string loadFile(const std::string& path, const std::string& name, Budget& budget) {
  if (path.find('\0') != std::string::npos) refuseFile(name, "cannot open the file: its name holds a NUL");
  const InputFile file(path);
  struct stat status {};
  if (file.descriptor() < 0 || fstat(file.descriptor(), &status) != 0) refuseForErrno(name, "open");
  if (S_ISDIR(status.st_mode)) refuseFile(name, "this is a directory, not a file");
  const bool regular = S_ISREG(status.st_mode);
  const size_t expected = regular ? static_cast<size_t>(status.st_size) : 0;
  if (expected > kMaxFileBytes) refuseSize(name);

  std::string bytes;
  reserveInHugePages(bytes, expected + 1);
  for (size_t filled = 0;;) {
    if (!regular) awaitInput(file.descriptor(), budget);
    // One byte beyond the expected size shows the end without growing the buffer.
    const bool reserved = regular && filled <= expected;
    const size_t room = reserved ? std::min(expected + 1 - filled, kFileChunk) : kPipeChunk;
    if (reserved) mapAtOnce(bytes.data() + filled, room);
    bytes.resize(filled + room);
    const ssize_t count = read(file.descriptor(), bytes.data() + filled, room);
    if (count < 0 && errno != EINTR && errno != EAGAIN) refuseForErrno(name, "read");
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    if (count > 0) filled += static_cast<size_t>(count);
    if (filled > kMaxFileBytes) refuseSize(name);
    budget.poll();
  }
}

bool unpack(std::string& bytes, const std::string& name, Budget& budget) {
  if (bytes.size() > kMaxFileBytes) refuseSize(name);
  if (!bytes.starts_with(kGzipMark)) return false;
  // Data that packs far better than problems do is measured first, so that refusing it takes no memory.
  constexpr size_t kUsualRatio = 32;
  size_t size = claimedSize(bytes);
  if (size > std::min(kMaxFileBytes, kUsualRatio * bytes.size())) size = Inflater().run(bytes, nullptr, name, budget);
  std::string text;
  text.reserve(size);
  Inflater inflater;
  inflater.run(bytes, &text, name, budget);
  const bool hasTrailingBytes = inflater.rest().find_first_not_of('\0') != std::string_view::npos;
  bytes = std::move(text);
  return hasTrailingBytes;
}

}  // namespace ht
