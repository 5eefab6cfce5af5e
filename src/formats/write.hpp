#pragma once

#include <string>

#include "formula/problem.hpp"
#include "support/budget.hpp"

namespace ht {

/// These two throw Unsupported where the format has no way to say part of the problem.
std::string writeFz(const Graph& graph, const Problem& problem, Budget& budget);
std::string writeClauses(const Graph& graph, const Problem& problem, Budget& budget);

/// For people, in the halftruth language; cut short with "…" past `maxLength` characters.
std::string describeFormula(const Graph& graph, Logic logic, NodeId formula, size_t maxLength);
std::string describeCondition(const Graph& graph, Logic logic, NodeId condition, size_t maxLength);

}  // namespace ht
