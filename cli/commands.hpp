#pragma once

#include "job.hpp"

namespace halftruth::cli {

void runSolve(Job& job);
void runProve(Job& job);
void runBounds(Job& job);
void runCore(Job& job);
void runRepair(Job& job);
void runModels(Job& job);
void runEval(Job& job);
void runQuery(Job& job);
void runAudit(Job& job);
void runCheck(Job& job);
void runExport(Job& job);
void runGenerate(Job& job);
void runEngines(Job& job);

}  // namespace halftruth::cli
