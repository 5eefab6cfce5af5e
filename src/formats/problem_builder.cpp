#include "formats/problem_builder.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "formats/text/characters.hpp"
#include "formats/text/lookalikes.hpp"
#include "formats/text/number_text.hpp"
#include "formula/ordinal_sum.hpp"
#include "formula/probability.hpp"
#include "formula/quantity.hpp"

namespace ht {
namespace {

std::string truthValuesText(uint64_t steps) {
  return steps == 0 ? "all truth values in [0, 1]" : std::to_string(steps + 1) + " truth values";
}

std::string outOfRangeMessage(std::string_view text, const Rational& value) {
  std::string message = "the number " + inQuotes(text) + " is outside [0, 1]";
  const Rational excess = value.sign() < 0 ? -value : value - 1;
  if (excess < Rational(1, 10'000'000'000)) {
    return message + "; if that is floating-point noise, use --round-constants 9";
  }
  if (value.isInteger() && value > 1 && value <= 100 && !text.ends_with('%')) {
    return message + "; did you mean " + value.toString() + "%?";
  }
  return message;
}

}  // namespace

ProblemBuilder::ProblemBuilder(Graph& graph, Source& source, const ReadOptions& options, Budget& budget)
    : graph_(graph),
      source_(source),
      options_(options),
      budget_(budget),
      earlierVariables_(graph.variableCount()),
      wordStarts_(std::max<size_t>(source.end() - source.begin(), 7) - 7) {
  assumeLogic(Logic::Lukasiewicz);
  if (!options.logic) return;
  truthSteps_ = options.logic->truthSteps;
  graph.setOrdinalSum(options.logic->sum);
}

void ProblemBuilder::reserve() {
  const size_t bytes = between(source_.begin(), source_.end()).size();
  graph_.reserve(bytes / 4, bytes / 100);
  firstUses_.reserve(bytes / 100);
  reserveInHugePages(reading_.problem.statements, bytes / 40);
}

void ProblemBuilder::assumeLogic(Logic logic) {
  logic_ = reading_.problem.logic = options_.logic ? options_.logic->logic : logic;
}

void ProblemBuilder::nameLogic(LogicChoice choice, const char* at) {
  // Beside a file in basic logic, a sum is the t-norm that one of its models is in.
  const bool namesTNorm = choice.logic == Logic::Basic && options_.logic && options_.logic->logic == Logic::Sum;
  if (options_.logic && *options_.logic != choice && !namesTNorm) {
    source_.warn(at, "the file has its own logic, which is used instead of the one asked for");
  }
  logic_ = reading_.problem.logic = choice.logic;
  truthSteps_ = choice.truthSteps;
  graph_.setOrdinalSum(std::move(choice.sum));
  logicPlace_ = at;
}

void ProblemBuilder::continueFrom(const Problem& context) {
  logic_ = reading_.problem.logic = context.logic;
  definitions_ = &context.definitions;
}

NodeId ProblemBuilder::namedInGraph(std::string_view name, const char* at, bool isFirstUse) {
  if (const std::optional<NodeId> defined = definitions_->find(name)) return *defined;
  refuseEventName(name, at);
  const bool isNew = isFirstUse && graph_.variableCount() == firstUses_.size();
  const NodeId node = isNew ? graph_.newVariable(name) : graph_.variable(name);
  mayHaveLookalikes_ = mayHaveLookalikes_ || !isOwnFold(name);
  return noteUse(node, at);
}

NodeId ProblemBuilder::noteUse(NodeId node, const char* at) {
  if (graph_.variableCount() > earlierVariables_ + firstUses_.size()) firstUses_.push_back(at);
  return node;
}

void ProblemBuilder::refuseEventName(std::string_view name, const char* at) const {
  if (!graph_.probabilities().eventOfName.contains(name)) return;
  throw SyntaxError(at, inQuotes(name) +
                            " is an event, which stands only inside P(…); a name is an event or a "
                            "variable, never both");
}

NodeId ProblemBuilder::event(std::string_view name, const char* at) {
  if (isDefined(name)) throw SyntaxError(at, inQuotes(name) + " names a formula, but inside P(…) names are events");
  if (graph_.findVariable(name)) {
    throw SyntaxError(at, inQuotes(name) + " is a variable, but inside P(…) names are events; a name is never both");
  }
  mayHaveLookalikes_ = mayHaveLookalikes_ || !isOwnFold(name);
  return noteUse(makeEvent(graph_, name), at);
}

void ProblemBuilder::openProbability(const char* at) {
  if (std::exchange(inProbability_, true)) throw SyntaxError(at, "P(…) cannot stand inside P(…)");
  logic_ = Logic::Godel;
}

NodeId ProblemBuilder::closeProbability(NodeId formula, const char* at) {
  leaveProbability();
  if (!isClassical(graph_, formula)) {
    throw SyntaxError(at, "P takes a classical formula: events, 0 and 1, joined by ! ~ & | /\\ \\/ -> and <->");
  }
  return noteUse(probabilityOf(graph_, formula), at);
}

void ProblemBuilder::requireBasic(NodeId node, const char* at) const {
  if (const std::string fault = whyNotBasic(graph_, node); !fault.empty()) throw SyntaxError(at, fault);
}

void ProblemBuilder::requireUnused(std::string_view name, const char* at) {
  refuseEventName(name, at);
  if (isDefined(name)) throw SyntaxError(at, inQuotes(name) + " is already defined");
  if (const std::optional<NodeId> used = graph_.findVariable(name)) {
    const VariableId id = graph_.variableId(*used);
    if (id < earlierVariables_) throw SyntaxError(at, inQuotes(name) + " is already a variable");
    if (graph_.hasRange(*used)) throw SyntaxError(at, inQuotes(name) + " is already a quantity");
    const char* use = firstUses_[id - earlierVariables_];
    if (use > at) throw SyntaxError(use, inQuotes(name) + " is used in its own definition");
    throw SyntaxError(at, inQuotes(name) + " is already used as a variable on line " +
                              std::to_string(source_.lineOf(use)) + "; define it before its first use");
  }
}

NodeId ProblemBuilder::declareQuantity(std::string_view name, const ValueRange& range, const char* at) {
  requireUnused(name, at);
  if (range.low >= range.high) {
    throw SyntaxError(at, "the range of " + inQuotes(name) + " must go from a lower number to a higher one");
  }
  if (firstQuantity_ == nullptr) firstQuantity_ = at;
  named(name, at);
  return admitted(graph_.quantity(name, range), at);
}

void ProblemBuilder::define(std::string_view name, NodeId formula, const char* at) {
  requireUnused(name, at);
  reading_.problem.definitions.add(name, formula);
  definitionPlaces_.push_back(at);
  mayHaveLookalikes_ = mayHaveLookalikes_ || !isOwnFold(name);
}

Rational ProblemBuilder::number(std::string_view text) {
  Rational value = numberValue(text);
  if (!value.isSmall()) budget_.poll();
  if (options_.roundPlaces) {
    value = roundedToPlaces(value, *options_.roundPlaces);
    if (*options_.roundPlaces > 18) budget_.poll();
  } else if (!reading_.floatNoise && looksLikeFloatNoise(text, value)) {
    reading_.floatNoise = source_.diagnose(
        Source::Severity::Warning, text.data(),
        inQuotes(text) + " looks like floating-point noise, and was read exactly; --round-constants 9 reads it as " +
            numberText(roundedToPlaces(value, 9)) + ", which may change the answer");
  }
  return value;
}

NodeId ProblemBuilder::numberInGraph(std::string_view text) { return numberNode(graph_, number(text)); }

void ProblemBuilder::refuseAsConstant(std::string_view text) {
  throw SyntaxError(text.data(), outOfRangeMessage(text, number(text)));
}

uint32_t ProblemBuilder::repeatCount(std::string_view text) {
  uint32_t count = UINT32_MAX;  // It stays so where the digits do not fit.
  if (std::from_chars(text.data(), text.data() + text.size(), count).ptr != text.data() + text.size()) {
    throw SyntaxError(text.data(), "a power or a multiple needs a whole number, not " + inQuotes(text));
  }
  if (count > kMaxRepeats) {
    throw SyntaxError(text.data(), inQuotes(text) + " is beyond the limit of " + std::to_string(kMaxRepeats) +
                                       " for a power or a multiple");
  }
  return count;
}

void ProblemBuilder::checkInnerBounds(NodeId low, NodeId high, const char* at) {
  if (!graph_.isConstant(low) || !graph_.isConstant(high) || graph_.value(low) <= graph_.value(high)) return;
  source_.warn(at, "the lower bound is above the upper bound, so no value lies between them");
}

void ProblemBuilder::checkTruthSteps() {
  if (firstQuantity_ != nullptr && truthSteps_.value_or(graph_.truthSteps()) != 0) {
    source_.report(SyntaxError(firstQuantity_, "a quantity needs a logic with all truth values in [0, 1]"));
  }
  if (!truthSteps_ || *truthSteps_ == graph_.truthSteps()) return;
  if (graph_.truthSteps() == 0 && earlierVariables_ == 0) return;
  source_.report(SyntaxError(logicPlace_, "this logic has " + truthValuesText(*truthSteps_) +
                                              ", but the problem it is added to has " +
                                              truthValuesText(graph_.truthSteps())));
}

void ProblemBuilder::checkLookalikes() {
  std::vector<PlacedName> names;
  names.reserve(firstUses_.size() + definitionPlaces_.size());
  for (uint32_t index = 0; index < firstUses_.size(); ++index) {
    const VariableId id = earlierVariables_ + index;
    const NodeId node = graph_.variableNode(id);
    if (isProbability(graph_, node)) continue;
    const std::string& name =
        isEvent(graph_, node) ? graph_.probabilities().nameOfEvent.at(node) : graph_.variableName(id);
    names.push_back({name, firstUses_[index]});
  }
  for (size_t index = 0; index < definitionPlaces_.size(); ++index) {
    names.push_back({reading_.problem.definitions[index].first, definitionPlaces_[index]});
  }
  warnOfLookalikes(names, source_, budget_);
}

Reading ProblemBuilder::finish(Format format) {
  checkTruthSteps();
  if (!source_.hasErrors()) {
    if (mayHaveLookalikes_) checkLookalikes();
    if (reading_.problem.statements.empty() && !reading_.controller) {
      source_.warn(nullptr, "the problem is empty: it has no statements, so every valuation satisfies it");
    }
  }
  reading_.warnings = source_.finish();
  reading_.format = format;
  if (truthSteps_) graph_.setTruthSteps(*truthSteps_);
  return std::move(reading_);
}

}  // namespace ht
