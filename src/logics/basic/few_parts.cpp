// Basic logic, few parts first.
//
// A model is looked for in the sums of one, two, three and four Łukasiewicz parts. That keeps it small, and the engine
// is far quicker to find one in a given sum. With n variables, no model in n + 1 parts means none at all. Where that is
// more parts than were tried, the translations decide, as they leave the number of parts open.
//
// A probability is a number as well as a value of the t-norm. Stretching [0, 1] turns a continuous t-norm into another,
// so it is enough that the numbers are in the same order as the values. But a model can be named only if they are
// equal.
#include "logics/basic/basic_logic.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <set>

#include "formula/probability.hpp"
#include "formula/quantity.hpp"
#include "formula/walk.hpp"
#include "logics/inner_session.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

using BasicVariable = Positions::Variable;

/// Answers questions about the translations within one sum.
class FixedParts {
 public:
  FixedParts(Graph& graph, const Settings& settings, const BasicTranslations& translations, int64_t parts,
             const EngineForSum& engineForSum)
      : graph_(graph),
        translations_(translations),
        sum_(lukasiewiczParts(parts)),
        session_(graph, settings, engineForSum(sum_)) {}

  Outcome solve(std::span<const NodeId> conditions, const Query& query, Budget& budget) {
    const std::vector<BasicVariable>& variables = translations_.positions.variables();
    for (; known_ < variables.size(); ++known_) definePosition(variables[known_]);
    while (session_.conditions().size() < conditions.size())
      session_.add(read(conditions[session_.conditions().size()]));
    std::vector<NodeId> assumed;
    for (const NodeId condition : query.assumptions) assumed.push_back(read(condition));

    Outcome outcome = Oracle(session_, budget).attempt({assumed, std::nullopt, query.tickLimit});
    blameOriginals(outcome, assumed, query.assumptions);
    if (outcome.verdict != Verdict::Sat) return outcome;
    Evaluator evaluator(graph_, outcome.model, budget);
    for (const BasicVariable& variable : variables) {
      for (const NodeId free : {variable.free.part, variable.free.place}) {
        outcome.model[graph_.variableId(free)] = evaluator.value(images_.at(free));
      }
    }
    outcome.model[graph_.variableId(translations_.partLength)] = sum_[0].length();
    return outcome;
  }

  [[nodiscard]] const Session& session() const { return session_; }

 private:
  /// The part is the lower border of the one that the value lies in.
  void definePosition(const BasicVariable& variable) {
    const Rational length = sum_[0].length();
    std::vector<Summand> passed;
    for (const SumPart& part : std::span(sum_).subspan(1)) {
      passed.push_back({length, compare(graph_, variable.source, Relation::GreaterEqual, graph_.constant(part.low))});
    }
    const NodeId border = passed.empty() ? Graph::kZero : clampedSum(graph_, 0, passed);
    images_[variable.free.part] = border;
    images_[variable.free.place] =
        clampedSum(graph_, 0, std::array{Summand{1 / length, variable.source}, Summand{-1 / length, border}});
  }

  /// A query may have joined translations into a condition of its own. Each goes back to its source, read in the sum.
  NodeId read(NodeId condition) {
    const auto isDone = [&](NodeId node) { return images_.contains(node) || translations_.sourceOf.contains(node); };
    const auto imageOf = [&](NodeId node) {
      const auto source = translations_.sourceOf.find(node);
      return source == translations_.sourceOf.end() ? images_.at(node)
                                                    : readInSum(graph_, source->second, sum_, inSum_);
    };
    std::vector<NodeId> stack;
    walkUp(graph_, condition, stack, isDone, [&](NodeId node) {
      std::vector<NodeId> operands(graph_.operands(node).begin(), graph_.operands(node).end());
      for (NodeId& operand : operands) operand = imageOf(operand);
      images_.emplace(node, graph_.withOperands(node, operands));
    });
    return imageOf(condition);
  }

  Graph& graph_;
  const BasicTranslations& translations_;
  OrdinalSum sum_;
  Session session_;
  /// How many variables have had their positions defined.
  size_t known_ = 0;
  /// Of the nodes over positions, and of the formulas of basic logic.
  std::unordered_map<NodeId, NodeId> images_;
  std::unordered_map<NodeId, NodeId> inSum_;
};

class FewPartsEngine final : public Engine {
 public:
  FewPartsEngine(Graph& graph, const Settings& settings, BasicTranslations& translations,
                 const EngineForSum& engineForSum)
      : graph_(graph), translations_(translations), anyParts_(graph, settings, engineForSum({})) {
    for (int64_t parts = 1; parts <= tuning::kMostPartsTried; ++parts) {
      fixed_.emplace_back(graph, settings, translations, parts, engineForSum);
    }
  }

  void add(NodeId condition) override {
    conditions_.push_back(condition);
    anyParts_.add(condition);
  }

  Outcome solve(const Query& query, Budget& budget) override {
    for (; known_ < variables().size(); ++known_) {
      if (isProbability(graph_, variables()[known_].source)) keepInOrder(variables()[known_]);
    }
    for (size_t parts = 1; parts <= fixed_.size(); ++parts) {
      Outcome outcome = fixed_[parts - 1].solve(conditions_, query, budget);
      if (outcome.verdict == Verdict::Sat || (parts > variables().size() && terms_.empty())) return outcome;
    }
    Outcome outcome = anyParts_.solve({query.assumptions, std::nullopt, query.tickLimit}, budget);
    if (outcome.verdict != Verdict::Sat) return outcome;
    if (!terms_.empty())
      return Outcome::unknown("some continuous t-norm has a model, but none was found that a sum can name");
    spreadParts(outcome.model, budget);
    return outcome;
  }

  void report(Statistics& statistics) const override {
    for (const FixedParts& fixed : fixed_) reportInner(fixed.session(), statistics);
    reportInner(anyParts_, statistics);
  }

 private:
  [[nodiscard]] const std::vector<BasicVariable>& variables() const { return translations_.positions.variables(); }

  void keepInOrder(const BasicVariable& term) {
    const auto agree = [&](NodeId a, Position ofA, NodeId b, Position ofB) {
      const NodeId asNumbers = compare(graph_, a, Relation::LessEqual, b);
      anyParts_.add(compare(graph_, asNumbers, Relation::Equal, translations_.positions.atMost(ofA, ofB)));
    };
    agree(term.source, term.position, Graph::kZero, {Graph::kZero, Graph::kZero});
    agree(Graph::kOne, {Graph::kOne, Graph::kOne}, term.source, term.position);
    for (const BasicVariable& other : terms_) {
      agree(term.source, term.position, other.source, other.position);
      agree(other.source, other.position, term.source, term.position);
    }
    terms_.push_back(term);
  }

  /// Gives the parts that the model uses equal lengths, and each variable its value there.
  void spreadParts(Valuation& model, Budget& budget) const {
    Evaluator evaluator(graph_, model, budget);
    std::set<Real> used{0, 1};
    for (const BasicVariable& variable : variables()) used.insert(evaluator.value(variable.position.part));
    const std::vector<Real> rising(used.begin(), used.end());
    const Rational length(1, static_cast<int64_t>(rising.size() - 1));
    for (const auto& [source, free, position] : variables()) {
      const Real place = evaluator.value(position.place);
      const int64_t rank = std::ranges::lower_bound(rising, evaluator.value(position.part)) - rising.begin();
      model[graph_.variableId(source)] = place == 1 ? place : (place + rank) * length;
    }
    model[graph_.variableId(translations_.partLength)] = length;
  }

  Graph& graph_;
  BasicTranslations& translations_;
  std::vector<NodeId> conditions_;
  /// With one part, two, and so on.
  std::deque<FixedParts> fixed_;
  Session anyParts_;
  /// How many variables were looked at, and the terms P(…) among them.
  size_t known_ = 0;
  std::vector<BasicVariable> terms_;
};

}  // namespace

std::unique_ptr<Engine> BasicLogic::makeEngine(const Settings& settings, const EngineForSum& engineForSum) {
  return std::make_unique<FewPartsEngine>(graph_, settings, translations_, engineForSum);
}

}  // namespace ht
