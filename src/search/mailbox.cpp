// Clause sharing between processes, in parcels of bounded size, as in HordeSat (Balyo, Sanders and Sinz, 2015).
//
// A learned clause follows from the lasting conditions, whatever was assumed. Each of its variables stands for a node
// or an atom. If all the nodes were in the graph from the start, the clause means the same to both sides. Nodes that a
// query made later are numbered differently in each process, so clauses with those stay at home.
//
// A parcel is a list of 64-bit words: its clauses, and last a checksum that also covers the problem. A clause is its
// channel, glue and size, and then a word for each literal. Variables are numbered as they turn up, and a new one is
// followed by its meaning.
#include "search/mailbox.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "support/random.hpp"

namespace ht::search {
namespace {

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

class ParcelWriter {
 public:
  ParcelWriter(NodeId commonNodes, size_t mostWords) : commonNodes_(commonNodes), mostWords_(mostWords) {}

  /// Writes nothing if the clause does not fit, or cannot travel.
  void add(uint32_t channel, Exchange& exchange, const Exchange::Message& message) {
    const size_t start = words.size();
    std::vector<std::pair<uint32_t, Var>> added;
    bool travels = start + message.clause.size() < mostWords_;
    words.insert(words.end(), {channel, message.glue, static_cast<int64_t>(message.clause.size())});
    for (auto lit = message.clause.begin(); travels && lit != message.clause.end(); ++lit) {
      const auto [name, isNew] = names_.try_emplace({channel, varOf(lit->view)}, names_.size());
      words.push_back(int64_t{lit->bound} << 32U | signedView(name->second, isPlus(lit->view) ? 1 : -1));
      if (isNew) added.push_back(name->first);
      travels = !isNew || addMeaning(exchange.meaningOf(varOf(lit->view)));
    }
    if (travels && words.size() <= mostWords_) return;
    words.resize(start);
    for (const auto& key : added) names_.erase(key);
  }

  std::vector<int64_t> words;

 private:
  bool addMeaning(const Atom& atom) {
    words.insert(words.end(), {static_cast<int64_t>(atom.kind), static_cast<int64_t>(atom.terms.size())});
    for (const auto& [node, coefficient] : atom.terms) {
      words.push_back(node);
      if (node >= commonNodes_ || !addNumber(coefficient)) return false;
    }
    return atom.constant.terms().empty() && addNumber(atom.constant.rationalPart());
  }

  bool addNumber(const Rational& number) {
    if (number.isSmall()) words.insert(words.end(), {number.smallNumerator(), number.smallDenominator()});
    return number.isSmall();
  }

  NodeId commonNodes_;
  size_t mostWords_;
  /// By channel and common variable.
  std::map<std::pair<uint32_t, Var>, Var> names_;
};

/// For words that have passed the checksum.
class ParcelReader {
 public:
  explicit ParcelReader(std::span<const int64_t> words) : rest_(words) {}

  [[nodiscard]] bool isDone() const { return rest_.empty(); }
  int64_t word() { return isDone() ? 0 : std::exchange(rest_, rest_.subspan(1)).front(); }

  Exchange::Message clause(Exchange& exchange) {
    Exchange::Message message{{}, static_cast<uint32_t>(word())};
    for (int64_t left = word(); left > 0 && !isDone(); --left) {
      const int64_t packed = word();
      const auto view = static_cast<View>(packed);
      if (varOf(view) >= names_.size()) names_.push_back(exchange.variableFor(meaning()));
      message.clause.push_back(
          {signedView(names_.at(varOf(view)), isPlus(view) ? 1 : -1), static_cast<Cell>(packed >> 32U)});
    }
    return message;
  }

 private:
  Atom meaning() {
    Atom atom{static_cast<Atom::Kind>(word()), {}, {}};
    for (int64_t left = word(); left > 0 && !isDone(); --left)
      atom.terms.push_back({static_cast<NodeId>(word()), number()});
    atom.constant = number();
    return atom;
  }

  Rational number() { return {word(), std::max<int64_t>(word(), 1)}; }

  std::span<const int64_t> rest_;
  std::vector<Var> names_;
};

}  // namespace

Mailbox::Mailbox(const Graph& graph, std::span<const NodeId> conditions)
    : commonNodes_(graph.size()), fingerprint_(fingerprintOf(graph, conditions)) {}

Exchange& Mailbox::exchangeFor(uint32_t channel) {
  const std::scoped_lock lock(mutex_);
  return channels_[channel];
}

void Mailbox::close() {
  const std::scoped_lock lock(mutex_);
  closed_ = true;
}

std::string Mailbox::take(size_t mostBytes) {
  const std::scoped_lock lock(mutex_);
  if (closed_ || mostBytes < sizeof(int64_t)) return {};
  std::vector<std::pair<uint32_t, Exchange::Message>> fresh;
  for (auto& [channel, exchange] : channels_) {
    for (Exchange::Message& message : exchange.takeOutgoing()) fresh.emplace_back(channel, std::move(message));
  }
  std::ranges::stable_sort(fresh, {}, [](const auto& each) { return each.second.glue; });
  ParcelWriter writer(commonNodes_, mostBytes / sizeof(int64_t) - 1);
  for (const auto& [channel, message] : fresh) writer.add(channel, channels_[channel], message);
  if (writer.words.empty()) return {};
  writer.words.push_back(static_cast<int64_t>(checksumOf(writer.words)));
  return {reinterpret_cast<const char*>(writer.words.data()), writer.words.size() * sizeof(int64_t)};
}

bool Mailbox::give(std::string_view parcel) {
  if (parcel.empty()) return true;
  if (parcel.size() % sizeof(int64_t) != 0) return false;
  std::vector<int64_t> words(parcel.size() / sizeof(int64_t));
  std::memcpy(words.data(), parcel.data(), parcel.size());
  const std::span<const int64_t> clauses(words.data(), words.size() - 1);
  if (checksumOf(clauses) != static_cast<uint64_t>(words.back())) return false;
  for (ParcelReader reader(clauses); !reader.isDone();) {
    Exchange& exchange = exchangeFor(static_cast<uint32_t>(reader.word()));
    exchange.post(reader.clause(exchange));
  }
  return true;
}

uint64_t Mailbox::checksumOf(std::span<const int64_t> words) const {
  uint64_t checksum = fingerprint_;
  for (const int64_t word : words) checksum = mixBits(checksum + static_cast<uint64_t>(word) + 1);
  return checksum;
}

}  // namespace ht::search
