#include "invocation.hpp"

#include <getopt.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "grammar.hpp"
#include "output.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

/// getopt_long's code for a long option is this plus its place in the table.
constexpr int kFirstLongCode = 256;
constexpr int kOperandCode = 1;

struct GetoptTables {
  std::array<option, kMostOptions + 1> longOptions{};
  /// Operands come in order, and a missing value has its own code.
  std::string letters = "-:";

  GetoptTables() {
    for (size_t place = 0; place < optionTable().size(); ++place) {
      const OptionSpec& spec = optionTable()[place];
      longOptions[place] = {spec.name.data(), spec.value.empty() ? no_argument : required_argument, nullptr,
                            kFirstLongCode + static_cast<int>(place)};
      if (spec.letter == 0) continue;
      letters += spec.letter;
      if (!spec.value.empty()) letters += ':';
    }
  }
};

const OptionSpec* optionWithCode(int code) {
  if (code >= kFirstLongCode) return &optionTable()[static_cast<size_t>(code - kFirstLongCode)];
  for (const OptionSpec& spec : optionTable()) {
    if (code != 0 && spec.letter == code) return &spec;
  }
  return nullptr;
}

std::string dashed(const OptionSpec& spec) { return std::string("--").append(spec.name); }

[[noreturn]] void refuseOption(int code, std::string_view argument) {
  if (const OptionSpec* spec = optionWithCode(optopt)) {
    throw CommandLineError(dashed(*spec) + (code == ':' ? " needs a value: " : " takes no value") +
                           std::string(spec->value));
  }
  if (optopt != 0) throw CommandLineError("unknown option " + quoted(std::string{'-', static_cast<char>(optopt)}));
  const std::string_view word = argument.substr(0, argument.find('='));
  std::vector<std::string> names;
  for (const OptionSpec& spec : optionTable()) names.push_back(dashed(spec));
  const std::string hint = suggestion(word, names);
  std::erase_if(names, [&](const std::string& name) { return !name.starts_with(word); });
  if (names.size() > 1) throw CommandLineError(quoted(word) + " could be " + joined(names, " or "));
  throw CommandLineError("unknown option " + quoted(word) + hint);
}

void applyOption(const OptionSpec& spec, Invocation& invocation) {
  try {
    spec.apply(invocation, optarg != nullptr ? optarg : "");
  } catch (const std::runtime_error& error) {
    throw CommandLineError(dashed(spec) + ": " + error.what());
  }
}

void refuseMisspeltCommand(const std::string& word) {
  if (word.find_first_of("./") != std::string::npos || access(word.c_str(), F_OK) == 0) return;
  std::vector<std::string> names;
  for (const CommandSpec& spec : commandTable()) names.emplace_back(spec.name);
  const std::string hint = suggestion(word, names);
  if (!hint.empty()) throw CommandLineError(quoted(word) + " is neither a command nor a file" + hint);
}

void takeCommand(Invocation& invocation, std::vector<std::string>& words) {
  if (!words.empty() && words[0] == "help") {
    invocation.page = Page::Help;
    words.erase(words.begin());
  }
  if (words.empty()) return;
  for (const CommandSpec& spec : commandTable()) {
    if (spec.name != words[0]) continue;
    invocation.command = spec.command;
    invocation.commandNamed = true;
    words.erase(words.begin());
    return;
  }
  refuseMisspeltCommand(words[0]);
}

void requireServed(const OptionSpec& option, Command command) {
  if (option.serves(command)) return;
  std::vector<std::string> names;
  for (const CommandSpec& spec : commandTable()) {
    if (option.serves(spec.command)) names.emplace_back(spec.name);
  }
  throw CommandLineError(dashed(option) + " is for " + joined(names, ", ") + ", not for " +
                         std::string(specOf(command).name));
}

bool fits(Operands operands, size_t count) {
  switch (operands) {
    case Operands::Files:
    case Operands::FileAndWords: return count >= 1;
    case Operands::OneFile: return count == 1;
    case Operands::FileAndFile: return count == 2;
    case Operands::Word: return count <= 1;
    case Operands::Nothing: return count == 0;
  }
  return false;
}

void takeOperands(Invocation& invocation, std::vector<std::string> words) {
  if (invocation.satful) {
    if (!words.empty() || invocation.files.size() > 1) throw CommandLineError("with -i, give just that one file");
    return;
  }
  if (words.empty() && invocation.command == Command::Prove && !invocation.goals.empty()) return;
  const CommandSpec& spec = specOf(invocation.command);
  if (!fits(spec.operands, words.size())) {
    throw CommandLineError(std::string(words.empty() ? "no file is given" : "the operands do not fit") +
                           "; usage: halftruth " + std::string(spec.name) + " " + std::string(spec.synopsis));
  }
  if (spec.operands == Operands::Files) {
    invocation.files = std::move(words);
    return;
  }
  if (spec.operands != Operands::Word && spec.operands != Operands::Nothing) {
    invocation.files.push_back(std::move(words[0]));
    words.erase(words.begin());
  }
  invocation.operands = std::move(words);
}

void requireCoherent(const Invocation& invocation) {
  if (invocation.command == Command::Export && !invocation.exportFormat) {
    throw CommandLineError("export needs --to lp, smt2, fz or clauses");
  }
  if (!invocation.certificate.empty() && invocation.files.size() > 1) {
    throw CommandLineError("--certificate takes one problem at a time");
  }
  auto readers = std::count(invocation.files.begin(), invocation.files.end(), "-");
  if (invocation.valuesFile == "-" || (invocation.command == Command::Check && invocation.operands[0] == "-")) {
    ++readers;
  }
  if (readers > 1) throw CommandLineError("standard input can be read only once");
  for (const std::string* written : {&invocation.certificate, &invocation.plot, &invocation.output}) {
    if (!written->empty() && !invocation.files.empty() && isSameFile(*written, invocation.files[0])) {
      throw CommandLineError("writing " + quoted(*written) + " would replace the problem itself");
    }
  }
}

}  // namespace

Invocation parseCommandLine(int argc, char** argv) {
  Invocation invocation;
  std::vector<std::string> words;
  std::vector<const OptionSpec*> given;
  const GetoptTables tables;
  optind = 0;
  while (true) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread exists yet
    const int code = getopt_long(argc, argv, tables.letters.c_str(), tables.longOptions.data(), nullptr);
    if (code == -1) break;
    if (code == '?' || code == ':') refuseOption(code, argv[optind - 1]);
    if (code == kOperandCode) {
      words.emplace_back(optarg);
    } else {
      applyOption(*given.emplace_back(optionWithCode(code)), invocation);
    }
  }
  words.insert(words.end(), argv + std::min(optind, argc), argv + argc);

  takeCommand(invocation, words);
  if (invocation.page != Page::None) return invocation;
  for (const OptionSpec* option : given) requireServed(*option, invocation.command);
  takeOperands(invocation, std::move(words));
  requireCoherent(invocation);
  return invocation;
}

}  // namespace halftruth::cli
