#pragma once

#include <string_view>

#include "halftruth/options.hpp"

/// One line on standard error that rewrites itself, for runs of over a second on a terminal.
namespace halftruth::cli {

/// Whether standard error is a terminal that can show it.
bool canShowProgress();
/// Later lines show these bounds, beside the last ones on the other end of the same formula.
void noteNarrowing(const Narrowing& narrowing);
/// Does nothing before the first second, or where standard error is no terminal.
void showProgress(std::string_view activity, double seconds);
/// Safe in a signal handler.
void clearProgress() noexcept;

/// The most that the process has held.
double peakMegabytes();

}  // namespace halftruth::cli
