#!/usr/bin/env python3
"""What certificates cost: CPU time of whole processes on each unsatisfiable problem under some folders."""

import argparse
import csv
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Cost:
    problems: int = 0
    solving: float = 0
    certifying: float = 0
    checking: float = 0
    size: int = 0

    def row(self, name: str) -> str:
        return (
            f"| {name} | {self.problems} | {self.solving:.2f} s | {self.certifying / self.solving:.2f} "
            f"| {self.checking / self.solving:.2f} | {self.size / 1e6:.1f} MB |"
        )


def cpu_seconds(command: list[str | Path], expected: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.stdout.split("\n")[0] != expected:
        sys.exit(f"{' '.join(map(str, command))}: expected {expected}, got {run.stdout}{run.stderr}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def unsatisfiable(table: Path) -> Iterator[Path]:
    with table.open() as rows:
        yield from (table.parent / row["file"] for row in csv.DictReader(rows) if row["answer"] == "unsat")


def measure(program: Path, problem: Path, totals: list[Cost]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        certificate = Path(scratch) / "certificate"
        solving = cpu_seconds([program, problem], "UNSAT")
        certifying = cpu_seconds([program, problem, "--certificate", certificate], "UNSAT")
        checking = cpu_seconds([program, "check", problem, certificate], "VERIFIED")
        for total in totals:
            total.problems += 1
            total.solving += solving
            total.certifying += certifying
            total.checking += checking
            total.size += certificate.stat().st_size


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="searched for expected.csv files")
    parser.add_argument("--program", type=Path, default=Path(__file__).parent.parent / "build" / "halftruth")
    arguments = parser.parse_args()
    print("| problems | count | solving | solving and writing / solving | checking / solving | size |")
    print("|---|---|---|---|---|---|")
    overall = Cost()
    for folder in arguments.folders:
        for table in sorted(folder.rglob("expected.csv")):
            family = Cost()
            for problem in unsatisfiable(table):
                measure(arguments.program, problem, [family, overall])
            if family.problems:
                print(family.row(str(table.parent.relative_to(folder.parent))), flush=True)
    if not overall.problems:
        sys.exit("no expected.csv there lists an unsatisfiable problem")
    print(overall.row("all"))


if __name__ == "__main__":
    main()
