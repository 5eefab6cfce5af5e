// From the conditions down, rules say which nodes must be bounded, and from which side. From the variables up, each
// of those bounds then becomes the greatest of a few linear forms, and each guard a few rows.
#include "queries/linear_piece.hpp"

#include <algorithm>
#include <map>

#include "linear/epigraph.hpp"
#include "linear/pieces.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

struct IrrationalValue {};

/// Bounds sign·node by its operands: wherever the guards hold, it is at most the greatest of the pieces. At the
/// valuation it was made for, the guards hold and the two are equal. Both are over nodes, with no zero coefficient.
struct LinearRule {
  std::vector<LinearForm> pieces;
  std::vector<LinearRow> guards;
};

/// An inequality such as 0 <= x is left out, since as a guard it would bring in the guards that bound x.
bool alwaysHolds(const Graph& graph, const LinearRow& inequality) {
  Rational greatest = inequality.form.constant;
  for (const auto& [node, coefficient] : inequality.form.terms) {
    greatest += graph.isConstant(node) ? coefficient * graph.value(node) : std::max<Rational>(coefficient, 0);
  }
  return inequality.admits(greatest);
}

class PieceBuilder {
 public:
  PieceBuilder(const Graph& graph, const Valuation& model, Budget& budget)
      : graph_(graph), evaluator_(graph, model, budget), budget_(budget) {
    piece_.point.resize(graph.variableCount());
    for (VariableId id = 0; id < graph.variableCount(); ++id) piece_.point[id] = valueOf(graph.variableNode(id));
  }

  std::optional<LinearPiece> build(std::span<const NodeId> conditions, std::optional<Objective> objective) {
    LinearRule root;
    for (const NodeId condition : conditions) {
      if (!evaluator_.holds(condition)) return std::nullopt;
      root.guards.push_back({{{{condition, -1}}, 1}});
    }
    const int sign = objective && objective->direction == Direction::Maximize ? -1 : 1;
    if (objective) root.pieces.push_back(LinearForm::of(objective->formula, sign));

    findRules(root);
    for (auto& [side, bound] : bounds_) bound.forms = formsOf(side, bound.rule);
    const Forms objectiveForms = apply(root);
    if (objective) {
      for (LinearForm form : objectiveForms) {
        form.terms.push_back({graph_.variableCount(), -sign});
        piece_.rows.push_back({std::move(form), LinearRow::Kind::AtMost});
      }
      piece_.point.push_back(valueOf(objective->formula));
      piece_.objective = LinearForm::of(graph_.variableCount(), sign);
    }
    return std::move(piece_);
  }

 private:
  /// A node and a sign.
  using Side = std::pair<NodeId, int>;
  /// Stands for the greatest of them.
  using Forms = std::vector<LinearForm>;

  struct Bound {
    LinearRule rule;
    Forms forms;
  };

  Rational valueOf(NodeId node) {
    const Real value = evaluator_.value(node);
    if (!value.isRational()) throw IrrationalValue();
    return value.rational();
  }

  /// Where a connective is a maximum in the direction that is bounded, all its pieces are kept. Where it is a minimum,
  /// any one bounds it everywhere. So only the jumps and the products need guards. `node` is no variable.
  LinearRule ruleOf(NodeId node, int sign) {
    const auto valueAt = [&](const LinearForm& form) {
      Rational value = form.constant;
      for (const LinearTerm& term : form.terms) value += term.coefficient * valueOf(term.variable);
      return value;
    };
    // The end of [0, 1] that the node cannot pass in the direction that is bounded.
    const NodeId limit = sign > 0 ? Graph::kOne : Graph::kZero;
    const bool atLimit = valueOf(node) == graph_.value(limit);
    LinearRule rule{{{{}, valueOf(node) * sign}}, {}};
    if (graph_.isConstant(node) || (atLimit && graph_.isCondition(node))) return rule;

    std::optional<Pieces> pieces = piecesOf(graph_, node, Space::Values);
    if (!pieces) {
      if (atLimit) return rule;
      if (graph_.traits(node).isImplication() && valueOf(node).isOne()) {
        rule.guards.push_back(rowOf({graph_.operand(node, 0), graph_.operand(node, 1)}));
        return rule;
      }
      // A product has no linear piece, but it is monotone: it does not pass its value while no operand passes its own.
      for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
        const NodeId operand = graph_.operand(node, index);
        rule.guards.push_back({LinearForm{{{operand, 1}}, -valueOf(operand)} * (sign * graph_.slope(node, index))});
      }
      return rule;
    }

    if (const std::optional<Pieces::Jump>& jump = pieces->jump) {
      const bool taken = jump->guard.admits(valueAt(jump->guard.form));
      // The guard is needed where crossing it would move the node towards the limit.
      LinearRow guard = jump->guard.negatedUnless(taken);
      if (taken != (jump->to == limit) && !alwaysHolds(graph_, guard)) rule.guards.push_back(std::move(guard));
      if (taken) return rule;
    }
    std::vector<LinearForm> forms;
    for (Pieces::Piece& piece : pieces->list) {
      piece.form.normalize();
      forms.push_back(std::move(piece.form) * sign);
    }
    if (pieces->greatest != (sign > 0)) forms = {*std::ranges::min_element(forms, {}, valueAt)};
    if (std::ranges::any_of(forms, [&](const LinearForm& form) { return valueAt(form) > graph_.value(limit); }))
      return rule;
    if (sign > 0 ? pieces->floored : pieces->capped) forms.push_back({{}, sign > 0 ? 0 : -1});
    rule.pieces = std::move(forms);
    return rule;
  }

  void findRules(const LinearRule& root) {
    std::vector<const LinearRule*> waiting{&root};
    const auto need = [&](const LinearForm& sum) {
      for (const auto& [node, weight] : sum.terms) {
        const auto [entry, isNew] = bounds_.try_emplace({node, weight.sign()});
        if (!isNew || graph_.isVariable(node)) continue;
        budget_.pollSometimes();
        entry->second.rule = ruleOf(node, weight.sign());
        waiting.push_back(&entry->second.rule);
      }
    };
    while (!waiting.empty()) {
      const LinearRule& rule = *waiting.back();
      waiting.pop_back();
      for (const LinearForm& piece : rule.pieces) need(piece);
      for (const LinearRow& guard : rule.guards) need(guard.form);
    }
  }

  Forms formsOf(Side side, const LinearRule& rule) {
    if (!graph_.isVariable(side.first)) return apply(rule);
    return {{{{graph_.variableId(side.first), side.second}}, 0}};
  }

  Forms apply(const LinearRule& rule) {
    for (const LinearRow& guard : rule.guards) {
      for (LinearForm& form : expand(guard.form)) addRow(std::move(form), guard.isStrict());
    }
    Forms forms;
    for (const LinearForm& piece : rule.pieces) {
      for (LinearForm& form : expand(piece)) addToMaximum(forms, std::move(form));
      if (forms.size() > tuning::kMostPieceForms) narrowToGreatest(forms);
    }
    return forms;
  }

  Forms expand(const LinearForm& sum) {
    Forms total{{{}, sum.constant}};
    for (const auto& [node, weight] : sum.terms) {
      const Forms& addends = bounds_.at({node, weight.sign()}).forms;
      if (total.size() * addends.size() > tuning::kMostPieceForms) narrowToGreatest(total);
      Forms next;
      for (const LinearForm& form : total) {
        for (const LinearForm& addend : addends) {
          budget_.pollSometimes();
          LinearForm combined = form;
          combined.addScaled(addend, weight.abs());
          addToMaximum(next, std::move(combined));
        }
      }
      total = std::move(next);
    }
    return total;
  }

  /// Keeps the form that is greatest at the model, and only the part of the polyhedron where it stays so.
  void narrowToGreatest(Forms& forms) {
    const LinearForm greatest =
        *std::ranges::max_element(forms, {}, [&](const LinearForm& form) { return form.at(piece_.point); });
    for (const LinearForm& form : forms) addRow(form - greatest, false);
    forms.assign(1, greatest);
  }

  void addRow(LinearForm form, bool strict) {
    if (form.terms.empty()) return;
    piece_.rows.push_back(LinearRow::inequality(std::move(form), strict));
  }

  const Graph& graph_;
  Evaluator evaluator_;
  Budget& budget_;
  /// In this order, operands come first.
  std::map<Side, Bound> bounds_;
  LinearPiece piece_;
};

}  // namespace

std::optional<LinearPiece> linearPiece(const Graph& graph, std::span<const NodeId> conditions,
                                       std::optional<Objective> objective, const Valuation& model, Budget& budget) {
  try {
    return PieceBuilder(graph, model, budget).build(conditions, objective);
  } catch (const IrrationalValue&) {
    return std::nullopt;
  }
}

}  // namespace ht
