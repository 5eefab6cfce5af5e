#include "search/bnb/branch_log.hpp"

namespace ht::bnb {

BranchLog::BranchLog(const Network& network) : network_(network) {
  for (const Network::Fold& fold : network.folds) {
    bound(kRoot, network[fold.row].weights[0].index, fold.upper, fold.bound);
    byMultipliers(SparseEntries<double>{{fold.row, 1}});
  }
}

void BranchLog::begin(Branch branch, const char* keyword, uint32_t neuron, bool upper, const DeltaRational& value) {
  writing_ = branch;
  branches_[branch].text += keyword + std::to_string(neuron + 1) + (upper ? " <" : " >") +
                            (value.delta.isZero() ? "= " : " ") + value.real.toString();
}

void BranchLog::bound(Branch branch, uint32_t neuron, bool upper, const DeltaRational& value) {
  begin(branch, "bound ", neuron, upper, value);
}

void BranchLog::close(Branch branch) { branches_[writing_ = branch].text += "close"; }

void BranchLog::byMultipliers(const SparseEntries<double>& multipliers) {
  // Any positive multiple serves, and whole numbers are the quickest to check.
  const double scale =
      multipliers.size() == 1 ? 1 / std::max(std::abs(multipliers[0].value), 1 / kGridPoints) : kGridPoints;
  SparseEntries<Rational> whole;
  for (const auto& [neuron, value] : multipliers)
    whole.push_back({neuron, Rational::fromDouble(std::round(value * scale))});
  byMultipliers(whole);
}

void BranchLog::byMultipliers(const SparseEntries<Rational>& multipliers) {
  std::string& text = branches_[writing_].text;
  text += " by";
  const Target original = network_.aimCopies;
  for (const auto& [neuron, value] : multipliers) {
    // The checker does not know a copied aim.
    const bool copied = neuron == network_.aim && original.neuron != kNoNeuron;
    (text += ' ') += std::to_string((copied ? original.neuron : neuron) + 1);
    (text += ' ') += (copied && original.sign < 0 ? -value : value).toString();
  }
  text += '\n';
}

void BranchLog::byOperands() { branches_[writing_].text += " by operands\n"; }

BranchLog::Branch BranchLog::split(Branch branch, uint32_t neuron, const DeltaRational& value) {
  begin(branch, "split ", neuron, true, value);
  branches_[branch].text += '\n';
  branches_[branch].lower = static_cast<Branch>(branches_.size());
  branches_.resize(branches_.size() + 2);
  return branches_[branch].lower;
}

std::string BranchLog::text(Budget& budget) const {
  std::string all;
  for (std::vector<Branch> left{kRoot}; !left.empty();) {
    budget.pollSometimes();
    const Lines& lines = branches_[left.back()];
    left.pop_back();
    all += lines.text;
    if (lines.lower != kRoot) left.insert(left.end(), {lines.lower + 1, lines.lower});
  }
  return all;
}

}  // namespace ht::bnb
