"""What the queries answer. `str` of an answer reads like the command line's output."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from html import escape
from os import PathLike
from pathlib import Path
from typing import Literal, NoReturn

from halftruth.display import table_html
from halftruth.errors import UsageError
from halftruth.formula import Condition, Formula
from halftruth.model import Model
from halftruth.values import Value


class Status(str, Enum):
    """Equal to its name in small letters, so `result.status == "sat"` works too."""

    SAT = "sat"
    UNSAT = "unsat"
    VALID = "valid"
    INVALID = "invalid"
    UNKNOWN = "unknown"

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, eq=False)
class Statement:
    """A condition as a solver holds it. `subject` is the formula it bounds; `line` is 0 unless it came from a file."""

    index: int
    condition: Condition
    subject: Formula
    role: Literal["hard", "soft", "goal"]
    weight: Fraction
    label: str
    line: int
    text: str


@dataclass(frozen=True, eq=False)
class Answer:
    """`exact` is false where it rests on floating point. `message` is the reason for UNKNOWN, or a note."""

    status: Status
    exact: bool
    message: str

    def __bool__(self) -> NoReturn:
        raise TypeError("an answer may be UNKNOWN, so it is neither true nor false: test its status")

    def _lines(self) -> list[str]:
        return []

    def _summary(self) -> list[str]:
        return [f"{self.status}: {self.message}" if self.message else str(self.status), *self._lines()]

    def __str__(self) -> str:
        return "\n".join(self._summary())

    def _repr_html_(self) -> str:
        first, *rest = map(escape, self._summary())
        return "<br>".join([f"<b>{first}</b>", *(f"<code>{line}</code>" for line in rest)])


@dataclass(frozen=True, eq=False)
class ModelAnswer(Answer):
    """An answer that may come with a valuation. Indexing it indexes that."""

    model: Model | None

    def __getitem__(self, key: str | Formula) -> Value:
        if self.model is None:
            raise UsageError(f"the answer is {self.status}, and has no model")
        return self.model[key]

    def __str__(self) -> str:
        return "\n".join([*self._summary(), *([str(self.model)] if self.model else [])])

    def _repr_html_(self) -> str:
        return super()._repr_html_() + (self.model._repr_html_() if self.model else "")


@dataclass(frozen=True, eq=False)
class Result(ModelAnswer):
    """SAT with a model, UNSAT, or UNKNOWN. For UNSAT, `failed` are assumptions that suffice for it."""

    failed: tuple[Condition, ...] = ()


@dataclass(frozen=True, eq=False)
class Proof(ModelAnswer):
    """VALID, INVALID with a counter-model, or UNKNOWN. `vacuous` tells that the premises contradict each other."""

    vacuous: bool

    def _lines(self) -> list[str]:
        return ["the premises contradict each other"] if self.vacuous else []


@dataclass(frozen=True, eq=False)
class Extreme(ModelAnswer):
    """SAT: `value` is the least or greatest. UNKNOWN: it is a proved outer bound. UNSAT: it is None."""

    value: Value | None
    attained: bool

    def _lines(self) -> list[str]:
        kind = "outer bound" if self.status is Status.UNKNOWN else "attained" if self.attained else "not attained"
        return [] if self.value is None else [f"{self.value} ({kind})"]


@dataclass(frozen=True, eq=False)
class Range(Answer):
    """SAT when both ends are exact."""

    min: Extreme
    max: Extreme

    def _lines(self) -> list[str]:
        low_open, high_open = (end.status is Status.SAT and not end.attained for end in (self.min, self.max))
        interval = f"{'(' if low_open else '['}{self.min.value}, {self.max.value}{')' if high_open else ']'}"
        return [] if self.status is Status.UNSAT else [interval]


@dataclass(frozen=True, eq=False)
class Core(ModelAnswer):
    """UNSAT with statements that clash. `minimal` tells that dropping any one of them was shown to end the clash."""

    statements: tuple[Statement, ...]
    minimal: bool

    def _lines(self) -> list[str]:
        return [statement.text for statement in self.statements]


@dataclass(frozen=True, eq=False)
class Repair(ModelAnswer):
    """SAT: the cheapest statements to drop. UNKNOWN: the best found, if there is a model. UNSAT: no repair helps."""

    dropped: tuple[Statement, ...]
    cost: Value | None
    lower_bound: Value

    def _lines(self) -> list[str]:
        return [] if self.cost is None else [f"cost {self.cost}", *(f"drop {each.text}" for each in self.dropped)]


@dataclass(frozen=True, eq=False)
class Widening:
    """A comparison of a statement that has to give way by `amount`, as it reads before and after."""

    statement: Statement
    amount: Value
    before: str
    after: str


@dataclass(frozen=True, eq=False)
class Relaxation(ModelAnswer):
    """As Repair, for the least weighted sum of widenings. Unless `attained`, costs only approach `lower_bound`."""

    widenings: tuple[Widening, ...]
    cost: Value | None
    lower_bound: Value
    attained: bool

    def _lines(self) -> list[str]:
        changes = [f"{widening.before} becomes {widening.after}" for widening in self.widenings]
        return [] if self.cost is None else [f"cost {self.cost}", *changes]


@dataclass(frozen=True, eq=False)
class ModelSet(Answer):
    """Any two models differ by `separation` in some chosen variable. `complete` tells that there are no others."""

    models: tuple[Model, ...]
    complete: bool
    separation: Value

    def __str__(self) -> str:
        return "\n".join([*self._summary(), *(str(model).replace("\n", ", ") for model in self.models)])

    def _repr_html_(self) -> str:
        names = list(self.models[0]) if self.models else []
        return super()._repr_html_() + table_html(names, ([model[name] for name in names] for model in self.models))


@dataclass(frozen=True)
class LinearConstraint:
    """The sum of each coefficient times its variable, and the constant, stands in `relation` to 0."""

    coefficients: dict[str, Fraction]
    constant: Fraction
    relation: Literal["<=", "<", "="]


@dataclass(frozen=True, eq=False)
class Region:
    """The points of the unit cube where all the constraints hold; the same as a condition, and as lines to read."""

    constraints: tuple[LinearConstraint, ...]
    condition: Condition
    lines: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class RegionCover(Answer):
    """SAT: the regions, which may overlap, cover exactly the solutions. UNKNOWN: there may be more solutions."""

    regions: tuple[Region, ...]

    def _lines(self) -> list[str]:
        return [", ".join(region.lines) or "everywhere" for region in self.regions]


@dataclass(frozen=True, eq=False, repr=False)
class Plot(Answer):
    """A picture of the solutions, which a notebook shows."""

    svg: str

    def save(self, path: str | PathLike[str]) -> None:
        """Writes it as an SVG file."""
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        return self.svg[self.svg.index("<svg") :]
