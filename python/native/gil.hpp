// Releasing and retaking the GIL, safely also while the interpreter ends.
//
// Before version 3.14, Python ends a daemon thread that asks for the GIL during shutdown with pthread_exit. That
// unwinds the stack, which aborts the process at the first destructor or catch-all. So the unwinding is stopped at
// once, and the thread sleeps until the process ends, as it does in later versions.
#pragma once

#include <Python.h>
#include <cxxabi.h>
#include <unistd.h>

#include <utility>

namespace halftruth::python {

/// The state of this thread while it works without the GIL, and otherwise null.
inline thread_local PyThreadState* releasedState = nullptr;

template <class Work>
auto sleepingAtShutdown(const Work& work) {
  try {
    return work();
  } catch (const abi::__forced_unwind&) {
    for (;;) pause();
  }
}

inline void releaseGil() { releasedState = PyEval_SaveThread(); }

[[gnu::noinline]] inline void retakeGil() {
  sleepingAtShutdown([] { PyEval_RestoreThread(std::exchange(releasedState, nullptr)); });
}

struct GilRelease {
  GilRelease() { releaseGil(); }
  GilRelease(const GilRelease&) = delete;
  GilRelease& operator=(const GilRelease&) = delete;
  ~GilRelease() { retakeGil(); }
};

/// For callbacks, which the library makes on the calling thread, whether or not that has released the GIL.
template <class Work>
auto withGil(const Work& work) {
  if (releasedState == nullptr) return sleepingAtShutdown(work);
  struct Hold {
    Hold() { retakeGil(); }
    Hold(const Hold&) = delete;
    Hold& operator=(const Hold&) = delete;
    ~Hold() { releaseGil(); }
  } const held;
  return sleepingAtShutdown(work);
}

}  // namespace halftruth::python
