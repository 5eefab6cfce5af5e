#include "tester/script.hpp"

#include <array>

#include "kit/shrink.hpp"

namespace ht::testing {
namespace {

using Kind = Call::Kind;

constexpr std::array kCallNames = {"add",        "addText", "addSoft",        "push",           "pop",
                                   "setOptions", "solve",   "prove",          "bounds",         "core",
                                   "repair",     "models",  "solveCertified", "proveCertified", "certifyBounds",
                                   "reload"};

bool takesCondition(Kind kind) { return kind <= Kind::AddSoft || kind == Kind::Prove || kind == Kind::ProveCertified; }
bool takesFormula(Kind kind) { return kind == Kind::Bounds || kind == Kind::CertifyBounds; }

}  // namespace

Script::Script(Family kind, uint64_t seed) : family(kind) {
  Random random(seed);
  RandomProblem problem(graph, family, seed, {.maxVariables = 3 + random.below(4), .maxDepth = 2 + random.below(3)});
  calls.resize(4 + random.below(28));
  for (Call& call : calls) {
    constexpr std::array kCommon = {Kind::Add, Kind::Add, Kind::Add, Kind::Push, Kind::Pop, Kind::Solve};
    call.kind =
        random.chance(0.4) ? kCommon[random.below(kCommon.size())] : static_cast<Kind>(random.below(kCallNames.size()));
    call.bits = random.next();
    if (takesCondition(call.kind)) call.condition = problem.condition();
    if (takesFormula(call.kind)) call.formula = problem.formula();
    while (call.kind >= Kind::Solve && call.kind <= Kind::Bounds && random.chance(0.45)) {
      call.assumptions.push_back(problem.condition());
    }
    if (call.kind >= Kind::Solve && random.chance(0.3)) call.stopAtPoll = 1 + random.below(1U << random.below(6));
  }
}

void Script::shrink(const std::function<bool()>& fails) {
  const auto keepIfFailing = [&](const auto& change) {
    const std::vector<Call> before = calls;
    change();
    if (!fails()) calls = before;
  };
  for (size_t size = 0; size != calls.size();) {
    size = calls.size();
    for (size_t index = size; index-- > 0;) {
      keepIfFailing([&] { calls.erase(calls.begin() + static_cast<std::ptrdiff_t>(index)); });
    }
  }
  for (size_t index = 0; index < calls.size(); ++index) {
    keepIfFailing([&] { calls[index].stopAtPoll = 0; });
    if (!calls[index].assumptions.empty()) {
      calls[index].assumptions = testing::shrink(graph, calls[index].assumptions, [&](std::span<const NodeId> fewer) {
        calls[index].assumptions.assign(fewer.begin(), fewer.end());
        return fails();
      });
    }
    if (!takesCondition(calls[index].kind)) continue;
    calls[index].condition = testing::shrink(graph, {calls[index].condition}, [&](std::span<const NodeId> smaller) {
                               if (smaller.size() != 1) return false;
                               calls[index].condition = smaller[0];
                               return fails();
                             }).front();
  }
}

std::string Script::describe() const {
  std::string text = std::string(nameOf(family)) + ", truth steps " + std::to_string(graph.truthSteps()) + '\n';
  for (const Call& call : calls) {
    text += kCallNames.at(static_cast<size_t>(call.kind));
    text += " (bits " + std::to_string(call.bits % 1024) + ", stop at poll " + std::to_string(call.stopAtPoll) + ")\n";
    if (takesCondition(call.kind)) text += "  " + testing::describe(graph, std::array{call.condition});
    if (takesFormula(call.kind)) text += "  " + testing::describe(graph, std::array{call.formula});
    for (const NodeId assumption : call.assumptions)
      text += "  assuming " + testing::describe(graph, std::array{assumption});
  }
  return text;
}

}  // namespace ht::testing
