#!/bin/sh
# Installs the system packages that a task needs and that are missing, on Debian and Ubuntu; elsewhere it names them.
# Usage: install-packages.sh [build] [z3] [python] [wheel] [aarch64] [tests] [sanitizers] [lint]
set -eu

has() { command -v "$1" >/dev/null; }
has_header() { echo "#if !__has_include(<$1>)
#error
#endif" | "${CXX:-c++}" -x c++ -E - >/dev/null 2>&1; }
has_python_headers() {
  python3 -c 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null
}
has_venv() { python3 -c 'import ensurepip, venv' 2>/dev/null; }
has_sanitizers() { echo 'int main() {}' | clang++ -x c++ -fsanitize=address - -o /dev/null 2>/dev/null; }

# need PACKAGE TEST...: prints the package unless the test passes.
need() {
  package=$1
  shift
  "$@" || printf ' %s' "$package"
}

missing_for() {
  case "$1" in
    build)
      need g++ has "${CXX:-c++}"
      need cmake has cmake
      need ninja-build has ninja
      need libgmp-dev has_header gmp.h
      need libmpfr-dev has_header mpfr.h
      need libcadical-dev has_header cadical.hpp
      need zlib1g-dev has_header zlib.h
      ;;
    z3) need z3 has z3 ;;
    python) need python3-venv has_venv ;;
    wheel) need python3-dev has_python_headers ;;
    aarch64)
      need g++-aarch64-linux-gnu has aarch64-linux-gnu-g++
      need qemu-user has qemu-aarch64
      ;;
    tests)
      need libgtest-dev has_header gtest/gtest.h
      need librapidcheck-dev has_header rapidcheck.h
      need fuzzylite has fuzzylite
      need ccache has ccache
      need git has git
      need pkg-config has pkg-config
      ;;
    sanitizers)
      need clang has clang++
      need libclang-rt-dev has_sanitizers
      ;;
    lint)
      need clang has clang++
      need clang-format has clang-format
      need clang-tidy has run-clang-tidy
      need shellcheck has shellcheck
      need libbenchmark-dev has_header benchmark/benchmark.h
      ;;
    *)
      echo "unknown task '$1'" >&2
      exit 2
      ;;
  esac
}

missing=$(for task in "$@"; do missing_for "$task"; done)
[ -n "$missing" ] || exit 0

if ! has apt-get; then
  echo "Please install what Debian calls:$missing" >&2
  exit 1
fi

as_root=""
if [ "$(id -u)" -ne 0 ]; then
  if ! has sudo; then
    echo "Please run as root: apt-get install$missing" >&2
    exit 1
  fi
  as_root=sudo
fi

echo "Installing:$missing"
# One unreachable source fails the update, though the others may have all that is needed.
$as_root apt-get update -qq || true
# shellcheck disable=SC2086 # One word for each package.
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
