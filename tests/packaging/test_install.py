"""Installs the build that $HALFTRUTH lies in, or else build/, and uses it from outside the checkout."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("HALFTRUTH", ROOT / "build" / "halftruth")).resolve().parent

PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(client CXX)
find_package(halftruth 0.1 REQUIRED)
add_executable(client client.cpp)
target_link_libraries(client PRIVATE halftruth::halftruth)
"""

CPP_CLIENT = """
#include <cstdio>
#include <halftruth/halftruth.hpp>

int main() {
  halftruth::Solver solver(halftruth::Logic::Product);
  const halftruth::Formula x = solver.variable("x");
  solver.add((x & x) == 0.5);
  try {
    solver.pop();
  } catch (const halftruth::UsageError&) {
    std::puts(solver.solve()[x].toString().c_str());
  }
}
"""

C_CLIENT = """
#include <halftruth/halftruth.h>
#include <stdio.h>

int main(void) {
  halftruth_solver* solver = halftruth_init(NULL);
  const char* value = "none";
  halftruth_add(solver, halftruth_parse_condition(solver, "x & x = 1/2"));
  printf("%d %d ", halftruth_solve(solver), halftruth_parse(solver, "(("));
  halftruth_value_text(solver, halftruth_variable(solver, "x"), &value);
  puts(value);
  halftruth_release(solver);
  return 0;
}
"""


def run(*command, **options):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", BUILD, "--prefix", folder, "--component", "Unspecified")
    return folder


def test_a_cmake_project_links_to_it(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    (tmp_path / "client.cpp").write_text(CPP_CLIENT)
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path / "build")
    assert run(tmp_path / "build" / "client") == "2^(-1/2)\n"


def test_a_c_program_links_to_it_through_pkg_config(prefix, tmp_path):
    folder = next(prefix.rglob("halftruth.pc")).parent
    places = os.environ | {"PKG_CONFIG_PATH": str(folder), "LD_LIBRARY_PATH": str(folder.parent)}
    flags = run("pkg-config", "--cflags", "--libs", "halftruth", env=places).split()
    (tmp_path / "client.c").write_text(C_CLIENT)
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Werror", "client.c", "-o", "client", *flags, cwd=tmp_path)
    assert run(tmp_path / "client", env=places) == "10 -2 3/4\n"


def test_the_library_exports_nothing_internal(prefix):
    symbols = run("nm", "-DC", "--defined-only", next(prefix.rglob("libhalftruth.so")))
    assert "halftruth_solve" in symbols
    assert not re.search(r" T ht::", symbols)


def test_the_manual_page_and_the_docs_name_every_option(prefix):
    options = set(re.findall(r"--[a-z][a-z-]+", run(prefix / "bin" / "halftruth", "--help")))
    page = (prefix / "share/man/man1/halftruth.1").read_text().replace("\\-", "-")
    docs = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    assert "--timeout" in options
    assert [option for option in options if option not in page or option not in docs] == []


@pytest.mark.parametrize(
    ("typed", "offered"), [("pro", "prove"), ("repair --rel", "--relax"), ("x --engine y", "yices")]
)
def test_completions(prefix, tmp_path, typed, offered):
    script = prefix / "share/bash-completion/completions/halftruth"
    words = f"COMP_WORDS=(halftruth {typed}); COMP_CWORD={len(typed.split())}"
    assert run("bash", "-c", f'. {script}; {words}; _halftruth; echo "${{COMPREPLY[@]}}"', cwd=tmp_path).split() == [
        offered
    ]


@pytest.mark.slow
def test_the_debian_package(tmp_path):
    run("dpkg-shlibdeps", "--version")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("halftruth_*.deb")
    assert "libgmp" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert run(tmp_path / "root/usr/bin/halftruth", "-", input="x = 1") == "SAT\nx = 1\n"
    assert (tmp_path / "root/usr/include/halftruth/halftruth.h").exists()


def test_an_old_mpfr_is_refused_when_configuring(tmp_path):
    (tmp_path / "mpfr.h").write_text("#define MPFR_VERSION_MAJOR 3\n")
    command = ["cmake", "-S", ROOT, "-B", tmp_path / "build", f"-Dmpfr_INCLUDE_DIR={tmp_path}"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, check=False)
    assert done.returncode != 0
    assert "MPFR 4 or later" in done.stderr
