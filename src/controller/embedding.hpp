#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "controller/plan.hpp"
#include "controller/translator.hpp"
#include "formula/evaluate.hpp"
#include "formula/problem.hpp"

namespace ht::control {

/// A controller's inputs and outputs as quantities of a graph, named as in the file.
class Embedding {
 public:
  /// Keeps a reference to the graph, in which those names are free, or are these same quantities.
  Embedding(std::shared_ptr<const Plan> plan, Graph& graph);

  [[nodiscard]] const std::shared_ptr<const Plan>& sharedPlan() const { return plan_; }
  [[nodiscard]] const Plan& plan() const { return *plan_; }
  [[nodiscard]] const Controller& controller() const { return plan_->controller(); }
  [[nodiscard]] Graph& graph() const { return graph_; }
  [[nodiscard]] const std::vector<NodeId>& inputs() const { return inputs_; }
  [[nodiscard]] const std::vector<NodeId>& outputs() const { return outputs_; }

  /// Empty if the output can be bounded.
  [[nodiscard]] const std::string& whyUnbounded(size_t output) const { return whyUnbounded_[output]; }
  [[nodiscard]] Translator translator(Translator::Mode mode, Budget& budget) const {
    return {*plan_, graph_, inputs_, mode, budget};
  }
  /// Throws NoTranslation.
  Ratio ratio(Translator& translator, uint32_t output, Inference<ExactInterval>* within = nullptr) const;

  /// That each input lies in the box, and takes one of its values.
  [[nodiscard]] std::vector<NodeId> conditionsOf(const Box& box) const;
  /// Nothing where a value is irrational.
  [[nodiscard]] std::optional<Point> pointOf(const Valuation& valuation) const;
  /// Sets the inputs.
  void place(const Point& point, Valuation& valuation) const;

  /// Adds statements that tie the outputs to the inputs, and names for the terms and the rules. Throws NoTranslation,
  /// and then adds no statement.
  void stateMeaning(Problem& problem, Budget& budget) const;

 private:
  std::shared_ptr<const Plan> plan_;
  Graph& graph_;
  std::vector<NodeId> inputs_;
  std::vector<NodeId> outputs_;
  std::vector<std::string> whyUnbounded_;
  /// By output: whether the tool's limiting it to its range can change it.
  std::vector<bool> isLimited_;
};

}  // namespace ht::control
