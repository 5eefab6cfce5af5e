#include "kit/paths.hpp"

#include <cstdlib>

namespace ht::testing {

std::filesystem::path sourceFolder() { return HALFTRUTH_SOURCE_DIR; }

std::filesystem::path corpusFolder() {
  const char* chosen = std::getenv("HALFTRUTH_CORPUS");
  return chosen != nullptr ? std::filesystem::path(chosen) : sourceFolder().parent_path() / "shared" / "corpus";
}

}  // namespace ht::testing
