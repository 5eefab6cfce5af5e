#!/usr/bin/env python3
"""Runs the benchmarks in a virtual environment of the checkout, which it makes on first use. See docs/benchmarks.md."""

import os
import subprocess
import sys
import venv
from pathlib import Path

BENCH = Path(__file__).resolve().parent
ENVIRONMENT = BENCH.parent / ".tools" / "bench"
PYTHON = ENVIRONMENT / "bin" / "python"


def install(package: str) -> bool:
    marker = ENVIRONMENT / f"installed-{package}"
    if not marker.exists():
        print(f"installing {package} into {ENVIRONMENT}", file=sys.stderr)
        command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", package]
        if subprocess.run(command, check=False).returncode != 0:
            return False
        marker.touch()
    return True


def main() -> None:
    if not (ENVIRONMENT / "bin" / "pip").exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=True)
    for package in (BENCH / "requirements.txt").read_text().split():
        if not install(package):
            sys.exit(f"error: the benchmarks need {package}")
    peers = (BENCH / "peers.txt").read_text().split()
    if "--gurobi" in sys.argv:
        peers.append("gurobipy")
    for package in peers:
        if not install(package):
            print(f"warning: going on without {package}", file=sys.stderr)
    # halftruth looks for its external engines in the active virtual environment.
    environment = {**os.environ, "PYTHONPATH": str(BENCH), "VIRTUAL_ENV": str(ENVIRONMENT)}
    os.execve(PYTHON, [str(PYTHON), "-m", "harness", *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()
