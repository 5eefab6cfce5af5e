#!/bin/sh
# Cross-compiles for aarch64 on Debian, and runs the differential tests under qemu. Usage: test-aarch64.sh JOBS
# The libraries for aarch64 are unpacked into the build folder, so the system needs no second architecture.
set -eu
cd "$(dirname "$0")/.."

build=$PWD/build-aarch64
root=$build/root

apt_for_arm() {
  apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1 \
    -o Dir::State::Lists="$build/apt/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$build/apt" "$@"
}

if [ ! -d "$root" ]; then
  mkdir -p "$build/apt/lists/partial"
  apt_for_arm update
  (cd "$build/apt" && apt_for_arm download libgmp-dev libgmp10 libmpfr-dev libmpfr6 zlib1g-dev zlib1g libgtest-dev \
    libgmock-dev libcadical-dev librapidcheck-dev)
  for package in "$build"/apt/*.deb; do dpkg-deb --extract "$package" "$root.new"; done
  # Links such as libz.so are absolute, and would leave the folder.
  find "$root.new" -type l -lname '/*' | while read -r link; do ln -sfn "$root$(readlink "$link")" "$link"; done
  mv "$root.new" "$root"
fi

libraries=$root/usr/lib/aarch64-linux-gnu:$root/lib/aarch64-linux-gnu
cmake --preset test -B "$build" -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
  -DCMAKE_FIND_ROOT_PATH="$root" -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER -DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY \
  -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY \
  -DCMAKE_EXE_LINKER_FLAGS="-Wl,-rpath-link,$libraries" >/dev/null
cmake --build "$build" -j "${1:-1}" --target halftruth differential_tests

emulated() { qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH="$libraries" "$@"; }
emulated "$build/halftruth" examples/boiler.fz
emulated "$build/tests/differential_tests" --gtest_filter='*RandomProblems*'
