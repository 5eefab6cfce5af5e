#pragma once

#include <array>
#include <optional>
#include <vector>

#include "formula/comparison.hpp"
#include "linear/linear_program.hpp"
#include "support/budget.hpp"

namespace ht {

/// A convex problem as one linear program, by the epigraph transformation (Boyd and Vandenberghe, section 4.1).
///
/// A formula is convex if it is the greatest of some linear forms, and an upper bound on it is then one row for each.
/// The connectives' pieces show from the variables up which formulas are convex and which concave. Short forms are
/// substituted, so a rule such as `a & b -> c` is one row. A longer one gets a variable that bounds it from one side.
///
/// The program's first variables are the graph's. After a call returns false, the program is of no use.
class Epigraph {
 public:
  Epigraph(const Graph& graph, Budget& budget);

  /// False if its form does not show that the comparison's solutions are convex.
  bool require(const Comparison& comparison);
  /// Adds weight · max(0, low - high) to the objective, where weight >= 0. False if that is not shown to be convex.
  bool addPenalty(const Comparison& comparison, const Rational& weight);
  LinearProgram takeProgram();

 private:
  /// Stands for the greatest of them. They are normal, and over the program's variables. None for "not convex".
  using Forms = std::vector<LinearForm>;

  Forms formsOf(const LinearForm& overNodes);
  /// Makes those of sign · root known, without recursion.
  void findForms(NodeId root, int sign);
  /// Those of sign · node, with its operands' known. `unclamped` leaves out the clamp that would make it not convex.
  Forms combine(NodeId node, int sign, bool unclamped = false);
  Forms sumOfKnown(const LinearForm& overNodes);
  void replaceByVariable(Forms& forms, int sign);
  std::optional<Forms>& known(NodeId node, int sign) { return forms_[node].at(sign > 0 ? 0 : 1); }

  const Graph& graph_;
  Budget& budget_;
  LinearProgram program_;
  /// By node, of the node and of its negative.
  std::vector<std::array<std::optional<Forms>, 2>> forms_;
};

/// Adds a normal form to some whose greatest matters, and leaves out any that is nowhere above another in the unit
/// cube.
void addToMaximum(std::vector<LinearForm>& forms, LinearForm form);

}  // namespace ht
