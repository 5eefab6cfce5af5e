// Take any valuation that satisfies the premises. It gives each variable of the refutation a whole number: the cell
// of a node's value, or 1 and 0 for a fact that holds and fails. Each lemma is a clause that those numbers satisfy,
// so the empty lemma shows that there is no such valuation.
#include "certificate/refutation.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "certificate/cases.hpp"
#include "certificate/rule.hpp"
#include "formula/value_grid.hpp"

namespace ht::certificate {
namespace {

constexpr int64_t kGreatestUnit = int64_t{1} << 26U;
constexpr Cell kFarthestCell = Cell{1} << 30U;

/// variable <= bound, or variable >= bound.
struct Literal {
  uint32_t variable;
  int32_t bound;
  bool upper;

  Literal operator!() const { return {variable, upper ? bound + 1 : bound - 1, !upper}; }
};

struct Variable {
  /// kNoNode for a Boolean.
  NodeId node;
  Fact fact;
};

class Refutation {
 public:
  Refutation(const Space& space, int64_t unit, std::span<const NodeId> premises, Reader& reader, Budget& budget)
      : space_(space), cells_(space, unit), grid_(space.graph), reader_(reader), budget_(budget) {
    // A minimum is 1 only if its operands are.
    for (std::vector<NodeId> left(premises.begin(), premises.end()); !left.empty();) {
      const NodeId node = left.back();
      left.pop_back();
      if (!holding_.insert(node).second || space.graph.op(node) != Op::Min) continue;
      left.insert(left.end(), space.graph.operands(node).begin(), space.graph.operands(node).end());
    }
  }

  void check() {
    while (true) {
      const std::string_view keyword = reader_.nextLine();
      if (keyword == "cell" || keyword == "boolean") {
        readVariable(keyword == "boolean");
      } else if (keyword == "rule") {
        readRule();
      } else if (readLemma(keyword).empty()) {
        return;
      }
    }
  }

 private:
  void readVariable(bool boolean) {
    reader_.newNumber(variables_.size());
    bounds_.push_back(boolean ? Interval{0, 1} : cells_.whole());
    variables_.push_back(boolean ? Variable{kNoNode, readFact()} : Variable{reader_.node(), {}});
  }

  Fact readFact() {
    auto constant = reader_.number<LogNumber>();
    std::vector<Term> terms;
    while (true) {
      const bool strict = reader_.skip(">");
      if (strict || reader_.skip(">=")) {
        require(reader_.skip("0"), "an inequality ends with 0");
        return space_.fact(terms, std::move(constant), strict);
      }
      auto coefficient = reader_.number<Rational>();
      terms.push_back({reader_.node(), std::move(coefficient)});
    }
  }

  void readRule() {
    reader_.newNumber(rules_.size());
    if (reader_.skip("holds")) {
      const NodeId node = readPremise();
      rules_.push_back(Rule::holding(space_.graph, cells_, node, readLeaves()));
    } else if (reader_.skip("defines")) {
      const NodeId node = reader_.node();
      rules_.push_back(Rule::defining(space_.graph, cells_, node, readLeaves()));
    } else {
      require(reader_.skip("states"), "there is no such kind of rule");
      const Literal guard = literal(reader_.word());
      require(variables_[guard.variable].node == kNoNode, "only a Boolean states an inequality");
      rules_.push_back(Rule::stating(space_, cells_, factOf(guard), readLeaves(), guard.variable, guard.bound));
    }
  }

  NodeId readPremise() {
    const NodeId node = reader_.node();
    require(holding_.contains(node), "this is no statement of the problem, and not what the claim rules out");
    return node;
  }

  Rule::Leaves readLeaves() {
    require(reader_.skip("over"), "'over' is expected");
    Rule::Leaves leaves;
    while (reader_.lineHasMore()) {
      const uint32_t variable = placeAmong(reader_.word(), variables_.size());
      require(variables_[variable].node != kNoNode, "a Boolean is no leaf");
      leaves[variables_[variable].node] = variable;
    }
    return leaves;
  }

  std::span<const Literal> readLemma(std::string_view kind) {
    require(kind == "chain" || kind == "cases" || kind == "sum" || kind == "premise" || kind == "grid",
            "a step of the refutation is expected");
    reader_.newNumber(lemmaEnds_.size() - 1);
    while (!reader_.skip("by")) literals_.push_back(literal(reader_.word()));
    const std::span<const Literal> clause = std::span(literals_).subspan(lemmaEnds_.back());
    if (kind == "chain") {
      checkChain(clause);
    } else {
      checkByFacts(kind, clause);
    }
    lemmaEnds_.push_back(literals_.size());
    if (clause.size() == 1) refuted_ = refuted_ || !assume(clause[0]);
    changes_.clear();
    return clause;
  }

  void checkByFacts(std::string_view kind, std::span<const Literal> clause) {
    std::vector<Fact> facts;
    for (const Literal member : clause) facts.push_back(factOf(!member));
    if (kind == "cases") {
      require(refutedByCases(space_, facts, reader_.node(), budget_), "the lemma fails in a case of this connective");
    } else if (kind == "premise") {
      facts.push_back(space_.fact({{readPremise(), 1}, {Graph::kOne, -1}}, {}, false));
      require(Situation(space_, std::move(facts)).refutedByRanges(), "the premise does not give this lemma");
    } else if (kind == "grid") {
      const NodeId node = reader_.node();
      const auto steps = static_cast<int64_t>(space_.graph.truthSteps());
      require(steps > 0 && space_.graph.isVariable(node), "this is no variable of a finite logic");
      require(Situation(space_, std::move(facts)).missesGrid(node, steps), "the lemma leaves out a truth value");
    } else {
      std::vector<Rational> factors;
      while (factors.size() < clause.size()) {
        factors.push_back(reader_.number<Rational>());
        require(factors.back().sign() > 0, "a multiplier must be positive");
      }
      require(Situation(space_, std::move(facts)).refutedBySum(factors), "the sum is no contradiction");
    }
  }

  /// Assumes that the clause is false, and follows the hints until that proves impossible.
  void checkChain(std::span<const Literal> clause) {
    bool possible = !refuted_ && std::ranges::all_of(clause, [&](Literal member) { return assume(!member); });
    while (reader_.lineHasMore()) {
      budget_.pollSometimes();
      const std::string_view hint = reader_.word();
      if (possible) possible = hint[0] == 'r' ? followRule(hint.substr(1)) : followLemma(hint);
    }
    require(!possible, "the hints end without a contradiction");
    undoTo(0);
  }

  /// These two are false on a contradiction.
  bool followLemma(std::string_view hint) {
    const uint32_t lemma = placeAmong(hint, lemmaEnds_.size() - 1);
    std::optional<Literal> open;
    bool single = true;
    for (size_t index = lemmaEnds_[lemma]; index < lemmaEnds_[lemma + 1]; ++index) {
      const Literal member = literals_[index];
      if (isTrue(member)) return true;
      if (isTrue(!member)) continue;
      single = single && (!open || (open->variable == member.variable && open->upper == member.upper));
      if (!open || (member.bound > open->bound) == member.upper) open = member;
    }
    require(single, "a hinted lemma has two open literals");
    return open && assume(*open);
  }

  bool followRule(std::string_view hint) {
    const size_t colon = hint.find(':');
    Rule& rule = rules_[placeAmong(hint.substr(0, colon), rules_.size())];
    const size_t before = changes_.size();
    const std::optional<Literal> implied =
        colon == std::string_view::npos ? std::nullopt : std::optional(literal(hint.substr(colon + 1)));
    require((implied && !assume(!*implied)) || rule.failsWithin(cells_, bounds_),
            "a hinted rule does not give its bound");
    undoTo(before);
    return implied && assume(*implied);
  }

  [[nodiscard]] bool isTrue(Literal member) const {
    return member.upper ? bounds_[member.variable].high <= member.bound : bounds_[member.variable].low >= member.bound;
  }

  /// False, with nothing changed, where the bounds exclude it.
  bool assume(Literal member) {
    if (isTrue(!member)) return false;
    if (isTrue(member)) return true;
    Interval& interval = bounds_[member.variable];
    changes_.emplace_back(member.variable, interval);
    (member.upper ? interval.high : interval.low) = member.bound;
    return true;
  }

  void undoTo(size_t count) {
    for (; changes_.size() > count; changes_.pop_back()) bounds_[changes_.back().first] = changes_.back().second;
  }

  /// "7" and "-7" of a Boolean; "7<=120" and "7>=120" of a cell.
  [[nodiscard]] Literal literal(std::string_view word) const {
    const size_t equals = word.find('=');
    const bool boolean = equals == std::string_view::npos;
    require(boolean || (equals > 0 && (word[equals - 1] == '<' || word[equals - 1] == '>')), "a literal is expected");
    const bool upper = boolean ? word.starts_with('-') : word[equals - 1] == '<';
    const uint32_t variable =
        placeAmong(boolean ? word.substr(upper ? 1 : 0) : word.substr(0, equals - 1), variables_.size());
    require(boolean == (variables_[variable].node == kNoNode), "the literal does not suit its variable");
    if (boolean) return {variable, upper ? 0 : 1, upper};
    return {variable, static_cast<int32_t>(wholeNumber(word.substr(equals + 1), -kFarthestCell, kFarthestCell)), upper};
  }

  /// A fact that follows from the literal. A sum that takes only multiples of a step has its bound rounded to one.
  Fact factOf(Literal member) {
    Fact fact = statedFactOf(member);
    const Rational step = space_.logarithmic || !fact.constant.terms().empty() ? 0 : grid_.stepOfSum(fact.terms);
    if (step.isZero()) return fact;
    fact.constant = roundedConstant(fact.constant.rationalPart(), std::exchange(fact.strict, false), step);
    return fact;
  }

  [[nodiscard]] Fact statedFactOf(Literal member) const {
    const Variable& variable = variables_[member.variable];
    if (variable.node == kNoNode) return member.upper ? variable.fact.negation() : variable.fact;
    if (!member.upper) return factOfLowerBound(variable.node, member.bound);
    return factOfLowerBound(variable.node,
                            std::max(member.bound + 1, space_.logarithmic ? int32_t{kDeepCell} : INT32_MIN))
        .negation();
  }

  /// Equivalent to: the node's cell is at least this one.
  [[nodiscard]] Fact factOfLowerBound(NodeId node, Cell cell) const {
    if (space_.logarithmic && cell <= kZeroCell) return {};
    if (space_.logarithmic && cell == kDeepCell) return space_.fact({{node, 0}}, {}, false);
    const End end = endOf({cell, cell}, -1);
    return space_.fact({{node, 1}}, -end.value / cells_.unit(), end.open);
  }

  const Space& space_;
  const Cells cells_;
  ValueGrid grid_;
  Reader& reader_;
  Budget& budget_;
  /// The nodes that have the value 1.
  std::unordered_set<NodeId> holding_;
  std::vector<Variable> variables_;
  std::vector<Rule> rules_;
  std::vector<Literal> literals_;
  std::vector<size_t> lemmaEnds_{0};
  /// What the lemmas with one literal say, and inside a chain what follows from its assumption. Never empty.
  std::vector<Interval> bounds_;
  std::vector<std::pair<uint32_t, Interval>> changes_;
  /// The lemmas with one literal contradict each other.
  bool refuted_ = false;
};

}  // namespace

void checkRefutation(const Graph& graph, std::span<const NodeId> premises, Reader& reader, Budget& budget) {
  require(reader.nextLine() == "refutation", "a refutation is expected");
  if (reader.skip("branches")) return checkBranches(graph, premises, reader, budget);
  const Space space{graph, reader.skip("logarithms")};
  require(space.logarithmic || reader.skip("values"), "'values' or 'logarithms' is expected");
  Refutation(space, wholeNumber(reader.word(), 1, kGreatestUnit), premises, reader, budget).check();
}

}  // namespace ht::certificate
