// The Fuzzy Control Language of IEC 61131-7. It means what jFuzzyLogic computes, unless its terms are written as
// fuzzylite exports them.
#include <algorithm>
#include <utility>

#include "formats/controller/fcl_words.hpp"
#include "formats/controller/rule_parser.hpp"
#include "formats/readers.hpp"

namespace ht::control {
namespace {

/// A statement that opens a block, and those inside it.
struct FclBlock {
  Words head;
  std::vector<Words> body;

  [[nodiscard]] bool is(std::initializer_list<std::string_view> keywords) const { return isOneOf(head[0], keywords); }
  [[nodiscard]] std::string_view name() const { return head.size() > 1 ? textOf(head.subspan(1)) : std::string_view(); }
};

/// The words after the first colon or assignment.
Words valueIn(Words statement) {
  for (size_t index = 1; index + 1 < statement.size(); ++index) {
    if (isOneOf(statement[index], {":", ":=", "="}) && statement[index + 1] != "=") return statement.subspan(index + 1);
  }
  throw SyntaxError(statement[0].data(), "expected ':' or ':=' and a value after " + inQuotes(statement[0]));
}

/// Without brackets, commas and dots.
std::vector<Parameter> numbersIn(Words words) {
  std::vector<Parameter> numbers;
  for (size_t index = 0; index < words.size(); ++index) {
    if (isOneOf(words[index], {"(", ")", ",", "..", "+", "-"})) continue;
    if (!isNumberWord(words[index]) && isAsciiLetter(words[index][0]) && !equalsIgnoringCase(words[index], "inf")) {
      throw SyntaxError(words[index].data(), "the variable " + inQuotes(words[index]) + " stands for a number");
    }
    numbers.push_back(parameterIn(words[index]));
    if (index > 0 && words[index - 1] == "-") numbers.back() = {-numbers.back().value, -numbers.back().infinity};
  }
  return numbers;
}

class FclReader {
 public:
  explicit FclReader(ProblemBuilder& builder)
      : statements_(splitFclStatements(builder.source().begin(), builder.budget())),
        draft_(builder, Tool::JFuzzyLogic) {}

  void read() {
    splitBlocks();
    addVariables();
    forEachStatement({"FUZZIFY", "DEFUZZIFY"}, &FclReader::readVariableStatement);
    forEachStatement({"VAR_INPUT", "VAR_OUTPUT"}, &FclReader::readDeclaredRange);
    draft_.indexNames([&](Term& term, Words words) { defineTerm(term, words); });
    for (Output& output : draft_.controller.outputs) settleMethod(output);
    for (const FclBlock& block : blocks_) {
      if (block.is({"RULEBLOCK"})) readRuleBlock(block);
    }
    for (size_t index = 0; index < accumulations_.size(); ++index) {
      Output& output = draft_.controller.outputs[index];
      output.aggregation =
          !draft_.isJFuzzyLogic() && output.isWeighted() ? Norm::Sum : accumulations_[index].value_or(Norm::Sum);
    }
    draft_.finish();
  }

 private:
  void warnOfRest(const char* at) {
    try {
      at = skipFclSpace(at);
    } catch (const SyntaxError& unclosedComment) {
      at = unclosedComment.at();
    }
    if (*at != '\0') draft_.source().warn(at, "only the first function block is read");
  }

  void splitBlocks() {
    bool isOpen = false;
    for (const Words statement : statements_) {
      const std::string_view first = statement[0];
      if (equalsIgnoringCase(first, "FUNCTION_BLOCK") && !blocks_.empty()) {
        return draft_.source().warn(first.data(), "only the first function block is read");
      }
      if (equalsIgnoringCase(first, "FUNCTION_BLOCK")) {
        draft_.controller.name = FclBlock{statement, {}}.name();
      } else if (isOneOf(first, {"VAR_INPUT", "VAR_OUTPUT", "VAR", "FUZZIFY", "DEFUZZIFY", "RULEBLOCK"})) {
        blocks_.push_back({statement, {}});
        isOpen = true;
      } else if (equalsIgnoringCase(first.substr(0, 4), "END_")) {
        if (equalsIgnoringCase(first, "END_FUNCTION_BLOCK")) warnOfRest(first.data() + first.size());
        isOpen = false;
      } else if (isOpen) {
        blocks_.back().body.push_back(statement);
        const bool isFuzzylite = equalsIgnoringCase(first, "TERM") && statement.size() > 4 &&
                                 isFuzzyliteTermClass(statement[3]) && !equalsIgnoringCase(statement[3], "COSINE");
        if (isFuzzylite) draft_.controller.tool = Tool::Fuzzylite;
      } else {
        draft_.source().report(SyntaxError(first.data(), "expected a block such as FUZZIFY, not " + inQuotes(first)));
      }
    }
    if (isOpen) throw SyntaxError(blocks_.back().head[0].data(), "the file ends inside this block");
  }

  /// As in jFuzzyLogic, a variable is an output if it has a DEFUZZIFY block, whatever it was declared as.
  void addVariables() {
    constexpr uint32_t kJFuzzyLogicSamples = 1000;
    constexpr uint32_t kFuzzyliteSamples = 100;
    NameIndex known;
    for (const FclBlock& block : blocks_) {
      if (!block.is({"DEFUZZIFY"}) || !known.add(std::string(block.name()), 0)) continue;
      draft_.addOutput(block.name(), block.head[0].data()).resolution =
          draft_.isJFuzzyLogic() ? kJFuzzyLogicSamples : kFuzzyliteSamples;
    }
    for (const FclBlock& block : blocks_) {
      if (block.is({"FUZZIFY"}) && !known.find(block.name())) {
        known.add(draft_.addInput(block.name(), block.head[0].data()).name, 0);
      }
      if (!block.is({"VAR_INPUT"})) continue;
      for (const Words statement : block.body) {
        if (declaresRange(statement)) continue;
        for (size_t index = 0; index < statement.size() && statement[index] != ":"; ++index) {
          const std::string_view name = statement[index];
          if (name != "," && known.add(std::string(name), 0)) draft_.addInput(name, name.data());
        }
      }
    }
    for (uint32_t index = 0; index < draft_.variableCount(); ++index)
      variables_.add(draft_.variable(index).name, index);
    accumulations_.resize(draft_.controller.outputs.size());
  }

  void forEachStatement(std::initializer_list<std::string_view> keywords,
                        void (FclReader::*readOne)(const FclBlock&, Words)) {
    for (const FclBlock& block : blocks_) {
      if (!block.is(keywords)) continue;
      for (const Words statement : block.body) draft_.source().attempt([&] { (this->*readOne)(block, statement); });
    }
  }

  static bool declaresRange(Words statement) {
    return equalsIgnoringCase(statement[0], "RANGE") && statement.size() > 3;
  }

  void readRange(Variable& variable, Words statement) {
    const std::vector<Parameter> ends = numbersIn(statement[1] == "(" ? statement.subspan(1) : valueIn(statement));
    if (ends.size() != 2) throw SyntaxError(statement[0].data(), "expected a range such as RANGE := (0 .. 100)");
    if (!variable.hasRange) draft_.setRange(variable, ends[0], ends[1], statement[0].data());
  }

  void readDeclaredRange(const FclBlock& /*block*/, Words statement) {
    if (!declaresRange(statement)) {
      lastDeclared_ = variables_.find(statement[0]);
    } else if (lastDeclared_) {
      readRange(draft_.variable(*lastDeclared_), statement);
    }
  }

  void readVariableStatement(const FclBlock& block, Words statement) {
    const std::optional<uint32_t> index = variables_.find(block.name());
    if (!index) throw SyntaxError(block.head[0].data(), "expected the name of a variable");
    const std::string_view key = statement[0];
    Variable& variable = draft_.variable(*index);
    if (declaresRange(statement)) return readRange(variable, statement);
    const Words value = valueIn(statement);
    if (equalsIgnoringCase(key, "TERM")) {
      draft_.addTerm(variable, statement[1], key.data(), value);
      return;
    }
    if (equalsIgnoringCase(key, "ENABLED") && equalsIgnoringCase(value[0], "TRUE")) return;
    if (equalsIgnoringCase(key, "LOCK")) {
      variable.clamps = isOneOf(value[0], {"RANGE"}) || isOneOf(value.back(), {"RANGE"});
      return;
    }
    if (*index < draft_.inputCount() || !isOneOf(key, {"METHOD", "DEFAULT", "ACCU"})) {
      throw SyntaxError(key.data(), inQuotes(key) + " does not belong in " + inQuotes(block.head[0]));
    }
    Output& output = draft_.controller.outputs[*index - draft_.inputCount()];
    if (equalsIgnoringCase(key, "ACCU")) {
      accumulate(*index - draft_.inputCount(), value[0]);
    } else if (equalsIgnoringCase(key, "DEFAULT")) {
      if (isNumberWord(value[0])) output.fallback = numberIn(value[0]);
    } else if (const std::optional<Defuzzifier> method = defuzzifierNamed(value[0])) {
      output.defuzzifier = *method;
    } else {
      draft_.refuse(output, key.data(), "the method " + inQuotes(value[0]));
    }
  }

  void accumulate(size_t output, std::string_view name) {
    const std::optional<Norm> norm = disjunctionNamed(name);
    if (!norm || accumulations_[output].value_or(*norm) != *norm) {
      draft_.refuse(draft_.controller.outputs[output], name.data(),
                    norm ? "a second accumulation for one output" : "the accumulation " + inQuotes(name));
    }
    accumulations_[output] = norm;
  }

  void defineTerm(Term& term, Words words) {
    const std::string_view kind = words[0];
    if (equalsIgnoringCase(kind, "FUNCTION") || (!draft_.isJFuzzyLogic() && isFuzzyliteTermClass(kind))) {
      return draft_.defineFuzzyliteTerm(term, words);
    }
    const std::optional<ShapeSyntax> syntax = shapeNamed(Tool::JFuzzyLogic, kind);
    term.isPositive = isOneOf(kind, {"GAUSS", "GAUSS2", "GBELL", "SIGM"});
    draft_.defineTerm(term, [&] {
      if (equalsIgnoringCase(kind, "SINGLETONS")) throw SyntaxError(kind.data(), "it is a list of singletons");
      std::vector<Parameter> numbers = numbersIn(words.subspan(syntax ? 1 : 0));
      if (kind == "(") {
        if (numbers.size() % 2 != 0) throw SyntaxError(kind.data(), "a point is two numbers, such as (0, 1)");
        return setPolyline(term, numbers, !draft_.isJFuzzyLogic(), kind.data());
      }
      const ShapeSyntax shape = syntax.value_or(ShapeSyntax{ShapeKind::Singleton, 1});
      if (numbers.size() > shape.parameterCount) throw SyntaxError(kind.data(), "it has too many parameters");
      // jFuzzyLogic gives half the width of a cosine.
      if (shape.kind == ShapeKind::Cosine && !numbers.empty()) numbers[0].value *= 2;
      setShape(term, shape, numbers, kind.data());
    });
  }

  /// The standard's centre of gravity of singletons is their weighted average.
  static void settleMethod(Output& output) {
    const auto isSingleton = [](const Term& term) { return term.isSingleton; };
    if (output.defuzzifier == Defuzzifier::Centroid &&
        std::all_of(output.terms.begin(), output.terms.end(), isSingleton)) {
      output.defuzzifier = Defuzzifier::WeightedAverage;
    }
  }

  /// jFuzzyLogic pairs AND with OR, so the later of the two statements sets both.
  void setOperator(RuleBlock& operators, Words statement) {
    const std::string_view name = valueIn(statement)[0];
    const bool isAnd = equalsIgnoringCase(statement[0], "AND");
    const Norm norm = (isAnd ? conjunctionNamed(name) : disjunctionNamed(name)).value_or(Norm::Sum);
    (isAnd ? operators.conjunction : operators.disjunction) = norm;
    if (!draft_.isJFuzzyLogic()) return;
    const Norm partner = norm == Norm::Hamacher ? Norm::Einstein : norm == Norm::Einstein ? Norm::Hamacher : norm;
    (isAnd ? operators.disjunction : operators.conjunction) = partner;
  }

  void readRuleBlock(const FclBlock& block) {
    RuleBlock operators{Norm::Minimum, Norm::Minimum, Norm::Minimum};
    std::optional<std::string_view> accumulation;
    const size_t firstRule = draft_.controller.rules.size();
    for (const Words statement : block.body) {
      const std::string_view key = statement[0];
      draft_.source().attempt([&] {
        if (isOneOf(key, {"AND", "OR"})) {
          setOperator(operators, statement);
        } else if (equalsIgnoringCase(key, "ACT")) {
          operators.implication = conjunctionNamed(valueIn(statement)[0]);
        } else if (equalsIgnoringCase(key, "ACCU")) {
          accumulation = valueIn(statement)[0];
        } else if (equalsIgnoringCase(key, "RULE")) {
          readRule(draft_, operators, key.data(), valueIn(statement));
        } else if (!equalsIgnoringCase(key, "ENABLED") || !equalsIgnoringCase(valueIn(statement)[0], "TRUE")) {
          throw SyntaxError(key.data(), "expected RULE, AND, OR, ACT or ACCU, not " + inQuotes(key));
        }
      });
    }
    const auto replaces = [&](const FclBlock& later) {
      return later.is({"RULEBLOCK"}) && later.name() == block.name();
    };
    const bool isReplaced = draft_.isJFuzzyLogic() && !block.name().empty() &&
                            std::any_of(&block + 1, std::as_const(blocks_).data() + blocks_.size(), replaces);
    if (isReplaced)
      draft_.source().warn(block.head[0].data(), "as in jFuzzyLogic, a later block of this name replaces it");
    for (size_t index = firstRule; index < draft_.controller.rules.size(); ++index) {
      Rule& rule = draft_.controller.rules[index];
      if (isReplaced) {
        rule.condition = {RuleStep()};
        rule.fault = "a later block has the name of its block";
        continue;
      }
      // ACT may stand after the rules.
      if (operators.implication) rule.implication = *operators.implication;
      for (const Conclusion& conclusion : rule.conclusions) {
        if (accumulation) accumulate(conclusion.output, *accumulation);
      }
    }
  }

  std::vector<std::vector<std::string_view>> statements_;
  Draft draft_;
  std::vector<FclBlock> blocks_;
  NameIndex variables_;
  std::optional<uint32_t> lastDeclared_;
  /// By output.
  std::vector<std::optional<Norm>> accumulations_;
};

}  // namespace
}  // namespace ht::control

void ht::readFcl(ProblemBuilder& builder) { control::FclReader(builder).read(); }
