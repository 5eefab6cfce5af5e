#!/usr/bin/env python3
"""What a small solve costs from Python. Needs the halftruth package installed."""

import statistics
import timeit
from collections.abc import Callable

import halftruth

TEXT = "hot >= 0.8\nvented <= 0.25\n(hot & ~vented) -> alarm >= 0.9\nalarm <= 0.5\n"
CALLS = 500
ROUNDS = 9


def build() -> halftruth.Solver:
    solver = halftruth.Solver()
    hot, vented, alarm = solver.variables("hot vented alarm")
    solver.add(hot >= 0.8, vented <= 0.25, (hot & ~vented) >> alarm >= 0.9, alarm <= 0.5)
    return solver


def main() -> None:
    loaded = build()
    assumption = loaded["alarm"] < 0.48
    jobs: dict[str, Callable[[], object]] = {
        "build with operators, solve, read a value": lambda: build().solve()["alarm"],
        "parse, solve, read a value": lambda: halftruth.parse(TEXT).solve()["alarm"],
        "solve again under an assumption, read a value": lambda: loaded.solve(assumption)["alarm"],
    }
    print(f"Three variables, four statements; the median of {ROUNDS} rounds of {CALLS} calls")
    for name, job in jobs.items():
        seconds = statistics.median(timeit.repeat(job, number=CALLS, repeat=ROUNDS)) / CALLS
        print(f"{1e6 * seconds:8.1f} microseconds  {name}")


if __name__ == "__main__":
    main()
