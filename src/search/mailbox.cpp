// Clause sharing between processes, in parcels of bounded size, as in HordeSat (Balyo, Sanders and Sinz, 2015).
//
// A learned clause follows from the lasting conditions, whatever was assumed. If all its literals bound the values of
// nodes that both sides had from the start, it means the same to both. Nodes that presolve or a query made later, and
// the search's own Booleans, are numbered differently in each process, so clauses with those stay at home.
//
// A parcel is a list of 32-bit words: for each clause its glue, scale and size and then its literals, and last a
// checksum that also covers the problem.
#include "search/mailbox.hpp"

#include <algorithm>
#include <cstring>

#include "support/random.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

constexpr size_t kHeadWords = 3;
constexpr size_t kChecksumWords = 2;

uint32_t keyOf(const Scale& scale) { return 2 * scale.unit() + (scale.logarithmic() ? 1 : 0); }

uint64_t fingerprintOf(const Graph& graph, std::span<const NodeId> conditions) {
  uint64_t hash = graph.truthSteps();
  const auto add = [&](uint64_t word) { hash = mixBits(hash + word + 1); };
  for (NodeId node = 0; node < graph.size(); ++node) {
    const Connective& traits = graph.traits(node);
    add(static_cast<uint64_t>(graph.op(node)));
    add(graph.isConstant(node) ? graph.value(node).hash() : graph.truthStepsOf(node));
    if (traits.repeated) add(graph.times(node));
    if (traits.weighted) add(graph.bias(node).hash());
    for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
      add(graph.operand(node, index));
      if (traits.weighted) add(graph.weight(node, index).hash());
    }
    add(graph.operandCount(node));
  }
  for (const NodeId condition : conditions) add(condition);
  return hash;
}

}  // namespace

Mailbox::Mailbox(const Graph& graph, std::span<const NodeId> conditions)
    : commonNodes_(graph.size()), fingerprint_(fingerprintOf(graph, conditions)) {}

void Mailbox::post(std::span<const Lit> clause, uint32_t glue, const Store& store) {
  Letter letter{glue, keyOf(store.scale), {clause.begin(), clause.end()}};
  const auto nodeOf = [&](Var var) {
    const NodeId node = store.variables.node(var);
    return node < commonNodes_ ? node : kNone;
  };
  if (glue > tuning::kMostSharedGlue || !rename(letter.clause, nodeOf)) return;
  const std::scoped_lock lock(mutex_);
  if (outgoing_.size() < tuning::kMostSharedClauses) outgoing_.push_back(std::move(letter));
}

uint64_t Mailbox::deliver(Store& store) {
  std::vector<Letter> letters;
  {
    const std::scoped_lock lock(mutex_);
    letters.swap(incoming_);
  }
  uint64_t added = 0;
  for (Letter& letter : letters) {
    const auto varOfNode = [&](NodeId node) { return store.variables.find(node); };
    if (letter.scale != keyOf(store.scale) || !rename(letter.clause, varOfNode)) continue;
    store.addImplied(std::move(letter.clause), letter.glue);
    ++added;
  }
  return added;
}

std::string Mailbox::take(size_t mostBytes) {
  std::vector<Letter> letters;
  {
    const std::scoped_lock lock(mutex_);
    letters.swap(outgoing_);
  }
  std::ranges::stable_sort(letters, {}, &Letter::glue);
  std::vector<uint32_t> words;
  for (const auto& [glue, scale, clause] : letters) {
    if ((words.size() + kHeadWords + 2 * clause.size() + kChecksumWords) * sizeof(uint32_t) > mostBytes) continue;
    words.insert(words.end(), {glue, scale, static_cast<uint32_t>(clause.size())});
    for (const Lit lit : clause) words.insert(words.end(), {lit.view, static_cast<uint32_t>(lit.bound)});
  }
  if (words.empty()) return {};
  const uint64_t checksum = checksumOf(words);
  words.insert(words.end(), {static_cast<uint32_t>(checksum), static_cast<uint32_t>(checksum >> 32U)});
  return {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(uint32_t)};
}

bool Mailbox::give(std::string_view parcel) {
  if (parcel.empty()) return true;
  std::vector<uint32_t> words(parcel.size() / sizeof(uint32_t));
  if (parcel.size() % sizeof(uint32_t) != 0 || words.size() < kChecksumWords) return false;
  std::memcpy(words.data(), parcel.data(), parcel.size());
  std::span<const uint32_t> rest(words.data(), words.size() - kChecksumWords);
  if (checksumOf(rest) != (uint64_t{words.back()} << 32U | words[rest.size()])) return false;

  const std::scoped_lock lock(mutex_);
  while (rest.size() >= kHeadWords && incoming_.size() < tuning::kMostSharedClauses) {
    const size_t end = kHeadWords + size_t{2} * rest[2];
    if (end > rest.size()) return false;
    Letter& letter = incoming_.emplace_back(Letter{rest[0], rest[1], {}});
    for (size_t at = kHeadWords; at < end; at += 2)
      letter.clause.push_back({rest[at], static_cast<Cell>(rest[at + 1])});
    rest = rest.subspan(end);
  }
  return true;
}

uint64_t Mailbox::checksumOf(std::span<const uint32_t> words) const {
  uint64_t checksum = fingerprint_;
  for (const uint32_t word : words) checksum = mixBits(checksum + word + 1);
  return checksum;
}

}  // namespace ht::search
