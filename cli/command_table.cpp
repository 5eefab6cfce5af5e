#include <array>

#include "commands.hpp"
#include "grammar.hpp"

namespace halftruth::cli {
namespace {

constexpr std::array kCommands = {
    CommandSpec{Command::Solve, "solve", "FILE...", "decide whether the statements can all hold",
                "Prints SAT and an exact value for each variable, UNSAT, or UNKNOWN and the reason. With several "
                "files, each gets one line. The word solve may be left out.",
                "halftruth rules.fz --timeout 10", Operands::Files, runSolve},
    CommandSpec{Command::Prove, "prove", "FILE...", "decide whether a goal follows from the statements",
                "Prints VALID, INVALID and a counter-model, or UNKNOWN. The goals are those of --goal, or else the "
                "file's own. With --goal, a tautology needs no file.",
                "halftruth prove rules.fz --goal 'alarm >= 1/2'", Operands::Files, runProve},
    CommandSpec{Command::Bounds, "bounds", "FILE [FORMULA...]", "find the least and greatest value of formulas",
                "Prints an exact interval for each formula, or for each variable where none is given. A round "
                "bracket is an end that no solution attains. When a limit is reached, it prints a proved enclosure, "
                "marked as one.",
                "halftruth bounds rules.fz alarm 'hot & smoke'", Operands::FileAndWords, runBounds},
    CommandSpec{Command::Core, "core", "FILE...", "find a minimal set of statements that clash",
                "Prints UNSAT and the statements, with line, label and text. Without any one of them, the others can "
                "hold.",
                "halftruth core rules.fz", Operands::Files, runCore},
    CommandSpec{Command::Repair, "repair", "FILE...", "find the cheapest statements to drop or to widen",
                "Prints the cost, what to give up, and a solution of the rest. Only soft statements are given up; "
                "where there are none, any statement may be, at a cost of 1. When a limit is reached, it prints "
                "UNKNOWN and the best repair found.",
                "halftruth repair rules.fz --relax", Operands::Files, runRepair},
    CommandSpec{Command::Models, "models", "FILE", "list solutions that lie well apart, or cover them all",
                "Prints one solution, or one region, a line.", "halftruth models rules.fz --regions --over hot,alarm",
                Operands::OneFile, runModels},
    CommandSpec{Command::Eval, "eval", "FILE NAME=VALUE...", "evaluate each statement under given values",
                "Prints whether each statement holds, and the value of its formula. Every variable needs a value. For "
                "a controller, prints the outputs and the rules that fire.",
                "halftruth eval rules.fz hot=0.3 smoke=3/4 alarm=1", Operands::FileAndWords, runEval},
    CommandSpec{Command::Query, "query", "FILE...", "answer the queries of a fuzzyDL knowledge base",
                "Prints each query with its exact degree, or UNSAT if the knowledge base is inconsistent.",
                "halftruth query cars.fdl", Operands::Files, runQuery},
    CommandSpec{Command::Audit, "audit", "FILE...", "find the faults of a fuzzy controller",
                "Reads a FIS, FCL or FLL file. Prints the inputs at which no rule fires, rules that conflict, never "
                "fire or change nothing, unused terms, and how much of each output's range can be reached.",
                "halftruth audit heater.fis --plot heater.svg --fail-on gap", Operands::Files, runAudit},
    CommandSpec{Command::Check, "check", "FILE CERTIFICATE", "verify a certificate without the solver",
                "Prints VERIFIED and what was shown, or REJECTED and the first step that fails. Give it the --logic, "
                "--format, --given, --resolution and --round-constants that the certificate was written with.",
                "halftruth check rules.fz rules.cert", Operands::FileAndFile, runCheck},
    CommandSpec{Command::Export, "export", "FILE --to FORMAT", "write the problem in another format",
                "LP and SMT-LIB 2 files hold the hard statements, translated as --encoding says.",
                "halftruth export rules.fz --to smt2 -o rules.smt2", Operands::OneFile, runExport},
    CommandSpec{Command::Generate, "generate", "[FAMILY]", "write a seeded random problem",
                "The same options give the same file on every machine. With no family, lists the families.",
                "halftruth generate godel --variables 40 --seed 7", Operands::Word, runGenerate},
    CommandSpec{Command::Engines, "engines", "", "list the engines that are usable here",
                "Prints each engine's version and place, or how to get it.", "halftruth engines", Operands::Nothing,
                runEngines},
};

constexpr bool inEnumerationOrder() {
  for (size_t place = 0; place < kCommands.size(); ++place) {
    if (static_cast<size_t>(kCommands[place].command) != place) return false;
  }
  return true;
}
static_assert(inEnumerationOrder());

}  // namespace

std::span<const CommandSpec> commandTable() { return kCommands; }

}  // namespace halftruth::cli
