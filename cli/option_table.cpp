#include <array>
#include <charconv>
#include <cmath>

#include "grammar.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

using Value = std::string_view;

template <class Whole>
Whole wholeValue(Value text, Whole least, Whole greatest = std::numeric_limits<Whole>::max()) {
  Whole value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least || value > greatest) {
    throw CommandLineError("needs a whole number from " + std::to_string(least) + " to " + std::to_string(greatest) +
                           ", not " + quoted(text));
  }
  return value;
}

double secondsValue(Value text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value) || value <= 0) {
    throw CommandLineError("needs a number of seconds above 0, such as 2.5, not " + quoted(text));
  }
  return value;
}

std::string pathValue(Value text) {
  if (text.empty()) throw CommandLineError("needs a file name");
  return std::string(text);
}

void addOverVariables(Invocation& call, Value text) {
  for (const std::string_view name : split(text, ',')) {
    if (trimmed(name).empty()) throw CommandLineError("needs names with commas between them, not " + quoted(text));
    call.over.emplace_back(trimmed(name));
  }
}

void chooseShell(Invocation& call, Value shell) {
  if (shell != "bash" && shell != "zsh" && shell != "fish") {
    throw CommandLineError("unknown shell " + quoted(shell) + "; choose bash, zsh or fish");
  }
  call.page = Page::Completions;
  call.shell = shell;
}

void chooseSatfulEngine(Invocation& call, Engine engine) {
  if (call.options.engine != Engine::Native && call.options.engine != engine) {
    throw CommandLineError("another engine is already chosen");
  }
  call.options.engine = engine;
}

constexpr uint64_t kMebibyte = 1U << 20U;
constexpr CommandSet kCertifiable =
    only(Command::Solve) | only(Command::Prove) | only(Command::Bounds) | only(Command::Repair);
constexpr CommandSet kDrawers = only(Command::Models) | only(Command::Audit);
constexpr CommandSet kWriters = only(Command::Export) | only(Command::Generate);

constexpr std::array kOptions = {
    OptionSpec{"goal", 0, "STATEMENT", "the goal, in place of the file's goals; may be repeated", Group::OneCommand,
               only(Command::Prove) | only(Command::Check),
               [](Invocation& call, Value text) { call.goals.emplace_back(text); }},
    OptionSpec{"certificate", 0, "FILE", "write a proof of the answer, for halftruth check", Group::OneCommand,
               kCertifiable, [](Invocation& call, Value text) { call.certificate = pathValue(text); }},
    OptionSpec{"relax", 0, "", "widen bounds by the least total amount, rather than drop statements", Group::OneCommand,
               only(Command::Repair), [](Invocation& call, Value) { call.relax = true; }},
    OptionSpec{"count", 'n', "N", "how many solutions (default 5), or at most how many regions (default 1000)",
               Group::OneCommand, only(Command::Models),
               [](Invocation& call, Value text) { call.count = wholeValue<uint32_t>(text, 1); }},
    OptionSpec{"regions", 0, "", "cover all solutions by polyhedra, in Lukasiewicz or Godel logic", Group::OneCommand,
               only(Command::Models), [](Invocation& call, Value) { call.regions = true; }},
    OptionSpec{"over", 0, "NAME,...", "only these variables count; for a controller, the inputs and the output to draw",
               Group::OneCommand, kDrawers, addOverVariables},
    OptionSpec{"plot", 0, "FILE", "draw the solutions, or a controller's output, over two variables as an SVG picture",
               Group::OneCommand, kDrawers, [](Invocation& call, Value text) { call.plot = pathValue(text); }},
    OptionSpec{"fail-on", 0, "KIND,...",
               "exit with 4 on a gap, conflict, dead-rule, redundant-rule, unused-term or unreachable-range",
               Group::OneCommand, only(Command::Audit),
               [](Invocation& call, Value text) {
                 for (const std::string_view name : split(text, ','))
                   call.failOn.push_back(parseFindingKind(trimmed(name)));
               }},
    OptionSpec{"all", 0, "", "list every finding, not just the first few of each kind", Group::OneCommand,
               only(Command::Audit), [](Invocation& call, Value) { call.listsAll = true; }},
    OptionSpec{"values", 0, "FILE", "read values from lines as solve prints them; - is standard input",
               Group::OneCommand, only(Command::Eval),
               [](Invocation& call, Value text) { call.valuesFile = pathValue(text); }},
    OptionSpec{"to", 0, "lp|smt2|fz|clauses", "the format to write", Group::OneCommand, only(Command::Export),
               [](Invocation& call, Value text) { call.exportFormat = parseExportFormat(text); }},
    OptionSpec{"variables", 0, "N", "how many variables", Group::OneCommand, only(Command::Generate),
               [](Invocation& call, Value text) { call.recipe.variables = wholeValue<uint32_t>(text, 1); }},
    OptionSpec{"clauses", 0, "N", "how many clauses", Group::OneCommand, only(Command::Generate),
               [](Invocation& call, Value text) { call.recipe.clauses = wholeValue<uint32_t>(text, 0); }},
    OptionSpec{"leaves", 0, "N", "how many occurrences of variables in each clause", Group::OneCommand,
               only(Command::Generate),
               [](Invocation& call, Value text) { call.recipe.leaves = wholeValue<uint32_t>(text, 1); }},
    OptionSpec{"planted", 0, "", "keep only clauses that one hidden valuation satisfies", Group::OneCommand,
               only(Command::Generate), [](Invocation& call, Value) { call.recipe.planted = true; }},
    OptionSpec{"list", 0, "", "list the families", Group::OneCommand, only(Command::Generate),
               [](Invocation& call, Value) { call.listFamilies = true; }},
    OptionSpec{"output", 'o', "FILE", "write to this file, whole or not at all", Group::OneCommand, kWriters,
               [](Invocation& call, Value text) { call.output = pathValue(text); }},

    OptionSpec{"format", 0, "clauses|fz|mniblos|lukasol|pwl2limodsat|tptp|fuzzydl|fis|fcl|fll",
               "the input's format, otherwise recognised from its content", Group::Input, kEveryCommand,
               [](Invocation& call, Value text) { call.load.format = parseInputFormat(text); }},
    OptionSpec{"given", 0, "STATEMENT", "add a premise to the problem; may be repeated", Group::Input,
               kEveryCommand & ~(only(Command::Generate) | only(Command::Engines)),
               [](Invocation& call, Value text) { call.premises.emplace_back(text); }},
    OptionSpec{"logic", 0, "lukasiewicz|godel|product|bl",
               "the logic of a file that names none; godel(5) has five truth values, and sum(godel, product) is an "
               "ordinal sum",
               Group::Input, kEveryCommand,
               [](Invocation& call, Value text) { call.semantics = parseSemantics(text); }},
    OptionSpec{"round-constants", 0, "PLACES", "round every constant to this many decimal places", Group::Input,
               kEveryCommand,
               [](Invocation& call, Value text) { call.load.roundPlaces = wholeValue<uint32_t>(text, 0, 1000); }},
    OptionSpec{"resolution", 0, "N", "sample a controller's outputs at N points, in place of its tool's number",
               Group::Input, kEveryCommand,
               [](Invocation& call, Value text) { call.load.resolution = wholeValue<uint32_t>(text, 1, 100'000); }},

    OptionSpec{"json", 0, "", "print one JSON object a line, one for each file", Group::Output, kEveryCommand,
               [](Invocation& call, Value) { call.json = true; }},
    OptionSpec{"stats", 0, "", "report sizes, times and the search's counters", Group::Output, kEveryCommand,
               [](Invocation& call, Value) { call.statistics = true; }},
    OptionSpec{"sat-exit-codes", 0, "", "exit with 10 for SAT, 20 for UNSAT and 0 for UNKNOWN", Group::Output,
               kEveryCommand, [](Invocation& call, Value) { call.satExitCodes = true; }},

    OptionSpec{"timeout", 0, "SECONDS", "answer UNKNOWN after this long on a file, reading included", Group::Limits,
               kEveryCommand, [](Invocation& call, Value text) { call.seconds = secondsValue(text); }},
    OptionSpec{"memory", 0, "MB", "answer UNKNOWN rather than use more memory", Group::Limits, kEveryCommand,
               [](Invocation& call, Value text) { call.memoryBytes = wholeValue<uint32_t>(text, 1) * kMebibyte; }},

    OptionSpec{"threads", 0, "N", "run N searches that help each other, or spread several files over N cores",
               Group::Search, kEveryCommand,
               [](Invocation& call, Value text) { call.options.threads = wholeValue<uint32_t>(text, 1, 1024); }},
    OptionSpec{
        "seed", 0, "N", "with one thread, the same seed gives the same run (default 0)", Group::Search, kEveryCommand,
        [](Invocation& call, Value text) { call.recipe.seed = call.options.seed = wholeValue<uint64_t>(text, 0); }},
    OptionSpec{"engine", 0, "native|scip|gurobi|yices|z3", "which engine decides (default native)", Group::Search,
               kEveryCommand, [](Invocation& call, Value text) { call.options.engine = parseEngine(text); }},
    OptionSpec{"encoding", 0, "tight|paper", "the translation for external engines and exports (default tight)",
               Group::Search, kEveryCommand,
               [](Invocation& call, Value text) { call.options.encoding = parseEncoding(text); }},
    OptionSpec{"no-opt", 0, "", "do not rewrite negations before that translation", Group::Search, kEveryCommand,
               [](Invocation& call, Value) { call.options.rewriteNegations = false; }},

    OptionSpec{"input", 'i', "FILE", "solve this file, and print as SATFuL does", Group::Satful, only(Command::Solve),
               [](Invocation& call, Value text) {
                 call.satful = call.load.anyBounds = true;
                 call.files.push_back(pathValue(text));
               }},
    OptionSpec{"gurobi", 'g', "", "the same as --engine gurobi", Group::Satful, only(Command::Solve),
               [](Invocation& call, Value) { chooseSatfulEngine(call, Engine::Gurobi); }},
    OptionSpec{"scip", 's', "", "the same as --engine scip", Group::Satful, only(Command::Solve),
               [](Invocation& call, Value) { chooseSatfulEngine(call, Engine::Scip); }},
    OptionSpec{"verbose", 'v', "", "with -i, print the valuation too", Group::Satful, only(Command::Solve),
               [](Invocation& call, Value) { call.verbose = true; }},
    OptionSpec{"clause", 'c', "", "accepted; clause files are recognised without it", Group::Satful,
               only(Command::Solve), [](Invocation&, Value) {}},
    OptionSpec{"plain", 'p', "", "accepted; infix formulas are recognised without it", Group::Satful,
               only(Command::Solve), [](Invocation&, Value) {}},

    OptionSpec{"help", 'h', "", "describe the program, or the command", Group::Pages, kEveryCommand,
               [](Invocation& call, Value) { call.page = Page::Help; }},
    OptionSpec{"version", 'V', "", "print the version", Group::Pages, kEveryCommand,
               [](Invocation& call, Value) { call.page = Page::Version; }},
    OptionSpec{"manual", 0, "", "print the manual page, for man -l -", Group::Pages, kEveryCommand,
               [](Invocation& call, Value) { call.page = Page::Manual; }},
    OptionSpec{"completions", 0, "bash|zsh|fish", "print the completion script for a shell", Group::Pages,
               kEveryCommand, chooseShell},
};
static_assert(kOptions.size() <= kMostOptions);

}  // namespace

std::span<const OptionSpec> optionTable() { return kOptions; }

}  // namespace halftruth::cli
