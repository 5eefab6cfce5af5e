#pragma once

// The whole C++ interface.
#include "halftruth/generate.hpp"  // IWYU pragma: export
#include "halftruth/solver.hpp"    // IWYU pragma: export
