#pragma once

#include <span>
#include <vector>

#include "formats/problem_builder.hpp"
#include "formula/condition.hpp"

namespace ht {

/// Whether two comparisons may stand in one chain.
inline bool mayFollow(Relation earlier, Relation later) {
  if (earlier == Relation::NotEqual || later == Relation::NotEqual) return false;
  return earlier == Relation::Equal || later == Relation::Equal ||
         (earlier < Relation::Equal) == (later < Relation::Equal);
}

/// Builds conditions like `a <= b < c`.
class ComparisonChains {
 public:
  struct Chain {
    NodeId condition;
    /// The term that it is about.
    NodeId subject;
  };

  explicit ComparisonChains(ProblemBuilder& builder) : builder_(builder) {}

  /// There is one more term than there are relations. `at` is the first sign.
  Chain build(std::span<const NodeId> terms, std::span<const Relation> relations, const char* at) {
    const bool isRange = relations.size() == 2 && relations[0] == Relation::LessEqual &&
                         relations[1] == Relation::LessEqual && !builder_.graph().isConstant(terms[1]);
    if (!isRange) return buildAny(terms, relations, at);
    builder_.checkBounds(terms[0], terms[2], at);
    return {within(builder_.graph(), terms[0], terms[1], terms[2]), terms[1]};
  }

 private:
  Chain buildAny(std::span<const NodeId> terms, std::span<const Relation> relations, const char* at);

  ProblemBuilder& builder_;
  std::vector<NodeId> links_;
};

}  // namespace ht
