// Only whole numbers are drawn, one in each statement or braced list, so that every compiler gives the same bytes.
#include "generate/structured.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "number/rational.hpp"

namespace ht {
namespace {

using Words = std::initializer_list<std::string_view>;

std::string joinedWords(Words words) {
  std::string text;
  for (const std::string_view word : words) text += word;
  return text;
}

void writeLine(StructuredDraft& draft, Words words) {
  draft.budget.pollSometimes();
  draft.text += joinedWords(words) + "\n";
}

std::string numbered(std::string_view stem, uint64_t index) { return std::string(stem) + std::to_string(index); }
std::string ratio(int64_t numerator, int64_t denominator) { return Rational(numerator, denominator).toString(); }

int64_t between(StructuredDraft& draft, int64_t least, int64_t most) {
  return least + draft.random.below(static_cast<uint32_t>(most - least + 1));
}

std::string percentBetween(StructuredDraft& draft, int least, int most) {
  return ratio(between(draft, least, most), 100);
}

/// `count` names, each the stem and a number from `first` to `last`, with `sign` between them.
std::string drawnNames(StructuredDraft& draft, uint32_t count, std::string_view stem, int64_t first, int64_t last,
                       std::string_view sign) {
  std::string text;
  for (uint32_t index = 0; index < count; ++index) {
    text += joinedWords({index == 0 ? "" : sign, numbered(stem, between(draft, first, last))});
  }
  return text;
}

/// Weights shrink with the root of the fan-in, and each neuron is near 1/2 where its inputs are, so few are stuck.
void writeNetwork(StructuredDraft& draft) {
  const auto [name, summary, width, layers, inputs] = draft.sizes;
  for (uint32_t input = 0; input < inputs; ++input) {
    const int64_t low = between(draft, 20, 60);
    writeLine(draft, {ratio(low, 100), " <= ", numbered("n0_", input), " <= ", ratio(low + 20, 100)});
  }
  for (uint32_t layer = 1; layer <= layers + 1; ++layer) {
    const uint32_t fanIn = layer == 1 ? inputs : width;
    int64_t root = 1;
    while (root * root < fanIn) ++root;
    const bool isOutput = layer > layers;
    const int64_t largest = std::max<int64_t>(1, (isOutput ? 1000 : 3000) / root);
    for (uint32_t neuron = 0; neuron < (isOutput ? 1 : width); ++neuron) {
      int64_t twiceBias = isOutput ? 1000 : between(draft, -400, 1400);
      std::string terms;
      for (uint32_t source = 0; source < fanIn; ++source) {
        const int64_t weight = between(draft, -largest, largest);
        twiceBias -= weight;
        terms += joinedWords({", ", ratio(weight, 1000), ", ", numbered("n", layer - 1), numbered("_", source)});
      }
      const std::string own = isOutput ? "out" : numbered("n", layer) + numbered("_", neuron);
      writeLine(draft, {"let ", own, " = linear(", ratio(twiceBias / 2, 1000), terms, ")"});
    }
  }
}

void writeSoftRules(StructuredDraft& draft) {
  const auto [name, summary, atoms, rules, leaves] = draft.sizes;
  const auto weight = [&] { return numbered("soft ", between(draft, 1, 9)); };
  const auto sign = [&] { return between(draft, 0, 2) == 0 ? "!" : ""; };
  for (uint32_t atom = 0; atom < atoms; ++atom) {
    writeLine(draft, {weight(), ": ", sign(), numbered("p", atom), " >= ", percentBetween(draft, 50, 100)});
  }
  for (uint32_t rule = 0; rule < rules; ++rule) {
    writeLine(draft, {weight(), ": ", drawnNames(draft, std::max(leaves, 2U) - 1, "p", 0, atoms - 1, " & "), " -> ",
                      sign(), numbered("p", between(draft, 0, atoms - 1)), " >= 1"});
  }
}

/// Every conclusion may be 1, so there is a solution. The findings come first, and rules lead only to later atoms.
void writeRuleBase(StructuredDraft& draft) {
  const auto [name, summary, atoms, rules, leaves] = draft.sizes;
  const int64_t findings = (atoms + 7) / 8;
  for (int64_t atom = 0; atom < findings; ++atom) {
    const int64_t low = between(draft, 80, 95);
    writeLine(draft, {ratio(low, 100), " <= ", numbered("c", atom), " <= ", ratio(low + 5, 100)});
  }
  for (int64_t rule = 0; rule < rules; ++rule) {
    const int64_t head = findings + rule * (atoms - findings) / rules;
    const auto premises = static_cast<uint32_t>(between(draft, 1, std::max(leaves, 2U) - 1));
    writeLine(draft, {drawnNames(draft, premises, "c", head / 2, head - 1, " & "), " -> ", numbered("c", head),
                      " >= ", percentBetween(draft, 92, 100)});
    if (rule % 10 == 9) writeLine(draft, {numbered("c", head), " -> !", numbered("safe", head)});
  }
}

void writeCovering(StructuredDraft& draft) {
  const auto [name, summary, sets, elements, leaves] = draft.sizes;
  for (uint32_t set = 0; set < sets; ++set) {
    writeLine(draft, {numbered("soft ", between(draft, 1, 50)), ": !", numbered("s", set), " >= 1"});
  }
  for (uint32_t element = 0; element < elements; ++element) {
    writeLine(draft, {drawnNames(draft, leaves, "s", 0, sets - 1, " | ")});
  }
}

/// A miter of the carries of a ripple adder and of a Kogge-Stone adder. For half of the seeds, one gate is wrong.
void writeCircuit(StructuredDraft& draft) {
  const uint32_t bits = draft.sizes.variables;
  const int64_t faulty = between(draft, 1, 2 * int64_t{bits});
  size_t wires = 0;
  const auto gate = [&](Words formula) {
    writeLine(draft, {"let ", numbered("w", wires), " = ", joinedWords(formula)});
    return numbered("w", wires++);
  };
  writeLine(draft, {"logic lukasiewicz(2)"});
  std::vector<std::string> generates;
  std::vector<std::string> passes;
  std::vector<std::string> carries;
  for (uint32_t bit = 0; bit < bits; ++bit) {
    generates.push_back(gate({numbered("a", bit), " & ", numbered("b", bit)}));
    passes.push_back(gate({numbered("a", bit), " | ", numbered("b", bit)}));
    const std::string_view sign = bit == faulty ? " | " : " & ";
    carries.push_back(bit == 0 ? generates[0] : gate({generates[bit], " | (", passes[bit], sign, carries.back(), ")"}));
  }
  for (uint32_t span = 1; span < bits; span *= 2) {
    for (uint32_t bit = bits - 1; bit >= span; --bit) {
      generates[bit] = gate({generates[bit], " | (", passes[bit], " & ", generates[bit - span], ")"});
      passes[bit] = gate({passes[bit], " & ", passes[bit - span]});
    }
  }
  std::string differs = "0";
  for (uint32_t bit = 0; bit < bits; ++bit)
    differs += joinedWords({" | !(", carries[bit], " <-> ", generates[bit], ")"});
  writeLine(draft, {differs});
}

/// Gates join the two oldest open subtrees. Events are drawn with repetition, so branches are not independent.
void writeFaultTree(StructuredDraft& draft) {
  const auto [name, summary, events, gates, leaves] = draft.sizes;
  writeLine(draft, {"logic product"});
  for (uint32_t event = 0; event < events; ++event) {
    const int64_t low = between(draft, 5, 50);
    writeLine(draft, {ratio(low, 100), " <= ", numbered("e", event), " <= ", ratio(low + between(draft, 5, 20), 100)});
  }
  std::vector<std::string> open;
  for (uint32_t leaf = 0; leaf <= gates; ++leaf) {
    open.push_back(joinedWords({between(draft, 0, 7) == 0 ? "~" : "", numbered("e", between(draft, 0, events - 1))}));
  }
  for (size_t gate = 0; gate < gates; ++gate) {
    open.push_back(gate + 1 == gates ? "top" : numbered("gate", gate));
    writeLine(draft, {"let ", open.back(), " = ", open[2 * gate], between(draft, 0, 1) == 0 ? " & " : " | ",
                      open[2 * gate + 1]});
  }
}

/// Time is scaled so that the deadline is 1. It lies a fifth beyond the work of the busiest machine or job.
void writeScheduling(StructuredDraft& draft) {
  const auto [name, summary, jobs, unused, machines] = draft.sizes;
  std::vector<int64_t> durations;
  std::vector<int64_t> loads(size_t{jobs} + machines);
  for (size_t task = 0; task < size_t{jobs} * machines; ++task) {
    durations.push_back(between(draft, 1, 30));
    loads[task / machines] += durations.back();
    loads[jobs + task % machines] += durations.back();
  }
  const int64_t deadline = *std::max_element(loads.begin(), loads.end()) * 6 / 5;
  for (size_t job = 0; job < jobs; ++job) {
    std::vector<size_t> route;
    for (uint32_t machine = 0; machine < machines; ++machine) {
      route.insert(route.begin() + between(draft, 0, machine), job * machines + machine);
    }
    for (size_t step = 0; step < machines; ++step) {
      const size_t task = route[step];
      const std::string start = numbered("start", task);
      const std::string end = numbered("end", task);
      writeLine(draft, {"let ", end, " = ", start, " | ", ratio(durations[task], deadline)});
      writeLine(draft, {start, " <= ", ratio(deadline - durations[task], deadline)});
      if (step > 0) writeLine(draft, {numbered("end", route[step - 1]), " <= ", start});
      for (size_t rival = task % machines; rival < task; rival += machines) {
        writeLine(draft,
                  {"(", end, " -> ", numbered("start", rival), ") \\/ (", numbered("end", rival), " -> ", start, ")"});
      }
    }
  }
}

}  // namespace

std::span<const StructuredFamily> structuredFamilies() {
  static const std::array kStructuredFamilies{
      StructuredFamily{{"network", "a dense network of clamped neurons over a box of inputs", 10, 2, 4},
                       "bounds FILE out",
                       writeNetwork,
                       true},
      StructuredFamily{{"soft-rules", "weighted rules and priors, as in probabilistic soft logic", 100, 300, 3},
                       "repair FILE --relax",
                       writeSoftRules},
      StructuredFamily{{"rule-base", "graded rules that lead from findings to conclusions", 100, 200, 3},
                       "bounds FILE",
                       writeRuleBase},
      StructuredFamily{{"covering", "weighted set covering", 50, 100, 5}, "repair FILE", writeCovering},
      StructuredFamily{
          {"circuit", "whether two adder circuits differ, in two-valued logic", 8, 0, 0}, "solve FILE", writeCircuit},
      StructuredFamily{{"fault-tree", "a fault tree over shared events of uncertain probability", 12, 18, 0},
                       "bounds FILE top",
                       writeFaultTree},
      StructuredFamily{{"scheduling", "a job shop with a deadline", 8, 0, 8}, "solve FILE", writeScheduling, true},
  };
  return kStructuredFamilies;
}

}  // namespace ht
