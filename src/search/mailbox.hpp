#pragma once

#include <map>
#include <mutex>
#include <span>
#include <string>
#include <string_view>

#include "search/exchange.hpp"

namespace ht::search {

/// Holds the exchanges of learned clauses, and links them to those of other processes that have the same graph and the
/// same lasting conditions. Any thread may call any function.
class Mailbox {
 public:
  /// For threads alone.
  Mailbox() = default;
  /// Clauses may speak of the nodes that the graph has now.
  Mailbox(const Graph& graph, std::span<const NodeId> conditions);

  /// For searches whose clauses follow from the conditions. All on one channel must mean the same by a cell.
  Exchange& exchangeFor(uint32_t channel);
  /// Sends nothing from now on. Call it before the searches get another lasting condition.
  void close();

  /// A parcel with the best of the clauses that were learned since the last one; empty if there are none.
  std::string take(size_t mostBytes);
  /// False if the parcel is damaged or about another problem, and is then ignored.
  bool give(std::string_view parcel);

 private:
  [[nodiscard]] uint64_t checksumOf(std::span<const int64_t> words) const;

  NodeId commonNodes_ = 0;
  uint64_t fingerprint_ = 0;
  std::mutex mutex_;
  std::map<uint32_t, Exchange> channels_;
  bool closed_ = false;
};

}  // namespace ht::search
