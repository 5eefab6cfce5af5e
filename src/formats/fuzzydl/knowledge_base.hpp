#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/text/source.hpp"
#include "formula/graph.hpp"
#include "support/budget.hpp"

/// A fuzzyDL knowledge base. A concept is a formula about one unnamed individual, whose variables are *leaves*.
/// Putting a real individual's variables in their place gives an ordinary formula.
namespace ht::fuzzydl {

using IndividualId = uint32_t;
using RoleId = uint32_t;

struct Leaf {
  enum class Kind : uint8_t {
    Concept,  // An atomic concept, or the degree to which a feature has a value.
    Value,    // The place of a feature's value in its range.
    Edge,     // The degree of `role` towards `individual`, or with none, towards itself.
    Some,     // The greatest strong and of `role` and `body` over all individuals.
  };

  Kind kind = Kind::Concept;
  /// Of a Some, where it first stands in the file.
  const char* at = nullptr;
  RoleId role = 0;
  std::optional<IndividualId> individual{};
  /// Of a Concept that has one, its acyclic definition, which is read at `individual` if that is set.
  NodeId body = kNoNode;
  /// Of a Concept: conditions on every individual, which hold where it is 0.
  std::vector<NodeId> axioms{};
  bool crisp = false;
  /// Of a Value that is a whole number, the width of its range.
  std::optional<Rational> steps{};
};

struct RoleTraits {
  bool crisp = false;
  /// Its fillers are data values, to which the terminology does not apply.
  bool concrete = false;
};

struct Assertion {
  IndividualId individual;
  NodeId condition;
};

struct Question {
  enum class Kind : uint8_t { Consistency, Least, Greatest, SmallestOfMaxima, MiddleOfMaxima, LargestOfMaxima };

  Kind kind = Kind::Consistency;
  std::string_view text;
  IndividualId individual = 0;
  NodeId formula = Graph::kOne;
  /// To defuzzify: the feature's value, and the condition that it has one.
  NodeId value = Graph::kOne;
  NodeId hasValue = Graph::kOne;
  /// Of all-instances?, which asks once for each individual.
  std::string_view individualName;
};

struct KnowledgeBase {
  Op strongAnd = Op::LukAnd;
  /// Any other variable is the same for all individuals.
  std::unordered_map<NodeId, Leaf> leaves;
  std::vector<RoleTraits> roles;
  /// The first has no name, so that the domain is never empty.
  IndividualId individualCount = 1;
  /// Conditions on every individual.
  std::vector<NodeId> terminology;
  std::vector<Assertion> assertions;
  std::vector<Question> questions;
};

/// The result points into the source. Throws InputError, or Stopped.
KnowledgeBase readKnowledgeBase(Graph& graph, Source& source, Budget& budget);

/// Whether the text opens with one of fuzzyDL's statements.
bool isKnowledgeBase(const char* text);

}  // namespace ht::fuzzydl
