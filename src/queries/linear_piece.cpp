// From the conditions down, rules say which nodes must be bounded, and from which side. From the variables up, each
// of those bounds then becomes the greatest of a few linear forms, and each guard a few rows.
#include "queries/linear_piece.hpp"

#include <algorithm>
#include <map>

#include "linear/epigraph.hpp"
#include "queries/linear_rule.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

struct IrrationalValue {};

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

  void findRules(const LinearRule& root) {
    const std::function<Rational(NodeId)> values = [this](NodeId node) { return valueOf(node); };
    std::vector<const LinearRule*> waiting{&root};
    const auto need = [&](const LinearForm& sum) {
      for (const auto& [node, weight] : sum.terms) {
        const auto [entry, isNew] = bounds_.try_emplace({node, weight.sign()});
        if (!isNew || graph_.isVariable(node)) continue;
        budget_.pollSometimes();
        entry->second.rule = linearRule(graph_, node, weight.sign(), values);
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
