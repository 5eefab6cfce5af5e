#include <algorithm>

#include "controller/support.hpp"
#include "support/random.hpp"

namespace halftruth::testing {
namespace {

/// Inputs lie in [0, 20] and the output in [-10, 30]. Corners are whole numbers, so that they often meet.
class ControllerMaker {
 public:
  ControllerMaker(uint64_t seed, Style style) : random_(seed), isLinear_(style == Style::Linear) {}

  std::string make() {
    inputs_ = 1 + random_.below(3);
    std::string text = "Engine: random\n";
    for (uint32_t input = 0; input < inputs_; ++input) {
      text += "InputVariable: x" + std::to_string(input) + "\nrange: 0 20\n";
      for (int term = 0; term < kTerms; ++term)
        text += "term: t" + std::to_string(term) + " " + shape(-2 + 6 * term, 12) + "\n";
    }
    text += output();
    text += "RuleBlock:\nconjunction: " + norm(false) + "\n";
    text += "disjunction: " + norm(true) + "\n";
    text += "implication: " + pick({"Minimum", "Minimum", "AlgebraicProduct"}) + "\nactivation: General\n";
    for (uint32_t count = 3 + random_.below(6); count-- > 0;) text += rule();
    return text;
  }

 private:
  static constexpr int kTerms = 3;

  std::string pick(const std::vector<std::string>& choices) {
    return choices[random_.below(static_cast<uint32_t>(choices.size()))];
  }

  std::string corners(size_t count, int from, uint32_t width, bool distinct) {
    std::vector<int> values;
    while (values.size() < count) {
      const int value = from + static_cast<int>(random_.below(width + 1));
      if (!distinct || std::find(values.begin(), values.end(), value) == values.end()) values.push_back(value);
    }
    std::sort(values.begin(), values.end());
    std::string text;
    for (const int value : values) text += " " + std::to_string(value);
    return text;
  }

  std::string shape(int from, uint32_t width) {
    if (!isLinear_ && random_.chance(0.4)) {
      const std::string curve = pick({"Gaussian", "Bell", "Sigmoid", "SShape", "ZShape", "Cosine"});
      if (curve == "SShape" || curve == "ZShape") return curve + corners(2, from, width, true);
      return curve + corners(1, from, width, false) +
             (curve == "Bell"      ? " 6 1.5"
              : curve == "Sigmoid" ? " -0.3"
                                   : " 9");
    }
    const std::string kind = pick({"Triangle", "Triangle", "Trapezoid", "Trapezoid", "Ramp", "Discrete"});
    if (kind == "Discrete")
      return kind + " " + std::to_string(from) + " 0.75 " + std::to_string(from + 3) + " 0 " +
             std::to_string(from + 7) + " 1 " + std::to_string(from + 9) + " 0";
    return kind + corners(kind == "Triangle" ? 3 : kind == "Ramp" ? 2 : 4, from, width, kind != "Trapezoid");
  }

  std::string norm(bool isOr) {
    if (random_.chance(0.6)) return isOr ? "Maximum" : "Minimum";
    if (isLinear_) return isOr ? "BoundedSum" : "BoundedDifference";
    return isOr ? pick({"AlgebraicSum", "EinsteinSum"})
                : pick({"AlgebraicProduct", "AlgebraicProduct", "EinsteinProduct", "HamacherProduct"});
  }

  std::string output() {
    const bool isSugeno = random_.chance(0.35);
    std::string text =
        "OutputVariable: z\nrange: -10 30\ndefault: nan\naggregation: " + (isSugeno ? "none" : norm(true)) + "\n";
    const std::string sampling = isLinear_ || random_.chance(0.8)
                                     ? "Centroid"
                                     : pick({"Bisector", "MeanOfMaximum", "SmallestOfMaximum", "LargestOfMaximum"});
    text +=
        "defuzzifier: " +
        (isSugeno ? pick({"WeightedAverage", "WeightedAverage", "WeightedSum"}) + " TakagiSugeno" : sampling + " 23") +
        "\n";
    for (int term = 0; term < kTerms; ++term) {
      std::string meaning = isSugeno ? "Constant" : shape(-10 + 11 * term, 18);
      if (isSugeno && !isLinear_ && random_.chance(0.5)) {
        meaning = "Linear";
        for (uint32_t input = 0; input < inputs_; ++input) meaning += " " + pick({"0", "0.5", "-1"});
      }
      text += "term: t" + std::to_string(term) + " " + meaning + (isSugeno ? corners(1, -10, 40, false) : "") + "\n";
    }
    return text;
  }

  std::string rule() {
    std::string text = "rule: if";
    for (uint32_t count = 1 + random_.below(std::min(inputs_ + 1, 3U)); count-- > 0;) {
      text += " x" + std::to_string(random_.below(inputs_)) + " is ";
      if (random_.chance(0.15)) text += "not ";
      if (!isLinear_ && random_.chance(0.15)) text += pick({"very ", "somewhat ", "seldom ", "extremely "});
      text += "t" + std::to_string(random_.below(kTerms));
      if (count > 0) text += pick({" and", " and", " or"});
    }
    text += " then z is t" + std::to_string(random_.below(kTerms));
    return text + pick({"", "", "", " with 0.5", " with 0.75"}) + "\n";
  }

  ht::Random random_;
  bool isLinear_;
  uint32_t inputs_ = 1;
};

}  // namespace

std::string randomController(uint64_t seed, Style style) { return ControllerMaker(seed, style).make(); }

}  // namespace halftruth::testing
