#include "controller/describe.hpp"

#include <array>
#include <charconv>

#include "formats/text/number_text.hpp"

namespace ht::control {
namespace {

std::string describeSide(const Input& input, const RationalInterval& side, const RationalInterval& whole) {
  if (side.isPoint()) return input.name + " = " + numberText(side.low);
  const std::string below = (side.highOpen ? " < " : " <= ") + numberText(side.high);
  if (!side.lowOpen && side.low == whole.low) return input.name + below;
  if (!side.highOpen && side.high == whole.high)
    return input.name + (side.lowOpen ? " > " : " >= ") + numberText(side.low);
  return numberText(side.low) + (side.lowOpen ? " < " : " <= ") + input.name + below;
}

}  // namespace

std::string briefNumber(const Rational& value) {
  constexpr size_t kLongestExact = 10;
  std::string exact = numberText(value);
  if (exact.size() <= kLongestExact && exact.find('/') == std::string::npos) return exact;
  std::array<char, 32> digits{};
  return "≈" +
         std::string(digits.data(),
                     std::to_chars(digits.begin(), digits.end(), value.toDouble(), std::chars_format::general, 6).ptr);
}

std::string describeBox(const Controller& controller, const Box& box) {
  const Box whole = wholeBox(controller);
  std::string text;
  for (size_t input = 0; input < box.size(); ++input) {
    if (box[input] == whole[input]) continue;
    text += (text.empty() ? "" : " and ") + describeSide(controller.inputs[input], box[input], whole[input]);
  }
  return text;
}

}  // namespace ht::control
