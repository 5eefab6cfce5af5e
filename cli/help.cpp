#include "pages.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

constexpr size_t kPageWidth = 80;
constexpr size_t kTextColumn = 30;

/// Goes on from `line`, and indents the lines that follow.
std::string wrapped(std::string line, std::string_view text, size_t indent) {
  std::string page;
  bool fresh = true;
  for (const std::string_view word : split(text, ' ')) {
    if (!fresh && line.size() + 1 + word.size() > kPageWidth) {
      page += line + "\n";
      line.assign(indent, ' ');
    } else if (!fresh) {
      line += ' ';
    }
    line += word;
    fresh = false;
  }
  return page + line + "\n";
}

std::string entry(const std::string& term, std::string_view text) {
  const std::string start = "  " + term;
  if (start.size() + 2 <= kTextColumn) return wrapped(padded(start, kTextColumn), text, kTextColumn);
  return start + "\n" + wrapped(std::string(kTextColumn, ' '), text, kTextColumn);
}

std::string optionSection(std::string_view title, Group group, Command command) {
  std::string entries;
  for (const OptionSpec& option : optionTable()) {
    if (option.group == group && option.serves(command)) entries += entry(spelling(option), option.help);
  }
  return entries.empty() ? "" : "\n" + std::string(title) + ":\n" + entries;
}

std::string commandUsage(const CommandSpec& spec) {
  return std::string(trimmed(std::string(spec.name) + " " + std::string(spec.synopsis)));
}

}  // namespace

std::string spelling(const OptionSpec& option) {
  std::string text = option.letter != 0 ? std::string{'-', option.letter, ',', ' '} : "";
  text.append("--").append(option.name);
  if (!option.value.empty()) text.append(" ").append(option.value);
  return text;
}

std::string generalHelp() {
  std::string page = "halftruth: " + std::string(kTagline) + "\n\nUsage: halftruth [COMMAND] FILE... [OPTION...]\n\n";
  page += wrapped("", kIntroduction, 0) + "\nCommands:\n";
  for (const CommandSpec& spec : commandTable()) page += entry(commandUsage(spec), spec.summary);
  page += "\n" + wrapped("", "'halftruth COMMAND --help' describes a command and its own options:", 0);
  std::string own;
  for (const OptionSpec& option : optionTable()) {
    if (option.group == Group::OneCommand) own.append("--").append(option.name).append(" ");
  }
  page += wrapped("  ", trimmed(own), 2);
  for (const auto& [group, title] : kSharedGroups) page += optionSection(title, group, Command::Solve);
  return page + "\n" + wrapped("Exit status: ", kExitStatuses, 0);
}

std::string helpFor(Command command) {
  const CommandSpec& spec = specOf(command);
  std::string summary(spec.summary);
  summary[0] = static_cast<char>(summary[0] - 'a' + 'A');
  std::string page = "Usage: halftruth " + commandUsage(spec) + " [OPTION...]\n\n";
  page += wrapped("", summary + ". " + std::string(spec.details), 0);
  page += "\nExample:\n  " + std::string(spec.example) + "\n";
  page += optionSection("Options", Group::OneCommand, command);
  return page + "\n'halftruth --help' lists the options that all commands share.\n";
}

}  // namespace halftruth::cli
