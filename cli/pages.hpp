#pragma once

#include <array>
#include <string>
#include <string_view>

#include "grammar.hpp"

/// What the program says about itself, all of it made from the tables in grammar.hpp.
namespace halftruth::cli {

std::string generalHelp();
std::string helpFor(Command command);
/// In roff, for man.
std::string manualPage();
/// For bash, zsh or fish.
std::string completionScript(std::string_view shell);

constexpr std::string_view kTagline = "an exact solver for fuzzy logics";

constexpr std::string_view kIntroduction =
    "A problem is a set of statements, such as 0.25 <= hot & smoke <= 3/4, about variables in [0, 1], in Lukasiewicz, "
    "Godel or product logic or any mixture of them. Every number is read exactly. A FILE is in the halftruth "
    "language, a clause file, an MNiBLoS, lukasol, pwl2limodsat or TPTP file, a FIS, FCL or FLL controller, or for "
    "query a fuzzyDL knowledge base. It may be gzipped, and - is standard input.";

constexpr std::string_view kExitStatuses =
    "0 for an answer; 1 for bad input, a rejected certificate or a failed write; 2 for a bad command line or a "
    "missing engine; 3 for UNKNOWN; 4 for a finding that --fail-on names; 130 after Ctrl-C.";

struct GroupTitle {
  Group group;
  std::string_view title;
};

/// The groups of options that are not one command's own.
constexpr std::array<GroupTitle, 6> kSharedGroups = {{{Group::Input, "Input"},
                                                      {Group::Output, "Output"},
                                                      {Group::Limits, "Limits"},
                                                      {Group::Search, "Search"},
                                                      {Group::Satful, "In place of SATFuL"},
                                                      {Group::Pages, "About"}}};

/// "-n, --count N"
std::string spelling(const OptionSpec& option);

}  // namespace halftruth::cli
