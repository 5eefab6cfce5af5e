"""One problem on many workers.

A cube is a conjunction of cases. Each runs for a slice of time; one that outlasts it is replaced by two that cover it.
So the refuted, the open and the abandoned cubes always cover all valuations, and UNSAT needs the last two to be none.
"""

import math
import pickle
import time
from collections import deque
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue

from distributed import Client, Future, KilledWorker
from distributed import TimeoutError as WaitTimeout

from halftruth.answers import Result, Status
from halftruth.cluster.connection import open_job
from halftruth.cluster.tasks import Case, Outcome, ProblemLike, as_result, as_solver, solve_cube, time_limit
from halftruth.errors import UsageError

_LOOK_FOR_WORKERS_SECONDS = 1.0
_MOST_RESUBMISSIONS = 2


@dataclass(frozen=True)
class CubeRun:
    """One slice of work. `parent` is the place, among the runs, of the one that led to it."""

    cases: tuple[Case, ...]
    parent: int | None
    status: Status
    seconds: float


@dataclass(frozen=True, eq=False)
class ClusterResult(Result):
    """A Result, with the runs behind it in the order they ended."""

    cubes: tuple[CubeRun, ...] = ()


@dataclass(frozen=True)
class _Cube:
    cases: tuple[Case, ...]
    seconds: float
    parent: int | None = None
    resubmissions: int = 0


class _Search:
    def __init__(self, client: Client, job: str, pickled_solver: bytes, slice_seconds: float, width: int) -> None:
        self.runs: list[CubeRun] = []
        self._client = client
        self._job = job
        self._pickled_solver = pickled_solver
        self._slice_seconds = slice_seconds
        self._width = width
        self._slots = 1
        self._waiting = deque([_Cube((), slice_seconds)])
        self._running: dict[Future[Outcome], _Cube] = {}
        self._ended: SimpleQueue[Future[Outcome]] = SimpleQueue()
        self._abandoned: list[str] = []
        self._inexact: Outcome | None = None

    def run(self, deadline: float) -> Outcome:
        try:
            while self._waiting or self._running:
                if time.monotonic() >= deadline:
                    return Outcome(Status.UNKNOWN, message="time limit reached")
                self._fill_slots()
                outcome = self._collect(min(_LOOK_FOR_WORKERS_SECONDS, deadline - time.monotonic()))
                if outcome is not None and outcome.status is Status.SAT:
                    return outcome
        finally:
            self._client.cancel(list(self._running))
        if self._abandoned:
            return Outcome(Status.UNKNOWN, message=self._abandoned[0])
        return self._inexact or Outcome(Status.UNSAT)

    def _fill_slots(self) -> None:
        """No more is submitted than can run, so that no cube waits behind a long one while another worker idles."""
        self._slots = max(1, sum(self._client.nthreads().values()))
        while self._waiting and len(self._running) < self._slots:
            cube = self._waiting.popleft()
            arguments = (self._job, self._pickled_solver, cube.cases, cube.seconds)
            future = self._client.submit(solve_cube, *arguments, pure=False)
            self._running[future] = cube
            future.add_done_callback(self._ended.put)

    def _collect(self, seconds: float) -> Outcome | None:
        """Takes in the next cube that ends within this time."""
        try:
            future = self._ended.get(timeout=max(seconds, 0))
        except Empty:
            return None
        try:
            outcome = future.result(_LOOK_FOR_WORKERS_SECONDS)
        except WaitTimeout:
            # The outcome was lost with its worker, and Dask is working it out again.
            future.add_done_callback(self._ended.put)
        except KilledWorker:
            self._resubmit(self._running.pop(future))
        else:
            self._absorb(self._running.pop(future), outcome)
            return outcome
        return None

    def _resubmit(self, cube: _Cube) -> None:
        """Dask moves a cube from a lost worker to another, but gives up after a few."""
        if cube.resubmissions < _MOST_RESUBMISSIONS:
            self._waiting.append(replace(cube, resubmissions=cube.resubmissions + 1))
        else:
            self._abandoned.append("each worker that took one of the cubes died")

    def _absorb(self, cube: _Cube, outcome: Outcome) -> None:
        self.runs.append(CubeRun(cube.cases, cube.parent, outcome.status, outcome.seconds))
        if outcome.ran_long:
            self._waiting.extend(self._successors(cube, outcome))
        elif outcome.status is Status.UNKNOWN:
            self._abandoned.append(outcome.message)
        elif not outcome.exact:
            self._inexact = outcome

    def _successors(self, cube: _Cube, outcome: Outcome) -> list[_Cube]:
        parent = len(self.runs) - 1
        if outcome.split is None or any(case[:2] == outcome.split for case in cube.cases):
            return [_Cube(cube.cases, 2 * cube.seconds, parent)]
        # Short slices spread the work quickly; once there is enough for all, longer ones waste less of it.
        enough = len(self._waiting) + len(self._running) + 2 >= (self._width or 2 * self._slots)
        seconds = 2 * cube.seconds if enough else self._slice_seconds
        return [_Cube((*cube.cases, Case(*outcome.split, above)), seconds, parent) for above in (False, True)]


def solve(
    problem: ProblemLike,
    client: Client | None = None,
    *,
    workers: int | None = None,
    timeout: float | None = None,
    slice_seconds: float = 0.1,
    width: int | None = None,
) -> ClusterResult:
    """Splits one problem into cubes with the engine's own branching, and stops at the first model.

    Without a client it starts a local cluster with `workers` processes. `timeout` is for the whole search, in place of
    the solver's own. Cubes are split after `slice_seconds` until `width` of them are open, by default two for each
    worker thread; from then on each gets twice its parent's time before it is split.
    """
    if not 0 < slice_seconds < math.inf:
        raise UsageError("slice_seconds must be above 0")
    solver = as_solver(problem)
    limit = time_limit(solver, timeout)
    with open_job(client, workers) as (connected, job):
        search = _Search(connected, job, pickle.dumps(solver), slice_seconds, width or 0)
        result = as_result(solver, search.run(math.inf if limit is None else time.monotonic() + limit))
    return ClusterResult(result.status, result.exact, result.message, result.model, cubes=tuple(search.runs))
