// A certificate about a controller is about its inputs alone: the outputs are multiplied out of premises and goal.
// Comments under its heading give the goal in the user's words. They count only if they translate to the claim's goal.
#include "api/controller.hpp"
#include "certificate/check.hpp"
#include "formats/read.hpp"
#include "formats/write.hpp"
#include "formula/condition.hpp"
#include "queries/certify.hpp"

namespace halftruth::detail {
namespace {

constexpr size_t kLongestGoal = 200;
constexpr std::string_view kAlways = "# always ";
constexpr std::string_view kNever = "# never ";

ht::NodeId overInputs(const ht::control::Embedding& embedding, const ControllerGoal& goal, ht::Budget& budget) {
  std::vector<ht::NodeId> parts;
  for (const ht::NodeId condition : goal.conditions) {
    const ht::NodeId part = ht::control::withoutOutputs(embedding, condition, nullptr, budget);
    parts.push_back(goal.always ? part : ht::negate(embedding.graph(), part));
  }
  return ht::allOf(embedding.graph(), parts);
}

std::string whyNotOverInputs(const ht::control::NoTranslation& obstacle) {
  return std::string("the controller cannot be written as formulas (") + obstacle.what() + ")";
}

/// Throws InputError.
ControllerGoal goalInComments(ht::Graph& graph, ht::Problem context, std::string_view certificate, ht::Budget& budget) {
  certificate.remove_prefix(certificate.find('\n') + 1);
  ControllerGoal goal{{}, certificate.starts_with(kAlways)};
  const std::string_view mark = goal.always ? kAlways : kNever;
  for (size_t end = 0; certificate.starts_with(mark) && (end = certificate.find('\n')) != std::string_view::npos;) {
    budget.poll();
    const std::string_view text = certificate.substr(mark.size(), end - mark.size());
    goal.conditions.push_back(ht::readStatement(graph, context, text, "<certificate>").condition);
    certificate.remove_prefix(end + 1);
  }
  return goal;
}

/// Turns the claim about "none of these" round, so that it needs no negation.
void restateAsNever(Verification& report, ht::Graph& graph, ht::Logic logic, const ControllerGoal& goal) {
  const std::string words = ht::describeCondition(graph, logic, ht::anyOf(graph, goal.conditions), kLongestGoal);
  for (std::string& claim : report.claims) {
    claim = (claim.starts_with("every") ? "no solution satisfies " : "a solution satisfies ") + words;
  }
}

}  // namespace

void restate(Verification& report, const ht::Graph& graph, ht::Logic logic, ht::NodeId goal) {
  const std::string words = ht::describeCondition(graph, logic, goal, kLongestGoal);
  for (std::string& claim : report.claims) claim = claim.substr(0, claim.find(' ', claim.find("satisf")) + 1) + words;
}

Certificate certifyOverInputs(const SolverState& state, const ControllerGoal& goal, const ht::Valuation* counterModel,
                              ht::Budget& budget) try {
  constexpr size_t kLongestComment = 10'000;
  const std::unique_ptr<ht::Session> session = sessionOverInputs(state, premiseOf(state), budget);
  const ht::CertifiedGoal translated{overInputs(state.controller->embedding, goal, budget), false};
  Certificate certificate = counterModel != nullptr ? ht::certifyInvalid(*session, translated, *counterModel, budget)
                                                    : ht::certifyValid(*session, translated, budget);
  std::string comments;
  for (const ht::NodeId condition : goal.conditions) {
    comments.append(goal.always ? kAlways : kNever)
        .append(ht::describeCondition(state.graph(), state.problem().logic, condition, kLongestComment) + "\n");
  }
  if (!certificate.text.empty()) certificate.text.insert(certificate.text.find('\n') + 1, comments);
  return certificate;
} catch (const ht::control::NoTranslation& obstacle) {
  return {"", whyNotOverInputs(obstacle)};
} catch (const Stopped& stop) {
  return {"", stop.what()};
}

Verification checkOverInputs(const SolverState& state, std::string_view certificate, std::optional<ht::NodeId> goal,
                             ht::Budget& budget) try {
  ht::Problem problem;
  problem.logic = state.problem().logic;
  const std::unique_ptr<ht::Session> session = sessionOverInputs(state, premiseOf(state), budget);
  for (const ht::NodeId condition : session->conditions()) problem.statements.emplace_back().condition = condition;
  // The comments may name anything, so they are read into a copy.
  ht::Graph graph = state.graph();
  const ht::control::Embedding embedding(state.controller->embedding.sharedPlan(), graph);
  const auto checkFor = [&](const ControllerGoal& stated) {
    // The goal's nodes must be made before the checker copies the graph.
    const ht::NodeId translated = overInputs(embedding, stated, budget);
    Verification report = ht::checkCertificate(graph, problem, certificate, translated, budget);
    if (stated.always) {
      restate(report, graph, problem.logic, ht::allOf(graph, stated.conditions));
    } else {
      restateAsNever(report, graph, problem.logic, stated);
    }
    return report;
  };
  if (goal) return checkFor({{*goal}, true});
  try {
    const ControllerGoal stated = goalInComments(graph, state.problem(), certificate, budget);
    if (Verification report = stated.conditions.empty() ? Verification() : checkFor(stated); report.verified)
      return report;
  } catch (const InputError&) {
    // The claim stands without its comments.
  } catch (const ht::control::NoTranslation&) {
    // Likewise.
  }
  return ht::checkCertificate(state.graph(), problem, certificate, std::nullopt, budget);
} catch (const ht::control::NoTranslation& obstacle) {
  throw Unsupported(whyNotOverInputs(obstacle));
}

}  // namespace halftruth::detail
