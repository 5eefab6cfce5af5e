#!/bin/sh
# Runs every linter, and fails at the end if any did. Usage: lint.sh JOBS    (`make lint` installs the tools first)
set -u
cd "$(dirname "$0")/.." || exit

failed=""
check() {
  name=$1
  shift
  echo "== $name"
  "$@" || failed="$failed $name"
}

on_files() {
  patterns=$1
  shift
  git ls-files -z --cached --others --exclude-standard | grep -zE "$patterns" | xargs -0 "$@"
}

# Each folder is one unity file, so headers are parsed once; .clang-tidy's header filter lets its sources through.
tidy() {
  cmake --preset lint >/dev/null || return
  run-clang-tidy -quiet -p build-lint -j "$1" >build-lint/tidy.log 2>&1 && return
  grep -v 'warnings\? generated' build-lint/tidy.log
  return 1
}

# A unity build hides a missing #include. The standard headers are precompiled, which makes this three times as quick
# and leaves only the project's own headers to be checked.
each_file_alone() {
  mkdir -p build-lint
  on_files '^(src|include|cli)/.*pp$' grep -hoE '^#include <[a-z_]+>' | sort -u >build-lint/standard.hpp
  clang++ -std=c++20 -fpch-instantiate-templates -x c++-header build-lint/standard.hpp -o build-lint/standard.pch &&
    on_files '^(src|cli)/.*\.cpp$' -P "$1" -n 16 clang++ -std=c++20 -fsyntax-only -include-pch build-lint/standard.pch \
      -Wno-psabi -Isrc -Iinclude -DHALFTRUTH_VERSION='""' -DHALFTRUTH_TWIN='""'
}

check clang-format on_files '\.[ch](pp)?$' clang-format --dry-run --Werror
check type-names sh scripts/check-type-names.sh
check shellcheck on_files '\.sh$|^\.ci/run$' shellcheck
check ruff ruff check
check ruff-format ruff format --check
check mypy mypy
check each-file each_file_alone "$1"
check clang-tidy tidy "$1"

[ -z "$failed" ] || echo "Failed:$failed" >&2
[ -z "$failed" ]
