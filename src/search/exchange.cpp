#include "search/exchange.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace ht::search {
namespace {

auto namesIn(const std::vector<Var>& names) {
  return [&names](Var var) { return var < names.size() ? names[var] : kNone; };
}

}  // namespace

void Exchange::Port::offer(std::span<const Lit> clause, uint32_t glue) {
  if (glue <= tuning::kMostSharedGlue) offers_.push_back({{clause.begin(), clause.end()}, glue});
}

uint64_t Exchange::Port::trade(Store& store, const Encoder& encoder) {
  const std::scoped_lock lock(exchange_.mutex_);
  nameNewVariables(store, encoder);
  std::deque<Message>& messages = exchange_.messages_;
  uint64_t& first = exchange_.firstMessage_;
  uint64_t imported = 0;
  for (uint64_t index = std::max(nextMessage_, first) - first; index < messages.size(); ++index) {
    std::vector<Lit> clause = messages[index].clause;
    if (!rename(clause, namesIn(fromCommon_))) continue;
    store.addImplied(std::move(clause), messages[index].glue);
    ++imported;
  }
  for (Offer& offer : offers_) {
    if (rename(offer.clause, namesIn(toCommon_))) messages.push_back({std::move(offer.clause), offer.glue});
  }
  offers_.clear();
  for (; messages.size() > tuning::kMostSharedClauses; ++first) messages.pop_front();
  nextMessage_ = first + messages.size();
  return imported;
}

void Exchange::Port::nameNewVariables(const Store& store, const Encoder& encoder) {
  for (auto var = static_cast<Var>(toCommon_.size()); var < store.trail.variableCount(); ++var) {
    const NodeId node = store.variables.node(var);
    const Var common = exchange_.meanings_.intern(node != kNoNode ? Atom::zero(node) : encoder.meaningOf(var));
    toCommon_.push_back(common);
    if (common >= fromCommon_.size()) fromCommon_.resize(common + 1, kNone);
    fromCommon_[common] = var;
  }
}

}  // namespace ht::search
