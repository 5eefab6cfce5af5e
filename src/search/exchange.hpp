#pragma once

#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "search/cdcl/store.hpp"
#include "search/lra/encoder.hpp"

namespace ht::search {

/// Passes learned clauses between the searches of several threads, and to and from a mailbox. Each search numbers its
/// variables in its own way, so clauses travel in a common numbering by meaning.
class Exchange {
 public:
  class Port;

  struct Message {
    std::vector<Lit> clause;
    uint32_t glue;
    /// Null for another process.
    const Port* sender = nullptr;
  };

  /// One search's connection.
  class Port {
   public:
    Port(Exchange& exchange, Store& store, const Encoder& encoder)
        : exchange_(exchange), store_(store), encoder_(encoder) {}

    void send(std::span<const Lit> clause, uint32_t glue);
    /// Adds what others sent, and returns how many clauses those are. Call it at level 0.
    uint64_t receive();

   private:
    void nameNewVariables();

    Exchange& exchange_;
    Store& store_;
    const Encoder& encoder_;
    std::vector<Var> toCommon_{kZeroVar};
    std::vector<Var> fromCommon_;
    uint64_t nextMessage_ = 0;
  };

  /// What the ports have sent since the last call.
  std::vector<Message> takeOutgoing() { return messagesFrom(nextOutgoing_, nullptr); }
  void post(Message message);
  /// A node's own variable goes by the atom "the node is zero", which no Boolean stands for.
  Atom meaningOf(Var common);
  Var variableFor(Atom meaning);

 private:
  /// Those from number `next` on, which it moves past them, but for those of one sender.
  std::vector<Message> messagesFrom(uint64_t& next, const Port* unwanted);

  std::mutex mutex_;
  /// By common variable.
  AtomTable meanings_;
  std::deque<Message> messages_;
  uint64_t firstMessage_ = 0;
  uint64_t nextOutgoing_ = 0;
};

}  // namespace ht::search
