"""The queries of fuzzyDL's knowledge bases."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from typing import TYPE_CHECKING

from halftruth import decoding
from halftruth.answers import Answer
from halftruth.options import OptionChanges
from halftruth.solver import Solver, content_and_name
from halftruth.values import decode_rational

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class QueryAnswer:
    """`individual` is set for `all-instances?`. `value` is None if the base is inconsistent or a limit came first."""

    line: int
    text: str
    individual: str
    value: Fraction | None


@dataclass(frozen=True, eq=False)
class QueryAnswers(Answer):
    """UNSAT: the base is inconsistent. SAT: it is consistent, and every query has its value."""

    queries: tuple[QueryAnswer, ...]

    def _lines(self) -> list[str]:
        answered = (each for each in self.queries if each.value is not None)
        return [f"{each.text} {each.individual}".rstrip() + f" = {each.value}" for each in answered]


def query(source: PathLike[str] | str | bytes, **options: Unpack[OptionChanges]) -> QueryAnswers:
    """Answers a fuzzyDL knowledge base: a `pathlib.Path` is a file, and a string or bytes are a file's content."""
    about, raw = Solver(**options)._raw.query(*content_and_name(source))
    queries = (
        QueryAnswer(line, text, individual, None if value is None else decode_rational(value))
        for line, text, individual, value in raw
    )
    return QueryAnswers(*decoding.head(about), tuple(queries))
