"""Connectives as functions. `logic` is "lukasiewicz", "godel" or "product", and otherwise the solver's own."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from halftruth import _native
from halftruth.formula import Formula, Operand, raw_operand
from halftruth.values import Number, encode

if TYPE_CHECKING:
    from halftruth.solver import Solver


def _unwrap(operands: Sequence[Operand]) -> tuple[Solver, list[_native.Formula]]:
    for operand in operands:
        if isinstance(operand, Formula):
            return operand.solver, [raw_operand(operand.solver, each) for each in operands]
    raise TypeError("at least one operand must be a formula; Solver.constant makes one of a number")


def strong_and(*operands: Operand, logic: str | None = None) -> Formula:
    """The t-norm: max(0, x + y - 1), min(x, y) or x·y."""
    solver, raw = _unwrap(operands)
    return Formula(solver, _native.strong_and(raw, logic))


def strong_or(*operands: Operand, logic: str | None = None) -> Formula:
    """The t-conorm: min(1, x + y), max(x, y) or x + y - x·y."""
    solver, raw = _unwrap(operands)
    return Formula(solver, _native.strong_or(raw, logic))


def implies(a: Operand, b: Operand, *, logic: str | None = None) -> Formula:
    """1 if a <= b, and otherwise 1 - a + b, b or b / a."""
    solver, raw = _unwrap((a, b))
    return Formula(solver, _native.implies(raw, logic))


def equivalent(a: Operand, b: Operand, *, logic: str | None = None) -> Formula:
    """The lesser of the two implications."""
    solver, raw = _unwrap((a, b))
    return Formula(solver, _native.equivalent(raw, logic))


def negation(a: Formula, *, logic: str | None = None) -> Formula:
    """a implies 0."""
    return Formula(a.solver, _native.negation(a._raw, logic))


def power(a: Formula, n: int, *, logic: str | None = None) -> Formula:
    """The strong and of n copies."""
    return Formula(a.solver, _native.power(a._raw, n, logic))


def multiple(n: int, a: Formula, *, logic: str | None = None) -> Formula:
    """The strong or of n copies."""
    return Formula(a.solver, _native.multiple(n, a._raw, logic))


def delta(a: Formula) -> Formula:
    """1 if a is 1, and otherwise 0."""
    return Formula(a.solver, _native.delta(a._raw))


def minimum(*operands: Operand) -> Formula:
    """The least of the values."""
    solver, raw = _unwrap(operands)
    return Formula(solver, _native.minimum(raw))


def maximum(*operands: Operand) -> Formula:
    """The greatest of the values."""
    solver, raw = _unwrap(operands)
    return Formula(solver, _native.maximum(raw))


def linear(terms: Iterable[tuple[Number, Formula]], bias: Number = 0) -> Formula:
    """bias + w1·f1 + w2·f2 + ..., clamped to [0, 1], from pairs of any rational weight and a formula."""
    listed = list(terms)
    solver, raw = _unwrap([formula for _, formula in listed])
    weighted = [(encode(weight), formula) for (weight, _), formula in zip(listed, raw, strict=True)]
    return Formula(solver, _native.linear(encode(bias), weighted))


def weighted_sum(terms: Iterable[tuple[Number, Formula]], bias: Number = 0) -> Formula:
    """As `linear`, but not clamped. For many terms it is faster than `+`."""
    listed = list(terms)
    solver, _ = _unwrap([formula for _, formula in listed])
    weighted = [(encode(weight), raw_operand(solver, formula)) for weight, formula in listed]
    return Formula(solver, _native.weighted_sum(encode(bias), weighted))


def ramp(x: Formula, start: Number, end: Number) -> Formula:
    """0 up to `start`, and 1 from `end` on. It falls if `start` is the greater."""
    return Formula(x.solver, _native.ramp(x._raw, encode(start), encode(end)))


def triangle(x: Formula, a: Number, b: Number, c: Number) -> Formula:
    """0 up to a, 1 at b, and 0 from c on. A vertical side belongs to the top."""
    return trapezoid(x, a, b, b, c)


def trapezoid(x: Formula, a: Number, b: Number, c: Number, d: Number) -> Formula:
    """0 up to a, 1 from b to c, and 0 from d on. A vertical side belongs to the top."""
    return Formula(x.solver, _native.trapezoid(x._raw, encode(a), encode(b), encode(c), encode(d)))
