#pragma once

#include <string_view>
#include <vector>

#include "formula/graph.hpp"

namespace ht {

/// A piece of a statement's text: some signs, then a formula unless that is kNoNode.
struct SyntaxPart {
  std::string_view signs;
  NodeId formula;
};

/// A condition as the halftruth language says it. This undoes formula/condition.hpp. Where there is a choice,
/// `subject` comes first; it may be kNoNode.
std::vector<SyntaxPart> unparse(const Graph& graph, NodeId condition, NodeId subject);

}  // namespace ht
