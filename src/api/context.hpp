#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formula/problem.hpp"

namespace halftruth::detail {

/// The named variables of a graph at one moment.
struct VariableList {
  std::vector<std::string> names;
  std::vector<ht::VariableId> ids;
  /// The place of each quantity among them, and its range.
  std::vector<std::pair<size_t, ht::ValueRange>> quantities;
  /// Hidden ones included.
  uint32_t graphVariables = 0;
};

/// What a solver shares with its formulas and models, and what therefore lives as long as any of them.
class Context {
 public:
  ht::Graph graph;
  ht::Problem problem;

  /// A definition or a variable.
  [[nodiscard]] std::optional<ht::NodeId> find(std::string_view name) const;
  /// The same, or else a new variable.
  ht::NodeId findOrMake(std::string_view name);
  /// Throws UsageError unless the name is free, or already stands for a value with this range or lack of one.
  void requireRange(std::string_view name, const std::optional<ht::ValueRange>& range) const;
  /// Throws UsageError unless the name is free to define.
  void requireUnused(std::string_view name) const;
  /// A name is an event or a variable, never both. These two throw UsageError where it is taken by the other kind.
  void requireEventName(std::string_view name) const;
  void refuseEventName(std::string_view name) const;

  /// Models share one list for as long as no variable is made.
  const std::shared_ptr<const VariableList>& variableList();

 private:
  friend class Access;

  std::shared_ptr<const VariableList> variableList_;
  std::atomic<bool> inUse_ = false;
};

/// Held throughout every public call that touches a context. It turns a data race, or a callback that calls back in,
/// into a UsageError. Waiting instead would deadlock the callback.
class Access {
 public:
  explicit Access(Context& context);
  Access(const Access&) = delete;
  Access& operator=(const Access&) = delete;
  ~Access() { context_.inUse_.store(false, std::memory_order_release); }

 private:
  Context& context_;
};

/// Throws UsageError for a name that no file could hold.
void requireName(std::string_view name);

}  // namespace halftruth::detail
