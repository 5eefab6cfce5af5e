#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "controller/inference.hpp"
#include "formula/quantity.hpp"

namespace ht::control {

/// The halftruth language has no way to say part of a controller. what() names the part.
class NoTranslation : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Makes the formulas for a controller's terms, rules and outputs.
class Translator {
 public:
  using Value = NodeId;

  enum class Mode : uint8_t {
    /// Throws NoTranslation where it cannot be exact.
    Exact,
    /// Takes a new variable for each curve, product and the like. The formulas are linear, and can do all that the
    /// controller can, and more.
    Relaxed,
  };

  /// `inputs` are the quantities.
  Translator(const Plan& plan, Graph& graph, std::vector<NodeId> inputs, Mode mode, Budget& budget);

  NodeId membership(uint32_t input, uint32_t term);
  NodeId strength(uint32_t rule);
  /// The output is numerator / denominator, and has a value where the denominator is positive. With `within`, the
  /// formulas hold only in its box, and leave out all that is decided there.
  Ratio ratio(uint32_t output, NodeId quantity, Inference<ExactInterval>* within = nullptr);

  /// For strengthOf().
  NodeId leaf(const RuleStep& step);
  NodeId conjoined(Norm norm, NodeId a, NodeId b);
  NodeId disjoined(Norm norm, NodeId a, NodeId b);
  NodeId hedged(const Hedge& hedge, NodeId value);
  NodeId weighted(const Rational& weight, NodeId value);

 private:
  /// factor · node: what one channel gives one place.
  struct Share {
    Rational factor;
    NodeId node;
    ExactInterval range;
  };

  NodeId joined(Op op, NodeId a, NodeId b);
  /// The same `operation` on the same operands gets the same variable.
  NodeId standIn(const std::string& operation, NodeId a, NodeId b, const std::string& what);
  NodeId degree(const Channel& channel, Inference<ExactInterval>* within);
  Share shareOf(Norm implication, NodeId degree, const ExactInterval& range, const Rational& height);
  /// Summands that add up to a place's height.
  std::vector<Summand> heightOf(Norm aggregation, std::vector<Share> shares);
  void addMoment(std::vector<Summand>& moment, const Place& place, const Summand& height);

  const Plan& plan_;
  Graph& graph_;
  std::vector<NodeId> inputs_;
  Mode mode_;
  Budget& budget_;
  std::map<std::pair<uint32_t, uint32_t>, NodeId> memberships_;
  std::map<uint32_t, NodeId> strengths_;
  std::map<std::string, NodeId> standIns_;
  std::vector<NodeId> stack_;
  /// Of the rule that is being translated.
  uint32_t line_ = 0;
};

}  // namespace ht::control
