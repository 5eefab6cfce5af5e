// Interval constraint propagation by HC4-revise (Benhamou, Goualard, Granvilliers and Puget, 1999).
//
// A constraint is a tree of rising functions, so it can hold in a box only if it holds with every leaf at its upper
// bound. One pass up finds the greatest value of each node. One pass down finds the least value that each leaf needs
// while all the others are at their best, and that is a lower bound on the leaf.
#include "search/icp/propagator.hpp"

#include <algorithm>
#include <cassert>

#include "support/tuning.hpp"

namespace ht::search {

uint32_t Propagator::add(const Tree& tree, Lit guard, bool refutesGuard) {
  const auto id = static_cast<uint32_t>(constraints_.size());
  constraints_.push_back({static_cast<uint32_t>(leaves_.size()), static_cast<uint32_t>(gates_.size()),
                          static_cast<uint16_t>(tree.leaves.size()), static_cast<uint16_t>(tree.gates.size()),
                          tree.need, guard, refutesGuard});
  leaves_.insert(leaves_.end(), tree.leaves.begin(), tree.leaves.end());
  for (Gate gate : tree.gates) {
    if (gate.kind == Gate::Kind::Scaled) gate.parameter = multiplier_.addFactor(tree.factors[gate.parameter]);
    gates_.push_back(gate);
  }
  const size_t slots = std::max(values_.size(), tree.leaves.size() + tree.gates.size());
  values_.resize(slots);
  needs_.resize(slots);
  parents_.resize(slots);

  grow();
  const auto watch = [&](View view) {
    std::vector<uint32_t>& list = watchers_[view];
    if (varOf(view) != kZeroVar && (list.empty() || list.back() != id)) list.push_back(id);
  };
  if (queue_.size() <= constraints_.size()) {
    std::vector<uint32_t> wider(2 * queue_.size());
    for (uint32_t at = queueFront_; at != queueBack_; ++at) wider[at % wider.size()] = queue_[at % queue_.size()];
    queue_.swap(wider);
  }
  queued_.push_back(0);
  if (refutesGuard && !logarithmic_ && differences_.add(tree, guard, id)) return id;
  watch(guard.view);
  for (const Leaf& leaf : tree.leaves) watch(leaf.view);
  enqueue(id);
  return id;
}

void Propagator::regroup() {
  assert(trail_.level() == 0);
  if (constraints_.size() < std::max<size_t>(regroupAt_, tuning::kFewestBatchedTrees)) return;
  regroupAt_ = constraints_.size() * tuning::kRebatchPercent / 100;
  std::vector<Batches::Member> members;
  std::vector<bool> batched(constraints_.size());
  for (uint32_t id = 0; id < constraints_.size(); ++id) {
    const Constraint& constraint = constraints_[id];
    const Batches::Member member{id, std::span(leaves_).subspan(constraint.firstLeaf, constraint.leafCount),
                                 std::span(gates_).subspan(constraint.firstGate, constraint.gateCount),
                                 constraint.need};
    batched[id] = !constraint.refutesGuard && trail_.isRootFact(constraint.guard) && Batches::accepts(member);
    if (batched[id]) members.push_back(member);
  }
  if (members.empty()) return;
  batches_.assign(members, resolution_);
  for (std::vector<uint32_t>& list : watchers_) std::erase_if(list, [&](uint32_t id) { return batched[id]; });
}

inline void Propagator::enqueue(uint32_t id) {
  queue_[queueBack_ & (queue_.size() - 1)] = id;
  queueBack_ += 1U - queued_[id];
  queued_[id] = 1;
}

void Propagator::rewind() {
  head_ = std::min(head_, trail_.size());
  batches_.settle();
  differences_.rewind();
  for (; queueFront_ != queueBack_; ++queueFront_) queued_[queue_[queueFront_ & (queue_.size() - 1)]] = 0;
}

uint32_t Propagator::propagate() {
  if (const uint32_t failed = differences_.propagate(leastStep_, widest_); failed != kNone) return failed;
  return logarithmic_ ? run<LogSums>() : run<ValueSums>();
}

template <class Sums>
uint32_t Propagator::run() {
  for (; head_ < trail_.size(); ++head_) {
    const View view = trail_[head_].lit.view;
    if (trail_.lastEntry(view) != head_) continue;
    for (const uint32_t id : watchers_[view]) enqueue(id);
    ticks_ += 5 + watchers_[view].size();
    batches_.touch(view);
  }
  while (batches_.hasWork() && head_ == trail_.size()) {
    if (const uint32_t failed = sweepBatches(); failed != kNone) return failed;
  }
  while (queueFront_ != queueBack_ && head_ == trail_.size()) {
    const uint32_t id = queue_[queueFront_++ & (queue_.size() - 1)];
    queued_[id] = 0;
    if (!revise<Sums>(id)) return id;
  }
  return kNone;
}

template <class Sums>
inline bool Propagator::revise(uint32_t id) {
  const Constraint& constraint = constraints_[id];
  const bool binding = trail_.isTrue(constraint.guard);
  ticks_ += 4;
  if (!binding && (!constraint.refutesGuard || trail_.isFalse(constraint.guard))) return true;
  const uint32_t leafCount = constraint.leafCount;
  ticks_ += uint64_t{8} * leafCount;

  const Leaf* leaves = leaves_.data() + constraint.firstLeaf;
  const Cell* upper = trail_.uppers();
  Cell* values = values_.data();
  for (uint32_t slot = 0; slot < leafCount; ++slot) values[slot] = upper[leaves[slot].view] + leaves[slot].offset;
  if (evaluateGates<Sums>(constraint) < constraint.need) {
    if (!binding) trail_.assign(~constraint.guard, {Reason::Kind::Tree, id});
    return !binding;
  }
  if (!binding) return true;

  const Gate* gates = gates_.data() + constraint.firstGate;
  Cell* needs = needs_.data();
  needs[leafCount + constraint.gateCount - 1] = constraint.need;
  for (uint32_t index = constraint.gateCount; index-- > 0;) {
    const Gate& gate = gates[index];
    const Cell need = needs[leafCount + index];
    const bool unary = gate.a == gate.b;
    if (!unary) needs[gate.b] = leastOperand<Sums>(gate, false, need, values[gate.a], multiplier_);
    needs[gate.a] = leastOperand<Sums>(gate, true, need, values[gate.b], multiplier_);
  }
  for (uint32_t slot = 0; slot < leafCount; ++slot)
    raiseLowerBound(leaves[slot].view, needs[slot] - leaves[slot].offset, id);
  return true;
}

uint32_t Propagator::sweepBatches() {
  if (const uint32_t failed = batches_.sweep(leastStep_); failed != kNone) return failed;
  for (const auto& [lit, tree] : batches_.deductions()) {
    // The opposite bound was just set; that wakes this tree again, which then fails.
    if (!trail_.isFalse(lit)) trail_.assign(lit, {Reason::Kind::Tree, tree});
  }
  return kNone;
}

inline void Propagator::raiseLowerBound(View view, Cell need, uint32_t tree) {
  const Cell high = trail_.upper(view);
  // A need above the range means that the variable occurs with both signs; the next pass up finds that conflict.
  if (isWorthRaising(-trail_.upper(opposite(view)), high, need, leastStep_, widest_, tuning::kLeastCutShift) != 0 &&
      need <= high) {
    trail_.assign({opposite(view), -need}, {Reason::Kind::Tree, tree});
  }
}

}  // namespace ht::search
