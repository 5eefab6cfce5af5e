#pragma once

#include "invocation.hpp"

namespace halftruth::cli {

/// Runs the command on each of several files, as many at once as there are threads, and prints the reports in the
/// files' order. Returns the gravest exit status. Throws FileError.
int runBatch(const Invocation& invocation);

}  // namespace halftruth::cli
