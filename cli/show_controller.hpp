#pragma once

#include "job.hpp"

/// How eval and prove show a controller's inputs and outputs.
namespace halftruth::cli {

void showEvaluation(Job& job, const NamedValues& inputs);
/// The inputs of a counter-example, and the outputs there.
void showCounterExample(Job& job, const Model& model);

}  // namespace halftruth::cli
