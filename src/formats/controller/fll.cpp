// The FuzzyLite Language: "key: value" lines, in sections for the engine, each variable and each block of rules.
#include <algorithm>

#include "formats/controller/rule_parser.hpp"
#include "formats/readers.hpp"

namespace ht::control {
namespace {

struct FllLine {
  std::string_view key;
  std::string_view value;

  [[nodiscard]] bool is(std::initializer_list<std::string_view> keys) const { return isOneOf(key, keys); }
};

using FllSection = std::vector<FllLine>;

class FllReader {
 public:
  explicit FllReader(ProblemBuilder& builder) : draft_(builder, Tool::Fuzzylite) {}

  void read() {
    const std::vector<FllSection> sections = splitSections();
    for (const FllSection& section : sections) {
      const FllLine& head = section[0];
      if (head.is({"Engine"})) draft_.controller.name = head.value;
      if (head.is({"InputVariable"})) readInput(section);
      if (head.is({"OutputVariable"})) readOutput(section);
    }
    draft_.indexNames([&](Term& term, Words words) { draft_.defineFuzzyliteTerm(term, words); });
    for (const FllSection& section : sections) {
      if (section[0].is({"RuleBlock"})) readBlock(section);
    }
    draft_.finish();
  }

 private:
  std::vector<FllSection> splitSections() {
    std::vector<FllSection> sections;
    for (const char* at = draft_.source().begin(); *at != '\0'; at = nextLine(at)) {
      draft_.budget().pollSometimes();
      std::string_view text = between(at, lineEnd(at));
      text = trimmed(text.substr(0, text.find('#')));
      if (text.empty() || text.starts_with("//")) continue;
      const size_t colon = text.find(':');
      const FllLine line{trimmed(text.substr(0, colon)), trimmed(text.substr(std::min(colon, text.size() - 1) + 1))};
      if (colon == std::string_view::npos) {
        draft_.source().report(SyntaxError(text.data(), "expected 'key: value'"));
      } else if (line.is({"Engine", "InputVariable", "OutputVariable", "RuleBlock"})) {
        sections.push_back({line});
      } else if (sections.empty()) {
        draft_.source().report(SyntaxError(text.data(), "expected 'Engine:', not " + inQuotes(line.key)));
      } else {
        sections.back().push_back(line);
      }
    }
    return sections;
  }

  /// Calls read(line) for each line after the first, which returns whether it knows the key.
  void readLines(const FllSection& section, const std::function<bool(const FllLine&)>& read) {
    for (size_t index = 1; index < section.size(); ++index) {
      const FllLine& line = section[index];
      draft_.source().attempt([&] {
        if (line.is({"description", "enabled"}) || read(line)) return;
        throw SyntaxError(line.key.data(), inQuotes(line.key) + " is no key of " + inQuotes(section[0].key));
      });
    }
  }

  static bool flagIn(const FllLine& line) {
    if (isOneOf(line.value, {"true", "false"})) return equalsIgnoringCase(line.value, "true");
    throw SyntaxError(line.key.data(), "expected true or false after " + inQuotes(line.key));
  }

  static bool isEnabled(const FllSection& section) {
    return std::all_of(section.begin(), section.end(),
                       [](const FllLine& line) { return !line.is({"enabled"}) || flagIn(line); });
  }

  /// The terms of a disabled input are not defined, so they stay 0 everywhere.
  bool readVariableLine(Variable& variable, const FllLine& line, bool definesTerms) {
    const std::vector<std::string_view> words = splitWords(line.value, "");
    if (line.is({"range"})) {
      if (words.size() != 2) throw SyntaxError(line.key.data(), "a range is two numbers");
      draft_.setRange(variable, parameterIn(words[0]), parameterIn(words[1]), line.key.data());
    } else if (line.is({"lock-range"})) {
      variable.clamps = flagIn(line);
    } else if (line.is({"term"})) {
      if (words.size() < 2) throw SyntaxError(line.key.data(), "a term is a name, a class and its parameters");
      draft_.addTerm(variable, words[0], line.key.data(), definesTerms ? Words(words).subspan(1) : Words());
    } else {
      return false;
    }
    return true;
  }

  void readInput(const FllSection& section) {
    const bool enabled = isEnabled(section);
    Input& input = draft_.addInput(section[0].value, section[0].key.data());
    readLines(section, [&](const FllLine& line) { return readVariableLine(input, line, enabled); });
  }

  void readDefuzzifier(Output& output, const FllLine& line) {
    constexpr uint32_t kDefaultResolution = 100;
    const std::vector<std::string_view> words = splitWords(line.value, "");
    const std::optional<Defuzzifier> method = words.empty() ? std::nullopt : defuzzifierNamed(words[0]);
    if (!method) return draft_.refuse(output, line.key.data(), "the defuzzifier " + inQuotes(line.value));
    output.defuzzifier = *method;
    output.resolution = kDefaultResolution;
    if (output.isWeighted()) return;
    if (words.size() > 1) return draft_.setResolution(output, words[1]);
    if (draft_.hasResolutionOption()) return;
    draft_.source().warn(line.key.data(),
                         "no resolution is given, so it is 100, as in fuzzylite 6; pyfuzzylite 8 takes 1000, "
                         "which --resolution can set");
  }

  void readOutput(const FllSection& section) {
    const char* at = section[0].key.data();
    Output& output = draft_.addOutput(section[0].value, at);
    output.enabled = isEnabled(section);
    std::optional<Norm> aggregation;
    const char* aggregationPlace = at;
    readLines(section, [&](const FllLine& line) {
      if (line.is({"aggregation", "accumulation"})) {
        aggregation = disjunctionNamed(line.value);
        aggregationPlace = line.key.data();
      } else if (line.is({"defuzzifier"})) {
        readDefuzzifier(output, line);
      } else if (line.is({"default"})) {
        if (isNumberWord(line.value)) output.fallback = numberIn(line.value);
      } else {
        return line.is({"lock-previous", "lock-valid"}) || readVariableLine(output, line, true);
      }
      return true;
    });
    output.aggregation = aggregation.value_or(Norm::Sum);
    if (output.resolution == 0) draft_.refuse(output, at, "an output with no defuzzifier");
    if (!aggregation && !output.isWeighted()) draft_.refuse(output, aggregationPlace, "this aggregation");
  }

  void readBlock(const FllSection& section) {
    if (!isEnabled(section)) return;
    RuleBlock block;
    const FllLine* activation = nullptr;
    readLines(section, [&](const FllLine& line) {
      if (line.is({"conjunction"})) {
        block.conjunction = conjunctionNamed(line.value);
      } else if (line.is({"disjunction"})) {
        block.disjunction = disjunctionNamed(line.value);
      } else if (line.is({"implication"}) || (line.is({"activation"}) && conjunctionNamed(line.value))) {
        // Before version 6, the implication was called activation.
        block.implication = conjunctionNamed(line.value);
      } else if (line.is({"activation"})) {
        if (!isOneOf(line.value, {"General", "none", ""})) activation = &line;
      } else {
        return line.is({"rule"});
      }
      return true;
    });
    for (const FllLine& line : section) {
      if (line.is({"rule"})) readBlockRule(block, line, activation);
    }
  }

  void readBlockRule(const RuleBlock& block, const FllLine& line, const FllLine* activation) {
    const std::vector<std::string_view> words = splitWords(line.value, "", "()");
    if (words.empty()) return;
    try {
      readRule(draft_, block, line.key.data(), words);
    } catch (const SyntaxError& error) {
      // fuzzylite goes on without a rule that it cannot load.
      draft_.dropRule(error.at(), error.what());
    }
    if (activation == nullptr) return;
    for (const Conclusion& conclusion : draft_.controller.rules.back().conclusions) {
      draft_.refuse(draft_.controller.outputs[conclusion.output], activation->key.data(),
                    "the activation " + inQuotes(activation->value));
    }
  }

  Draft draft_;
};

}  // namespace
}  // namespace ht::control

void ht::readFll(ProblemBuilder& builder) { control::FllReader(builder).read(); }
