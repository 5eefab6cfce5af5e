#include <array>
#include <sstream>

#include "formats/plain_scanner.hpp"
#include "formats/plain_words.hpp"
#include "formats/reading.hpp"
#include "formats/text/text_table.hpp"
#include "support/random.hpp"

namespace ht::testing {
namespace {

/// Lines that are mostly plain, some with a slip that makes them wrong or gives them another meaning.
class RandomLines {
 public:
  RandomLines(uint64_t seed, double slipChance) : random_(seed), slipChance_(slipChance) {}

  std::string file(Format format, uint32_t lines) {
    std::string text =
        format == Format::Clauses ? "0;1;x\n" : "logic " + any({"lukasiewicz", "godel", "product"}) + "\nx\n";
    for (uint32_t line = 0; line < lines; ++line) {
      text += withSlip(format == Format::Clauses ? clause() : statement(line)) +
              any({"\n", "\n", "\n", " \n", " # why\n", "\n\n  "});
    }
    return text + "# the end of the file\n";
  }

  std::string clause() {
    if (random_.chance(0.2)) return number() + any({"\t", " \t "}) + number() + "\t" + formula(3);
    return number() + any({";", "; ", " ;"}) + number() + any({";", "; "}) + formula(3);
  }

  std::string statement(uint32_t line) {
    if (random_.chance(0.1)) return "let d" + std::to_string(line) + " = " + formula(3);
    std::string start = (random_.chance(0.2) ? name() + ": " : "") + formula(3);
    if (random_.chance(0.2)) return start;
    if (random_.chance(0.2) && (slipChance_ != 0 || !contains(start, "not")))
      return start + " in [" + number() + any({", ", " ,  "}) + number() + any({"]", " ]"});
    const bool rising = random_.chance(0.7);
    const auto link = [&] { return (rising ? any({" <= ", "<", " = "}) : any({" >= ", ">", " == "})) + formula(2); };
    const std::string once = start + link();
    return random_.chance(0.5) ? once : once + link();
  }

 private:
  std::string any(std::initializer_list<const char*> texts) { return texts.begin()[random_.below(texts.size())]; }

  std::string number() {
    return any({"0", "1", "0.5", "0.25", "1.0", "1/3", "0.123456", "0.1234567", "0.19999999999999996", "10/3000"});
  }

  std::string name() {
    if (random_.chance(0.5))
      return any({"v", "v", "longer_", "near_the_longest_key"}) + std::to_string(random_.below(30000));
    return any({"x", "y", "X", "_", "N", "TW", "eight_ch", "nine_char", "a_name_of_more_than_16_bytes", "lnot", "Pnot",
                "not", "min", "or", "in"});
  }

  std::string formula(uint32_t depth) {  // NOLINT(misc-no-recursion): a few levels
    if (depth == 0 || random_.chance(0.2)) return random_.chance(0.85) ? name() : number();
    std::string text = formula(depth - 1);
    switch (random_.below(5)) {
      case 0: return any({"!", "~", "~ "}) + text;
      case 1: return any({"N(", "N(", "n(", "NP(", "delta(", "( "}) + text + ")";
      case 2: return any({"IW(", "IM(", "ip(", "LE("}) + text + ", " + formula(depth - 1) + ")";
      case 3:
        for (uint32_t more = random_.below(4); more > 0; --more) text += ", " + formula(depth - 1);
        return any({"TW(", "SP(", "min(", "MAX("}) + text + ")";
      default:
        for (uint32_t more = 1 + random_.below(3); more > 0; --more) {
          text += any({" & ", "&", " | ", " -> ", "->", " /\\ ", "\\/"});
          text += formula(depth - 1);
        }
        return text;
    }
  }

  std::string withSlip(std::string line) {
    if (!random_.chance(slipChance_)) return line;
    const size_t at = random_.chance(0.2) ? 0 : random_.below(static_cast<uint32_t>(line.size() + 1));
    const size_t dropped = random_.below(2);
    return line.replace(at, dropped,
                        any({"",      " ",          "\t",   "\n",       "\n(",  "\n land ", "\nmin ", "(",      ")",
                             ",",     ",5",         ";",    ":",        ".",    "'",        "/",      "/0",     "%",
                             "e-1",   "2",          "^2",   "2*",       "=",    "<",        ">",      "-",      "<->",
                             "!",     "&",          "é",    "Δ",        "`",    "\"",       "/*",     "//",     "#",
                             "N(",    "TPN(",       "let ", "let x = ", "var ", "soft",     "soft: ", "Prove ", "logic",
                             "lnot ", " in [0, 1]", "]",    " or {0}"}));
  }

  Random random_;
  double slipChance_;
};

/// All that reading gives, with the numbers of the nodes.
std::string outcomeOf(const std::string& bytes, Format format, bool plainLines) {
  std::ostringstream out;
  try {
    const Text text(bytes, {.format = format, .logic = {}, .roundPlaces = {}, .plainLines = plainLines});
    for (NodeId node = 0; node < text.graph.size(); ++node) {
      out << connective(text.graph.op(node)).name << '/' << text.graph.isCondition(node) << '/'
          << static_cast<int>(text.graph.arithmetic(node));
      for (const NodeId operand : text.graph.operands(node)) out << ' ' << operand;
      if (text.graph.isConstant(node) || text.graph.isVariable(node)) out << ' ' << text.spelled(node);
      out << '\n';
    }
    for (const Statement& each : text.reading.problem.statements) {
      out << each.line << ' ' << each.label << ':' << each.text << ':' << each.condition << ' ' << each.subject << ' '
          << static_cast<int>(each.role) << '\n';
    }
    for (const auto& [name, node] : text.reading.problem.definitions) out << name << '=' << node << '\n';
    out << text.warnings() << (text.reading.floatNoise ? text.reading.floatNoise->render() : "");
  } catch (const InputError& error) {
    out << "refused\n" << error.what();
  }
  return out.str();
}

TEST(PlainLines, AreWhatProgramsWrite) {
  RandomLines lines(1, 0);
  for (uint32_t index = 0; index < 400; ++index) {
    const bool isClause = index % 2 == 0;
    const std::string text = (isClause ? lines.clause() : lines.statement(index)) + "\n0        ";
    std::vector<plain::Leaf> leaves(text.size());
    std::vector<plain::Step> steps(text.size());
    std::vector<plain::Slot> middles(text.size());
    plain::Line line{};
    line.start = text.data();
    line.from = line.to = {leaves.data(), steps.data(), middles.data(), 0};
    plain::Scanner scanner(Logic::Product);
    const char* end = text.data() + text.find('\n');
    EXPECT_TRUE(isClause ? scanner.scanClause(line, end) : scanner.scanStatement(line, end)) << text;
  }
}

TEST(PlainLines, NumbersEndWhereTheirDigitsDo) {
  for (size_t whole = 1; whole <= 10; ++whole) {
    for (size_t decimals = 0; decimals <= 9; ++decimals) {
      for (const std::string separator : {".", "/"}) {
        const std::string number = repeated("9", whole) + (decimals == 0 ? "" : separator + repeated("0", decimals));
        for (const std::string after : {";1", ":1", "-1", "..1", "/\\1", "//1", ".", decimals == 0 ? "" : ".1"}) {
          const std::string text = number + after + "        ";
          const plain::Word word = plain::numberAt(text.data());
          EXPECT_EQ(between(text.data(), word.end), number) << text;
          EXPECT_EQ(word.key, shortKeyOf(number)) << text;
        }
      }
    }
  }
}

TEST(PlainLines, ReadAsTheFullReadersReadThem) {
  std::array<int, 2> outcomes{};
  for (uint64_t seed = 0; seed < 3000; ++seed) {
    const Format format = seed % 2 == 0 ? Format::Clauses : Format::Fz;
    const std::string text = RandomLines(seed, 0.4).file(format, 3);
    const std::string full = outcomeOf(text, format, false);
    ASSERT_EQ(outcomeOf(text, format, true), full) << text;
    ++outcomes.at(full.starts_with("refused") ? 1 : 0);
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 500);
}

TEST(PlainLines, ReadTheSameWithSoManyNamesThatTheyAreFetchedAhead) {
  for (const Format format : {Format::Clauses, Format::Fz}) {
    const std::string text = RandomLines(1, 0).file(format, 7000);
    ASSERT_GT(Text(text).graph.variableCount(), 9000U);
    EXPECT_TRUE(outcomeOf(text, format, true) == outcomeOf(text, format, false));
  }
}

TEST(PlainLines, KeepNamesOfEveryLengthApart) {
  std::string lines;
  size_t count = 0;
  for (size_t length = 1; length <= 34; ++length) {
    for (size_t marked = 0; marked <= length; ++marked, ++count)
      lines += "!" + (repeated("a", marked) + "b" + repeated("a", length)).substr(0, length) + "\n";
  }
  const std::string text = "logic lukasiewicz\n" + lines + lines + "# the end of the file\n";
  EXPECT_EQ(Text(text).graph.variableCount(), count);
  EXPECT_TRUE(outcomeOf(text, Format::Fz, true) == outcomeOf(text, Format::Fz, false));

  Text earlier(text);
  readBytes(earlier.graph, text, "again", {}, earlier.budget);
  EXPECT_EQ(earlier.graph.variableCount(), count);
}

TEST(PlainLines, LeaveLongAndDeepOnesToTheFullReaders) {
  for (const size_t count : {508, 509, 510, 511, 512, 513, 8190, 16382, 16390, 70000}) {
    for (const std::string& formula : {repeated("~", count) + "x", repeated("(", count) + "x" + repeated(")", count),
                                       repeated("!(", count) + "x" + repeated(")", count), repeated("x&", count) + "y",
                                       repeated("x->", count) + "y"}) {
      const std::string text = "x\n" + repeated("y|x\n", 63) + formula + "\n# the end of the file\n";
      EXPECT_TRUE(outcomeOf(text, Format::Fz, true) == outcomeOf(text, Format::Fz, false)) << count;
    }
    const std::string calls = "0;1;x\n0;1;" + repeated("N(x&", count) + "y" + repeated(")", count) + "\n# the end\n";
    EXPECT_TRUE(outcomeOf(calls, Format::Clauses, true) == outcomeOf(calls, Format::Clauses, false)) << count;
  }
}

}  // namespace
}  // namespace ht::testing
