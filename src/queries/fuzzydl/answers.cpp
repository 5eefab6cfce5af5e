#include "queries/fuzzydl/answers.hpp"

#include <algorithm>

#include "formula/quantity.hpp"
#include "queries/fuzzydl/witnesses.hpp"
#include "queries/optimize.hpp"
#include "queries/oracle.hpp"

namespace ht::fuzzydl {
namespace {

/// All the questions on one grounding. An answer counts only if the loops do not change it.
class Attempt {
 public:
  Attempt(Graph& graph, const KnowledgeBase& base, uint32_t depth, const Settings& settings, Budget& budget)
      : graph_(graph), grounding_(graph, base, depth, budget), session_(graph, settings), oracle_(session_, budget) {
    for (Question question : base.questions) {
      const bool least = question.kind == Question::Kind::Least;
      const IndividualId subject = question.individual;
      question.formula = grounding_.ground(subject, question.formula, least ? Grounding::kLow : Grounding::kHigh);
      question.value = grounding_.ground(subject, question.value, Grounding::kHigh);
      question.hasValue = grounding_.ground(subject, question.hasValue, Grounding::kHigh);
      questions_.push_back(question);
    }
    for (const NodeId condition : grounding_.conditions()) session_.add(condition);
  }

  [[nodiscard]] const Grounding& grounding() const { return grounding_; }

  /// Fills in what is missing. True once nothing is.
  bool settle(Answers& answers) {
    const bool settled = settleAll(answers);
    answers.exact = answers.exact && exact_ && oracle_.exact();
    for (const auto& [name, count] : session_.statistics()) answers.statistics[name] += count;
    return settled;
  }

 private:
  bool settleAll(Answers& answers) {
    if (oracle_.decide(grounding_.loops()).verdict == Verdict::Unsat) {
      if (!grounding_.loops().empty() && oracle_.decide({}).verdict == Verdict::Sat) return false;
      answers.verdict = Verdict::Unsat;
      return true;
    }
    for (size_t index = 0; index < questions_.size(); ++index) {
      if (!answers.values[index]) answers.values[index] = valueOf(questions_[index]);
    }
    if (!std::ranges::all_of(answers.values, [](const auto& value) { return value.has_value(); })) return false;
    answers.verdict = Verdict::Sat;
    return true;
  }

  std::optional<Real> valueOf(const Question& question) {
    using Kind = Question::Kind;
    if (question.kind == Kind::Consistency) return Real(1);
    std::optional<Real> degree = extreme(question.formula, question.kind != Kind::Least, {});
    if (!degree || question.kind == Kind::Least || question.kind == Kind::Greatest) return degree;
    const NodeId atMaximum = graph_.make(Op::AtMost, {graph_.constant(degree->rational()), question.formula});
    const std::vector<NodeId> maxima{atMaximum, question.hasValue};
    std::optional<Real> first = extreme(question.value, question.kind == Kind::LargestOfMaxima, maxima);
    if (!first || question.kind != Kind::MiddleOfMaxima) return first;
    const std::optional<Real> last = extreme(question.value, true, maxima);
    return last ? std::optional<Real>((first->rational() + last->rational()) / 2) : std::nullopt;
  }

  std::optional<Real> extreme(NodeId formula, bool greatest, std::vector<NodeId> assumptions) {
    const auto find = [&] {
      const Objective objective{formula, greatest ? Direction::Maximize : Direction::Minimize};
      Extreme found = optimize(session_, objective, assumptions, oracle_.budget());
      oracle_.budget().poll();
      if (found.verdict == Verdict::Unknown) throw Stopped(found.reason);
      exact_ = exact_ && found.exact;
      return found;
    };
    const Extreme relaxed = find();
    if (relaxed.verdict == Verdict::Unsat) throw Stopped("the feature to defuzzify has no value at a maximum");
    if (!grounding_.loops().empty()) {
      assumptions.insert(assumptions.end(), grounding_.loops().begin(), grounding_.loops().end());
      const Extreme looped = find();
      if (looped.verdict == Verdict::Unsat || looped.value != relaxed.value) return std::nullopt;
    }
    return inUnits(graph_, formula, relaxed.value);
  }

  Graph& graph_;
  Grounding grounding_;
  Session session_;
  Oracle oracle_;
  /// With grounded formulas.
  std::vector<Question> questions_;
  bool exact_ = true;
};

}  // namespace

Answers answerQuestions(Graph& graph, const KnowledgeBase& base, Source& source, const Settings& settings,
                        Budget& budget) {
  Answers answers;
  answers.values.resize(base.questions.size());
  try {
    for (uint32_t depth = 1;; depth *= 2) {
      Attempt attempt(graph, base, depth, settings, budget);
      if (attempt.settle(answers)) return answers;
      if (!attempt.grounding().isFull() && (depth == 1 || !attempt.grounding().isEndless())) continue;
      source.report(SyntaxError(attempt.grounding().cut()->at,
                                attempt.grounding().isFull()
                                    ? "this quantifier needs more witnesses than are supported"
                                    : "a cyclic or general inclusion asks for this quantifier without end, which is "
                                      "not supported"));
      source.finish();
    }
  } catch (const Stopped& stop) {
    answers.reason = stop.what();
  }
  return answers;
}

}  // namespace ht::fuzzydl
