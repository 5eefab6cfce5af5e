#pragma once

#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "search/cdcl/store.hpp"
#include "search/lra/encoder.hpp"
#include "support/index_set.hpp"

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
    /// Sends what was offered, and adds what others sent. Call it at level 0.
    void trade(Store& store, const Encoder& encoder);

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

  Var commonName(const Atom& meaning);

  std::mutex mutex_;
  /// By common variable. The value of a node goes by the atom that it is zero, which no Boolean has as its meaning.
  std::vector<Atom> meanings_;
  IndexSet meaningIndex_;
  std::deque<Message> messages_;
  uint64_t firstMessage_ = 0;
};

}  // namespace ht::search
