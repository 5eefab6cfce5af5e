// Each solution gives a polyhedron of solutions around it. Its projection onto the chosen variables is a region, which
// is then ruled out. There are finitely many, so in the end no solution is left.
#include "queries/regions.hpp"

#include <algorithm>

#include "formula/arithmetic.hpp"
#include "formula/condition.hpp"
#include "linear/polyhedron.hpp"
#include "presolve/simplifier.hpp"
#include "queries/linear_piece.hpp"
#include "queries/oracle.hpp"
#include "queries/tidy_regions.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

/// Conditions under which the chosen variables take the same values, without the others that equalities define.
std::vector<NodeId> essentialConditions(const Session& session, std::span<const NodeId> variables, Budget& budget) {
  if (!session.settings().presolve) return session.conditions();
  Simplifier simplifier(session.graph());
  std::vector<NodeId> conditions = simplifier.presolve(session.conditions(), budget);
  for (const NodeId variable : variables) {
    const NodeId definition = simplifier.rewrite(variable, budget);
    if (definition != variable) conditions.push_back(compare(session.graph(), variable, Relation::Equal, definition));
  }
  return conditions;
}

/// The projection of a polyhedron may hold truth values that come from no point on the truth values, so in a
/// finite-valued logic the other variables keep their values instead.
void pinOtherVariables(const Graph& graph, const std::vector<bool>& kept, LinearPiece& piece) {
  for (LinearRow& row : piece.rows) {
    LinearForm rest{{}, row.form.constant};
    for (const LinearTerm& term : row.form.terms) {
      if (kept[term.variable] || graph.isHidden(term.variable)) {
        rest.terms.push_back(term);
      } else {
        rest.constant += term.coefficient * piece.point[term.variable];
      }
    }
    row.form = std::move(rest);
  }
}

/// Sets the verdict unless it stops at the limit.
void gatherRegions(Oracle& oracle, std::span<const NodeId> variables, size_t limit, RegionCover& cover) {
  Graph& graph = oracle.graph();
  Budget& budget = oracle.budget();
  const std::vector<NodeId> conditions = essentialConditions(oracle.session(), variables, budget);
  const SessionScope scope(oracle.session());
  while (true) {
    const Outcome outcome = oracle.decide({});
    if (outcome.verdict == Verdict::Unsat) break;
    if (cover.regions.size() == limit) return;
    std::optional<LinearPiece> piece = linearPiece(graph, conditions, std::nullopt, outcome.model, budget);
    const auto covers = [&](const Polyhedron& region) {
      return std::ranges::all_of(region, [&](const LinearRow& row) { return row.holdsAt(piece->point); });
    };
    if (!piece || (!outcome.exact && std::ranges::any_of(cover.regions, covers))) {
      throw Stopped("the engine's solutions are too inexact to give regions");
    }

    std::vector<bool> kept(graph.variableCount());
    for (const NodeId variable : variables) kept[graph.variableId(variable)] = true;
    if (graph.truthSteps() != 0) pinOtherVariables(graph, kept, *piece);
    const Polyhedron projection = project(std::move(piece->rows), kept, piece->point, budget);
    cover.regions.push_back(withoutRedundantRows(graph, projection, budget));
    oracle.session().add(negate(graph, conditionOf(graph, cover.regions.back())));
  }
  cover.verdict = cover.regions.empty() ? Verdict::Unsat : Verdict::Sat;
}

}  // namespace

RegionCover coverByRegions(Session& session, std::span<const NodeId> variables, size_t limit, Budget& budget) {
  if (hasProducts(arithmeticOf(session.graph(), session.conditions()))) {
    throw Unsupported(
        "regions are for Łukasiewicz and Gödel problems: with product connectives the solutions have curved borders "
        "(single solutions and plots work in every logic)");
  }
  Oracle oracle(session, budget);
  RegionCover cover;
  try {
    gatherRegions(oracle, variables, std::max(limit, tuning::kLeastGatheredRegions), cover);
    if (cover.regions.size() <= tuning::kMostMergedRegions && cover.verdict == Verdict::Sat) {
      mergeRegions(session.graph(), cover.regions, budget);
    }
  } catch (const Stopped& stop) {
    if (cover.verdict == Verdict::Unknown) cover.reason = stop.what();
  }
  if (cover.regions.size() > limit) {
    cover.regions.resize(limit);
    cover.verdict = Verdict::Unknown;
  }
  if (cover.verdict == Verdict::Unknown && cover.reason.empty()) {
    cover.reason = "the limit of " + std::to_string(limit) + (limit == 1 ? " region" : " regions") + " was reached";
  }
  cover.exact = oracle.exact();
  return cover;
}

}  // namespace ht
