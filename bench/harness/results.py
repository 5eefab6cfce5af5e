"""Runs, and the judging of their answers."""

import csv
import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields, replace
from pathlib import Path

from harness.measure import ANSWERS

BEST_PEER = "best peer"
#: For the optima of floating-point solvers.
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Run:
    set_name: str
    problem: str
    variables: int
    solver: str
    is_peer: bool
    exact: bool
    limit: float
    #: sat, unsat, unknown, error, timeout, unsupported, or cut once it could no longer be the best peer.
    status: str
    seconds: float = 0
    cpu_seconds: float = 0
    peak_mb: float = 0
    total: float | None = None
    #: Whether the answer contradicts the expected one, or failing that an exact solver's.
    wrong: bool = False

    @property
    def solved(self) -> bool:
        return self.status in ANSWERS and not self.wrong

    @property
    def par2(self) -> float:
        return self.seconds if self.solved else 2 * self.limit


def judge(runs: list[Run], expected: str) -> list[Run]:
    """Takes one problem's runs. Where solvers of equal standing disagree, all count as wrong."""
    answered = [run for run in runs if run.status in ANSWERS]
    trusted = {expected} if expected else {run.status for run in [run for run in answered if run.exact] or answered}
    exact_totals = [run.total for run in answered if run.exact and run.total is not None]

    def is_wrong(run: Run) -> bool:
        near = run.total is None or all(
            math.isclose(run.total, t, rel_tol=TOLERANCE, abs_tol=TOLERANCE) for t in exact_totals
        )
        return run.status in ANSWERS and (trusted != {run.status} or not near)

    return [replace(run, wrong=is_wrong(run)) for run in runs]


def best_peer(runs: Iterable[Run]) -> Run | None:
    """Takes one problem's runs."""
    return min((run for run in runs if run.is_peer and run.status != "unsupported"), key=lambda r: r.par2, default=None)


def write_csv(runs: list[Run], path: Path) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(field.name for field in fields(Run))
        writer.writerows(astuple(run) for run in runs)
