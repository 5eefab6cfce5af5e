#include "api/solver_state.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/load.hpp"
#include "queries/fuzzydl/answers.hpp"

namespace halftruth {
namespace {

QueryAnswers answerKnowledgeBase(detail::SolverState& state, std::string bytes, const std::string& name,
                                 ht::Budget& budget) {
  ht::unpack(bytes, name, budget);
  const std::string text = ht::decodeText(std::move(bytes), name, budget).text;
  ht::Source source(text, name);
  ht::Graph graph;
  const ht::fuzzydl::KnowledgeBase base = ht::fuzzydl::readKnowledgeBase(graph, source, budget);
  const ht::fuzzydl::Answers found = ht::fuzzydl::answerQuestions(graph, base, source, state.settings(), budget);
  state.count(found.statistics);
  QueryAnswers answers{detail::answerOf(found), {}};
  if (answers.status == Status::Sat && base.leaves.empty() && base.assertions.empty() && base.questions.empty()) {
    answers.message = "the knowledge base is empty: it says nothing of any concept, and has no queries";
  }
  for (size_t index = 0; index < base.questions.size(); ++index) {
    const ht::fuzzydl::Question& question = base.questions[index];
    const std::optional<ht::Real>& value = found.values[index];
    answers.queries.push_back({source.lineOf(question.text.data()), std::string(question.text),
                               std::string(question.individualName),
                               value ? std::optional(detail::Bridge::number(*value)) : std::nullopt});
  }
  return answers;
}

}  // namespace

QueryAnswers Solver::query(const std::string& path) {
  return state().limited([&](ht::Budget& budget) {
    const std::string name = ht::nameOfPath(path);
    return answerKnowledgeBase(*state_, ht::loadFile(path, name, budget), name, budget);
  });
}

QueryAnswers Solver::queryText(std::string content, const std::string& name) {
  return state().limited(
      [&](ht::Budget& budget) { return answerKnowledgeBase(*state_, std::move(content), name, budget); });
}

}  // namespace halftruth
