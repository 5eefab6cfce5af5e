"""Many problems, each on one worker."""

import pickle
from collections.abc import Iterable

from distributed import Client, Future, KilledWorker

from halftruth.answers import Result, Status
from halftruth.cluster.connection import open_job
from halftruth.cluster.tasks import Outcome, ProblemLike, as_result, as_solver, solve_whole, time_limit


def _outcome(future: "Future[Outcome]") -> Outcome:
    try:
        return future.result()
    except KilledWorker:
        return Outcome(Status.UNKNOWN, message="each worker that took this problem died")


def solve_many(
    problems: Iterable[ProblemLike],
    client: Client | None = None,
    *,
    workers: int | None = None,
    timeout: float | None = None,
) -> list[Result]:
    """The answers, in the order of the problems. `timeout` is for each, in place of its solver's own.

    Without a client it starts a local cluster with `workers` processes. Workers need no access to the files.
    """
    solvers = [as_solver(problem) for problem in problems]
    limits = [time_limit(solver, timeout) for solver in solvers]
    with open_job(client, workers) as (connected, job):
        futures = [
            connected.submit(solve_whole, job, pickle.dumps(solver), limit, pure=False)
            for solver, limit in zip(solvers, limits, strict=True)
        ]
        try:
            return [as_result(solver, _outcome(future)) for solver, future in zip(solvers, futures, strict=True)]
        finally:
            connected.cancel(futures)
