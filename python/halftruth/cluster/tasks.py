"""What runs on the workers, and how its outcome becomes an answer."""

import pickle
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from os import PathLike
from typing import NamedTuple, TypeAlias

from distributed import Client, Event, get_client

from halftruth.answers import Result, Status
from halftruth.cluster.sharing import Courier
from halftruth.errors import Stopped, UsageError
from halftruth.model import World
from halftruth.shortcuts import load
from halftruth.solver import Solver
from halftruth.values import Value

#: A solver, or the path of a file on the caller's machine.
ProblemLike: TypeAlias = Solver | str | PathLike[str]

_ASK_SCHEDULER_SECONDS = 0.09
# Trading clauses takes at most this part of a worker's time, however busy or distant the scheduler is.
_TRADING_SHARE = 0.06
# Each worker thread keeps its last solver, so that the clauses it learned on one cube serve the next.
_kept = threading.local()


class Case(NamedTuple):
    """variable > threshold, or else variable <= threshold."""

    variable: str
    threshold: Value
    above: bool


@dataclass(frozen=True)
class Outcome:
    status: Status
    exact: bool = True
    message: str = ""
    seconds: float = 0
    values: dict[str, Value] | None = None
    #: Whether it is UNKNOWN because it was stopped, and then where to split, if the engine can tell.
    ran_long: bool = False
    split: tuple[str, Value] | None = None
    #: What a model has beside its values.
    t_norm: str | None = None
    worlds: tuple[World, ...] = ()


def as_solver(problem: ProblemLike) -> Solver:
    return problem if isinstance(problem, Solver) else load(problem)


def time_limit(solver: Solver, timeout: float | None) -> float | None:
    if timeout is not None and not timeout >= 0:
        raise UsageError("timeout must be at least 0")
    return solver.options.timeout if timeout is None else timeout


class _Unwanted:
    """Tells a solver to stop once the event of this name is cleared. Until then it calls `trade` now and then."""

    def __init__(self, event: str) -> None:
        self.said_stop = False
        self._event = event
        self.trade: Callable[[Client], None] | None = None
        self._asked = self._trade_due = time.monotonic()

    def __call__(self) -> bool:
        if not self.said_stop and time.monotonic() - self._asked >= _ASK_SCHEDULER_SECONDS:
            self.said_stop = not Event(self._event, get_client()).is_set()
            self._asked = time.monotonic()
            if self.trade and not self.said_stop and self._asked >= self._trade_due:
                self.trade(get_client())
                self._trade_due = self._asked + (time.monotonic() - self._asked) / _TRADING_SHARE
        return self.said_stop


def _solve(unwanted: _Unwanted, solver: Solver, cube: tuple[Case, ...], seconds: float | None) -> Outcome:
    solver.configure(timeout=seconds, should_stop=unwanted)
    began = time.monotonic()
    result = solver.solve(*(solver[name] > bound if above else solver[name] <= bound for name, bound, above in cube))
    spent = time.monotonic() - began
    values = None if result.model is None else dict(result.model)
    ran_long = result.status is Status.UNKNOWN and (unwanted.said_stop or (seconds is not None and spent >= seconds))
    best = solver.best_split() if ran_long else None
    split = (best[0].name, best[1]) if best and best[0].name else None
    outcome = Outcome(result.status, result.exact, result.message, spent, values, ran_long, split)
    return (
        outcome if result.model is None else replace(outcome, t_norm=result.model._t_norm(), worlds=result.model.worlds)
    )


def solve_whole(job: str, pickled_solver: bytes, seconds: float | None) -> Outcome:
    return _solve(_Unwanted(job), pickle.loads(pickled_solver), (), seconds)


def solve_cube(run: str, pickled_solver: bytes, cube: tuple[Case, ...], seconds: float | None) -> Outcome:
    """`run` is the job's name, a slash and a number. The cube stops once the event of that name is cleared."""
    job, _, number = run.partition("/")
    unwanted = _Unwanted(run)
    if getattr(_kept, "job", None) != job:
        solver = pickle.loads(pickled_solver)
        # The first run has the caller's seed. Workers with the same seed would learn the same clauses.
        solver.configure(seed=(solver.options.seed + int(number) - 1) % 2**64, timeout=None, should_stop=unwanted)
        try:
            courier = Courier(job, solver)
        except Stopped as stop:
            return Outcome(Status.UNKNOWN, message=str(stop), ran_long=unwanted.said_stop)
        _kept.job, _kept.solver, _kept.courier = job, solver, courier
    unwanted.trade = _kept.courier.trade
    return _solve(unwanted, _kept.solver, cube, seconds)


def as_result(solver: Solver, outcome: Outcome) -> Result:
    """A model is checked again here, against the caller's own statements."""
    model = None if outcome.values is None else solver.valuation(outcome.values, outcome.t_norm, outcome.worlds)
    if model is not None and outcome.exact:
        for statement in solver.statements():
            if statement.role == "hard" and not model.holds(statement.condition):
                return Result(Status.UNKNOWN, True, f"a worker's model fails {statement.text}", None)
    return Result(outcome.status, outcome.exact, outcome.message, model)
