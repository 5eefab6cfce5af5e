#pragma once

#include <optional>
#include <string>
#include <vector>

#include "controller/constraint.hpp"

namespace ht::control {

/// An output over up to two inputs, as an SVG picture with its gaps marked. What is not chosen, and the values of the
/// other inputs, are taken so that the picture shows the gravest gap. The premise narrows the ranges of the inputs.
/// Throws Stopped.
std::string plotSurface(const Embedding& embedding, NodeId premise, std::optional<uint32_t> output,
                        std::vector<uint32_t> axes, const std::string& title, const Settings& settings, Budget& budget);

}  // namespace ht::control
