#pragma once

namespace halftruth {

/// The whole `halftruth` command; returns its exit status. It takes over the process's signals and may end it, so
/// call it once, as a program's last act.
int runCommandLine(int argc, char** argv);

}  // namespace halftruth
