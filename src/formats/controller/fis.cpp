// The FIS files of MATLAB's Fuzzy Logic Toolbox and of Octave's toolkit: "key=value" lines in sections, and a rule as
// a row of term numbers.

#include "formats/controller/draft.hpp"
#include "formats/readers.hpp"
#include "formats/text/number_text.hpp"

namespace ht::control {
namespace {

std::string_view withoutQuotes(std::string_view text) {
  text = trimmed(text);
  const bool quoted = text.size() >= 2 && (text[0] == '\'' || text[0] == '"') && text.back() == text[0];
  return quoted ? text.substr(1, text.size() - 2) : text;
}

struct FisSection {
  /// Without its brackets.
  std::string_view title;
  std::vector<std::string_view> lines;

  [[nodiscard]] bool isA(std::string_view kind) const {
    return equalsIgnoringCase(trimmed(title.substr(0, title.find_first_of("0123456789"))), kind);
  }
  /// The value without its quotes.
  [[nodiscard]] std::optional<std::string_view> find(std::string_view key) const {
    for (const std::string_view line : lines) {
      const size_t sign = line.find('=');
      if (sign != std::string_view::npos && equalsIgnoringCase(trimmed(line.substr(0, sign)), key)) {
        return withoutQuotes(line.substr(sign + 1));
      }
    }
    return std::nullopt;
  }
};

class FisReader {
 public:
  explicit FisReader(ProblemBuilder& builder) : draft_(builder, Tool::Matlab) {}

  void read() {
    const std::vector<FisSection> sections = splitSections();
    if (sections.empty() || !sections[0].isA("System")) throw SyntaxError(nullptr, "a FIS file begins with [System]");
    system_ = sections[0];
    draft_.controller.name = system_.find("Name").value_or("");
    for (const FisSection& section : sections) {
      if (section.isA("Input")) readVariable(draft_.addInput(nameIn(section), section.title.data()), section);
    }
    for (const FisSection& section : sections) {
      if (section.isA("Output")) readOutput(section);
    }
    requireCount(system_, "NumInputs", draft_.inputCount());
    requireCount(system_, "NumOutputs", draft_.controller.outputs.size());
    if (draft_.source().hasErrors()) return;
    conjunction_ = conjunctionNamed(system_.find("AndMethod").value_or("min"));
    disjunction_ = disjunctionNamed(system_.find("OrMethod").value_or("max"));
    implication_ = conjunctionNamed(system_.find("ImpMethod").value_or("min")).value_or(Norm::Product);
    for (const FisSection& section : sections) {
      if (!section.isA("Rules")) continue;
      for (const std::string_view line : section.lines) draft_.source().attempt([&] { readRow(line); });
    }
    requireCount(system_, "NumRules", draft_.controller.rules.size());
    draft_.finish();
  }

 private:
  std::vector<FisSection> splitSections() {
    std::vector<FisSection> sections;
    for (const char* at = draft_.source().begin(); *at != '\0'; at = nextLine(at)) {
      draft_.budget().pollSometimes();
      const std::string_view line = trimmed(between(at, lineEnd(at)));
      if (line.empty() || line[0] == '%' || line[0] == '#' || line.starts_with("//")) continue;
      if (line[0] == '[') {
        sections.push_back({trimmed(line.substr(1, line.find(']') - 1)), {}});
      } else if (!sections.empty()) {
        sections.back().lines.push_back(line);
      }
    }
    return sections;
  }

  /// Warns where a stated count is wrong, as it is in a file that was cut short.
  void requireCount(const FisSection& section, std::string_view key, size_t count) {
    const std::optional<std::string_view> stated = section.find(key);
    if (!stated || !isNumberWord(*stated) || numberIn(*stated) == static_cast<int64_t>(count)) return;
    draft_.source().warn(stated->data(), std::string(key) + " is " + std::string(*stated) + ", but the file has " +
                                             std::to_string(count));
  }

  static std::string_view nameIn(const FisSection& section) {
    const std::string_view name = trimmed(section.find("Name").value_or(""));
    return name.empty() ? section.title : name;
  }

  void readVariable(Variable& variable, const FisSection& section) {
    draft_.source().attempt([&] {
      const std::optional<std::string_view> range = section.find("Range");
      if (!range) return;
      const std::vector<Parameter> ends = parametersIn(splitWords(*range, "[],;"));
      if (ends.size() != 2) throw SyntaxError(range->data(), "a range is two numbers, such as [0 100]");
      draft_.setRange(variable, ends[0], ends[1], range->data());
    });
    for (const std::string_view line : section.lines) {
      const bool isTerm = equalsIgnoringCase(line.substr(0, 2), "MF") && isDigit(*skipBlanks(line.data() + 2));
      if (isTerm) draft_.source().attempt([&] { readTerm(variable, line); });
    }
    requireCount(section, "NumMFs", variable.terms.size());
  }

  /// MF1='name':'type',[parameters]. The name may hold anything, so the line is read from its end.
  void readTerm(Variable& variable, std::string_view line) {
    const size_t sign = line.find('=');
    const size_t bracket = line.rfind('[');
    const size_t colon = line.rfind(':', bracket);
    const size_t close = line.find(']', bracket);
    if (close == std::string_view::npos || colon == std::string_view::npos || sign >= colon) {
      throw SyntaxError(line.data(), "expected a term such as MF1='low':'trimf',[0 0 5]");
    }
    Term& term = draft_.addTerm(variable, withoutQuotes(line.substr(sign + 1, colon - sign - 1)), line.data());
    const std::string_view type = withoutQuotes(line.substr(colon + 1, line.find_first_of(",[", colon) - colon - 1));
    const std::vector<std::string_view> words = splitWords(line.substr(bracket, close - bracket), "[,;");
    draft_.defineTerm(term, [&] {
      std::vector<Parameter> parameters = parametersIn(words);
      const char* at = line.data() + colon + 1;
      if (equalsIgnoringCase(type, "linear")) return setLinearValue(term, parameters, draft_.inputCount(), at);
      if (equalsIgnoringCase(type, "discretemf")) return setPolyline(term, parameters, true, at);
      const std::optional<ShapeSyntax> syntax = shapeNamed(Tool::Matlab, type);
      if (!syntax) throw SyntaxError(at, "the function " + inQuotes(type) + " is not known");
      // Old versions pad the parameters with zeros.
      while (parameters.size() > syntax->parameterCount && parameters.back().value.isZero()) parameters.pop_back();
      setShape(term, *syntax, parameters, at);
    });
  }

  void readOutput(const FisSection& section) {
    constexpr uint32_t kMatlabSamples = 101;
    Output& output = draft_.addOutput(nameIn(section), section.title.data());
    readVariable(output, section);
    output.resolution = kMatlabSamples;
    const auto refuse = [&](std::string_view key) {
      const std::string_view value = system_.find(key).value_or(system_.title);
      draft_.refuse(output, value.data(), std::string(key) + " " + inQuotes(value));
    };
    const bool isSugeno = isOneOf(system_.find("Type").value_or(""), {"sugeno", "takagi-sugeno", "tsukamoto"});
    const std::optional<Defuzzifier> method =
        defuzzifierNamed(system_.find("DefuzzMethod").value_or(isSugeno ? "wtaver" : "centroid"));
    output.defuzzifier = method.value_or(isSugeno ? Defuzzifier::WeightedAverage : Defuzzifier::Centroid);
    if (!method) refuse("DefuzzMethod");
    if (system_.find("TypeReductionMethod")) refuse("TypeReductionMethod");
    // MATLAB runs a Sugeno system with products and sums, whatever the file says.
    const std::optional<Norm> aggregation = disjunctionNamed(system_.find("AggMethod").value_or("max"));
    output.aggregation = output.isWeighted() ? Norm::Sum : aggregation.value_or(Norm::Sum);
    if (output.isWeighted()) return;
    if (!aggregation) refuse("AggMethod");
    if (!conjunctionNamed(system_.find("ImpMethod").value_or("min"))) refuse("ImpMethod");
  }

  /// A number in a row: 0 for no term, negative for "not". Octave's toolkit writes a power in the fraction.
  struct Entry {
    std::optional<uint32_t> term;
    std::vector<Hedge> hedges;
  };

  static Entry entryIn(std::string_view word, const Variable& variable, std::string& text, std::string_view joint) {
    const Rational number = numberIn(word);
    const Rational whole = number.abs().floor();
    if (whole > static_cast<int64_t>(variable.terms.size())) {
      throw SyntaxError(word.data(), inQuotes(variable.name) + " has no term number " + whole.toString());
    }
    if (whole.isZero()) return {};
    Entry entry{static_cast<uint32_t>(whole.smallNumerator() - 1), {}};
    const Rational power = roundedToPlaces((number.abs() - whole) * 10, 1);
    if (!power.isZero()) entry.hedges.push_back({Hedge::Kind::Power, power});
    if (number < 0) entry.hedges.push_back({Hedge::Kind::Not});
    if (!text.empty()) text += joint;
    text += variable.name + (number < 0 ? " is not " : " is ") + variable.terms[*entry.term].name;
    if (!power.isZero()) text += "^" + numberText(power);
    return entry;
  }

  std::string readCondition(Rule& rule, Words words, bool isOr) {
    const std::optional<Norm> norm = isOr ? disjunction_ : conjunction_;
    std::string text;
    size_t count = 0;
    rule.condition.clear();
    for (uint32_t input = 0; input < draft_.inputCount(); ++input) {
      const Entry entry = entryIn(words[input], draft_.controller.inputs[input], text, isOr ? " or " : " and ");
      if (!entry.term) continue;
      rule.condition.push_back({RuleStep::Kind::Input, input, *entry.term});
      for (const Hedge& hedge : entry.hedges)
        rule.condition.push_back({RuleStep::Kind::Hedge, 0, 0, Norm::Minimum, hedge});
      if (count++ != 0)
        rule.condition.push_back({isOr ? RuleStep::Kind::Or : RuleStep::Kind::And, 0, 0, norm.value_or(Norm::Sum)});
    }
    if (count == 0) rule.condition = {{isOr ? RuleStep::Kind::Zero : RuleStep::Kind::One}};
    return count == 0 ? (isOr ? "false" : "true") : text;
  }

  std::string readConclusions(Rule& rule, Words words) {
    std::string text;
    for (uint32_t output = 0; output < draft_.controller.outputs.size(); ++output) {
      Entry entry = entryIn(words[output], draft_.controller.outputs[output], text, " and ");
      if (!entry.term) continue;
      Conclusion& conclusion = rule.conclusions.emplace_back(Conclusion{output, *entry.term, {}, entry.hedges});
      if (!draft_.controller.outputs[output].isWeighted()) continue;
      // On a value, Octave's toolkit takes the root of the degree instead.
      for (Hedge& hedge : entry.hedges) hedge.exponent = hedge.exponent.inverse();
      conclusion = {output, *entry.term, entry.hedges, {}};
    }
    return text.empty() ? "nothing" : text;
  }

  /// "1 0 -2, 3 (0.5) : 1": the inputs' terms, the outputs' terms, the weight, and 1 for "and" or 2 for "or".
  void readRow(std::string_view line) {
    const std::vector<std::string_view> words = splitWords(line.substr(0, line.find_first_of("%#")), ",():;");
    const size_t inputs = draft_.inputCount();
    const size_t terms = draft_.variableCount();
    if (words.size() != terms + 2) {
      throw SyntaxError(line.data(), "expected a term number for each of the " + std::to_string(terms) +
                                         " variables, a weight and a connective, as in '1 2, 3 (1) : 1'");
    }
    const Rational connective = numberIn(words.back());
    if (connective != 1 && connective != 2)
      throw SyntaxError(words.back().data(), "expected 1 for 'and', or 2 for 'or'");
    Rule& rule = draft_.addRule(line.data(), "");
    rule.implication = implication_;
    rule.weight = numberIn(words[terms]);
    rule.text = "if " + readCondition(rule, words, connective == 2);
    rule.text += " then " + readConclusions(rule, Words(words).subspan(inputs));
    if (!rule.weight.isOne()) rule.text += " with " + numberText(rule.weight);
    draft_.checkRule(line.data());
  }

  Draft draft_;
  FisSection system_;
  std::optional<Norm> conjunction_;
  std::optional<Norm> disjunction_;
  Norm implication_ = Norm::Minimum;
};

}  // namespace
}  // namespace ht::control

void ht::readFis(ProblemBuilder& builder) { control::FisReader(builder).read(); }
