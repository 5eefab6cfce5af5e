#!/usr/bin/env python3
"""Two workers against one on each problem of a folder. Needs halftruth[cluster] installed."""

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
    parser.add_argument("--wide", action="store_true", help="also estimate 64 workers, from a search split for them")
    options = parser.parse_args()
    folders = [sorted([*path.glob("*.txt"), *path.glob("*.fz")]) or [path] for path in options.problems]

    columns = ["problem", "answer", "1 worker, s", "2 workers, s"] + ["64 workers, s (estimate)"] * options.wide
    print(f"| {' | '.join(columns)} |\n" + "|---" * len(columns) + "|")
    decided = []
    with cluster.local_client(1) as one, cluster.local_client(2) as two:
        for client in (one, two):
            cluster.solve_many([halftruth.parse("x > 0")] * 8, client)
        for path in (path for folder in folders for path in folder):
            paired, paired_seconds = timed(path, two, options.limit, None)
            alone, alone_seconds = timed(path, one, options.limit, None)
            if {alone.status, paired.status} == {Status.SAT, Status.UNSAT}:
                raise SystemExit(f"{path}: the answers differ")
            times = [(alone, alone_seconds), (paired, paired_seconds)]
            if options.wide:
                wide, _ = timed(path, two, options.limit, ESTIMATED_WORKERS)
                times.append((wide, replay(wide.cubes, ESTIMATED_WORKERS)))
            shown = ["open" if result.status is Status.UNKNOWN else f"{seconds:.2f}" for result, seconds in times]
            print(f"| {' | '.join([path.name, str(paired.status), *shown])} |", flush=True)
            if "open" not in shown:
                decided.append([seconds for _, seconds in times])
    if decided:
        totals = [sum(column) for column in zip(*decided, strict=True)]
        cells = [f"{total:.1f} ({totals[0] / total:.2f} times)" for total in totals]
        print(f"| the {len(decided)} decided throughout | | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
