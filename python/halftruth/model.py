"""Valuations."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from halftruth import _native
from halftruth.display import table_html
from halftruth.formula import Condition, Formula
from halftruth.values import Value, decode

if TYPE_CHECKING:
    from halftruth.solver import Solver


class World(NamedTuple):
    """One way that the events inside `P(...)` can turn out. The events that it does not list are false."""

    probability: Value
    true: tuple[str, ...]


class Model(Mapping[str, Value]):
    """An exact value for each variable, by name. Indexing by a formula, or by a definition's name, evaluates it."""

    __slots__ = ("_by_name", "_raw", "solver")

    def __init__(self, solver: Solver, raw: _native.Model) -> None:
        self.solver = solver
        self._raw = raw
        self._by_name: dict[str, _native.RawNumber] | None = None

    def _values(self) -> dict[str, _native.RawNumber]:
        if self._by_name is None:
            self._by_name = dict(zip(self._raw.names(), self._raw.values(), strict=True))
        return self._by_name

    def __getitem__(self, key: str | Formula) -> Value:
        if isinstance(key, Formula):
            return decode(self._raw.value(key._raw))
        values = self._values()
        return decode(values[key]) if key in values else self[self.solver[key]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values())

    def __len__(self) -> int:
        return len(self._values())

    def holds(self, condition: Condition | Formula | str) -> bool:
        """Whether the condition holds under this valuation."""
        return self._raw.holds(self.solver._condition(condition))

    @property
    def logic(self) -> str:
        """The logic that formulas are evaluated in: the solver's, except that in "bl" it is one ordinal sum."""
        return self._raw.logic()

    @property
    def worlds(self) -> tuple[World, ...]:
        """The distribution behind every `P(...)`; empty where the solver has none."""
        return tuple(World(decode(probability), tuple(true)) for probability, true in self._raw.worlds())

    def _t_norm(self) -> str | None:
        return self.logic if self.solver.logic == "bl" else None

    def __str__(self) -> str:
        lines = [f"{name} = {value}" for name, value in self.items()]
        if self._t_norm():
            lines.append(f"logic {self.logic}")
        lines += [f"world {probability}: {{{', '.join(true)}}}" for probability, true in self.worlds]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"Model({dict(self)!r})"

    def _repr_html_(self) -> str:
        html = table_html(("variable", "exact", "about"), ((n, v, f"{float(v):.6g}") for n, v in self.items()))
        if self._t_norm():
            html = f"<b>logic {self.logic}</b>{html}"
        if worlds := self.worlds:
            html += table_html(("probability", "true"), ((mass, ", ".join(true)) for mass, true in worlds))
        return html

    def __reduce__(self) -> tuple[object, ...]:
        if self._t_norm() or self.worlds:
            return self.solver.valuation, (dict(self), self._t_norm(), self.worlds)
        return self.solver.valuation, (dict(self),)
