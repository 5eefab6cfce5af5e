"""Problems and formulas travel as text in the halftruth language, which keeps shared parts shared."""

from collections.abc import Sequence
from typing import TypeVar, cast

from halftruth import _native
from halftruth.errors import Unsupported

#: Raise it when what is written would mislead an older reader. Every pickle holds a solver, which carries this number.
FORMAT = 1

State = TypeVar("State", bound=tuple[object, ...])


def versioned(state: State) -> tuple[int, State]:
    return FORMAT, state


def unversioned(pickled: tuple[int, State] | State) -> State:
    """The state in a pickle. Those of halftruth 0.1 have no number, and are of format 1."""
    if not isinstance(pickled[0], int):
        return cast(State, pickled)
    if pickled[0] > FORMAT:
        raise Unsupported(f"this pickle has format {pickled[0]}, and this halftruth reads up to {FORMAT}: upgrade it")
    return cast(State, pickled[1])


def _read(text: str) -> _native.Solver:
    solver = _native.Solver(None)
    solver.load(text.encode(), "<pickle>", "fz", None, None, None)
    return solver


def dump_condition(logic: str, condition: _native.Condition) -> str:
    scratch = _native.Solver(logic)
    scratch.add(scratch.copy_condition(condition, None), "")
    return scratch.export("fz")


def load_condition(solver: _native.Solver, text: str) -> _native.Condition:
    return solver.copy_condition(_read(text).statements()[0][1], None)


def dump_formula(logic: str, formula: _native.Formula) -> str:
    # With every variable's name prefixed, no variable can take the name of the definition.
    scratch = _native.Solver(logic)
    scratch.define("formula", scratch.copy_formula(formula, lambda name: f"v{name}"))
    return scratch.export("fz")


def load_formula(solver: _native.Solver, text: str) -> _native.Formula:
    return solver.copy_formula(dict(_read(text).definitions())["formula"], lambda name: name[1:])


def dump_problem(solver: _native.Solver) -> tuple[list[str], list[str], str]:
    """The names of the variables and of the definitions, and the text, which may lack the one and add to the other."""
    variables = [variable.name() or "" for variable in solver.variables()]
    return variables, [name for name, _ in solver.definitions()], solver.export("fz")


def load_problem(solver: _native.Solver, dump: tuple[list[str], list[str], str], scope_starts: Sequence[int]) -> None:
    variables, definitions, text = dump
    source = _read(text)
    for name in variables:
        variable = source.find(name)
        if variable is not None and (ends := variable.range()) is not None:
            solver.quantity(name, *ends)
        else:
            solver.variable(name)
    defined = dict(source.definitions())
    for name in definitions:
        solver.define(name, solver.copy_formula(defined[name], None))
    statements = source.statements()
    for scope, (start, end) in enumerate(zip([0, *scope_starts], [*scope_starts, len(statements)], strict=True)):
        if scope > 0:
            solver.push()
        for _, condition, _, role, weight, label, _, _ in statements[start:end]:
            copied = solver.copy_condition(condition, None)
            if role == "soft":
                solver.add_soft(copied, weight, label)
            else:
                (solver.add if role == "hard" else solver.add_goal)(copied, label)
