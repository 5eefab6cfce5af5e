#pragma once

namespace halftruth {

/// Called with the arguments, before any input is read, by a run that may load a shared library.
using BeforeLoading = void (*)(char**);

/// The whole `halftruth` command; returns its exit status. It takes over the process's signals and may end it, so
/// call it once, as a program's last act.
int runCommandLine(int argc, char** argv, BeforeLoading beforeLoading = nullptr);

}  // namespace halftruth
