#pragma once

#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "search/cdcl/store.hpp"

namespace ht::search {

/// Carries learned clauses to and from other processes that have the same graph and the same lasting conditions.
/// Any thread may call any function.
class Mailbox {
 public:
  /// Clauses may speak of the nodes that the graph has now.
  Mailbox(const Graph& graph, std::span<const NodeId> conditions);

  /// For a search whose clauses follow from the conditions. Call the second at level 0; it returns how many it added.
  void post(std::span<const Lit> clause, uint32_t glue, const Store& store);
  uint64_t deliver(Store& store);

  /// A parcel with the best of the clauses that were posted since the last one; empty if there are none.
  std::string take(size_t mostBytes);
  /// False if the parcel is damaged or about another problem, and is then ignored.
  bool give(std::string_view parcel);

 private:
  /// Its literals are over nodes in place of variables.
  struct Letter {
    uint32_t glue;
    /// Cells mean the same only in searches that agree on this.
    uint32_t scale;
    std::vector<Lit> clause;
  };

  [[nodiscard]] uint64_t checksumOf(std::span<const uint32_t> words) const;

  NodeId commonNodes_;
  uint64_t fingerprint_;
  std::mutex mutex_;
  std::vector<Letter> outgoing_;
  std::vector<Letter> incoming_;
};

}  // namespace ht::search
