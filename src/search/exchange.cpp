#include "search/exchange.hpp"

#include <algorithm>
#include <utility>

#include "support/tuning.hpp"

namespace ht::search {
namespace {

/// False if some variable has no name there.
bool rename(std::vector<Lit>& clause, const std::vector<Var>& names) {
  for (Lit& lit : clause) {
    const Var var = varOf(lit.view);
    if (var >= names.size() || names[var] == kNone) return false;
    lit.view = isPlus(lit.view) ? plus(names[var]) : minus(names[var]);
  }
  return true;
}

}  // namespace

void Exchange::Port::send(std::span<const Lit> clause, uint32_t glue) {
  if (glue > tuning::kMostSharedGlue) return;
  nameNewVariables();
  Message message{{clause.begin(), clause.end()}, glue, this};
  if (rename(message.clause, toCommon_)) exchange_.post(std::move(message));
}

uint64_t Exchange::Port::receive() {
  nameNewVariables();
  uint64_t imported = 0;
  for (Message& message : exchange_.messagesFrom(nextMessage_, this)) {
    if (!rename(message.clause, fromCommon_)) continue;
    store_.addImplied(std::move(message.clause), message.glue);
    ++imported;
  }
  return imported;
}

void Exchange::Port::nameNewVariables() {
  for (auto var = static_cast<Var>(toCommon_.size()); var < store_.trail.variableCount(); ++var) {
    const NodeId node = store_.variables.node(var);
    const Var common = exchange_.variableFor(node != kNoNode ? Atom::zero(node) : encoder_.meaningOf(var));
    toCommon_.push_back(common);
    if (common >= fromCommon_.size()) fromCommon_.resize(common + 1, kNone);
    fromCommon_[common] = var;
  }
}

void Exchange::post(Message message) {
  const std::scoped_lock lock(mutex_);
  messages_.push_back(std::move(message));
  for (; messages_.size() > tuning::kMostSharedClauses; ++firstMessage_) messages_.pop_front();
}

Atom Exchange::meaningOf(Var common) {
  const std::scoped_lock lock(mutex_);
  return meanings_[common];
}

Var Exchange::variableFor(Atom meaning) {
  const std::scoped_lock lock(mutex_);
  return meanings_.intern(std::move(meaning));
}

std::vector<Exchange::Message> Exchange::messagesFrom(uint64_t& next, const Port* unwanted) {
  const std::scoped_lock lock(mutex_);
  std::vector<Message> found;
  for (next = std::max(next, firstMessage_); next < firstMessage_ + messages_.size(); ++next) {
    if (const Message& message = messages_[next - firstMessage_]; message.sender != unwanted) found.push_back(message);
  }
  return found;
}

}  // namespace ht::search
