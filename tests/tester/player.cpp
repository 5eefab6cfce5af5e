// Every model is evaluated here, every "there is none" goes to Z3, and every certificate to the checker.
#include <algorithm>

#include "formula/condition.hpp"
#include "kit/z3_oracle.hpp"
#include "tester/mirror.hpp"
#include "tester/script.hpp"

namespace ht::testing {
namespace {

using halftruth::Status;
using Nodes = std::vector<NodeId>;

void expect(bool holds, const std::string& otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

Nodes joined(Nodes nodes, const Nodes& more) {
  nodes.insert(nodes.end(), more.begin(), more.end());
  return nodes;
}

halftruth::Semantics semanticsOf(const Script& script) {
  using enum halftruth::Logic;
  const uint64_t steps = script.graph.truthSteps();
  return {script.family == Family::Godel     ? Godel
          : script.family == Family::Product ? Product
                                             : Lukasiewicz,
          steps == 0 ? 0 : steps + 1};
}

class Player {
 public:
  Player(Script& script, Tally& tally)
      : graph_(script.graph),
        mixed_(script.family == Family::Mixed),
        solver_(semanticsOf(script)),
        mirror_(graph_, solver_),
        tally_(tally) {
    setOptions(0);
  }

  void play(const Call& call) {
    // Mixtures may go on for ever; the others must come to an answer.
    constexpr uint64_t kPollsForMixtures = 150;
    constexpr uint64_t kPollsForOthers = 200'000;
    if (call.stopAtPoll != 0) perform(call, call.stopAtPoll, true);
    perform(call, mixed_ ? kPollsForMixtures : kPollsForOthers, mixed_);
  }

 private:
  struct Entry {
    NodeId condition;
    /// 0 for a hard statement.
    int64_t weight;
  };

  void perform(const Call& call, uint64_t polls, bool mayBeUnknown) {
    halftruth::Limits limits;
    limits.polls = polls;
    solver_.setLimits(limits);
    mayBeUnknown_ = mayBeUnknown;
    switch (call.kind) {
      case Call::Kind::Add:
      case Call::Kind::AddAsText:
      case Call::Kind::AddSoft: return add(call);
      case Call::Kind::Push: scopes_.push_back(entries_.size()); return solver_.push();
      case Call::Kind::Pop: return pop();
      case Call::Kind::SetOptions: return setOptions(call.bits);
      case Call::Kind::Solve: return judge(solver_.solve(mirror_.conditions(call.assumptions)), call.assumptions);
      case Call::Kind::Prove:
        return judge(solver_.prove(mirror_.condition(call.condition), mirror_.conditions(call.assumptions)), call);
      case Call::Kind::Bounds:
      case Call::Kind::CertifyBounds: return bounds(call);
      case Call::Kind::Core: return core();
      case Call::Kind::Repair: return repair();
      case Call::Kind::Models: return models(1 + call.bits % 4);
      case Call::Kind::SolveCertified: {
        const auto result = solver_.solveCertified();
        judge(result, {});
        return verify(result.certificate, result.status == Status::Sat ? "have a solution" : "have no solution");
      }
      case Call::Kind::ProveCertified: {
        const auto proof = solver_.proveCertified(mirror_.condition(call.condition));
        judge(proof, call);
        return verify(proof.certificate, proof.status == Status::Valid ? "every solution" : "does not satisfy");
      }
      case Call::Kind::Reload: return reload(limits);
    }
  }

  void add(const Call& call) {
    const halftruth::Condition condition = mirror_.condition(call.condition);
    const auto weight = static_cast<int64_t>(call.kind == Call::Kind::AddSoft ? 1 + call.bits % 4 : 0);
    const size_t index = weight != 0                    ? solver_.addSoft(condition, weight)
                         : call.kind == Call::Kind::Add ? solver_.add(condition)
                                                        : solver_.addText(condition.toString(SIZE_MAX));
    expect(index == entries_.size(), "a new statement has the wrong index");
    entries_.push_back({call.condition, weight});
  }

  void pop() {
    if (scopes_.empty()) return;
    solver_.pop();
    entries_.resize(scopes_.back());
    scopes_.pop_back();
    expect(solver_.statementCount() == entries_.size(), "pop left the wrong statements");
  }

  void setOptions(uint64_t bits) {
    halftruth::Options options;
    options.presolve = (bits & 1U) == 0;
    options.localSearch = (bits & 2U) == 0;
    options.boxSearch = (bits & 12U) != 4;
    options.caseSearch = (bits & 12U) != 8;
    options.threads = (bits & 48U) == 48 ? 2 : 1;
    options.seed = bits % 1024 / 64;
    options.externalFallback = false;
    solver_.setOptions(options);
  }

  void judge(const halftruth::Result& result, const Nodes& assumptions) {
    if (!isAnswer(result)) return;
    if (result.status == Status::Sat) return expectSolution(result.model(), joined(hard(), assumptions));
    Nodes clashing = hard();
    for (const size_t place : result.failedAssumptions) clashing.push_back(assumptions.at(place));
    expectNoSolution(clashing, "Unsat");
  }

  void judge(const halftruth::Proof& proof, const Call& call) {
    if (!isAnswer(proof)) return;
    const Nodes premises = joined(hard(), call.assumptions);
    const Nodes against = joined(premises, {negate(graph_, call.condition)});
    if (proof.status == Status::Invalid) return expectSolution(proof.model(), against);
    expectNoSolution(proof.vacuous ? premises : against, "Valid");
  }

  void bounds(const Call& call) {
    const halftruth::Formula formula = mirror_.formula(call.formula);
    const halftruth::Range range = solver_.bounds(formula, mirror_.conditions(call.assumptions));
    const Nodes premises = joined(hard(), call.assumptions);
    if (isAnswer(range) && range.status == Status::Unsat) {
      expectNoSolution(premises, "Unsat from bounds");
    } else {
      judgeEnd(range.min, call.formula, premises, -1);
      judgeEnd(range.max, call.formula, premises, 1);
    }
    if (call.kind != Call::Kind::CertifyBounds || range.status == Status::Unknown) return;
    const halftruth::Certificate certificate = solver_.certifyBounds({{formula, range}});
    if (certificate.whyNone.find("workable size") != std::string::npos) return;
    verify(certificate, range.status == Status::Unsat ? "have no solution" : range.min.value.toString());
  }

  void judgeEnd(const halftruth::Extreme& end, NodeId formula, const Nodes& premises, int sign) {
    const Real value = exactly(end.value);
    if (end.witness) expectSolution(end.model(), premises);
    if (end.attained) {
      const Valuation valuation = mirror_.valuation(end.model());
      expect(Evaluator(graph_, valuation, budget_).value(formula) == value, "the witness does not attain the bound");
    }
    if (!value.isRational()) return;
    const auto past = [&](const Rational& limit, bool strictly) {
      const NodeId constant = graph_.constant(std::clamp<Rational>(limit, 0, 1));
      return joined(premises, {graph_.make(strictly ? Op::Below : Op::AtMost,
                                           {sign > 0 ? constant : formula, sign > 0 ? formula : constant})});
    };
    const bool excluded = end.status == Status::Sat && !end.attained;
    expectNoSolution(past(value.rational(), !excluded), "a bound");
    const Nodes near = past(value.rational() - Rational(sign, 1'000'000'000), false);
    expect(!excluded || Z3Oracle::shared().decide(graph_, near) != Verdict::Unsat, "no solution is near an open bound");
  }

  void core() {
    const halftruth::Core found = solver_.core();
    if (!isAnswer(found)) return;
    if (found.status == Status::Sat) return expectSolution(found.model(), hard());
    Nodes members;
    for (const halftruth::Statement& statement : found.statements)
      members.push_back(entries_.at(statement.index).condition);
    expectNoSolution(members, "a core");
    expect(found.minimal || mayBeUnknown_, "the core was not made minimal: " + found.message);
    for (size_t index = 0; found.minimal && index < members.size(); ++index) {
      Nodes fewer = members;
      fewer[index] = Graph::kOne;
      expect(Z3Oracle::shared().decide(graph_, fewer) != Verdict::Unsat, "the core is not minimal");
    }
  }

  void repair() {
    const halftruth::Repair found = solver_.repair();
    if (!isAnswer(found)) return;
    if (found.status == Status::Unsat) return expectNoSolution(hard(), "Unsat from repair");
    const bool marked = hard().size() < entries_.size();
    const auto costOf = [&](const Entry& entry) { return marked ? entry.weight : 1; };
    std::vector<Entry> kept = entries_;
    int64_t cost = 0;
    for (const halftruth::Statement& statement : found.dropped) {
      expect(costOf(kept.at(statement.index)) > 0, "a hard statement was dropped");
      cost += costOf(kept[statement.index]);
      kept[statement.index].condition = Graph::kOne;
    }
    Nodes conditions;
    for (const Entry& entry : kept) conditions.push_back(entry.condition);
    expectSolution(found.model(), conditions);
    expect(found.cost == cost, "the cost is not that of the dropped statements");
    if (cost == 0) return;

    // What is broken costs less than this repair.
    Nodes broken;
    std::vector<Rational> shares;
    for (const Entry& entry : entries_) {
      broken.push_back(negate(graph_, entry.condition));
      shares.emplace_back(costOf(entry), cost);
    }
    const NodeId cheaper = compare(graph_, graph_.linear(0, shares, broken), Relation::Less, Graph::kOne);
    expectNoSolution(joined(marked ? hard() : Nodes(), {cheaper}), "a cheapest repair");
  }

  void models(size_t count) {
    const halftruth::ModelSet found = solver_.models(count);
    if (isAnswer(found) && found.status == Status::Unsat) return expectNoSolution(hard(), "Unsat from models");
    std::vector<Valuation> seen;
    for (const halftruth::Model& model : found.models) {
      expectSolution(model, hard());
      expect(std::ranges::find(seen, mirror_.valuation(model)) == seen.end(), "a model is listed twice");
      seen.push_back(mirror_.valuation(model));
    }
    expect(found.status == Status::Unknown || found.complete || seen.size() == count, "there are too few models");
  }

  /// A solver that reads this one's export has the same solutions.
  void reload(const halftruth::Limits& limits) {
    solver_.setLimits({});
    halftruth::Solver other;
    other.loadText(solver_.exportTo(halftruth::ExportFormat::Fz));
    other.setOptions(solver_.options());
    other.setLimits(limits);
    const Mirror declaring(graph_, other);
    judge(other.solve(), {});
  }

  void verify(const halftruth::Certificate& certificate, const std::string& claimed) {
    expect(certificate.whyNone.find("internal") == std::string::npos, certificate.whyNone);
    if (certificate.text.empty()) return expect(mayBeUnknown_, "there is no certificate: " + certificate.whyNone);
    solver_.setLimits({});
    const halftruth::Verification found = solver_.check(certificate.text);
    expect(found.verified, "line " + std::to_string(found.line) + ": " + found.reason + '\n' + certificate.text);
    expect(found.claims.at(0).find(claimed) != std::string::npos, "the certificate shows only: " + found.claims[0]);
    ++tally_.certificates;
  }

  bool isAnswer(const halftruth::Answer& answer) {
    ++tally_.queries;
    expect(answer.exact && answer.message.find("internal") == std::string::npos, "inexact, or " + answer.message);
    if (answer.status != Status::Unknown) return true;
    ++tally_.unknown;
    expect(mayBeUnknown_ && !answer.message.empty(), "Unknown: " + answer.message);
    return false;
  }

  void expectSolution(const halftruth::Model& model, const Nodes& conditions) {
    const Valuation valuation = mirror_.valuation(model);
    Evaluator evaluator(graph_, valuation, budget_);
    expect(isAdmissible(graph_, valuation), "a model has a value that is no truth value");
    for (const NodeId condition : conditions) expect(evaluator.holds(condition), "a model breaks a condition");
  }

  void expectNoSolution(const Nodes& conditions, const std::string& answer) {
    const Verdict verdict = Z3Oracle::shared().decide(graph_, conditions, 200);
    expect(verdict != Verdict::Sat, "Z3 has a model against " + answer);
    tally_.refutationsConfirmed += verdict == Verdict::Unsat ? 1 : 0;
  }

  [[nodiscard]] Nodes hard() const {
    Nodes conditions;
    for (const Entry& entry : entries_) {
      if (entry.weight == 0) conditions.push_back(entry.condition);
    }
    return conditions;
  }

  Graph& graph_;
  bool mixed_;
  halftruth::Solver solver_;
  Mirror mirror_;
  Tally& tally_;
  Budget budget_;
  std::vector<Entry> entries_;
  std::vector<size_t> scopes_;
  bool mayBeUnknown_ = false;
};

}  // namespace

std::string play(Script& script, Tally& tally) {
  try {
    Player player(script, tally);
    for (const Call& call : script.calls) player.play(call);
    return {};
  } catch (const std::exception& failure) {
    return failure.what();
  }
}

}  // namespace ht::testing
