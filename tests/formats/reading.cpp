#include "formats/reading.hpp"

#include <zlib.h>

#include <array>

namespace ht::testing {
namespace {

std::string listed(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& each : diagnostics) {
    text += (text.empty() ? "" : "\n") + std::to_string(each.line) + ":" + std::to_string(each.column) + ": ";
    text += each.message;
  }
  return text;
}

}  // namespace

std::string Text::spelled(NodeId node) const {  // NOLINT(misc-no-recursion): only for shallow formulas
  if (graph.isConstant(node)) return graph.value(node).toString();
  if (graph.isVariable(node)) return graph.variableName(graph.variableId(node));
  const Op op = graph.op(node);
  std::string text = std::string(connective(op).name) + "(";
  if (op == Op::Linear) text += graph.bias(node).toString();
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    if (op == Op::Linear) text += "," + graph.weight(node, index).toString();
    text += (op == Op::Linear || index > 0 ? "," : "") + spelled(graph.operand(node, index));
  }
  return text + (connective(op).repeated ? "," + std::to_string(graph.times(node)) : "") + ")";
}

std::string Text::conditions() const {
  std::string text;
  for (const Statement& each : reading.problem.statements) text += (text.empty() ? "" : "\n") + spelled(each.condition);
  return text;
}

std::string Text::variables() const {
  std::string text;
  for (VariableId id = 0; id < graph.variableCount(); ++id) text += (id == 0 ? "" : " ") + graph.variableName(id);
  return text;
}

std::string Text::warnings() const { return listed(reading.warnings); }

std::string errorsOf(std::string bytes, const ReadOptions& options) {
  try {
    const Text text(std::move(bytes), options);
    return "accepted";
  } catch (const InputError& error) {
    return listed(error.diagnostics());
  }
}

::testing::AssertionResult isRefused(std::string bytes, std::string_view place, std::string_view part,
                                     const ReadOptions& options) {
  const std::string errors = errorsOf(std::move(bytes), options);
  if (errors.starts_with(std::string(place) + ":") && contains(errors, part) && !contains(errors, "\n")) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << errors;
}

std::string repeated(std::string_view piece, size_t times) {
  std::string text;
  text.reserve(piece.size() * times);
  while (times-- > 0) text += piece;
  return text;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string gzipped(std::string_view piece, size_t times) {
  std::string input(piece);
  z_stream stream{};
  EXPECT_EQ(deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY), Z_OK);
  std::string member(deflateBound(&stream, input.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(input.data());
  stream.avail_in = static_cast<uInt>(input.size());
  stream.next_out = reinterpret_cast<Bytef*>(member.data());
  stream.avail_out = static_cast<uInt>(member.size());
  EXPECT_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  member.resize(stream.total_out);
  deflateEnd(&stream);
  return repeated(member, times);
}

}  // namespace ht::testing
