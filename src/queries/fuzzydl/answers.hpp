#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/fuzzydl/knowledge_base.hpp"
#include "search/engine.hpp"
#include "search/settings.hpp"

namespace ht::fuzzydl {

struct Answers {
  /// Unsat: the base is inconsistent. Sat: it is consistent, and every question has its value.
  Verdict verdict = Verdict::Unknown;
  bool exact = true;
  /// For Unknown.
  std::string reason;
  /// By question.
  std::vector<std::optional<Real>> values;
  Statistics statistics;
};

/// Throws InputError where a cyclic terminology leaves an answer open. A limit gives Unknown and the values so far.
Answers answerQuestions(Graph& graph, const KnowledgeBase& base, Source& source, const Settings& settings,
                        Budget& budget);

}  // namespace ht::fuzzydl
