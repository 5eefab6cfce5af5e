#include "json.hpp"

#include <vector>

#include "halftruth/text.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

void appendEscaped(std::string& json, unsigned char letter) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  if (letter == '\n') {
    json += "\\n";
  } else if (letter < ' ') {
    json += "\\u00";
    json += kHexDigits[letter / 16];
    json += kHexDigits[letter % 16];
  } else {
    if (letter == '"' || letter == '\\') json += '\\';
    json += static_cast<char>(letter);
  }
}

}  // namespace

std::string jsonString(std::string_view text) {
  std::string json = "\"";
  while (!text.empty()) {
    const auto first = static_cast<unsigned char>(text[0]);
    const size_t length = detail::utf8Length(text);
    if (length == 1) {
      appendEscaped(json, first);
    } else {
      json += length == 0 ? std::string_view("\\ufffd") : text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  json += '"';
  return json;
}

std::string jsonArray(std::span<const std::string> items) { return "[" + joined(items, ",") + "]"; }

JsonObject& JsonObject::raw(std::string_view key, std::string_view value) {
  if (!members_.empty()) members_ += ',';
  members_ += jsonString(key);
  members_ += ':';
  members_ += value;
  return *this;
}

JsonObject& JsonObject::texts(std::string_view key, std::span<const std::string> values) {
  std::vector<std::string> items;
  items.reserve(values.size());
  for (const std::string& value : values) items.push_back(jsonString(value));
  return raw(key, jsonArray(items));
}

JsonObject& JsonObject::merge(const JsonObject& other) {
  if (!members_.empty() && !other.members_.empty()) members_ += ',';
  members_ += other.members_;
  return *this;
}

}  // namespace halftruth::cli
