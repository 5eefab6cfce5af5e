"""How a solver searches, and when it stops."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypedDict

Engine = Literal["native", "scip", "gurobi", "yices", "z3"]
Encoding = Literal["tight", "paper"]


@dataclass(frozen=True)
class Options:
    """Give any of these as keywords to `Solver`, `load`, `parse` or `Solver.configure`."""

    engine: Engine = "native"
    #: With one thread, the same seed gives the same run.
    seed: int = 0
    threads: int = 1
    #: For external engines and exports: the translation, and whether negations are rewritten first.
    encoding: Encoding = "tight"
    rewrite: bool = True
    #: Seconds for each call.
    timeout: float | None = None
    #: On the resident memory of the whole process.
    memory_mb: int | None = None
    #: Called about every 50 ms during a long call, which it ends by returning true. It must not use the solver.
    should_stop: Callable[[], bool] | None = None


class OptionChanges(TypedDict, total=False):
    engine: Engine
    seed: int
    threads: int
    encoding: Encoding
    rewrite: bool
    timeout: float | None
    memory_mb: int | None
    should_stop: Callable[[], bool] | None
