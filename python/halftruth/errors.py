"""What halftruth raises and warns of. A limit that ends a query is no error: the answer is UNKNOWN."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnostic:
    """A message about a place in the input. Line and column count from 1, and are 0 for the whole file."""

    file: str
    line: int
    column: int
    message: str
    #: As a compiler would print it, with the line and a caret.
    rendered: str


class Error(Exception):
    """The base of halftruth's exceptions."""


class UsageError(Error, ValueError):
    """The call broke a rule of the interface. Nothing was changed."""


class InputError(Error, ValueError):
    """A file or a text could not be read."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)


class MissingEngine(Error):
    """The chosen engine is not installed; the message says how to get it."""


class Unsupported(Error):
    """The format cannot say part of the problem, or the query does not apply to it."""


class Stopped(Error):
    """A limit ended a call that has no status to report it in, such as loading."""


class InputWarning(UserWarning):
    """The input was read, but may not say what was meant."""
