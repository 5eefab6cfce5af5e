// What each connective means, as linear facts about a node and its operands.
#include "certificate/cases.hpp"

#include <algorithm>
#include <array>

namespace ht::certificate {
namespace {

using Facts = std::vector<Fact>;

Facts operator+(Facts a, const Facts& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// A sum of coordinates. Among logarithms it stands for a product, so its coefficients are positive there.
struct Side : Sum {
  Side() = default;
  Side(NodeId node) : Sum{{{node, 1}}, 0} {}  // NOLINT(google-explicit-constructor)
};

/// Of a clamped sum, or among logarithms of a product.
Side sumUnder(const Graph& graph, NodeId node) {
  const Op op = graph.op(node);
  Side side;
  if (op == Op::LukAnd) side.constant = 1 - int64_t{graph.operandCount(node)};
  if (op == Op::LukPower) side.constant = 1 - int64_t{graph.times(node)};
  if (op == Op::LukImplies) side.constant = 1;
  if (op == Op::Linear) side.constant = graph.bias(node);
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    Rational weight = op == Op::LukImplies && index == 0 ? -1 : 1;
    if (op == Op::Linear) weight = graph.weight(node, index);
    if (connective(op).repeated) weight = int64_t{graph.times(node)};
    side.terms.push_back({graph.operand(node, index), weight});
  }
  return side;
}

class Meaning {
 public:
  Meaning(const Space& space, NodeId node) : space_(space), graph_(space.graph), node_(node) {
    always = atMost(node, Graph::kOne) + atMost(Graph::kZero, node);
    const Arithmetic unusable = space.logarithmic ? kSums : kProducts;
    if ((connective(graph_.op(node)).arithmetic & unusable) == 0) describe();
  }

  /// Under every valuation all of `always` hold, and all facts of one of the cases, if any are listed.
  Facts always;
  std::vector<Facts> cases;

 private:
  void describe() {
    const auto at = [&](uint32_t index) { return graph_.operand(node_, index); };
    switch (graph_.op(node_)) {
      case Op::Constant:
      case Op::Variable:
      case Op::Complement:
      case Op::ProductOr:
      case Op::ProductMultiple: return;
      case Op::LukAnd:
      case Op::LukPower: return clamped(sumUnder(graph_, node_), true, false);
      case Op::LukOr:
      case Op::LukMultiple:
      case Op::LukImplies: return clamped(sumUnder(graph_, node_), false, true);
      case Op::Linear: return clamped(sumUnder(graph_, node_), true, true);
      case Op::ProductAnd:
      case Op::ProductPower: return clamped(sumUnder(graph_, node_), false, false);
      case Op::Min: return extreme(false);
      case Op::Max: return extreme(true);
      case Op::GodelImplies: return implication(at(0), at(1), node_);
      case Op::ProductImplies: {
        Side product = node_;
        product.terms.push_back({at(0), 1});
        return implication(at(0), at(1), product);
      }
      case Op::GodelNot: return test(atMost(at(0), Graph::kZero), below(Graph::kZero, at(0)));
      case Op::Delta: return test(atMost(Graph::kOne, at(0)), below(at(0), Graph::kOne));
      case Op::AtMost: return test(atMost(at(0), at(1)), below(at(1), at(0)));
      case Op::Below: return test(below(at(0), at(1)), atMost(at(1), at(0)));
    }
  }

  void clamped(const Side& side, bool atZero, bool atOne) {
    cases.push_back(equal(node_, side));
    if (atZero) cases.push_back(equal(node_, Graph::kZero) + atMost(side, node_));
    if (atOne) cases.push_back(equal(node_, Graph::kOne) + atMost(node_, side));
  }

  void extreme(bool greatest) {
    for (const NodeId operand : graph_.operands(node_)) {
      always = std::move(always) + (greatest ? atMost(operand, node_) : atMost(node_, operand));
      cases.push_back(equal(node_, operand));
    }
  }

  /// `reaching` equals the conclusion where that is below the premise.
  void implication(NodeId premise, NodeId conclusion, const Side& reaching) {
    always = always + atMost(conclusion, node_);
    cases.push_back(equal(node_, Graph::kOne) + atMost(premise, conclusion));
    if (graph_.op(node_) == Op::ProductImplies) cases[0] = cases[0] + atMost(reaching, conclusion);
    cases.push_back(equal(reaching, conclusion) + below(conclusion, premise));
  }

  void test(const Facts& passed, const Facts& failed) {
    cases = {equal(node_, Graph::kOne) + passed, equal(node_, Graph::kZero) + failed};
  }

  [[nodiscard]] Facts atMost(const Side& less, const Side& more, bool strict = false) const {
    std::vector<Term> terms = more.terms;
    for (const Term& term : less.terms) terms.push_back({term.node, -term.coefficient});
    Fact fact = space_.fact(terms, more.constant - less.constant, strict);
    for (const Term& term : less.terms) fact.given.push_back(term.node);
    return {std::move(fact)};
  }

  [[nodiscard]] Facts below(NodeId less, NodeId more) const {
    return atMost(less, more, true) + Facts{space_.fact({{more, 0}}, {}, false)};
  }

  [[nodiscard]] Facts equal(const Side& a, const Side& b) const { return atMost(a, b) + atMost(b, a); }

  const Space& space_;
  const Graph& graph_;
  NodeId node_;
};

}  // namespace

std::optional<Sum> clampedSumOf(const Graph& graph, NodeId node) {
  constexpr std::array kClamps{Op::LukAnd, Op::LukOr, Op::LukImplies, Op::LukPower, Op::LukMultiple, Op::Linear};
  if (std::ranges::find(kClamps, graph.op(node)) == kClamps.end()) return std::nullopt;
  return sumUnder(graph, node);
}

bool refutedByCases(const Space& space, const std::vector<Fact>& facts, NodeId node, Budget& budget) {
  const auto refutedWith = [&](const Facts& more) {
    budget.pollSometimes();
    if (facts.size() > 256) budget.poll();
    const Situation situation(space, facts + more);
    if (situation.refutedByRanges()) return true;
    for (size_t index = facts.size(); index < facts.size() + more.size(); ++index) {
      if (situation.refutedByCombining(index, facts.size(), node)) return true;
    }
    return !facts.empty() && situation.refutedByCombining(0, facts.size(), node);
  };
  const Meaning meaning(space, node);
  return refutedWith(meaning.always) || (!meaning.cases.empty() && std::ranges::all_of(meaning.cases, refutedWith));
}

}  // namespace ht::certificate
