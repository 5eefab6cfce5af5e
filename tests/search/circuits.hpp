#pragma once

#include <string>
#include <vector>

namespace ht::testing {

/// Writes circuits as `let` lines.
struct CircuitText {
  using Wires = std::vector<std::string>;

  explicit CircuitText(const std::string& logic) : text("logic " + logic + "\n") {}

  static Wires inputs(const std::string& word, int count) {
    Wires wires;
    for (int index = 0; index < count; ++index) wires.push_back(word + std::to_string(index));
    return wires;
  }

  std::string gate(const std::string& formula) {
    std::string name = "g" + std::to_string(gates++);
    text += "let " + name + " = " + formula + "\n";
    return name;
  }

  Wires sum(const Wires& a, const Wires& b) {
    Wires digits;
    std::string carry = "0";
    for (size_t bit = 0; bit < a.size(); ++bit) {
      const std::string half = gate("!(" + a[bit] + " <-> " + b[bit] + ")");
      digits.push_back(gate("!(" + half + " <-> " + carry + ")"));
      carry = gate("(" + a[bit] + " /\\ " + b[bit] + ") \\/ (" + half + " /\\ " + carry + ")");
    }
    return digits;
  }

  /// Odd-even transposition, which sorts in as many rounds as there are wires.
  Wires sorted(Wires wires, size_t firstRound, size_t rounds) {
    for (size_t round = firstRound; round < firstRound + rounds; ++round) {
      for (size_t at = round % 2; at + 1 < wires.size(); at += 2) {
        const std::string least = gate(wires[at] + " /\\ " + wires[at + 1]);
        wires[at + 1] = gate(wires[at] + " \\/ " + wires[at + 1]);
        wires[at] = least;
      }
    }
    return wires;
  }

  /// The whole problem: that two lists of wires differ somewhere.
  [[nodiscard]] std::string differ(const Wires& a, const Wires& b) const {
    std::string problem = text + "0";
    for (size_t index = 0; index < a.size(); ++index) problem += " \\/ (" + a[index] + " != " + b[index] + ")";
    return problem + "\n";
  }

  std::string text;
  int gates = 0;
};

/// (a + b) + c differs from a + (b + c), or with `faulty` from a + (b + b).
inline std::string addersDiffer(int bits, bool faulty) {
  CircuitText circuit("lukasiewicz(2)");
  const CircuitText::Wires a = CircuitText::inputs("a", bits);
  const CircuitText::Wires b = CircuitText::inputs("b", bits);
  const CircuitText::Wires c = CircuitText::inputs("c", bits);
  const CircuitText::Wires left = circuit.sum(circuit.sum(a, b), c);
  const CircuitText::Wires right = circuit.sum(a, circuit.sum(b, faulty ? b : c));
  return circuit.differ(left, right);
}

/// Two sorting networks differ. With `faulty`, one of them lacks a round.
inline std::string sortersDiffer(int count, bool faulty) {
  CircuitText circuit("godel");
  const CircuitText::Wires inputs = CircuitText::inputs("x", count);
  const CircuitText::Wires left = circuit.sorted(inputs, 0, inputs.size());
  const CircuitText::Wires right = circuit.sorted(inputs, 1, inputs.size() - (faulty ? 1 : 0));
  return circuit.differ(left, right);
}

}  // namespace ht::testing
