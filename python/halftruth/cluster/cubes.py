"""One problem on many workers: cube and conquer (Heule, Kullmann, Wieringa and Biere), with splits on demand.

A cube is a conjunction of cases. A cube that is stopped is replaced by two that cover it, so the refuted, the open and
the abandoned cubes always cover all valuations, and UNSAT needs the last two to be none.

One worker keeps the whole problem, since a model is often found sooner without any split. Each split costs some work
twice, so a cube is split only when a worker would otherwise have none. The workers trade learned clauses, so the one
that takes over a half knows most of what was found out about it.
"""

import math
import pickle
import time
from collections import deque
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue

from distributed import Client, Event, Future, KilledWorker
from distributed import TimeoutError as WaitTimeout

from halftruth.answers import Result, Status
from halftruth.cluster.connection import open_job
from halftruth.cluster.sharing import drop_parcels
from halftruth.cluster.tasks import Case, Outcome, ProblemLike, as_result, as_solver, solve_cube, time_limit
from halftruth.errors import UsageError

_LOOK_FOR_WORKERS_SECONDS = 1.0
_MOST_RESUBMISSIONS = 2


@dataclass(frozen=True)
class CubeRun:
    """One stretch of work on a cube. `parent` is the place, among the runs, of the one that led to it."""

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
    #: How long it runs at least.
    seconds: float
    parent: int | None = None
    resubmissions: int = 0


@dataclass
class _Run:
    cube: _Cube
    #: It stops when this is cleared.
    wanted: Event
    #: When it may be stopped. None if it ends by itself, or has been told to.
    due: float | None
    #: Whether it is the run on the whole problem, which no cube waits for.
    whole: bool


class _Search:
    def __init__(self, client: Client, job: str, pickled_solver: bytes, slice_seconds: float, width: int) -> None:
        self.runs: list[CubeRun] = []
        self._client = client
        self._job = job
        self._pickled_solver = pickled_solver
        self._slice_seconds = slice_seconds
        self._width = width
        self._slots = 1
        self._slots_due = 0.0
        self._submitted = 0
        self._waiting = deque([_Cube((), slice_seconds)])
        self._running: dict[Future[Outcome], _Run] = {}
        self._ended: SimpleQueue[Future[Outcome]] = SimpleQueue()
        self._abandoned: list[str] = []
        self._inexact: Outcome | None = None

    def run(self, deadline: float) -> Outcome:
        try:
            while self._open_count() > 0 or (self._abandoned and self._running):
                if time.monotonic() >= deadline:
                    return Outcome(Status.UNKNOWN, message="time limit reached")
                self._fill_slots()
                wake = min(self._stop_runs(), self._slots_due, deadline)
                if answer := self._collect(wake - time.monotonic()):
                    return answer
        finally:
            for run in self._running.values():
                run.wanted.clear()
            self._client.cancel(list(self._running))
            drop_parcels(self._job, self._client)
        if self._abandoned:
            return Outcome(Status.UNKNOWN, message=self._abandoned[0])
        return self._inexact or Outcome(Status.UNSAT)

    def _open_count(self) -> int:
        return len(self._waiting) + sum(not run.whole for run in self._running.values())

    def _lacks_cubes(self) -> bool:
        """Whether too few are open, even once the splits that are under way have come."""
        splitting = sum(run.due is None for run in self._running.values())
        free = self._slots - sum(run.whole for run in self._running.values())
        return self._open_count() + splitting < (self._width or free)

    def _fill_slots(self) -> None:
        """No more is submitted than can run, so that no cube waits behind a long one while another worker idles."""
        if time.monotonic() >= self._slots_due:
            self._slots = max(1, sum(self._client.nthreads().values()))
            self._slots_due = time.monotonic() + _LOOK_FOR_WORKERS_SECONDS
        if self._submitted == 0 and self._slots > 1:
            self._submit(_Cube((), math.inf), limited=False, whole=True)
        while self._waiting and len(self._running) < self._slots:
            limited = self._lacks_cubes()
            self._submit(self._waiting.popleft(), limited=limited, whole=False)

    def _submit(self, cube: _Cube, *, limited: bool, whole: bool) -> None:
        self._submitted += 1
        name = f"{self._job}/{self._submitted}"
        wanted = Event(name, self._client)
        wanted.set()
        arguments = (name, self._pickled_solver, cube.cases, cube.seconds if limited else None)
        future = self._client.submit(solve_cube, *arguments, pure=False)
        self._running[future] = _Run(cube, wanted, None if limited else time.monotonic() + cube.seconds, whole)
        future.add_done_callback(self._ended.put)

    def _stop_runs(self) -> float:
        """Stops the largest cubes while workers lack one. Returns the time at which more may be stopped."""
        later = math.inf
        for run in sorted(self._running.values(), key=lambda each: len(each.cube.cases)):
            if run.due is None or not self._lacks_cubes():
                continue
            if run.due <= time.monotonic():
                run.due = None
                run.wanted.clear()
            else:
                later = min(later, run.due)
        return later

    def _collect(self, seconds: float) -> Outcome | None:
        """Takes in the next run that ends within this time, and returns its outcome if that answers the problem."""
        try:
            future = self._ended.get(timeout=max(seconds, 0))
        except Empty:
            return None
        try:
            outcome = future.result(_LOOK_FOR_WORKERS_SECONDS)
        except WaitTimeout:
            # The outcome was lost with its worker, and Dask is working it out again.
            future.add_done_callback(self._ended.put)
            return None
        except KilledWorker:
            outcome = None
        run = self._running.pop(future)
        run.wanted.clear()
        if outcome is not None:
            self.runs.append(CubeRun(run.cube.cases, run.cube.parent, outcome.status, outcome.seconds))
            if outcome.status is Status.SAT or (run.whole and outcome.status is Status.UNSAT):
                return outcome
        if not run.whole:
            self._absorb(run.cube, outcome)
        return None

    def _absorb(self, cube: _Cube, outcome: Outcome | None) -> None:
        if outcome is None:
            self._resubmit(cube)
        elif outcome.ran_long:
            self._waiting.extend(self._successors(cube, outcome))
        elif outcome.status is Status.UNKNOWN:
            self._abandoned.append(outcome.message)
        elif not outcome.exact:
            self._inexact = outcome

    def _resubmit(self, cube: _Cube) -> None:
        """Dask moves a cube from a lost worker to another, but gives up after a few."""
        if cube.resubmissions < _MOST_RESUBMISSIONS:
            self._waiting.append(replace(cube, resubmissions=cube.resubmissions + 1))
        else:
            self._abandoned.append("each worker that took one of the cubes died")

    def _successors(self, cube: _Cube, outcome: Outcome) -> list[_Cube]:
        parent = len(self.runs) - 1
        if outcome.split is None or any(case[:2] == outcome.split for case in cube.cases):
            return [_Cube(cube.cases, 2 * cube.seconds, parent)]
        halves = [(*cube.cases, Case(*outcome.split, above)) for above in (False, True)]
        return [_Cube(cases, self._slice_seconds, parent) for cases in halves]


def solve(
    problem: ProblemLike,
    client: Client | None = None,
    *,
    workers: int | None = None,
    timeout: float | None = None,
    slice_seconds: float = 0.1,
    width: int | None = None,
) -> ClusterResult:
    """Splits one problem into cubes by lookahead, and stops at the first model.

    Without a client it starts a local cluster with `workers` processes. `timeout` is for the whole search, in place of
    the solver's own. While fewer than `width` cubes are open, by default one for each worker thread but the first,
    a cube is split once it has run for `slice_seconds`.
    """
    if not 0 < slice_seconds < math.inf:
        raise UsageError("slice_seconds must be above 0")
    solver = as_solver(problem)
    limit = time_limit(solver, timeout)
    with open_job(client, workers) as (connected, job):
        search = _Search(connected, job, pickle.dumps(solver), slice_seconds, width or 0)
        result = as_result(solver, search.run(math.inf if limit is None else time.monotonic() + limit))
    return ClusterResult(result.status, result.exact, result.message, result.model, cubes=tuple(search.runs))
