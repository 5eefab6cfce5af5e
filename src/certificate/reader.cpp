#include "certificate/reader.hpp"

#include "certificate/format.hpp"

namespace ht::certificate {
namespace {

Op connectiveNamed(std::string_view name) {
  for (int index = 0; index < kOpCount; ++index) {
    if (connective(static_cast<Op>(index)).name == name) return static_cast<Op>(index);
  }
  throw Rejection("there is no such connective");
}

}  // namespace

std::string_view Reader::nextLine() {
  while (true) {
    budget_.pollSometimes();
    require(!lineHasMore(), "the line has too many words");
    ++line_;
    const size_t end = text_.find('\n');
    require(end != std::string_view::npos, "the certificate ends early");
    rest_ = text_.substr(0, end);
    text_.remove_prefix(end + 1);
    if (rest_.ends_with('\r')) rest_.remove_suffix(1);
    if (rest_.starts_with('#')) {
      rest_ = {};
      continue;
    }
    if (!skip("node")) return word();
    newNumber(nodes_.size());
    nodes_.push_back(defineNode());
  }
}

std::string_view Reader::word() {
  size_t length = 0;
  while (length < rest_.size() && rest_[length] != ' ') ++length;
  require(length > 0, "a word is missing");
  const std::string_view found = rest_.substr(0, length);
  rest_.remove_prefix(std::min(length + 1, rest_.size()));
  return found;
}

bool Reader::skip(std::string_view expected) {
  if (!rest_.starts_with(expected) || (rest_.size() > expected.size() && rest_[expected.size()] != ' ')) return false;
  word();
  return true;
}

void Reader::newNumber(size_t count) {
  require(placeAmong(word(), INT32_MAX) == count, "the numbers do not count up from 1");
}

NodeId Reader::variableByName() {
  const std::optional<std::string> name = unescapeName(word());
  require(name.has_value(), "a % in a name needs two hexadecimal digits");
  return graph_.variable(*name);
}

NodeId Reader::defineNode() {
  const Op op = connectiveNamed(word());
  if (op == Op::Variable) return variableByName();
  if (op == Op::Linear) return defineLinear();
  if (op == Op::Constant) {
    const auto value = number<Rational>();
    require(value.sign() >= 0 && value <= 1, "a constant must lie in [0, 1]");
    return graph_.constant(value);
  }
  std::vector<NodeId> operands{node()};
  if (connective(op).repeated) {
    return graph_.repeat(op, operands[0], static_cast<uint32_t>(wholeNumber(word(), 1, kMaxRepeats)));
  }
  while (lineHasMore()) operands.push_back(node());
  const int count = connective(op).operandCount;
  require(count == Connective::kAnyCount || static_cast<size_t>(count) == operands.size(), "wrong number of operands");
  return graph_.make(op, operands);
}

NodeId Reader::defineLinear() {
  std::optional<ValueRange> range;
  if (skip("in")) range = ValueRange{number<Rational>(), number<Rational>()};
  const auto bias = number<Rational>();
  std::vector<Rational> weights;
  std::vector<NodeId> operands;
  while (lineHasMore()) {
    weights.push_back(number<Rational>());
    operands.push_back(node());
  }
  if (range) {
    // Claims show such a node as an ordinary sum, which must be true of it.
    ValueRange reach{bias, bias};
    for (const Rational& weight : weights) (weight.sign() < 0 ? reach.low : reach.high) += weight;
    require(range->low < range->high && reach.low.sign() >= 0 && reach.high <= 1,
            "a sum with a range must never be clamped");
  }
  return graph_.linear(bias, weights, operands, range);
}

}  // namespace ht::certificate
