#include "formats/fz/comparison_chain.hpp"

#include <algorithm>

namespace ht {

ComparisonChains::Chain ComparisonChains::buildAny(std::span<const NodeId> terms, std::span<const Relation> relations,
                                                   const char* at) {
  Graph& graph = builder_.graph();
  if (relations.size() == 1) {
    const bool aboutSecond = graph.isConstant(terms[0]) && !graph.isConstant(terms[1]);
    return {compare(graph, terms[0], relations[0], terms[1]), terms[aboutSecond ? 1 : 0]};
  }
  links_.clear();
  for (size_t index = 0; index < relations.size(); ++index) {
    links_.push_back(compare(graph, terms[index], relations[index], terms[index + 1]));
    builder_.budget().pollSometimes();
  }
  if (terms.size() == 3 && relations[0] != Relation::Equal) {
    const bool rising = relations[0] < Relation::Equal;
    builder_.checkBounds(terms[rising ? 0 : 2], terms[rising ? 2 : 0], at);
  }
  NodeId subject = terms[terms.size() == 3 ? 1 : 0];
  if (graph.isConstant(subject)) {
    const auto varying = std::ranges::find_if(terms, [&](NodeId term) { return !graph.isConstant(term); });
    if (varying != terms.end()) subject = *varying;
  }
  return {allOf(graph, links_), subject};
}

}  // namespace ht
