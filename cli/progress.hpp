#pragma once

#include <string_view>

/// One line on standard error that rewrites itself, for runs of over a second on a terminal.
namespace halftruth::cli {

/// Does nothing before the first second, or where standard error is no terminal.
void showProgress(std::string_view activity, double seconds);
/// Safe in a signal handler.
void clearProgress() noexcept;

/// The most that the process has held.
double peakMegabytes();

}  // namespace halftruth::cli
