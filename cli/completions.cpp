#include <algorithm>

#include "pages.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

/// The words that an option's value may be, with spaces between them; empty where it is not one of a list.
std::string choicesOf(const OptionSpec& option) {
  if (option.value.find('|') == std::string_view::npos) return {};
  std::string words(option.value);
  std::replace(words.begin(), words.end(), '|', ' ');
  return words;
}

std::string commandsServedBy(CommandSet commands) {
  std::vector<std::string> names;
  for (const CommandSpec& spec : commandTable()) {
    if ((commands & only(spec.command)) != 0) names.emplace_back(spec.name);
  }
  return joined(names, " ");
}

std::string familyNames() {
  std::vector<std::string> names;
  for (const Family& family : families()) names.push_back(family.name);
  return joined(names, " ");
}

/// In single quotes, in a way that all three shells read alike.
std::string shellWord(std::string_view text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::string bashValueCases() {
  std::string cases;
  for (const OptionSpec& option : optionTable()) {
    if (option.value.empty()) continue;
    cases.append("    --").append(option.name).append(option.letter != 0 ? std::string{'|', '-', option.letter} : "");
    cases += option.value == "FILE" ? ") compopt -o default 2>/dev/null; return ;;\n"
                                    : ") words=" + shellWord(choicesOf(option)) + " ;;\n";
  }
  return cases;
}

std::string bashOptionCases() {
  std::string cases;
  for (const CommandSpec& spec : commandTable()) {
    std::vector<std::string> names;
    for (const OptionSpec& option : optionTable()) {
      if (option.serves(spec.command)) names.push_back(std::string("--").append(option.name));
    }
    cases += "        -*:" + std::string(spec.name) + ") words=" + shellWord(joined(names, " ")) + " ;;\n";
  }
  return cases;
}

std::string bashScript() {
  return "_halftruth() {\n"
         "  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} command=solve words=\n"
         "  local commands=" +
         shellWord(commandsServedBy(kEveryCommand)) +
         "\n"
         "  COMPREPLY=()\n"
         "  [[ $COMP_CWORD -gt 1 && \" $commands \" == *\" ${COMP_WORDS[1]} \"* ]] && command=${COMP_WORDS[1]}\n"
         "  case $before in\n" +
         bashValueCases() +
         "    *)\n"
         "      case $word:$command in\n" +
         bashOptionCases() + "        *:generate) words=" + shellWord(familyNames()) +
         " ;;\n"
         "        *)\n"
         "          compopt -o filenames 2>/dev/null\n"
         "          mapfile -t COMPREPLY < <(compgen -f -- \"$word\")\n"
         "          [[ $COMP_CWORD -eq 1 ]] && words=$commands ;;\n"
         "      esac ;;\n"
         "  esac\n"
         "  mapfile -t -O \"${#COMPREPLY[@]}\" COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
         "}\n"
         "complete -F _halftruth halftruth\n";
}

std::string zshOption(const OptionSpec& option) {
  std::string rest = "[" + std::string(option.help) + "]";
  if (option.value == "FILE") {
    rest += ":file:_files";
  } else if (!choicesOf(option).empty()) {
    rest += ":value:(" + choicesOf(option) + ")";
  } else if (!option.value.empty()) {
    rest += ":" + std::string(option.value) + ": ";
  }
  std::string words = shellWord("*--" + std::string(option.name) + (option.value.empty() ? "" : "=") + rest);
  if (option.letter != 0) words += " " + shellWord(std::string{'-', option.letter} + rest);
  return words;
}

std::string zshScript() {
  std::string script = "#compdef halftruth\n\nlocal -a commands specs\nlocal command=solve\ncommands=(\n";
  for (const CommandSpec& spec : commandTable()) {
    script += "  " + shellWord(std::string(spec.name) + ":" + std::string(spec.summary)) + "\n";
  }
  script += ")\n(( CURRENT > 2 && ${commands[(I)${(b)words[2]}:*]} )) && command=$words[2]\n";
  for (const OptionSpec& option : optionTable()) {
    if (option.commands != kEveryCommand) {
      script += "[[ " + shellWord(" " + commandsServedBy(option.commands) + " ") + " == *\" $command \"* ]] && ";
    }
    script += "specs+=(" + zshOption(option) + ")\n";
  }
  return script + "if [[ $command == generate ]]; then specs+=(" + shellWord("*:family:(" + familyNames() + ")") +
         "); else specs+=('*:file:_files'); fi\n"
         "(( CURRENT == 2 )) && [[ $words[2] != -* ]] && _describe command commands\n"
         "_arguments -S $specs\n";
}

std::string fishCondition(const OptionSpec& option) {
  if (option.commands == kEveryCommand) return {};
  // solve needs no naming, so its options serve unless another command is there.
  if (!option.serves(Command::Solve)) {
    return " -n " + shellWord("__fish_seen_subcommand_from " + commandsServedBy(option.commands));
  }
  return " -n " +
         shellWord("not __fish_seen_subcommand_from " + commandsServedBy(static_cast<CommandSet>(~option.commands)));
}

std::string fishScript() {
  std::string script;
  for (const CommandSpec& spec : commandTable()) {
    script += "complete -c halftruth -n __fish_use_subcommand -a " + std::string(spec.name) + " -d " +
              shellWord(spec.summary) + "\n";
  }
  script += "complete -c halftruth -n '__fish_seen_subcommand_from generate' -f -a " + shellWord(familyNames()) + "\n";
  for (const OptionSpec& option : optionTable()) {
    script += "complete -c halftruth" + fishCondition(option) + " -l " + std::string(option.name);
    if (option.letter != 0) script += std::string(" -s ") + option.letter;
    if (!option.value.empty()) script += option.value == "FILE" ? " -r" : " -x";
    if (!choicesOf(option).empty()) script += " -a " + shellWord(choicesOf(option));
    script += " -d " + shellWord(option.help) + "\n";
  }
  return script;
}

}  // namespace

std::string completionScript(std::string_view shell) {
  return shell == "bash" ? bashScript() : shell == "zsh" ? zshScript() : fishScript();
}

}  // namespace halftruth::cli
