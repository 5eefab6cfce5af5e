#pragma once

#include <cstdint>
#include <memory>

#include "search/method.hpp"
#include "search/settings.hpp"

namespace ht::nonlinear {

/// The portfolio's method for tasks in which products meet sums or finitely many truth values. It leaves no derivation.
std::unique_ptr<search::Method> makeMethod(const search::Task& task, const Settings& settings, uint64_t seed);

}  // namespace ht::nonlinear
