#pragma once

#include "linear/linear_form.hpp"
#include "presolve/workspace.hpp"

/// Linear forms over nodes, as presolve keeps them: with constants folded and complements opened.
namespace ht::presolve {

/// sum += weight·node
void addOperand(LinearForm& sum, const Graph& graph, NodeId node, const Rational& weight);
/// Sets `sum` to what `node`, a clamped sum, clamps. It reuses the form's memory.
void readSum(LinearForm& sum, const Graph& graph, NodeId node);
/// Like normalize(), but a short sum keeps its order, so that an unchanged formula stays the same node.
void combineTerms(LinearForm& sum);
bool hasWorkableNumbers(const LinearForm& sum);
ValueRange encloseForm(const Workspace& work, const LinearForm& sum);

}  // namespace ht::presolve
