"""Functions that need no solver of one's own."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from halftruth import _native
from halftruth.options import OptionChanges
from halftruth.solver import Solver

if TYPE_CHECKING:
    from typing_extensions import Unpack


class EngineInfo(NamedTuple):
    """Where an engine was found, or else advice on how to get it."""

    name: str
    usable: bool
    place: str
    version: str
    advice: str


def load(
    path: str | PathLike[str],
    logic: str | None = None,
    *,
    resolution: int | None = None,
    **options: Unpack[OptionChanges],
) -> Solver:
    """A solver that holds the file, in any format. `logic` is for a file that names none, `resolution` as in `read`."""
    solver = Solver(logic)
    solver.read(Path(path), resolution=resolution)
    solver.configure(**options)
    return solver


def parse(text: str | bytes, logic: str | None = None, **options: Unpack[OptionChanges]) -> Solver:
    """A solver that holds the text, in any format. `logic` is for a text that names none."""
    solver = Solver(logic)
    solver.read(text)
    if options:
        solver.configure(**options)
    return solver


def engines() -> dict[str, EngineInfo]:
    """Looks for every engine."""
    return {info[0]: EngineInfo(*info) for info in _native.engines()}


def families() -> dict[str, str]:
    """The names that `generate` takes, each with a summary."""
    return _native.families()


def generate(
    family: str,
    variables: int | None = None,
    clauses: int | None = None,
    *,
    leaves: int | None = None,
    planted: bool = False,
    seed: int = 0,
) -> str:
    """A random problem as the text of a file: the same for the same arguments on every machine."""
    return _native.generate(family, variables, clauses, leaves, planted, seed)
