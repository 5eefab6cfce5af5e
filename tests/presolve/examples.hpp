#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formula/problem.hpp"
#include "presolve/simplifier.hpp"

namespace ht::testing {

/// A problem in the halftruth language after presolve. Results are shown with the connectives' capital names, and
/// with operands in alphabetical order wherever their order means nothing.
class PresolvedText {
 public:
  explicit PresolvedText(std::string_view text);

  /// Joined by "; ".
  [[nodiscard]] std::string conditions() const;
  [[nodiscard]] Arithmetic arithmetic() const;
  std::string rewritten(std::string_view formula);

  Graph graph;
  Simplifier simplifier{graph};

 private:
  Problem problem_;
  std::vector<NodeId> conditions_;
};

inline std::string presolvedText(std::string_view text) { return PresolvedText(text).conditions(); }
inline std::string rewrittenText(std::string_view formula) { return PresolvedText("1").rewritten(formula); }

}  // namespace ht::testing
