// fuzzyDL's axioms and queries.
#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "formats/fuzzydl/concepts.hpp"
#include "formats/text/names.hpp"
#include "formats/text/words.hpp"
#include "formula/walk.hpp"

namespace ht::fuzzydl {
namespace {

constexpr auto kDeclarations =
    std::to_array<std::string_view>({"define-fuzzy-logic", "define-truth-constant", "define-fuzzy-concept",
                                     "define-modifier", "range", "functional", "crisp-concept", "crisp-role"});
constexpr auto kAxioms = std::to_array<std::string_view>(
    {"instance", "related", "implies", "g-implies", "l-implies", "kd-implies", "z-implies", "define-concept",
     "define-primitive-concept", "equivalent-concepts", "disjoint", "disjoint-union", "constraints"});
constexpr auto kRoleAxioms =
    std::to_array<std::string_view>({"transitive", "symmetric", "reflexive", "inverse", "inverse-functional",
                                     "implies-role", "domain", "define-fuzzy-similarity", "define-fuzzy-equivalence"});

class BaseReader {
 public:
  BaseReader(Graph& graph, Source& source, Budget& budget) : graph_(graph), source_(source), budget_(budget) {}

  KnowledgeBase read() {
    std::vector<Item> statements;
    reporting([&] { statements = parseLists(source_, budget_); });
    for (const Item& statement : statements) reporting([&] { declare(statement); });
    // A refused declaration would only cause more errors further on.
    if (source_.hasErrors()) source_.finish();
    std::vector<const Item*> rest;
    for (const Item& statement : statements) {
      if (!isOneOf(statement.head(), kDeclarations) && !statement.head().starts_with("show-"))
        rest.push_back(&statement);
    }
    for (const Item* statement : rest) signature_.noteUses(*statement);
    for (const Item* statement : rest) {
      reporting([&] { statement->head().ends_with('?') ? readQuestion(*statement) : readAxiom(*statement); });
    }
    if (source_.hasErrors()) source_.finish();
    placeDefinitions();
    askOfEachIndividual();
    return std::move(base_);
  }

 private:
  template <class Work>
  void reporting(const Work& work) {
    budget_.pollSometimes();
    try {
      work();
    } catch (const SyntaxError& error) {
      // Each use of a refused role gives the same error.
      if (reported_.insert(error.at()).second) source_.report(error);
    }
  }

  void declare(const Item& statement) {
    const std::string head = statement.head();
    if (head.empty())
      statement.refuse("expected a statement such as (instance a C), found " + inQuotes(statement.text));
    if (isOneOf(head, kRoleAxioms)) statement.refuse("the role axiom " + inQuotes(head) + " is not supported");
    if (isOneOf(head, {"define-fuzzy-number", "define-fuzzy-number-range", "bnp?"}))
      statement.refuse("fuzzy numbers (" + inQuotes(head) + ") are not supported");
    signature_.declare(statement);
  }

  /// The condition that the formula reaches the degree, which is 1 if it is left out.
  NodeId reaches(NodeId formula, std::span<const Item> degree) {
    if (degree.size() == 1 && degree[0].isNumber()) static_cast<void>(degree[0].degree());
    return compareValues(graph_, formula, Relation::GreaterEqual,
                         degree.empty() ? Graph::kOne : concepts_.readSum(degree));
  }

  void readAxiom(const Item& statement) {
    const std::string head = statement.head();
    if (!isOneOf(head, kAxioms)) {
      statement.refuse("unknown statement " + inQuotes(statement.items[0].text) + didYouMean(head, kAxioms));
    }
    if (head == "constraints") return readConstraints(statement);
    if (head.starts_with("disjoint")) return readDisjoint(statement, head == "disjoint-union");
    const std::span<const Item> given = statement.arguments(head == "related" ? 3 : 2, kAnyNumber);
    if (head == "instance" || head == "related") {
      const IndividualId subject = signature_.individual(given[0]);
      const NodeId formula =
          head == "related" ? concepts_.edge(given[2], signature_.individual(given[1])) : concepts_.read(given[1]);
      base_.assertions.push_back({subject, reaches(formula, given.subspan(head == "related" ? 3 : 2))});
      return;
    }
    const NodeId left = concepts_.read(head.ends_with("implies") ? given[0] : statement.arguments(2)[0]);
    const NodeId right = concepts_.read(given[1]);
    if (head == "define-concept" || head == "equivalent-concepts") return equate(left, right);
    const NodeId implied = concepts_.implication(head, left, right).value_or(graph_.make(Op::AtMost, {left, right}));
    // Zadeh's inclusion is true or false, so it has no degree.
    include(left, graph_.op(implied) == Op::AtMost ? implied : reaches(implied, given.subspan(2)));
  }

  [[nodiscard]] Leaf* atomicLeaf(NodeId node) {
    const auto place = base_.leaves.find(node);
    return place != base_.leaves.end() && place->second.kind == Leaf::Kind::Concept ? &place->second : nullptr;
  }

  /// Absorption: the condition holds wherever `left` is 0, so an atomic concept needs it only where it may be positive.
  void include(NodeId left, NodeId condition) {
    Leaf* atomic = atomicLeaf(left);
    (atomic != nullptr ? atomic->axioms : base_.terminology).push_back(condition);
  }

  void equate(NodeId left, NodeId right) {
    if (atomicLeaf(left) == nullptr) std::swap(left, right);
    if (atomicLeaf(left) == nullptr || !definitions_.emplace(left, right).second) includeBothWays(left, right);
  }

  void includeBothWays(NodeId a, NodeId b) {
    include(a, graph_.make(Op::AtMost, {a, b}));
    include(b, graph_.make(Op::AtMost, {b, a}));
  }

  void readDisjoint(const Item& statement, bool withUnion) {
    const std::vector<NodeId> parts = concepts_.readEach(statement.arguments(withUnion ? 2 : 1, kAnyNumber));
    if (withUnion) equate(parts[0], concepts_.strongOr(std::span(parts).subspan(1)));
    NodeId earlier = kNoNode;
    for (const NodeId part : std::span(parts).subspan(withUnion ? 1 : 0)) {
      if (earlier != kNoNode)
        include(part, graph_.make(Op::AtMost, {graph_.make(Op::Min, {earlier, part}), Graph::kZero}));
      earlier = earlier == kNoNode ? part : graph_.make(Op::Max, {earlier, part});
    }
  }

  void readConstraints(const Item& statement) {
    const std::span<const Item> given = statement.arguments(1, kAnyNumber);
    if (!std::ranges::all_of(given, &Item::isList)) return readConstraint(statement, given);
    for (const Item& constraint : given) readConstraint(constraint, constraint.items);
  }

  void readConstraint(const Item& whole, std::span<const Item> items) {
    if (items.size() == 2 && isOneOf(items[0].text, {"free", "binary"})) return;
    const auto sign = std::ranges::find_if(items, [](const Item& item) { return item.relation().has_value(); });
    if (sign == items.begin() || sign == items.end() || sign + 1 == items.end()) {
      whole.refuse("expected a constraint such as (x + 2 * y <= 1), found " + inQuotes(whole.text));
    }
    const NodeId left = concepts_.readSum({items.begin(), sign});
    const NodeId right = concepts_.readSum({sign + 1, items.end()});
    base_.assertions.push_back({0, compareValues(graph_, left, sign->relation().value(), right)});
  }

  void readQuestion(const Item& statement) {
    const std::string head = statement.head();
    Question question;
    question.text = statement.text;
    question.kind = head.starts_with("max-") ? Question::Kind::Greatest : Question::Kind::Least;
    const std::string about = head.starts_with("max-") || head.starts_with("min-") ? head.substr(4) : "";
    if (head == "sat?") {
      static_cast<void>(statement.arguments(0));
      question.kind = Question::Kind::Consistency;
    } else if (head == "all-instances?") {
      question.formula = concepts_.read(statement.arguments(1)[0]);
      askedOfEach_.push_back(base_.questions.size());
    } else if (head == "defuzzify-som?" || head == "defuzzify-mom?" || head == "defuzzify-lom?") {
      readDefuzzification(statement, question);
    } else if (about == "instance?") {
      question.individual = signature_.individual(statement.arguments(2)[0]);
      question.formula = concepts_.read(statement.items[2]);
    } else if (about == "related?") {
      question.individual = signature_.individual(statement.arguments(3)[0]);
      question.formula = concepts_.edge(statement.items[3], signature_.individual(statement.items[2]));
    } else if (about == "sat?") {
      question.formula = concepts_.read(statement.arguments(1, 2)[0]);
      if (statement.items.size() == 3) question.individual = signature_.individual(statement.items[2]);
    } else if (about == "var?") {
      question.formula = concepts_.readSum(statement.arguments(1, kAnyNumber));
    } else if (about == "subs?" || about == "g-subs?" || about == "l-subs?" || about == "kd-subs?") {
      const NodeId subsumer = concepts_.read(statement.arguments(2)[0]);
      const std::string kind = about.substr(0, about.find("subs?")) + "implies";
      question.formula = concepts_.implication(kind, concepts_.read(statement.items[2]), subsumer).value();
    } else {
      statement.refuse("unknown query " + inQuotes(statement.items[0].text));
    }
    base_.questions.push_back(question);
  }

  void readDefuzzification(const Item& statement, Question& question) {
    const std::span<const Item> given = statement.arguments(3);
    const Property& feature = signature_.property(given[2].name());
    if (feature.functional == nullptr || !feature.range) given[2].refuse(inQuotes(given[2].text) + " is no feature");
    const std::string head = statement.head();
    question.kind = head == "defuzzify-som?"   ? Question::Kind::SmallestOfMaxima
                    : head == "defuzzify-mom?" ? Question::Kind::MiddleOfMaxima
                                               : Question::Kind::LargestOfMaxima;
    question.formula = concepts_.read(given[0]);
    question.individual = signature_.individual(given[1]);
    question.value = signature_.valueOf(given[2].text);
    question.hasValue = graph_.make(Op::Below, {Graph::kZero, signature_.degreeOf(given[2].text)});
  }

  void askOfEachIndividual() {
    std::vector<Question> questions;
    for (size_t index = 0; index < base_.questions.size(); ++index) {
      Question question = base_.questions[index];
      if (!std::ranges::binary_search(askedOfEach_, index)) {
        questions.push_back(question);
        continue;
      }
      for (question.individual = 1; question.individual < base_.individualCount; ++question.individual) {
        question.individualName = signature_.individualNames()[question.individual];
        questions.push_back(question);
      }
    }
    base_.questions = std::move(questions);
  }

  /// The defined concepts that a formula mentions, also inside its quantifiers.
  std::vector<NodeId> definedConceptsIn(NodeId formula) {
    std::vector<NodeId> found;
    std::unordered_set<NodeId> seen;
    std::vector<NodeId> stack;
    for (std::vector<NodeId> roots{formula}; !roots.empty();) {
      const NodeId root = roots.back();
      roots.pop_back();
      walkUp(
          graph_, root, stack, [&](NodeId node) { return seen.contains(node); },
          [&](NodeId node) {
            seen.insert(node);
            const auto leaf = base_.leaves.find(node);
            if (leaf != base_.leaves.end() && leaf->second.body != kNoNode) roots.push_back(leaf->second.body);
            if (definitions_.contains(node)) found.push_back(node);
          });
    }
    return found;
  }

  /// An acyclic definition only names a concept, and is read where the name is used. Any other restricts all
  /// individuals.
  void placeDefinitions() {
    std::map<NodeId, size_t> waitingFor;
    std::multimap<NodeId, NodeId> users;
    std::vector<NodeId> acyclic;
    for (const auto& [name, body] : definitions_) {
      budget_.pollSometimes();
      const std::vector<NodeId> used = definedConceptsIn(body);
      for (const NodeId other : used) users.emplace(other, name);
      waitingFor[name] = used.size();
      if (used.empty()) acyclic.push_back(name);
    }
    for (size_t next = 0; next < acyclic.size(); ++next) {
      for (auto [user, end] = users.equal_range(acyclic[next]); user != end; ++user) {
        if (--waitingFor[user->second] == 0) acyclic.push_back(user->second);
      }
    }
    for (const auto& [name, body] : definitions_) {
      if (waitingFor[name] != 0) includeBothWays(name, body);
    }
    for (const NodeId name : acyclic) {
      Leaf& leaf = base_.leaves.at(name);
      leaf.body = definitions_.at(name);
      if (leaf.crisp && signature_.semantics() != Semantics::Classical) {
        base_.terminology.push_back(graph_.make(Op::AtMost, {name, graph_.make(Op::Delta, {name})}));
      }
      // A defined concept may be positive even where no axiom mentions it, so its own axioms cannot be absorbed.
      base_.terminology.insert(base_.terminology.end(), leaf.axioms.begin(), leaf.axioms.end());
      leaf.axioms.clear();
    }
  }

  Graph& graph_;
  Source& source_;
  Budget& budget_;
  KnowledgeBase base_;
  Signature signature_{graph_, base_};
  ConceptReader concepts_{graph_, base_, signature_};
  std::map<NodeId, NodeId> definitions_;
  /// The places of the all-instances? queries.
  std::vector<size_t> askedOfEach_;
  std::unordered_set<const char*> reported_;
};

}  // namespace

KnowledgeBase readKnowledgeBase(Graph& graph, Source& source, Budget& budget) {
  return BaseReader(graph, source, budget).read();
}

bool isKnowledgeBase(const char* text) {
  const char* first = skipSpace(text);
  if (*first != '(') return false;
  const char* start = skipSpace(first + 1);
  const char* end = start;
  while (isAsciiLetter(*end) || *end == '-') ++end;
  const std::string_view word = between(start, end);
  const char* next = skipBlanks(end);
  // No formula of the halftruth language has two names side by side.
  if (*end == '?') return word == "sat" || word.starts_with("max-") || word.starts_with("min-");
  const bool isStatement = isOneOf(word, kDeclarations) || isOneOf(word, kAxioms) || isOneOf(word, kRoleAxioms);
  return isStatement && next != end && (startsName(next) || *next == '(' || startsWith(next, "*top*") || *next == '"');
}

}  // namespace ht::fuzzydl
