#include "linear/epigraph.hpp"

#include <algorithm>

#include "linear/pieces.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

/// In the unit cube. It is asked so often that it must not build the difference.
bool neverAbove(const LinearForm& a, const LinearForm& b) {
  Rational excess = a.constant - b.constant;
  for (const auto& [variable, weight] : a.terms) excess += std::max(weight - b.coefficientOf(variable), Rational(0));
  for (const auto& [variable, weight] : b.terms) {
    if (weight.sign() < 0 && a.coefficientOf(variable).isZero()) excess -= weight;
  }
  return excess.sign() <= 0;
}

}  // namespace

void addToMaximum(std::vector<LinearForm>& forms, LinearForm form) {
  if (forms.size() <= tuning::kMostComparedForms) {
    if (std::ranges::any_of(forms, [&](const LinearForm& other) { return neverAbove(form, other); })) return;
    std::erase_if(forms, [&](const LinearForm& other) { return neverAbove(other, form); });
  }
  forms.push_back(std::move(form));
}

Epigraph::Epigraph(const Graph& graph, Budget& budget) : graph_(graph), budget_(budget), forms_(graph.size()) {
  program_.bounds.resize(graph.variableCount());
}

bool Epigraph::require(const Comparison& comparison) {
  const auto [low, high, strict] = comparison;
  if (!strict && (low == Graph::kZero || high == Graph::kOne)) return true;
  if (!strict && low == Graph::kOne && graph_.traits(high).isImplication() && !graph_.traits(high).isClampedSum()) {
    return require({graph_.operand(high, 0), graph_.operand(high, 1)});
  }
  Forms forms = formsOf(rowOf(comparison).form);
  // A bound that rules out the end at which a node is clamped makes that clamp idle, as in `a & b >= 0.7`.
  if (forms.empty() && (graph_.isConstant(low) || graph_.isConstant(high))) {
    const bool fromBelow = graph_.isConstant(low);
    forms = combine(fromBelow ? high : low, fromBelow ? -1 : 1, true);
    for (LinearForm& form : forms) form.constant += fromBelow ? graph_.value(low) : -graph_.value(high);
  }
  for (LinearForm& form : forms) {
    LinearRow row = LinearRow::inequality(std::move(form), strict);
    if (!row.admits(row.form.greatestInCube())) program_.rows.push_back(std::move(row));
  }
  return !forms.empty();
}

bool Epigraph::addPenalty(const Comparison& comparison, const Rational& weight) {
  if (weight.isZero() || comparison.low == Graph::kZero || comparison.high == Graph::kOne) return true;
  Forms forms = formsOf(rowOf(comparison).form);
  if (forms.empty()) return false;
  std::erase_if(forms, [](const LinearForm& form) { return form.greatestInCube().sign() <= 0; });
  if (forms.empty()) return true;
  if (forms.size() > 1 || forms[0].leastInCube().sign() < 0) replaceByVariable(forms, 1);
  program_.objective.append(forms[0], weight);
  return true;
}

LinearProgram Epigraph::takeProgram() {
  program_.objective.normalize();
  return std::move(program_);
}

Epigraph::Forms Epigraph::formsOf(const LinearForm& overNodes) {
  for (const LinearTerm& term : overNodes.terms) findForms(term.variable, term.coefficient.sign());
  return sumOfKnown(overNodes);
}

void Epigraph::findForms(NodeId root, int sign) {
  for (std::vector<std::pair<NodeId, int>> waiting{{root, sign}}; !waiting.empty();) {
    budget_.pollSometimes();
    const auto [node, wanted] = waiting.back();
    const size_t before = waiting.size();
    for (uint32_t index = 0; index < graph_.operandCount(node) && !known(node, wanted); ++index) {
      const int below = wanted * graph_.slope(node, index);
      if (below != 0 && !known(graph_.operand(node, index), below))
        waiting.emplace_back(graph_.operand(node, index), below);
    }
    if (waiting.size() > before) continue;
    if (!known(node, wanted)) known(node, wanted) = combine(node, wanted);
    waiting.pop_back();
  }
}

Epigraph::Forms Epigraph::combine(NodeId node, int sign, bool unclamped) {
  if (graph_.isVariable(node)) return {LinearForm::of(graph_.variableId(node), sign)};
  if (graph_.isConstant(node)) return {{{}, graph_.value(node) * sign}};
  std::optional<Pieces> pieces = piecesOf(graph_, node, Space::Values);
  if (!pieces || pieces->jump || (pieces->list.size() > 1 && pieces->greatest != (sign > 0))) return {};
  Forms forms;
  for (Pieces::Piece& piece : pieces->list) {
    Forms ofPiece = sumOfKnown(std::move(piece.form) * sign);
    if (ofPiece.empty()) return {};
    for (LinearForm& form : ofPiece) addToMaximum(forms, std::move(form));
  }
  // sign · node lies between these two. The clamp at the lower is a maximum, but the one at the upper must be idle.
  const int lowest = sign > 0 ? 0 : -1;
  const auto passesUpper = [&](const LinearForm& form) { return form.greatestInCube() > lowest + 1; };
  if (!unclamped && (sign > 0 ? pieces->capped : pieces->floored) && std::ranges::any_of(forms, passesUpper)) return {};
  if (sign > 0 ? pieces->floored : pieces->capped) addToMaximum(forms, {{}, lowest});
  return forms;
}

/// At most one term keeps several forms, so that they do not multiply.
Epigraph::Forms Epigraph::sumOfKnown(const LinearForm& overNodes) {
  LinearForm common{{}, overNodes.constant};
  common.terms.reserve(overNodes.terms.size());
  Forms sums;
  for (const auto& [node, coefficient] : overNodes.terms) {
    if (graph_.isConstant(node)) common.constant += coefficient * graph_.value(node);
    if (graph_.isConstant(node) || coefficient.isZero()) continue;
    Forms& forms = *known(node, coefficient.sign());
    if (forms.empty()) return {};
    size_t size = 0;
    for (const LinearForm& form : forms) size += 1 + form.terms.size();
    if (size > tuning::kMostSubstitutedTerms || (forms.size() > 1 && sums.size() > 1))
      replaceByVariable(forms, coefficient.sign());
    if (forms.size() == 1) {
      common.append(forms[0], coefficient.abs());
      continue;
    }
    sums = forms;
    for (LinearForm& sum : sums) sum.scale(coefficient.abs());
  }
  common.normalize();
  for (LinearForm& sum : sums) sum.addScaled(common, 1);
  if (sums.empty()) sums.push_back(std::move(common));
  return sums;
}

void Epigraph::replaceByVariable(Forms& forms, int sign) {
  const LinearForm bound = LinearForm::of(program_.addVariable(), sign);
  for (const LinearForm& form : forms) {
    LinearForm excess = form - bound;
    if (excess.greatestInCube().sign() > 0) program_.rows.push_back({std::move(excess)});
  }
  forms.assign(1, bound);
}

}  // namespace ht
