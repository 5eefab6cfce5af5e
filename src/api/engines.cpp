#include "external/external.hpp"
#include "halftruth/options.hpp"

namespace halftruth {

std::vector<EngineInfo> engines() {
  std::vector<EngineInfo> found;
  for (const ht::EngineStatus& status : ht::listEngines()) {
    found.push_back(
        {static_cast<Engine>(status.kind), status.name, status.usable, status.place, status.version, status.advice});
  }
  return found;
}

}  // namespace halftruth
