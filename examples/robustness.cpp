// How far may a network's inputs move before a confident yes turns into a no?
//
//   robustness NETWORK THRESHOLD...
//
// NETWORK is a file from pwl2limodsat, whose output is the formula phi. For each threshold p this prints the greatest
// radius e, in steps of 1/32, such that whenever phi(x) >= p and each input of y is within e of x's, phi(y) >= 1/2.
#include <algorithm>
#include <cstdio>
#include <halftruth/halftruth.hpp>
#include <string>
#include <vector>

namespace {

using halftruth::Condition;
using halftruth::Formula;
using halftruth::Number;
using halftruth::Solver;

constexpr int kSteps = 32;

std::string primed(const std::string& name) { return name + "'"; }

Formula named(const Solver& solver, const std::string& name) {
  const std::optional<Formula> found = solver.find(name);
  if (!found) throw halftruth::Error("the network has no " + name);
  return *found;
}

bool possible(Solver& solver, const std::vector<Condition>& assumptions) {
  const halftruth::Result result = solver.solve(assumptions);
  if (result.status == halftruth::Status::Unknown) throw halftruth::Error("undecided: " + result.message);
  return result.status == halftruth::Status::Sat;
}

/// The file does not say how many inputs there are. They are numbered first, and the variables after them stand for
/// constants and for fractions of inputs, so those cannot span all of [0, 1].
std::vector<std::string> inputNames(Solver& solver, std::vector<Formula> variables) {
  const auto number = [](const Formula& variable) { return std::stoul(variable.toString().substr(1)); };
  std::sort(variables.begin(), variables.end(), [&](auto& a, auto& b) { return number(a) < number(b); });
  std::vector<std::string> inputs;
  for (const Formula& variable : variables) {
    if (!possible(solver, {variable == 0}) || !possible(solver, {variable == 1})) break;
    inputs.push_back(variable.toString());
  }
  return inputs;
}

/// Two copies of a network in one solver, so that every question gains from what the earlier ones learned.
class NetworkPair {
 public:
  explicit NetworkPair(const std::string& path) {
    halftruth::LoadOptions options;
    options.format = halftruth::InputFormat::Pwl2limodsat;
    solver_.load(path, options);
    const std::vector<Formula> variables = solver_.variables();
    options.rename = primed;
    solver_.load(path, options);
    inputs_ = inputNames(solver_, variables);
  }

  /// In steps; -1 where even the radius 0 fails, as it can for a threshold below 1/2.
  int greatestRadius(const Number& threshold) {
    int steps = 0;
    while (steps <= kSteps && !canFlip(threshold, Number(steps, kSteps))) ++steps;
    return steps - 1;
  }

 private:
  bool canFlip(const Number& threshold, const Number& radius) {
    std::vector<Condition> flip = {named(solver_, "phi") >= threshold, named(solver_, primed("phi")) < Number(1, 2)};
    // In Łukasiewicz logic, x <-> y is 1 - |x - y|.
    for (const std::string& input : inputs_) {
      flip.push_back(equivalent(named(solver_, input), named(solver_, primed(input))) >= 1 - radius);
    }
    return possible(solver_, flip);
  }

  Solver solver_;
  std::vector<std::string> inputs_;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3) {
    std::fputs("usage: robustness NETWORK THRESHOLD...\n", stderr);
    return 2;
  }
  try {
    NetworkPair networks(argv[1]);
    for (int index = 2; index < argc; ++index) {
      const int steps = networks.greatestRadius(Number(argv[index]));
      std::printf("threshold %s: radius %s\n", argv[index],
                  steps < 0 ? "none" : Number(steps, kSteps).toString().c_str());
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
  return 0;
}
