#include "generate/random_formula.hpp"

namespace ht {

void RandomFormula::redraw(Random& random) {
  symbols_.clear();
  pending_.assign(1, leaves_);
  while (!pending_.empty()) {
    const uint32_t leaves = pending_.back();
    pending_.pop_back();
    const uint32_t negatedPercent = leaves == 1 ? grammar_.negatedLeavesPercent : grammar_.negatedBranchesPercent;
    if (random.below(100) < negatedPercent) symbols_.push_back({grammar_.negation});
    if (leaves == 1) {
      symbols_.push_back({Op::Variable, random.below(variables_)});
      continue;
    }
    symbols_.push_back({grammar_.connectives[random.below(static_cast<uint32_t>(grammar_.connectives.size()))]});
    const uint32_t leftLeaves = 1 + random.below(leaves - 1);
    pending_.push_back(leaves - leftLeaves);
    pending_.push_back(leftLeaves);
  }
}

void RandomFormula::appendTo(std::string& text) {
  pending_.clear();
  for (const Symbol symbol : symbols_) {
    if (symbol.op != Op::Variable) {
      // SATFuL knows this negation only by its product name.
      text += symbol.op == Op::GodelNot ? "NP" : connective(symbol.op).name;
      text += '(';
      pending_.push_back(symbol.op == grammar_.negation ? 1 : 2);
      continue;
    }
    text += 'v';
    text += std::to_string(symbol.variable);
    while (!pending_.empty() && --pending_.back() == 0) {
      pending_.pop_back();
      text += ')';
    }
    if (!pending_.empty()) text += ',';
  }
}

}  // namespace ht
