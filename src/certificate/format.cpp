#include "certificate/format.hpp"

#include <charconv>

#include "formula/logic.hpp"

namespace ht::certificate {

std::string escapeName(std::string_view name) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string word;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte > ' ' && byte != '%') {
      word += letter;
    } else {
      word += {'%', kDigits[byte / 16], kDigits[byte % 16]};
    }
  }
  return word;
}

std::optional<std::string> unescapeName(std::string_view word) {
  std::string name;
  for (size_t at = 0; at < word.size(); ++at) {
    auto byte = static_cast<unsigned char>(word[at]);
    if (byte == '%') {
      const std::string_view digits = word.substr(at + 1, 2);
      const char* end = digits.data() + digits.size();
      if (digits.size() != 2 || std::from_chars(digits.data(), end, byte, 16).ptr != end) return std::nullopt;
      at += 2;
    }
    name += static_cast<char>(byte);
  }
  return name;
}

std::optional<NodeId> beyond(Graph& graph, NodeId formula, const Real& value, bool above, bool strictly) {
  if (value.sign() < 0 || value > Real(1)) return std::nullopt;
  const auto radical = value.asRadical(kMaxRepeats);
  if (!radical) return std::nullopt;
  const NodeId limit = graph.constant(radical->first);
  const NodeId subject = power(graph, Logic::Product, formula, radical->second);
  return graph.make(strictly ? Op::Below : Op::AtMost, {above ? limit : subject, above ? subject : limit});
}

}  // namespace ht::certificate
