"""Makes answers of the tuples that the compiled module gives."""

from __future__ import annotations

from typing import TYPE_CHECKING

from halftruth import _native
from halftruth.answers import Extreme, LinearConstraint, Region, Statement, Status, Widening
from halftruth.formula import Condition, Formula
from halftruth.model import Model
from halftruth.values import decode, decode_rational

if TYPE_CHECKING:
    from halftruth.solver import Solver

_STATUSES = {status.value: status for status in Status}


def head(raw: _native.RawHead) -> tuple[Status, bool, str]:
    return _STATUSES[raw[0]], raw[1], raw[2]


def model(solver: Solver, raw: _native.Model | None) -> Model | None:
    return None if raw is None else Model(solver, raw)


def statement(solver: Solver, raw: _native.RawStatement) -> Statement:
    index, condition, subject, role, weight, label, line, text = raw
    wrapped = Condition(solver, condition), Formula(solver, subject)
    return Statement(index, *wrapped, role, decode_rational(weight), label, line, text)


def statements(solver: Solver, raw: list[_native.RawStatement]) -> tuple[Statement, ...]:
    return tuple(statement(solver, each) for each in raw)


def extreme(solver: Solver, raw: _native.RawExtreme) -> Extreme:
    about, witness, value, attained = raw
    return Extreme(*head(about), model(solver, witness), None if about[0] == "unsat" else decode(value), attained)


def widening(solver: Solver, raw: _native.RawWidening) -> Widening:
    widened, amount, before, after = raw
    return Widening(statement(solver, widened), decode(amount), before, after)


def region(solver: Solver, raw: _native.RawRegion) -> Region:
    constraints, condition, lines = raw
    decoded = tuple(
        LinearConstraint({name: decode_rational(factor) for factor, name in terms}, decode_rational(constant), relation)
        for terms, constant, relation in constraints
    )
    return Region(decoded, Condition(solver, condition), tuple(lines))
