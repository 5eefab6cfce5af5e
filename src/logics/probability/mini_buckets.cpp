// Depth-first branch and bound with mini-bucket bounds (Kask and Dechter).
//
// Eliminating a variable exactly replaces the factors that have it, its bucket, by the maximum of their sum over its
// two values. Where that table would be too wide, the bucket is split and each part is maximised on its own, which can
// only raise the result. The search assigns the variables in the reverse order, and the tables then bound what the
// unassigned ones can add. If it takes too long, it starts again with wider tables. All arithmetic is in integers.
#include "logics/probability/mini_buckets.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "support/tuning.hpp"

namespace ht {
namespace {

/// The variables that the factors have, each time one with the fewest neighbours left.
std::vector<uint32_t> eliminationOrder(const std::vector<Factor>& factors, uint32_t variableCount, Budget& budget) {
  // A variable counts among its own neighbours until it is eliminated.
  std::vector<std::set<uint32_t>> neighbours(variableCount);
  for (const Factor& factor : factors) {
    for (const uint32_t variable : factor.scope) neighbours[variable].insert(factor.scope.begin(), factor.scope.end());
  }
  const auto rank = [](const std::set<uint32_t>& around) { return around.empty() ? SIZE_MAX : around.size(); };
  std::vector<uint32_t> order;
  while (true) {
    budget.poll();
    const auto next = std::ranges::min_element(neighbours, {}, rank);
    if (next == neighbours.end() || next->empty()) return order;
    order.push_back(static_cast<uint32_t>(next - neighbours.begin()));
    std::set<uint32_t> around = std::exchange(*next, {});
    around.erase(order.back());
    for (const uint32_t variable : around) {
      neighbours[variable].erase(order.back());
      // Beyond this the order makes no difference to the tables.
      if (around.size() <= 2 * tuning::kWidestBucket) neighbours[variable].insert(around.begin(), around.end());
    }
  }
}

/// The sum of some factors, over the union of their scopes, which is given.
std::vector<int64_t> sumOfFactors(const std::vector<const Factor*>& factors, const std::vector<uint32_t>& scope) {
  std::vector<int64_t> sum(size_t{1} << scope.size());
  std::vector<uint32_t> indices(sum.size());
  for (const Factor* factor : factors) {
    for (size_t bit = 0; bit < scope.size(); ++bit) {
      const size_t own = std::ranges::find(factor->scope, scope[bit]) - factor->scope.begin();
      const uint32_t stride = own < factor->scope.size() ? 1U << own : 0;
      const size_t half = size_t{1} << bit;
      for (size_t index = 0; index < half; ++index) indices[half + index] = indices[index] + stride;
    }
    for (size_t index = 0; index < sum.size(); ++index) sum[index] += factor->table[indices[index]];
  }
  return sum;
}

/// Variables are numbered in the order of the search, so a factor's bucket is that of its greatest variable.
class MiniBuckets {
 public:
  MiniBuckets(const std::vector<Factor>& factors, size_t variableCount, uint32_t width, Budget& budget)
      : buckets_(variableCount), truths_(variableCount) {
    for (const Factor& factor : factors) place(factor);
    for (size_t variable = variableCount; variable-- > 0 && fits();) {
      budget.poll();
      eliminate(static_cast<uint32_t>(variable), width);
    }
  }

  [[nodiscard]] bool fits() const { return entries_ <= tuning::kMostBucketEntries; }
  [[nodiscard]] uint64_t entries() const { return entries_; }

  /// False where it took more steps than these. visit(truths) is as a sink.
  template <class Visit>
  bool search(int64_t& floor, uint64_t steps, const Visit& visit, Budget& budget) {
    struct Branch {
      /// How many variables it has assigned; `truth` is the last one's.
      size_t depth;
      bool truth;
      int64_t bound;
    };
    std::vector<Branch> open{{0, false, rootBound_}};
    for (; !open.empty() && steps > 0; --steps) {
      budget.pollSometimes();
      const Branch branch = open.back();
      open.pop_back();
      if (branch.bound <= floor) continue;
      if (branch.depth > 0) truths_[branch.depth - 1] = branch.truth ? 1 : 0;
      if (branch.depth == buckets_.size()) {
        const std::optional<int64_t> raised = visit(truths_);
        if (!raised) return true;
        floor = *raised;
        continue;
      }
      const std::array<int64_t, 2> changes = changesAt(branch.depth);
      const bool better = changes[1] > changes[0];
      for (const bool truth : {!better, better}) {
        const int64_t bound = branch.bound + changes[truth ? 1 : 0];
        if (bound > floor) open.push_back({branch.depth + 1, truth, bound});
      }
    }
    return open.empty();
  }

 private:
  /// A part of a bucket. Its variable comes after the scope, and an entry is what the part loses against its maximum.
  struct Losses {
    std::vector<uint32_t> scope;
    std::vector<int64_t> table;
  };

  struct Bucket {
    std::vector<Factor> factors;
    std::vector<Losses> parts;
  };

  void place(Factor factor) {
    if (factor.scope.empty()) {
      rootBound_ += factor.table[0];
    } else {
      buckets_[std::ranges::max(factor.scope)].factors.push_back(std::move(factor));
    }
  }

  void eliminate(uint32_t variable, uint32_t width) {
    struct Part {
      std::set<uint32_t> scope;
      std::vector<const Factor*> factors;
    };
    std::vector<Factor> factors = std::move(buckets_[variable].factors);
    std::ranges::stable_sort(factors, std::greater(), [](const Factor& factor) { return factor.scope.size(); });
    std::vector<Part> parts;
    for (const Factor& factor : factors) {
      auto home = std::ranges::find_if(parts, [&](const Part& part) {
        const auto isNew = [&](uint32_t other) { return !part.scope.contains(other); };
        return part.scope.size() + std::ranges::count_if(factor.scope, isNew) <= width;
      });
      if (home == parts.end()) home = parts.emplace(parts.end());
      home->scope.insert(factor.scope.begin(), factor.scope.end());
      home->factors.push_back(&factor);
    }
    for (const Part& part : parts) {
      entries_ += uint64_t{1} << part.scope.size();
      if (!fits()) return;
      std::vector<uint32_t> scope(part.scope.begin(), part.scope.end());
      std::vector<int64_t> sum = sumOfFactors(part.factors, scope);
      scope.pop_back();
      std::vector<int64_t> maxima(sum.size() / 2);
      for (size_t index = 0; index < maxima.size(); ++index) {
        maxima[index] = std::max(sum[index], sum[maxima.size() + index]);
        sum[index] -= maxima[index];
        sum[maxima.size() + index] -= maxima[index];
      }
      buckets_[variable].parts.push_back({scope, std::move(sum)});
      place({std::move(scope), std::move(maxima)});
    }
  }

  /// What each truth of the variable does to the bound, once those before it are assigned.
  [[nodiscard]] std::array<int64_t, 2> changesAt(size_t variable) const {
    std::array<int64_t, 2> changes{};
    for (const auto& [scope, table] : buckets_[variable].parts) {
      size_t index = 0;
      for (size_t bit = 0; bit < scope.size(); ++bit) index |= size_t{truths_[scope[bit]]} << bit;
      changes[0] += table[index];
      changes[1] += table[table.size() / 2 + index];
    }
    return changes;
  }

  std::vector<Bucket> buckets_;
  int64_t rootBound_ = 0;
  uint64_t entries_ = 0;
  std::vector<uint8_t> truths_;
};

}  // namespace

bool searchAssignments(std::vector<Factor> factors, uint32_t variableCount, int64_t floor, const AssignmentSink& sink,
                       Budget& budget) {
  std::vector<uint32_t> order = eliminationOrder(factors, variableCount, budget);
  std::ranges::reverse(order);
  std::vector<uint32_t> positions(variableCount);
  for (uint32_t position = 0; position < order.size(); ++position) positions[order[position]] = position;
  for (Factor& factor : factors) {
    for (uint32_t& variable : factor.scope) variable = positions[variable];
  }
  const auto visit = [&](const std::vector<uint8_t>& byPosition) {
    std::vector<bool> truths(variableCount);
    for (size_t position = 0; position < order.size(); ++position) truths[order[position]] = byPosition[position] != 0;
    return sink(truths);
  };
  for (uint32_t width = tuning::kNarrowestBucket; width <= tuning::kWidestBucket; width += tuning::kBucketWidthStep) {
    MiniBuckets buckets(factors, order.size(), width, budget);
    if (!buckets.fits()) return false;
    // A search gets about as much work as the next tables would take.
    const bool isLast = width + tuning::kBucketWidthStep > tuning::kWidestBucket;
    const uint64_t steps = isLast ? tuning::kMostBucketSteps : buckets.entries() + order.size();
    if (buckets.search(floor, steps, visit, budget)) return true;
  }
  return false;
}

}  // namespace ht
