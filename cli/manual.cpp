#include "pages.hpp"

namespace halftruth::cli {
namespace {

/// One line of roff that shows `text` as it is.
std::string roffLine(std::string_view text) {
  std::string line = text.starts_with('.') ? "\\&" : "";
  for (const char letter : text) {
    line += letter == '-' ? "\\-" : letter == '\\' ? "\\e" : letter == '\'' ? "\\(aq" : std::string(1, letter);
  }
  return line + "\n";
}

std::string roffOptions(Group group, Command command) {
  std::string entries;
  for (const OptionSpec& option : optionTable()) {
    if (option.group != group || !option.serves(command)) continue;
    entries += ".TP\n.B " + roffLine(spelling(option)) + roffLine(option.help);
  }
  return entries;
}

std::string roffCommand(const CommandSpec& spec) {
  return ".SS " + roffLine(std::string(spec.name) + " " + std::string(spec.synopsis)) +
         roffLine("To " + std::string(spec.summary) + ".") + roffLine(spec.details) + ".IP\n.EX\n" +
         roffLine(spec.example) + ".EE\n" + roffOptions(Group::OneCommand, spec.command);
}

}  // namespace

std::string manualPage() {
  std::string page = std::string(R"(.TH HALFTRUTH 1 "" "halftruth )") + version() + "\" \"User Commands\"\n";
  page += ".SH NAME\nhalftruth \\- " + roffLine(kTagline);
  page += ".SH SYNOPSIS\n.B halftruth\n.RI [ COMMAND ]\n.IR FILE ...\n.RI [ OPTION ...]\n";
  page += ".SH DESCRIPTION\n" + roffLine(kIntroduction) + ".PP\n" +
          roffLine("Answers go to standard output; messages, warnings and progress to standard error.");
  page += ".SH COMMANDS\n";
  for (const CommandSpec& spec : commandTable()) page += roffCommand(spec);
  page += ".SH OPTIONS\n";
  for (const auto& [group, title] : kSharedGroups)
    page += ".SS " + roffLine(title) + roffOptions(group, Command::Solve);
  return page + ".SH EXIT STATUS\n" + roffLine(kExitStatuses);
}

}  // namespace halftruth::cli
