#pragma once

#include <optional>
#include <string>
#include <vector>

#include "controller/reach.hpp"
#include "halftruth/controller.hpp"

namespace ht::control {

using halftruth::FindingKind;

struct Finding {
  FindingKind kind = FindingKind::Gap;
  /// One sentence for people.
  std::string message;
  std::optional<uint32_t> output = {};
  /// The rules that it is about.
  std::vector<uint32_t> rules = {};
  /// Inputs that show it. Empty where none can, as for a rule that never fires.
  Point witness = {};
  /// For a gap.
  bool isRegion = false;
  Box box = {};
  bool isPart = false;
  /// For an unused term.
  const Variable* variable = nullptr;
  const Term* term = nullptr;
};

struct OutputReach {
  uint32_t output;
  Reach least;
  Reach greatest;
  /// One sentence for people.
  std::string message = {};

  [[nodiscard]] bool isExact() const { return least.verdict == Verdict::Sat && greatest.verdict == Verdict::Sat; }
};

struct Audit {
  std::vector<Finding> findings;
  std::vector<OutputReach> reaches;
  /// What was left out or left open.
  std::vector<std::string> notes;
  /// Whether no input satisfies the premise, so that there was nothing to audit.
  bool isEmpty = false;
  /// If not empty, the limit that ended it early.
  std::string stop;
};

/// Only inputs that satisfy the premise count. The graph is left as it is.
Audit audit(const Embedding& embedding, NodeId premise, const Settings& settings, Budget& budget);

}  // namespace ht::control
