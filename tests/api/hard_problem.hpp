#pragma once

#include <string>

namespace halftruth {

/// Pigeons that outnumber their holes: far beyond what any test waits for.
inline std::string hardProblem() {
  constexpr int kHoles = 20;
  const auto sits = [](int pigeon, int hole) { return "p" + std::to_string(pigeon * kHoles + hole); };
  std::string text;
  for (int pigeon = 0; pigeon <= kHoles; ++pigeon) {
    std::string somewhere = "max(0";
    for (int hole = 0; hole < kHoles; ++hole) {
      somewhere += ", " + sits(pigeon, hole);
      for (int other = 0; other < pigeon; ++other) {
        text += "min(" + sits(pigeon, hole) + ", " + sits(other, hole) + ") = 0\n";
      }
    }
    text += somewhere + ")\n";
  }
  return text;
}

}  // namespace halftruth
