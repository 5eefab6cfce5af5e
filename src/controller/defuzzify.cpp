#include "controller/inference.hpp"

#include <algorithm>
#include <vector>

namespace ht::control {
namespace {

/// The methods that choose among samples, each as its tool does it. They compare the upper ends of the heights, which
/// are equal wherever the heights are computed alike.
template <class Interval>
class SampleChooser {
 public:
  using Number = EndOf<Interval>;

  SampleChooser(Tool tool, const OutputSet<Interval>& set)
      : tool_(tool), set_(set), count_(set.heights.size()), tolerance_(Interval::around(tieTolerance(tool)).low) {}

  [[nodiscard]] Interval bisector() const {
    if (tool_ == Tool::Matlab) {
      Number total = 0;
      for (size_t index = 0; index < count_; ++index) total += height(index);
      size_t index = 0;
      for (Number before = height(0); before * 2 < total && index + 1 < count_;) before += height(++index);
      return set_.places[index];
    }
    // The other two walk inward from both ends, always on the lighter side.
    Number leftArea = 0;
    Number rightArea = 0;
    size_t left = 0;
    size_t right = count_;
    if (tool_ == Tool::JFuzzyLogic) {
      for (--right; left < right;) leftArea <= rightArea ? leftArea += height(++left) : rightArea += height(--right);
      return set_.places[left];
    }
    while (left < right) leftArea <= rightArea + tolerance_ ? leftArea += height(left++) : rightArea += height(--right);
    const Interval leftWeight = Interval::point(leftArea);
    const Interval rightWeight = Interval::point(rightArea);
    return (leftWeight * set_.places[std::min(right, count_ - 1)] + rightWeight * set_.places[left - 1]) /
           (leftWeight + rightWeight);
  }

  [[nodiscard]] Interval ofMaxima(Defuzzifier method) const {
    std::vector<size_t> maxima = listMaxima(method);
    if (method == Defuzzifier::MeanOfMaxima) {
      Interval sum;
      for (const size_t index : maxima) sum = sum + set_.places[index];
      return sum / Interval::around(static_cast<int64_t>(maxima.size()));
    }
    // MATLAB compares magnitudes.
    const auto size = [&](size_t index) {
      const Interval& place = set_.places[index];
      return tool_ == Tool::Matlab ? std::max<Number>(place.high, -place.low) : place.low;
    };
    const auto isSmaller = [&](size_t a, size_t b) { return size(a) < size(b); };
    return set_
        .places[method == Defuzzifier::SmallestOfMaxima ? *std::min_element(maxima.begin(), maxima.end(), isSmaller)
                                                        : *std::max_element(maxima.begin(), maxima.end(), isSmaller)];
  }

 private:
  [[nodiscard]] const Number& height(size_t index) const { return set_.heights[index].high; }

  [[nodiscard]] std::vector<size_t> listMaxima(Defuzzifier method) const {
    // For its mean, fuzzylite takes only the first plateau.
    const bool needsPlateau = tool_ == Tool::Fuzzylite && method == Defuzzifier::MeanOfMaxima;
    std::vector<size_t> maxima{0};
    Number top = height(0);
    for (size_t index = 1; index < count_; ++index) {
      if (height(index) > top + tolerance_) {
        top = height(index);
        maxima = {index};
      } else if (height(index) + tolerance_ >= top && (!needsPlateau || maxima.back() + 1 == index)) {
        maxima.push_back(index);
      }
    }
    return maxima;
  }

  Tool tool_;
  const OutputSet<Interval>& set_;
  size_t count_;
  Number tolerance_;
};

}  // namespace

template <class Interval>
std::optional<Interval> defuzzify(Defuzzifier method, Tool tool, const OutputSet<Interval>& set) {
  Interval area;
  Interval moment;
  for (size_t place = 0; place < set.heights.size(); ++place) {
    if (set.heights[place].high == 0) continue;
    area = area + set.heights[place];
    moment = moment + set.places[place] * set.heights[place];
  }
  if (area.low == 0) return std::nullopt;
  switch (method) {
    case Defuzzifier::Centroid:
    case Defuzzifier::WeightedAverage: return moment / area;
    case Defuzzifier::WeightedSum: return moment;
    case Defuzzifier::Bisector: return SampleChooser<Interval>(tool, set).bisector();
    case Defuzzifier::MeanOfMaxima:
    case Defuzzifier::SmallestOfMaxima:
    case Defuzzifier::LargestOfMaxima: break;
  }
  return SampleChooser<Interval>(tool, set).ofMaxima(method);
}

template std::optional<DoubleInterval> defuzzify(Defuzzifier, Tool, const OutputSet<DoubleInterval>&);
template std::optional<ExactInterval> defuzzify(Defuzzifier, Tool, const OutputSet<ExactInterval>&);

}  // namespace ht::control
