#!/usr/bin/env python3
"""Two workers against one on each problem of a folder, and an estimate for 64. Needs halftruth[cluster] installed."""

import argparse
import heapq
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import halftruth
from distributed import Client
from halftruth import Status, cluster

ESTIMATED_WORKERS = 64


def replay(runs: Sequence[cluster.CubeRun], workers: int) -> float:
    """How long these runs would take on so many workers, each starting once its parent ends and a worker is free."""
    children = defaultdict(list)
    for index, run in enumerate(runs):
        children[run.parent].append(index)
    free_at = [0.0] * workers
    ready = [(0.0, index) for index in children[None]]
    while ready:
        ready_at, index = heapq.heappop(ready)
        end = max(ready_at, free_at[0]) + runs[index].seconds
        if runs[index].status is Status.SAT or (runs[index].status is Status.UNSAT and not runs[index].cases):
            return end
        heapq.heapreplace(free_at, end)
        for child in children[index]:
            heapq.heappush(ready, (end, child))
    return max(free_at)


def timed(path: Path, client: Client, limit: float, width: int | None) -> tuple[cluster.ClusterResult, float]:
    solver = halftruth.load(path)
    began = time.perf_counter()
    result = cluster.solve(solver, client, timeout=limit, width=width)
    seconds = time.perf_counter() - began
    time.sleep(0.5)  # Lets cancelled cubes end before the next measurement.
    return result, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", type=Path, help="files, or folders of .txt and .fz files")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each search")
    parser.add_argument("--wide", action="store_true", help="estimate from a third search, split as for 64 workers")
    options = parser.parse_args()
    folders = [sorted([*path.glob("*.txt"), *path.glob("*.fz")]) or [path] for path in options.problems]

    print("| problem | answer | 1 worker, s | 2 workers, s | cubes | 64 workers, s (estimate) |\n" + "|---" * 6 + "|")
    decided = []
    with cluster.local_client(1) as one, cluster.local_client(2) as two:
        for client in (one, two):
            cluster.solve_many([halftruth.parse("x > 0")] * 8, client)
        for path in (path for folder in folders for path in folder):
            paired, paired_seconds = timed(path, two, options.limit, None)
            alone, alone_seconds = timed(path, one, options.limit, None)
            if {alone.status, paired.status} == {Status.SAT, Status.UNSAT}:
                raise SystemExit(f"{path}: the answers differ")
            basis = paired
            if options.wide and paired.status is not Status.UNKNOWN:
                basis, _ = timed(path, two, options.limit, ESTIMATED_WORKERS)
            estimate = replay(basis.cubes, ESTIMATED_WORKERS)
            shown = [
                "open" if result.status is Status.UNKNOWN else f"{seconds:.2f}"
                for result, seconds in ((alone, alone_seconds), (paired, paired_seconds), (basis, estimate))
            ]
            cells = [path.name, str(paired.status), *shown[:2], str(len(basis.cubes)), shown[2]]
            print(f"| {' | '.join(cells)} |", flush=True)
            if "open" not in shown:
                decided.append((alone_seconds, paired_seconds, estimate))
    if decided:
        first, second, many = map(sum, zip(*decided, strict=True))
        print(
            f"\nOn the {len(decided)} problems decided throughout: {first:.1f} s on one worker, {second:.1f} s on two"
        )
        print(f"({first / second:.2f} times faster), and an estimated {many:.1f} s on 64 ({first / many:.1f} times).")


if __name__ == "__main__":
    main()
