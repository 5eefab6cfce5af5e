#pragma once

#include <span>

#include "generate/generate.hpp"
#include "support/random.hpp"

namespace ht {

/// What a structured family draws from and writes to.
struct StructuredDraft {
  FamilyInfo sizes;
  Random random;
  Budget& budget;
  std::string text;
};

/// A kind of problem that applications have, in the halftruth language. A size that is 0 in `info` does not apply.
struct StructuredFamily {
  FamilyInfo info;
  /// The command that the problem is made for.
  std::string_view question;
  void (*write)(StructuredDraft& draft);
  /// Its text grows with the square of the variables. The usual number of clauses then stays as it is.
  bool isQuadratic = false;
};

std::span<const StructuredFamily> structuredFamilies();

}  // namespace ht
