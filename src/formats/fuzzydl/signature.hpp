#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <tuple>
#include <vector>

#include "formats/fuzzydl/knowledge_base.hpp"
#include "formats/fuzzydl/syntax.hpp"

namespace ht::fuzzydl {

enum class Semantics : uint8_t { Lukasiewicz, Zadeh, Classical };

/// A membership function or a modifier, as what it makes of a node.
using Shape = std::function<NodeId(NodeId)>;

struct FuzzyConcept {
  ValueRange domain;
  /// A membership function, then its modifiers.
  std::vector<Shape> shapes;

  [[nodiscard]] NodeId of(NodeId value) const;
};

/// What the file says of a role or a feature.
struct Property {
  enum class Type : uint8_t { Undeclared, Real, Integer, Boolean, String };

  RoleId id = 0;
  Type type = Type::Undeclared;
  /// Where it is undeclared, the hull of the domains of the fuzzy concepts that its values are put to.
  std::optional<ValueRange> range;
  /// The statement that makes it so.
  const Item* functional = nullptr;
};

/// What each name of a knowledge base stands for. Declarations may follow their use, so all are read first.
class Signature {
 public:
  /// Keeps references to both.
  Signature(Graph& graph, KnowledgeBase& base) : graph_(graph), base_(base) {}

  /// The first pass. It passes over statements that declare nothing.
  void declare(const Item& statement);
  /// The second pass, for what only a name's use tells.
  void noteUses(const Item& item, std::string_view role = {});

  [[nodiscard]] Semantics semantics() const { return semantics_; }
  [[nodiscard]] const Shape* findModifier(std::string_view name) const;
  [[nodiscard]] const FuzzyConcept* findFuzzyConcept(std::string_view name) const;
  [[nodiscard]] bool isFeature(std::string_view name) const;
  [[nodiscard]] const std::vector<std::string_view>& individualNames() const { return individualNames_; }

  /// These make what they do not find.
  Property& property(std::string_view name);
  IndividualId individual(const Item& name);
  NodeId atomicConcept(const Item& name);
  /// A truth constant, or else a variable.
  NodeId numberOrVariable(const Item& name);
  /// In the feature's own units. The empty name stands for the individual's own value.
  NodeId valueOf(std::string_view feature);
  NodeId degreeOf(std::string_view feature);
  /// A string's place among all of the file's, in their order.
  [[nodiscard]] Rational placeOf(std::string_view text) const;
  /// Equal leaves are one node.
  NodeId leaf(Leaf wanted, std::string_view name = {});

 private:
  void declareFuzzyConcept(const Item& statement);
  void declareModifier(const Item& statement);
  void declareRange(const Item& statement);
  void declareVariables(const Item& statement);
  void noteRestriction(const Item& restriction);
  void makeFree(std::string_view name);
  [[nodiscard]] Shape brokenLine(const ValueRange& domain, const Rational& x, const Rational& y) const;

  Graph& graph_;
  KnowledgeBase& base_;
  Semantics semantics_ = Semantics::Lukasiewicz;
  std::map<std::string_view, Shape> modifiers_;
  std::map<std::string_view, FuzzyConcept> fuzzyConcepts_;
  std::map<std::string_view, Property> properties_;
  std::map<std::string_view, NodeId> numbers_;
  std::map<std::string_view, IndividualId> individuals_;
  /// By number.
  std::vector<std::string_view> individualNames_{{}};
  std::set<std::string_view> crispConcepts_;
  std::set<std::string_view> strings_;
  std::map<std::tuple<Leaf::Kind, std::string_view, RoleId, std::optional<IndividualId>, NodeId>, NodeId> leaves_;
};

}  // namespace ht::fuzzydl
