#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace halftruth::cli {

/// Bytes that are not UTF-8, as a file's name may hold, become U+FFFD.
std::string jsonString(std::string_view text);
/// Of items that are JSON already.
std::string jsonArray(std::span<const std::string> items);

/// A JSON object on one line, with its members in the order they were added.
class JsonObject {
 public:
  /// `value` is JSON already.
  JsonObject& raw(std::string_view key, std::string_view value);
  JsonObject& text(std::string_view key, std::string_view value) { return raw(key, jsonString(value)); }
  JsonObject& flag(std::string_view key, bool value) { return raw(key, value ? "true" : "false"); }
  JsonObject& whole(std::string_view key, uint64_t value) { return raw(key, std::to_string(value)); }
  JsonObject& texts(std::string_view key, std::span<const std::string> values);
  JsonObject& merge(const JsonObject& other);

  [[nodiscard]] std::string finished() const { return "{" + members_ + "}"; }

 private:
  std::string members_;
};

}  // namespace halftruth::cli
