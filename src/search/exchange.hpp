#pragma once

#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "search/cdcl/store.hpp"
#include "search/lra/encoder.hpp"

namespace ht::search {

/// Passes learned clauses between the searches of several threads. Each search numbers its variables in its own way,
/// so clauses travel in a common numbering by meaning.
class Exchange {
 public:
  /// One search's connection.
  class Port {
   public:
    explicit Port(Exchange& exchange) : exchange_(exchange) {}

    void offer(std::span<const Lit> clause, uint32_t glue);
    /// Sends what was offered, and adds what others sent; returns how many those are. Call it at level 0.
    uint64_t trade(Store& store, const Encoder& encoder);

   private:
    struct Offer {
      std::vector<Lit> clause;
      uint32_t glue;
    };

    void nameNewVariables(const Store& store, const Encoder& encoder);

    Exchange& exchange_;
    std::vector<Offer> offers_;
    std::vector<Var> toCommon_{kZeroVar};
    std::vector<Var> fromCommon_;
    uint64_t nextMessage_ = 0;
  };

 private:
  struct Message {
    std::vector<Lit> clause;
    uint32_t glue;
  };

  std::mutex mutex_;
  /// By common variable. A node's own variable is filed under the atom "the node is zero", which no Boolean stands for.
  AtomTable meanings_;
  std::deque<Message> messages_;
  uint64_t firstMessage_ = 0;
};

}  // namespace ht::search
