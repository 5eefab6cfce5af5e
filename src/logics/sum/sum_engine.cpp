// Ordinal sums, decided part by part.
//
// Each variable is replaced by its places, one for each part (see formula/ordinal_sum.hpp). A place is above 0 only if
// the one below it is 1. The sum's connectives, minima, maxima and comparisons all work place by place, so a value is
// never added up from its places, and one part sees another only through conditions. That keeps the products of one
// part apart from the sums of another. Any other connective gets the whole values of its operands.
#include "logics/sum/sum_engine.hpp"

#include <algorithm>
#include <unordered_map>

#include "formula/condition.hpp"
#include "formula/ordinal_sum.hpp"
#include "logics/inner_session.hpp"

namespace ht {
namespace {

class SumEngine final : public Engine {
 public:
  SumEngine(Graph& graph, const OrdinalSum& sum, const Settings& settings)
      : graph_(graph), sum_(sum), inner_(graph, settings, innerEngine(graph, sum, settings)) {}

  void add(NodeId condition) override { inner_.add(translate(condition)); }

  Outcome solve(const Query& query, Budget& budget) override {
    std::vector<NodeId> assumed;
    for (const NodeId condition : query.assumptions) assumed.push_back(translate(condition));
    std::optional<Objective> objective = query.objective;
    if (objective) objective->formula = translate(objective->formula);
    const bool byParts = objective && images_.at(query.objective->formula).isSplit;

    Outcome outcome = inner_.solve({assumed, byParts ? std::nullopt : objective, query.tickLimit}, budget);
    blameOriginals(outcome, assumed, query.assumptions);
    if (outcome.verdict == Verdict::Sat && byParts) optimizeWithinPart(outcome, *query.objective, assumed, budget);
    if (outcome.verdict == Verdict::Sat) addUpVariables(outcome.model, budget);
    return outcome;
  }

  void report(Statistics& statistics) const override { reportInner(inner_, statistics); }

 private:
  /// A subformula's translation. At least one of its two forms is there, and the other is made when it is needed.
  struct Image {
    NodeId value = kNoNode;
    std::vector<NodeId> places;
    /// Whether the places came first.
    bool isSplit = false;
  };

  static Session::EngineMaker innerEngine(Graph& graph, const OrdinalSum& sum, const Settings& settings) {
    if (std::ranges::count(sum, Logic::Product, &SumPart::logic) == 0) return {};
    return [&graph, settings] { return makeProductBendersEngine(graph, settings); };
  }

  NodeId translate(NodeId formula) {
    mapUpInSum(graph_, sum_, formula, images_, [&](NodeId node) { return imageOf(node); });
    return valueOf(formula);
  }

  static Image whole(NodeId value) { return {value, {}, false}; }
  static Image split(std::vector<NodeId> places) { return {kNoNode, std::move(places), true}; }

  Image imageOf(NodeId node) {
    if (const std::optional<SumConnective> connective = sumConnectiveOf(graph_, sum_, node)) {
      const auto place = [&](NodeId operand, size_t part) { return placesOf(operand)[part]; };
      return split(placesOfConnective(graph_, sum_, *connective, place));
    }
    // Quantities, and the variables that queries make for themselves, stand in sums rather than under connectives.
    if (graph_.isVariable(node) && !graph_.hasRange(node) && !graph_.isHidden(graph_.variableId(node))) {
      return splitVariable(node);
    }
    std::vector<NodeId> operands(graph_.operands(node).begin(), graph_.operands(node).end());
    const Connective& traits = graph_.traits(node);
    if (havePlaces(operands) && (traits.isLattice() || traits.isCrisp())) return placeByPlace(node, operands);
    if (havePlaces(operands) && graph_.op(node) == Op::GodelImplies) {
      const NodeId isMet = placeByPlace(graph_.make(Op::AtMost, operands), operands).value;
      std::vector<NodeId> places = placesOf(operands[1]);
      for (NodeId& place : places) place = graph_.make(Op::Max, {place, isMet});
      return split(std::move(places));
    }
    if (havePlaces(operands) && traits.isNegation() && isSymmetric()) {
      std::vector<NodeId> mirrored = placeByPlace(node, operands).places;
      std::ranges::reverse(mirrored);
      return split(std::move(mirrored));
    }
    for (NodeId& operand : operands) operand = valueOf(operand);
    return whole(graph_.withOperands(node, operands));
  }

  Image splitVariable(NodeId variable) {
    std::vector<NodeId> places{graph_.hiddenVariable()};
    while (places.size() < sum_.size()) {
      const NodeId belowIsFull = graph_.make(Op::Delta, {places.back()});
      places.push_back(graph_.hiddenVariable());
      inner_.add(compare(graph_, places.back(), Relation::LessEqual, belowIsFull));
    }
    variables_.push_back(variable);
    return split(std::move(places));
  }

  /// Whether the operands' places come without a sum, as those of constants and conditions do. Where all are
  /// conditions, there is nothing to split.
  [[nodiscard]] bool havePlaces(const std::vector<NodeId>& operands) const {
    const auto isCondition = [&](NodeId node) { return graph_.isCondition(node); };
    const auto hasPlaces = [&](NodeId node) {
      return images_.at(node).isSplit || graph_.isConstant(node) || isCondition(node);
    };
    return std::ranges::all_of(operands, hasPlaces) && !std::ranges::all_of(operands, isCondition);
  }

  /// Whether 1 - x maps each part onto a part.
  [[nodiscard]] bool isSymmetric() const {
    return std::equal(sum_.begin(), sum_.end(), sum_.rbegin(),
                      [](const SumPart& a, const SumPart& b) { return a.length() == b.length(); });
  }

  Image placeByPlace(NodeId node, const std::vector<NodeId>& operands) {
    std::vector<NodeId> results;
    for (size_t part = 0; part < sum_.size(); ++part) {
      std::vector<NodeId> places;
      for (const NodeId operand : operands) places.push_back(placesOf(operand)[part]);
      results.push_back(graph_.withOperands(node, places));
    }
    if (!graph_.traits(node).isCrisp()) return split(std::move(results));
    // x < y holds if it does in some part. x <= y, x = 0 and x = 1 hold if they do in all.
    return whole(graph_.op(node) == Op::Below ? anyOf(graph_, results) : allOf(graph_, results));
  }

  NodeId valueOf(NodeId node) {
    Image& image = images_.at(node);
    if (image.value != kNoNode) return image.value;
    return image.value = sum_.size() == 1 ? image.places[0] : valueOfPlaces(graph_, sum_, image.places);
  }

  const std::vector<NodeId>& placesOf(NodeId node) {
    Image& image = images_.at(node);
    while (image.places.size() < sum_.size()) {
      const SumPart& part = sum_[image.places.size()];
      if (graph_.isConstant(node)) {
        const Rational place = (graph_.value(node) - part.low) / part.length();
        image.places.push_back(graph_.constant(std::clamp<Rational>(place, 0, 1)));
      } else {
        const bool isItsOwnPlace = graph_.isCondition(node) || sum_.size() == 1;
        image.places.push_back(isItsOwnPlace ? image.value : placeIn(graph_, part, image.value));
      }
    }
    return image.places;
  }

  /// Replaces the model by one whose objective is in the same part, and optimal there within a linear region.
  void optimizeWithinPart(Outcome& outcome, Objective objective, std::vector<NodeId> assumed, Budget& budget) {
    const std::vector<NodeId> places = placesOf(objective.formula);
    Evaluator evaluator(graph_, outcome.model, budget);
    // A value on a border belongs to the part that it could improve in.
    const auto liesAbove = [&](size_t part) {
      if (objective.direction == Direction::Maximize) return evaluator.holds(places[part]);
      return evaluator.value(places[part + 1]).sign() > 0;
    };
    size_t part = 0;
    while (part + 1 < sum_.size() && liesAbove(part)) ++part;
    if (part > 0) assumed.push_back(isTrue(graph_, places[part - 1]));
    if (part + 1 < sum_.size()) assumed.push_back(negate(graph_, places[part + 1]));

    Outcome best = inner_.solve({assumed, Objective{places[part], objective.direction}}, budget);
    if (best.verdict != Verdict::Sat) return;
    if (best.optimum) best.optimum->value = best.optimum->value * sum_[part].length() + sum_[part].low;
    outcome = std::move(best);
  }

  void addUpVariables(Valuation& model, Budget& budget) {
    Evaluator evaluator(graph_, model, budget);
    for (const NodeId variable : variables_) model[graph_.variableId(variable)] = evaluator.value(valueOf(variable));
  }

  Graph& graph_;
  OrdinalSum sum_;
  Session inner_;
  std::unordered_map<NodeId, Image> images_;
  /// Those that were split.
  std::vector<NodeId> variables_;
};

}  // namespace

std::unique_ptr<Engine> makeSumEngine(Graph& graph, const OrdinalSum& sum, const Settings& settings) {
  return std::make_unique<SumEngine>(graph, sum, settings);
}

}  // namespace ht
