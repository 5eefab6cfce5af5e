#include "kit/z3_oracle.hpp"

#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <stdexcept>

#include "kit/plain_smtlib.hpp"

namespace ht::testing {

Z3Oracle& Z3Oracle::shared() {
  static Z3Oracle oracle;
  return oracle;
}

bool Z3Oracle::start() {
  // Unlike a pipe, a socket pair can be written to without a signal after the child has died.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) return false;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  const char* chosen = std::getenv("HALFTRUTH_ORACLE");
  std::string program = chosen != nullptr ? chosen : "z3";
  std::string fromInput = "-in";
  const std::array<char*, 3> arguments = {program.data(), fromInput.data(), nullptr};
  if (posix_spawnp(&child_, program.c_str(), &actions, nullptr, arguments.data(), environ) != 0) child_ = 0;
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  channel_ = ends[0];
  constexpr int kStartMilliseconds = 20'000;
  if (child_ == 0 || !ask("(push)(pop)(echo \"ready\")\n", kStartMilliseconds)) stop();
  return child_ != 0;
}

void Z3Oracle::stop() {
  if (channel_ >= 0) close(std::exchange(channel_, -1));
  if (child_ == 0) return;
  kill(child_, SIGKILL);
  waitpid(std::exchange(child_, 0), nullptr, 0);
}

std::optional<std::string> Z3Oracle::ask(std::string_view commands, int milliseconds) const {
  while (!commands.empty()) {
    const ssize_t sent = send(channel_, commands.data(), commands.size(), MSG_NOSIGNAL);
    if (sent <= 0) return std::nullopt;
    commands.remove_prefix(sent);
  }
  std::string answer;
  while (!answer.ends_with('\n')) {
    pollfd waiting{channel_, POLLIN, 0};
    std::array<char, 256> buffer{};
    const ssize_t received = poll(&waiting, 1, milliseconds) > 0 ? read(channel_, buffer.data(), buffer.size()) : 0;
    if (received <= 0) return std::nullopt;
    answer.append(buffer.data(), received);
  }
  answer.pop_back();
  return answer;
}

Verdict Z3Oracle::decide(const Graph& graph, std::span<const NodeId> conditions, int milliseconds) {
  bool products = false;
  for (const NodeId condition : conditions) products = products || (graph.arithmetic(condition) & kProducts) != 0;
  return decideScript(plainSmtLib(graph, conditions), products, milliseconds);
}

Verdict Z3Oracle::decideScript(const std::string& script, bool products, int milliseconds) {
  if (!isAvailable()) throw std::runtime_error("z3 could not be started");
  // Inside a scope, plain check-sat would not use Z3's complete nonlinear procedure.
  const std::string commands =
      "(push)\n" + script + (products ? "(check-sat-using qfnra-nlsat)" : "(check-sat)") + "(pop)\n";
  // Z3 does not always heed its own time limit, so a late one is replaced instead.
  const std::optional<std::string> answer = ask(commands, milliseconds);
  if (answer == "sat") return Verdict::Sat;
  if (answer == "unsat") return Verdict::Unsat;
  stop();
  if (!answer || answer == "unknown") return Verdict::Unknown;
  throw std::runtime_error("z3 said " + *answer + " to\n" + commands);
}

}  // namespace ht::testing
