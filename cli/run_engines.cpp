#include "commands.hpp"
#include "text.hpp"

namespace halftruth::cli {

void runEngines(Job& job) {
  constexpr size_t kNameWidth = 8;
  for (EngineInfo& engine : engines()) {
    if (engine.engine == Engine::Native && engine.version.empty()) engine.version = version();
    const std::string facts =
        engine.usable ? "usable   " + engine.version + "  " + engine.place : "missing  " + engine.advice;
    job.print(padded(engine.name, kNameWidth) + std::string(trimmed(facts)));
    JsonObject item;
    item.text("name", engine.name).flag("usable", engine.usable);
    if (engine.usable) item.text("version", engine.version).text("place", engine.place);
    if (!engine.usable) item.text("advice", engine.advice);
    job.findings().jsonLines += item.finished() + "\n";
  }
}

}  // namespace halftruth::cli
