#include "formats/controller/rule_parser.hpp"

#include <algorithm>

#include "formats/text/limits.hpp"

namespace ht::control {
namespace {

std::optional<Hedge> hedgeNamed(std::string_view word) {
  if (equalsIgnoringCase(word, "not")) return Hedge{Hedge::Kind::Not};
  if (equalsIgnoringCase(word, "very")) return Hedge{Hedge::Kind::Power, 2};
  if (equalsIgnoringCase(word, "somewhat")) return Hedge{Hedge::Kind::Power, Rational(1, 2)};
  if (equalsIgnoringCase(word, "seldom")) return Hedge{Hedge::Kind::Seldom};
  if (equalsIgnoringCase(word, "extremely")) return Hedge{Hedge::Kind::Extremely};
  return std::nullopt;
}

class RuleParser {
 public:
  RuleParser(Draft& draft, const RuleBlock& block, const char* at, Words words)
      : draft_(draft), block_(block), at_(at), words_(words), rule_(draft.addRule(at, textOf(words))) {}

  void parse() {
    expect("if");
    disjunction();
    expect("then");
    do {
      conclusion();
    } while (take(",") || take("and"));
    if (take("with")) {
      rule_.weight = numberIn(peek());
      ++next_;
    }
    if (next_ != words_.size()) throw unexpected("the end of the rule");
    rule_.condition = std::move(steps_);
    rule_.implication = block_.implication.value_or(Norm::Product);
    draft_.checkRule(at_);
    if (fault_) draft_.dropRule(fault_->at(), fault_->what());
  }

 private:
  using Kind = RuleStep::Kind;

  /// A variable, the hedges from the term outward, and the term.
  struct Statement {
    std::optional<uint32_t> variable;
    std::vector<Hedge> hedges;
    std::optional<uint32_t> term;
  };

  /// Empty past the end.
  [[nodiscard]] std::string_view peek(size_t ahead = 0) const {
    return next_ + ahead < words_.size() ? words_[next_ + ahead] : words_.back().substr(words_.back().size());
  }
  bool take(std::string_view word) {
    if (!equalsIgnoringCase(peek(), word)) return false;
    ++next_;
    return true;
  }
  [[nodiscard]] SyntaxError unexpected(const std::string& wanted) const {
    return {peek().data(),
            "expected " + wanted + ", not " + (peek().empty() ? "the end of the rule" : inQuotes(peek()))};
  }
  void expect(std::string_view word) {
    if (!take(word)) throw unexpected(inQuotes(word));
  }
  std::string_view name() {
    if (isOneOf(peek(), {"", "(", ")", ","})) throw unexpected("a name");
    return words_[next_++];
  }
  void noteFault(std::string_view word, const std::string& fault) {
    if (!fault_) fault_.emplace(word.data(), fault);
  }

  void join(Kind kind, std::string_view word) {
    const std::optional<Norm> norm = kind == Kind::And ? block_.conjunction : block_.disjunction;
    if (!norm) noteFault(word, "the block has no supported operator for " + inQuotes(word));
    steps_.push_back({kind, 0, 0, norm.value_or(Norm::Minimum)});
  }

  /// jFuzzyLogic reads `and` and `or` from left to right; fuzzylite lets `and` bind tighter.
  void disjunction() {
    bool hadOr = false;
    for (conjunction(); isOneOf(peek(), {"and", "or"});) {
      const std::string_view word = words_[next_++];
      const bool isOr = equalsIgnoringCase(word, "or");
      if (hadOr && !isOr) {
        draft_.source().warn(word.data(), "as in jFuzzyLogic, 'a OR b AND c' is read as '(a OR b) AND c'");
      }
      hadOr = isOr;
      conjunction();
      join(isOr ? Kind::Or : Kind::And, word);
    }
  }

  void conjunction() {
    for (operand(); !draft_.isJFuzzyLogic() && equalsIgnoringCase(peek(), "and");) {
      const std::string_view word = words_[next_++];
      operand();
      join(Kind::And, word);
    }
  }

  void operand() {
    if (++depth_ > kMaxControllerNesting) throw nestedTooDeeply(peek().data());
    if (!equalsIgnoringCase(peek(1), "is") && take("not")) {
      operand();
      steps_.push_back({Kind::Hedge});
    } else if (take("(")) {
      disjunction();
      expect(")");
    } else {
      proposition();
    }
    --depth_;
  }

  /// "variable is [hedges] term", or a term alone that only one of the variables from `first` to `last` has.
  Statement statement(uint32_t first, uint32_t last) {
    Statement found;
    const std::string_view subject = name();
    if (!take("is")) {
      for (uint32_t variable = first; variable < last; ++variable) {
        const std::optional<uint32_t> term = draft_.findTerm(variable, subject);
        if (term && found.term)
          throw SyntaxError(subject.data(), "several variables have the term " + inQuotes(subject));
        if (term) found = {variable, {}, term};
      }
      if (!found.term) throw unexpected("'is'");
      return found;
    }
    while (hedgeNamed(peek()) && !isOneOf(peek(1), {"", ")", ",", "and", "or", "then", "with"})) {
      found.hedges.push_back(hedgeNamed(name()).value_or(Hedge()));
    }
    std::reverse(found.hedges.begin(), found.hedges.end());
    const std::string_view term = name();
    found.variable = draft_.findVariable(subject);
    if (!found.variable) {
      noteFault(subject, "there is no variable " + inQuotes(subject));
    } else if (draft_.isJFuzzyLogic() || !equalsIgnoringCase(term, "any") || first != 0) {
      found.term = draft_.findTerm(*found.variable, term);
      if (!found.term) noteFault(term, inQuotes(subject) + " has no term " + inQuotes(term));
    }
    return found;
  }

  void addHedges(const std::vector<Hedge>& hedges) {
    for (const Hedge& hedge : hedges) steps_.push_back({Kind::Hedge, 0, 0, Norm::Minimum, hedge});
  }

  void proposition() {
    const char* at = peek().data();
    const Statement found = statement(0, draft_.inputCount());
    if (!found.variable || !found.term) {
      steps_.push_back({Kind::One});
    } else if (*found.variable < draft_.inputCount()) {
      steps_.push_back({Kind::Input, *found.variable, *found.term});
    } else if (draft_.isJFuzzyLogic()) {
      defaultMembership(*found.variable - draft_.inputCount(), *found.term, at);
    } else {
      activationSoFar(*found.variable - draft_.inputCount(), *found.term, at);
    }
    addHedges(found.hedges);
  }

  /// jFuzzyLogic resets each output to its default before it runs the rules.
  void defaultMembership(uint32_t output, uint32_t term, const char* at) {
    const bool known = draft_.controller.outputs[output].fallback.has_value();
    draft_.source().warn(at, known ? "as in jFuzzyLogic, an output in a condition has its DEFAULT value"
                                   : "an output with no DEFAULT is not supported in a condition");
    steps_.push_back({known ? Kind::Output : Kind::Unknown, output, term});
  }

  /// fuzzylite aggregates the degrees with which the earlier rules concluded the term.
  void activationSoFar(uint32_t output, uint32_t term, const char* at) {
    const std::vector<Rule>& rules = draft_.controller.rules;
    const Norm norm = draft_.controller.outputs[output].aggregation;
    std::vector<std::pair<uint32_t, const Conclusion*>> earlier;
    for (uint32_t rule = 0; rule + 1 < rules.size(); ++rule) {
      draft_.budget().pollSometimes();
      for (const Conclusion& each : rules[rule].conclusions) {
        if (each.output == output && each.term == term) earlier.emplace_back(rule, &each);
      }
    }
    if (earlier.size() > (norm == Norm::Sum ? 1 : kMaxChainedRules)) {
      draft_.source().warn(at, "a condition on a term that so many rules add up in is not supported");
      return steps_.push_back({Kind::Unknown});
    }
    if (earlier.empty()) steps_.push_back({Kind::Zero});
    for (size_t index = 0; index < earlier.size(); ++index) {
      steps_.push_back({Kind::Rule, earlier[index].first});
      addHedges(earlier[index].second->degreeHedges);
      if (index != 0) steps_.push_back({Kind::Or, 0, 0, norm});
    }
  }

  void conclusion() {
    const bool bracketed = take("(");
    const std::string_view subject = peek();
    const Statement found = statement(draft_.inputCount(), draft_.variableCount());
    if (bracketed) expect(")");
    // fuzzylite hedges the rule's degree, and hands the hedged degree on to the next conclusion.
    degreeHedges_.insert(degreeHedges_.end(), found.hedges.begin(), found.hedges.end());
    if (degreeHedges_.size() > kMaxControllerNesting) throw nestedTooDeeply(subject.data());
    if (!found.variable || !found.term) return;
    if (*found.variable < draft_.inputCount()) return noteFault(subject, inQuotes(subject) + " is not an output");
    Output& output = draft_.controller.outputs[*found.variable - draft_.inputCount()];
    if (!block_.implication && !output.isWeighted()) draft_.refuse(output, at_, "this block's implication");
    Conclusion& added = rule_.conclusions.emplace_back(Conclusion{*found.variable - draft_.inputCount(), *found.term});
    if (draft_.isJFuzzyLogic()) {
      added.termHedges = found.hedges;
    } else {
      added.degreeHedges = degreeHedges_;
    }
  }

  Draft& draft_;
  const RuleBlock& block_;
  const char* at_;
  Words words_;
  Rule& rule_;
  size_t next_ = 0;
  size_t depth_ = 0;
  std::vector<RuleStep> steps_;
  std::vector<Hedge> degreeHedges_;
  std::optional<SyntaxError> fault_;
};

}  // namespace

void readRule(Draft& draft, const RuleBlock& block, const char* at, Words words) {
  if (words.empty()) throw SyntaxError(at, "this rule is empty");
  RuleParser(draft, block, at, words).parse();
}

}  // namespace ht::control
