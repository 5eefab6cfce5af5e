#!/usr/bin/env python3
"""How fast files are read, and in how much memory, at sizes ten times apart. Each run is a process of its own."""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path

SIZES = (10_000, 100_000, 1_000_000)


def output(program: Path, *arguments: str | Path) -> bytes:
    return subprocess.run([program, *arguments], stdout=subprocess.PIPE, check=True).stdout


def write_problems(program: Path, family: str, clauses: int, folder: Path) -> list[Path]:
    """One problem in both formats. Its last clause is false, so that solving it takes little time."""
    text = output(program, "generate", family, f"--variables={clauses // 2}", f"--clauses={clauses}", "--planted")
    clause_file, fz_file = folder / f"{clauses}.txt", folder / f"{clauses}.fz"
    clause_file.write_bytes(text + b"1;1;0\n")
    fz_file.write_bytes(output(program, "export", "--to", "fz", clause_file))
    return [clause_file, fz_file]


def read_once(program: Path, path: Path) -> tuple[float, float]:
    """The seconds and the peak megabytes."""
    figures = json.loads(output(program, "--json", "--stats", path))["stats"]
    return figures["read_seconds"], figures["read_megabytes"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--halftruth", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "halftruth")
    parser.add_argument("--family", default="lukasiewicz", help="of `halftruth generate`")
    parser.add_argument("--runs", type=int, default=7, help="of which the median counts")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        paths = [p for size in SIZES for p in write_problems(options.halftruth, options.family, size, Path(scratch))]
        # The files take turns, so that a slow spell of the machine falls on all of them.
        rounds = [[read_once(options.halftruth, path) for path in paths] for _ in range(options.runs)]
        print("| file | size | time | speed | best speed | peak memory |\n|---|---|---|---|---|---|")
        for index, path in sorted(enumerate(paths), key=lambda entry: entry[1].suffix, reverse=True):
            times, peaks = zip(*(runs[index] for runs in rounds), strict=True)
            size, seconds = path.stat().st_size / 1e6, statistics.median(times)
            print(
                f"| {path.name} | {size:.2f} MB | {1000 * seconds:.1f} ms | {size / seconds:.0f} MB/s "
                f"| {size / min(times):.0f} MB/s | {max(peaks):.1f} MB |"
            )


if __name__ == "__main__":
    main()
