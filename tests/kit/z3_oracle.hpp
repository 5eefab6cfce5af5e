#pragma once

#include <gtest/gtest.h>
#include <sys/types.h>

#include <optional>
#include <span>
#include <string>

#include "formula/graph.hpp"
#include "search/engine.hpp"

namespace ht::testing {

/// A second opinion from `z3` on the PATH, or from the program that $HALFTRUTH_ORACLE names, as one child process.
class Z3Oracle {
 public:
  Z3Oracle() = default;
  Z3Oracle(const Z3Oracle&) = delete;
  Z3Oracle& operator=(const Z3Oracle&) = delete;
  ~Z3Oracle() { stop(); }

  /// One for the whole test program, for use from one thread.
  static Z3Oracle& shared();

  bool isAvailable() { return child_ != 0 || start(); }
  /// Unknown where Z3 gives up, or needs longer than this. Throws where it is missing or reports an error.
  Verdict decide(const Graph& graph, std::span<const NodeId> conditions, int milliseconds = 500);
  /// The same for declarations and assertions in SMT-LIB.
  Verdict decideScript(const std::string& script, bool products, int milliseconds);

 private:
  bool start();
  void stop();
  /// The line that Z3 answers, unless it stays silent or ends.
  [[nodiscard]] std::optional<std::string> ask(std::string_view commands, int milliseconds) const;

  pid_t child_ = 0;
  int channel_ = -1;
};

}  // namespace ht::testing

#define SKIP_WITHOUT_Z3() \
  if (!ht::testing::Z3Oracle::shared().isAvailable()) GTEST_SKIP() << "z3 is not on the PATH (Debian and Ubuntu: z3)"
