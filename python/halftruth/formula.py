"""Formulas and conditions, built with Python's operators."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, NoReturn, SupportsIndex, TypeAlias

from halftruth import _native, pickling
from halftruth.display import formula_html
from halftruth.errors import UsageError
from halftruth.values import Number, Value, decode, encode

if TYPE_CHECKING:
    from halftruth.solver import Solver

_LONGEST_TEXT = 10_000


class Formula:
    """A function from valuations to [0, 1], which belongs to the solver that made its variables.

    `a & b`, `a | b` and `a >> b` are the strong and, strong or and implication of the solver's logic, and `-a` is its
    negation. `~a` is 1 - a, `a ** n` is a & ... & a, and `n * a` is a | ... | a. Comparing gives a Condition.
    Python binds `>>` tighter than `&` and `|`: write `(a & b) >> c`.

    `+`, `-`, `/` and a weight that is not an int are ordinary arithmetic, in which `n * a` is n times a. The result,
    like a quantity, has a `range` and is no truth value: compare it, bound it, or grade it with `ramp`.
    """

    __slots__ = ("_raw", "solver")
    # Makes NumPy's numbers leave operators to this class.
    __array_ufunc__ = None

    def __init__(self, solver: Solver, raw: _native.Formula) -> None:
        self.solver = solver
        self._raw = raw

    @property
    def name(self) -> str | None:
        """The name, where the formula is a single variable."""
        return self._raw.name()

    @property
    def range(self) -> tuple[Value, Value] | None:
        """The ends of a quantity's range, or of one that holds every value of a sum; None for a truth value."""
        ends = self._raw.range()
        return None if ends is None else (decode(ends[0]), decode(ends[1]))

    def variables(self) -> list[Formula]:
        """The variables that it depends on."""
        return [Formula(self.solver, raw) for raw in self._raw.variables()]

    def same_as(self, other: Formula) -> bool:
        """Whether the two are written alike; `==` makes a condition instead."""
        return self._raw.same_as(other._raw)

    def substitute(self, replacements: Mapping[Formula, Operand]) -> Formula:
        """The formula with all the given variables replaced at once."""
        return Formula(self.solver, self._raw.substitute(_pairs(replacements)))

    def between(self, low: Operand, high: Operand) -> Condition:
        """low <= formula <= high, which Python cannot say in one chain."""
        return Condition(self.solver, _native.within(self._beside(low), self._raw, self._beside(high)))

    def _beside(self, other: Operand) -> _native.Formula:
        """Beside a formula with a range, a number may lie outside [0, 1]."""
        return other._raw if isinstance(other, Formula) else _native.number_beside(self._raw, encode(other))

    def _sum(self, weight: Number, sign: int, other: Operand) -> Formula:
        """weight * self + sign * other"""
        own = (encode(weight), self._raw)
        if isinstance(other, Formula):
            return Formula(self.solver, _native.weighted_sum(encode(0), [own, (encode(sign), other._raw)]))
        return Formula(self.solver, _native.weighted_sum(encode(sign * _exact(other)), [own]))

    def __add__(self, other: Operand) -> Formula:
        return self._sum(1, 1, other)

    __radd__ = __add__

    def __sub__(self, other: Operand) -> Formula:
        return self._sum(1, -1, other)

    def __rsub__(self, other: Operand) -> Formula:
        return self._sum(-1, 1, other)

    def __truediv__(self, divisor: Number) -> Formula:
        return self._sum(1 / _exact(divisor), 1, 0)

    def __and__(self, other: Operand) -> Formula:
        return Formula(self.solver, _native.strong_and((self._raw, raw_operand(self.solver, other)), None))

    def __rand__(self, other: Operand) -> Formula:
        return Formula(self.solver, _native.strong_and((raw_operand(self.solver, other), self._raw), None))

    def __or__(self, other: Operand) -> Formula:
        return Formula(self.solver, _native.strong_or((self._raw, raw_operand(self.solver, other)), None))

    def __ror__(self, other: Operand) -> Formula:
        return Formula(self.solver, _native.strong_or((raw_operand(self.solver, other), self._raw), None))

    def __rshift__(self, other: Operand) -> Formula:
        return Formula(self.solver, _native.implies((self._raw, raw_operand(self.solver, other)), None))

    def __rrshift__(self, other: Operand) -> Formula:
        return Formula(self.solver, _native.implies((raw_operand(self.solver, other), self._raw), None))

    def __neg__(self) -> Formula:
        if self.range is not None:
            return self._sum(-1, 1, 0)
        return Formula(self.solver, _native.negation(self._raw, None))

    def __invert__(self) -> Formula:
        return Formula(self.solver, _native.complement(self._raw))

    def __pow__(self, n: int) -> Formula:
        return Formula(self.solver, _native.power(self._raw, operator.index(n), None))

    def __mul__(self, weight: Number) -> Formula:
        if isinstance(weight, SupportsIndex) and self.range is None:
            return Formula(self.solver, _native.times(operator.index(weight), self._raw))
        return self._sum(weight, 1, 0)

    __rmul__ = __mul__

    def _compare(
        self, relation: Callable[[_native.Formula, _native.Formula], _native.Condition], other: Operand
    ) -> Condition:
        return Condition(self.solver, relation(self._raw, self._beside(other)))

    def __lt__(self, other: Operand) -> Condition:
        return self._compare(_native.below, other)

    def __le__(self, other: Operand) -> Condition:
        return self._compare(_native.at_most, other)

    def __eq__(self, other: Operand) -> Condition:  # type: ignore[override]
        return self._compare(_native.equal, other)

    def __ne__(self, other: Operand) -> Condition:  # type: ignore[override]
        return self._compare(_native.unequal, other)

    def __ge__(self, other: Operand) -> Condition:
        return self._compare(_native.at_least, other)

    def __gt__(self, other: Operand) -> Condition:
        return self._compare(_native.above, other)

    def __hash__(self) -> int:
        # By identity, so that a dict never has to call ==.
        return id(self)

    def __bool__(self) -> NoReturn:
        raise TypeError("a formula is neither true nor false: write &, | and ~ for and, or and not")

    def __str__(self) -> str:
        return self._raw.text(_LONGEST_TEXT)

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    def _repr_html_(self) -> str:
        return formula_html(str(self))

    def __reduce__(self) -> tuple[object, ...]:
        return _restore_formula, (self.solver, pickling.dump_formula(self.solver.logic, self._raw))


class Condition:
    """Something that holds or fails under a valuation. Here `&`, `|`, `>>` and `~` are Boolean."""

    __slots__ = ("_raw", "solver")

    def __init__(self, solver: Solver, raw: _native.Condition) -> None:
        self.solver = solver
        self._raw = raw

    @property
    def indicator(self) -> Formula:
        """The formula that is 1 where the condition holds, and 0 elsewhere."""
        return Formula(self.solver, self._raw.indicator())

    def same_as(self, other: Condition) -> bool:
        """Whether the two are written alike."""
        return self._raw.same_as(other._raw)

    def substitute(self, replacements: Mapping[Formula, Operand]) -> Condition:
        """The condition with all the given variables replaced at once."""
        return Condition(self.solver, self._raw.substitute(_pairs(replacements)))

    def __and__(self, other: Condition) -> Condition:
        return all_of((self, other))

    def __or__(self, other: Condition) -> Condition:
        return any_of((self, other))

    def __rshift__(self, other: Condition) -> Condition:
        return any_of((~self, other))

    def __invert__(self) -> Condition:
        return Condition(self.solver, self._raw.opposite())

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a condition is neither true nor false until it is solved: write x.between(0.2, 0.8) for "
            "0.2 <= x <= 0.8, and (a <= b) & (c <= d) for 'and'"
        )

    def __str__(self) -> str:
        return self._raw.text(_LONGEST_TEXT)

    def __repr__(self) -> str:
        return f"<Condition {self}>"

    def _repr_html_(self) -> str:
        return formula_html(str(self))

    def __reduce__(self) -> tuple[object, ...]:
        return _restore_condition, (self.solver, pickling.dump_condition(self.solver.logic, self._raw))


Operand: TypeAlias = Formula | Number


def raw_operand(solver: Solver, operand: Operand) -> _native.Formula:
    if isinstance(operand, Formula):
        return operand._raw
    return solver._raw.constant(encode(operand))


def _exact(number: Number) -> Fraction:
    value = decode(encode(number))
    if not isinstance(value, Fraction):
        raise UsageError(f"{number} is not rational")
    return value


def _pairs(replacements: Mapping[Formula, Operand]) -> list[tuple[_native.Formula, _native.Formula]]:
    return [(variable._raw, variable._beside(value)) for variable, value in replacements.items()]


def _join(join: Callable[[list[_native.Condition]], _native.Condition], conditions: Iterable[Condition]) -> Condition:
    listed = list(conditions)
    if not listed or not all(isinstance(condition, Condition) for condition in listed):
        raise TypeError("expected one or more conditions; comparisons need brackets, as in (a <= b) & (c <= d)")
    return Condition(listed[0].solver, join([condition._raw for condition in listed]))


def all_of(conditions: Iterable[Condition]) -> Condition:
    """Holds where each of the conditions does."""
    return _join(_native.all_of, conditions)


def any_of(conditions: Iterable[Condition]) -> Condition:
    """Holds where at least one of the conditions does."""
    return _join(_native.any_of, conditions)


def _restore_formula(solver: Solver, text: str) -> Formula:
    return Formula(solver, pickling.load_formula(solver._raw, text))


def _restore_condition(solver: Solver, text: str) -> Condition:
    return Condition(solver, pickling.load_condition(solver._raw, text))
