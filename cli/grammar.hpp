#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "invocation.hpp"

/// The tables of commands and options. The parser, --help, the manual page and the completions all come from them.
namespace halftruth::cli {

class Job;

/// What a command takes after its name.
enum class Operands : uint8_t { Files, OneFile, FileAndWords, FileAndFile, Word, Nothing };

struct CommandSpec {
  Command command;
  std::string_view name;
  std::string_view synopsis;
  std::string_view summary;
  std::string_view details;
  std::string_view example;
  Operands operands;
  void (*run)(Job& job);
};

enum class Group : uint8_t { OneCommand, Input, Output, Limits, Search, Satful, Pages };

using CommandSet = uint16_t;

constexpr CommandSet only(Command command) { return static_cast<CommandSet>(1U << static_cast<unsigned>(command)); }
constexpr CommandSet kEveryCommand = UINT16_MAX;

struct OptionSpec {
  /// A string literal, so that getopt can read it too.
  std::string_view name;
  /// 0 for none.
  char letter;
  /// Empty for a flag. "FILE" completes to files, and "a|b" to those words.
  std::string_view value;
  std::string_view help;
  Group group;
  CommandSet commands;
  /// Throws CommandLineError or UsageError, whose text does not name the option.
  void (*apply)(Invocation& invocation, std::string_view value);

  [[nodiscard]] constexpr bool serves(Command command) const { return (commands & only(command)) != 0; }
};

constexpr size_t kMostOptions = 48;

/// In the order of the enumeration.
std::span<const CommandSpec> commandTable();
std::span<const OptionSpec> optionTable();

inline const CommandSpec& specOf(Command command) { return commandTable()[static_cast<size_t>(command)]; }

}  // namespace halftruth::cli
