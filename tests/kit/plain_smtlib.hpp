#pragma once

#include <span>
#include <string>

#include "formula/graph.hpp"

namespace ht::testing {

/// The conditions as SMT-LIB declarations and assertions, each connective by its plain definition.
std::string plainSmtLib(const Graph& graph, std::span<const NodeId> conditions);

/// A number, and the name of a node's value, as that text has them.
std::string smtNumber(const Rational& value);
std::string smtName(NodeId node);

}  // namespace ht::testing
