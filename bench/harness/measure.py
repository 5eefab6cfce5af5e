"""One timed run of a program, or of a solver that is a Python library."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

HERE = Path(__file__).resolve().parent
ANSWERS = ("sat", "unsat")
MOST_REPEATS = 7
REPEAT_WITHIN_SECONDS = 0.06


@dataclass(frozen=True)
class Measurement:
    #: sat, unsat, unknown, error, or stopped at the limit.
    status: str
    seconds: float
    cpu_seconds: float
    peak_mb: float
    #: The sum of all the optima that the question asks for, by which answers are compared.
    total: float | None = None


def steady(measure: Callable[[], Measurement]) -> Measurement:
    """The median of several runs where one alone is too short to trust."""
    runs = [measure()]
    while len(runs) < MOST_REPEATS and sum(run.seconds for run in runs) < REPEAT_WITHIN_SECONDS:
        if runs[-1].status not in ANSWERS:
            break
        runs.append(measure())
    if len({run.status for run in runs} & set(ANSWERS)) > 1:
        return Measurement("error", runs[0].seconds, runs[0].cpu_seconds, runs[0].peak_mb)
    return sorted(runs, key=lambda run: run.seconds)[(len(runs) - 1) // 2]


def read_answer(line: str) -> tuple[str, float | None]:
    """Of halftruth's `bounds` or `repair`. There is no total where an optimum is irrational."""
    answer = json.loads(line)
    optima = [ends[end] for ends in answer.get("bounds", []) for end in ("min", "max")] or [answer.get("cost")]
    try:
        return answer["status"], float(sum(map(Fraction, optima)))
    except (TypeError, ValueError):
        return answer["status"], None


class Launcher:
    """Times whole processes. The first line that one prints is its answer, as a word or as JSON."""

    def __init__(self, scratch: Path) -> None:
        self._program = scratch / "launch"
        self._output = scratch / "output"
        subprocess.run([os.environ.get("CC", "cc"), "-O1", "-o", self._program, HERE / "launch.c"], check=True)

    def run(self, command: Sequence[str], limit: float) -> Measurement:
        report = subprocess.run(
            [str(self._program), str(limit), str(self._output), *command], capture_output=True, check=False
        )
        if report.returncode != 0:
            return Measurement("error", 0, 0, 0)
        wall, cpu, kilobytes, exit_status, stopped = report.stdout.split()
        with self._output.open(errors="replace") as output:
            line = output.readline().strip()
        status, total = read_answer(line) if line.startswith("{") and line.endswith("}") else (line.lower(), None)
        if int(stopped):
            status = "stopped"
        elif int(exit_status) < 0 or status not in (*ANSWERS, "unknown"):
            status = "error"
        return Measurement(status, float(wall), float(cpu), int(kilobytes) / 1024, total)


class Library:
    """A process that has imported one solver, and forks for each problem: see library_peers."""

    def __init__(self, name: str, scratch: Path) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-m", "harness.library_peers", name],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            cwd=scratch,
            env={**os.environ, "PYTHONPATH": str(HERE.parent), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )

    def run(self, path: Path, limit: float) -> Measurement:
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        try:
            print(json.dumps([str(path), limit]), file=self._process.stdin, flush=True)
        except BrokenPipeError:
            return Measurement("error", 0, 0, 0)
        reply = self._process.stdout.readline()
        return Measurement(*json.loads(reply)) if reply else Measurement("error", 0, 0, 0)

    def close(self) -> None:
        self._process.communicate()
