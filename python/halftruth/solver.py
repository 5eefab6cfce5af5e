"""A problem, and the questions about it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias, overload

from halftruth import _native, decoding, pickling
from halftruth.answers import (
    Core,
    Extreme,
    ModelSet,
    Plot,
    Proof,
    Range,
    RegionCover,
    Relaxation,
    Repair,
    Result,
    Statement,
)
from halftruth.controllers import Audit, ControllerInfo, Evaluation, decode_audit, decode_evaluation
from halftruth.display import table_html
from halftruth.errors import InputWarning, Unsupported, UsageError
from halftruth.formula import Condition, Formula, Operand, raw_operand
from halftruth.model import Model
from halftruth.options import OptionChanges, Options
from halftruth.values import Number, Value, decode, encode

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: A bare formula must have the value 1; a string is in the halftruth language.
ConditionLike: TypeAlias = Condition | Formula | str
Rename: TypeAlias = Callable[[str], str]
InputFormat: TypeAlias = Literal["clauses", "fz", "mniblos", "lukasol", "pwl2limodsat", "tptp", "fis", "fcl", "fll"]
_State: TypeAlias = tuple[str, Options, list[int], tuple[list[str], list[str], str]]

_DEFAULTS = Options()


def _search_options(options: Options) -> tuple[str, int, int, str, bool]:
    return options.engine, options.seed, options.threads, options.encoding, options.rewrite


def content_and_name(source: os.PathLike[str] | str | bytes) -> tuple[bytes, str]:
    if isinstance(source, os.PathLike):
        return Path(source).read_bytes(), os.fsencode(source).decode(errors="replace")
    return source.encode() if isinstance(source, str) else source, "<text>"


class Solver:
    """Holds statements, and keeps what it learns from one query to the next.

    `logic` is "lukasiewicz", "godel" or "product", or has finitely many values, as "godel(5)", or is an ordinal sum, as
    "sum(godel, product)", or "bl". Without it, the logic is that of the first file read, or Łukasiewicz's. The keywords
    are those of Options.

    Queries release the GIL, and Ctrl-C interrupts them. One solver serves one thread at a time.
    """

    def __init__(self, logic: str | None = None, **options: Unpack[OptionChanges]) -> None:
        self._raw = _native.Solver(logic)
        self._options = _DEFAULTS
        self._scope_starts: list[int] = []
        self._float_noise = ""
        if options:
            self.configure(**options)

    @property
    def logic(self) -> str:
        """Such as "product" or "lukasiewicz(5)"."""
        return self._raw.logic()

    @property
    def options(self) -> Options:
        """Those in force; `configure` changes them."""
        return self._options

    def configure(self, **changes: Unpack[OptionChanges]) -> None:
        """Changes options. New limits keep what was learned; any other change forgets it."""
        self._apply(replace(self._options, **changes))

    def _apply(self, options: Options) -> None:
        if min(options.seed, options.threads - 1, options.memory_mb or 0) < 0 or not (options.timeout or 0) >= 0:
            raise UsageError("threads must be at least 1, and seed, timeout and memory_mb at least 0")
        if _search_options(options) != _search_options(self._options):
            self._raw.set_options(*_search_options(options))
        self._raw.set_limits(options.timeout, int((options.memory_mb or 0) * 2**20), options.should_stop)
        self._options = options

    def interrupt(self) -> None:
        """From any thread: ends the query under way, or else the next one, with UNKNOWN."""
        self._raw.interrupt()

    def statistics(self) -> dict[str, int]:
        """Counters of all the work so far."""
        return self._raw.statistics()

    def variable(self, name: str) -> Formula:
        """The variable of this name, made on first use."""
        return Formula(self, self._raw.variable(name))

    def variables(self, names: str | Iterable[str] | None = None) -> list[Formula]:
        """Those named, as "x y z" or ["x", "y", "z"], made on first use; without names, all there are."""
        if names is None:
            return [Formula(self, raw) for raw in self._raw.variables()]
        listed = names.replace(",", " ").split() if isinstance(names, str) else names
        return [Formula(self, self._raw.variable(name)) for name in listed]

    def quantity(self, name: str, low: Number, high: Number) -> Formula:
        """A variable in its own units. Asking again with the same range gives the same one."""
        return Formula(self, self._raw.quantity(name, encode(low), encode(high)))

    def constant(self, value: Number) -> Formula:
        """A number in [0, 1] as a formula."""
        return Formula(self, raw_operand(self, value))

    def define(self, name: str, formula: Operand) -> Formula:
        """Names a formula, as `let` does, for use in text."""
        raw = self._formula(formula)
        self._raw.define(name, raw)
        return Formula(self, raw)

    def events(self) -> list[str]:
        """The names inside `P(...)`, in the order they came. They are no variables."""
        return self._raw.events()

    def definitions(self) -> dict[str, Formula]:
        """The named formulas."""
        return {name: Formula(self, raw) for name, raw in self._raw.definitions()}

    def __getitem__(self, name: str) -> Formula:
        """The variable or the definition of this name, which must exist."""
        raw = self._raw.find(name) if isinstance(name, str) else None
        if raw is None:
            raise KeyError(name)
        return Formula(self, raw)

    def __contains__(self, name: str) -> bool:
        return self._raw.find(name) is not None

    def formula(self, text: str) -> Formula:
        """Reads a formula of the halftruth language."""
        return Formula(self, self._raw.parse_formula(text))

    def condition(self, text: str) -> Condition:
        """Reads a statement of the halftruth language, without adding it."""
        return Condition(self, self._raw.parse_condition(text))

    @overload
    def copy(self, original: Formula, rename: Rename | None = None) -> Formula: ...
    @overload
    def copy(self, original: Condition, rename: Rename | None = None) -> Condition: ...
    def copy(self, original: Formula | Condition, rename: Rename | None = None) -> Formula | Condition:
        """The like of any solver's formula or condition, over this one's variables of the same or the new names."""
        if isinstance(original, Formula):
            return Formula(self, self._raw.copy_formula(original._raw, rename))
        return Condition(self, self._raw.copy_condition(original._raw, rename))

    def _formula(self, formula: Operand) -> _native.Formula:
        return self._raw.parse_formula(formula) if isinstance(formula, str) else raw_operand(self, formula)

    def _condition(self, condition: ConditionLike) -> _native.Condition:
        if isinstance(condition, Condition):
            return condition._raw
        if isinstance(condition, Formula):
            return condition._raw.is_one()
        if isinstance(condition, str):
            return self._raw.parse_condition(condition)
        raise TypeError(f"expected a condition, a formula or text, not {type(condition).__name__}")

    def _conditions(self, conditions: Iterable[ConditionLike]) -> list[_native.Condition]:
        return [self._condition(condition) for condition in conditions]

    def _variables(self, chosen: Iterable[Formula | str]) -> list[_native.Formula]:
        return [(self[each] if isinstance(each, str) else each)._raw for each in chosen]

    def read(
        self,
        source: os.PathLike[str] | str | bytes,
        *,
        format: InputFormat | None = None,
        round_constants: int | None = None,
        rename: Rename | None = None,
        resolution: int | None = None,
    ) -> None:
        """Adds a problem in any format: a `pathlib.Path` is a file, and a string or bytes are a file's content.

        `round_constants` rounds to so many decimal places. `rename` gives each variable and definition a new name.
        `resolution` is the number of samples of a controller's outputs, in place of its tool's.
        """
        content, name = content_and_name(source)
        diagnostics, noise = self._raw.load(content, name, format, round_constants, rename, resolution)
        if noise:
            self._float_noise = noise.rendered.replace("--round-constants ", "round_constants=")
        for diagnostic in diagnostics:
            warnings.warn(diagnostic.rendered, InputWarning, stacklevel=2)

    def add(self, *conditions: ConditionLike, label: str = "") -> None:
        """Adds statements that must hold. Unless `label` is given, text may carry a label, `soft` or `prove`."""
        for condition in conditions:
            if isinstance(condition, str) and not label:
                self._raw.add_text(condition)
            else:
                self._raw.add(self._condition(condition), label)

    def add_soft(self, condition: ConditionLike, weight: Number = 1, *, label: str = "") -> None:
        """Adds a soft constraint, which only `repair` and `relax` read."""
        self._raw.add_soft(self._condition(condition), encode(weight), label)

    def add_goal(self, condition: ConditionLike, *, label: str = "") -> None:
        """Adds a goal, which only `prove` reads."""
        self._raw.add_goal(self._condition(condition), label)

    def statements(self) -> tuple[Statement, ...]:
        """All of them, in the order they were added."""
        return decoding.statements(self, self._raw.statements())

    def push(self) -> None:
        """Opens a scope. It holds statements; variables and definitions outlast it."""
        self._raw.push()
        self._scope_starts.append(self._raw.statement_count())

    def pop(self, scopes: int = 1) -> None:
        """Drops the statements of the innermost scopes."""
        self._raw.pop(scopes)
        del self._scope_starts[len(self._scope_starts) - scopes :]

    @contextmanager
    def scope(self) -> Iterator[None]:
        """`with solver.scope():` pushes, and pops at the end of the block."""
        depth = len(self._scope_starts)
        self.push()
        try:
            yield
        finally:
            self.pop(max(0, len(self._scope_starts) - depth))

    def solve(self, *assumptions: ConditionLike) -> Result:
        """Whether one valuation satisfies the statements and, for this call, the assumptions."""
        assumed = self._conditions(assumptions)
        head, witness, places = self._raw.solve(assumed)
        if self._float_noise and head[0] == "unsat":
            warnings.warn(self._float_noise, InputWarning, stacklevel=2)
        failed = tuple(Condition(self, assumed[place]) for place in places)
        return Result(*decoding.head(head), decoding.model(self, witness), failed)

    def prove(self, goal: ConditionLike | None = None, *assumptions: ConditionLike) -> Proof:
        """Whether the goal, or else each statement that is a goal, holds in every solution."""
        if goal is not None:
            head, witness, vacuous = self._raw.prove(self._condition(goal), self._conditions(assumptions))
        elif assumptions:
            raise UsageError("assumptions need a goal before them")
        else:
            head, witness, vacuous = self._raw.prove_goals()
        return Proof(*decoding.head(head), decoding.model(self, witness), vacuous)

    def bounds(self, formula: Formula | str, *assumptions: ConditionLike) -> Range:
        """The least and the greatest value of the formula over all solutions."""
        return self.bounds_of_each([formula], *assumptions)[0]

    def bounds_of_each(self, formulas: Iterable[Formula | str], *assumptions: ConditionLike) -> list[Range]:
        """`bounds` of each formula. It is far faster for many, as they share solutions. Limits are for all together."""
        if isinstance(formulas, str):
            raise TypeError("expected several formulas, not one string")
        ranges = self._raw.bounds([self._formula(formula) for formula in formulas], self._conditions(assumptions))
        return [
            Range(*decoding.head(head), decoding.extreme(self, low), decoding.extreme(self, high))
            for head, low, high in ranges
        ]

    def minimize(self, formula: Formula | str, *assumptions: ConditionLike) -> Extreme:
        """The least value of the formula over all solutions."""
        return decoding.extreme(self, self._raw.minimize(self._formula(formula), self._conditions(assumptions)))

    def maximize(self, formula: Formula | str, *assumptions: ConditionLike) -> Extreme:
        """The greatest value of the formula over all solutions."""
        return decoding.extreme(self, self._raw.maximize(self._formula(formula), self._conditions(assumptions)))

    def core(self) -> Core:
        """A minimal set of statements that clash."""
        head, witness, statements, minimal = self._raw.core()
        clashing = decoding.statements(self, statements)
        return Core(*decoding.head(head), decoding.model(self, witness), clashing, minimal)

    def repair(self) -> Repair:
        """The cheapest soft statements to drop; where none is soft, the fewest statements."""
        head, witness, dropped, cost, lower_bound = self._raw.repair()
        costs = None if witness is None else decode(cost), decode(lower_bound)
        return Repair(*decoding.head(head), decoding.model(self, witness), decoding.statements(self, dropped), *costs)

    def relax(self) -> Relaxation:
        """The least total widening of the bounds of the same statements that `repair` may drop."""
        head, witness, raw, cost, lower_bound, attained = self._raw.relax()
        widenings = tuple(decoding.widening(self, each) for each in raw)
        costs = None if witness is None else decode(cost), decode(lower_bound)
        return Relaxation(*decoding.head(head), decoding.model(self, witness), widenings, *costs, attained)

    def models(self, count: int, over: Iterable[Formula | str] = ()) -> ModelSet:
        """Up to `count` solutions that lie well apart in the variables `over`, or in all."""
        head, models, complete, separation = self._raw.models(count, self._variables(over))
        return ModelSet(*decoding.head(head), tuple(Model(self, raw) for raw in models), complete, decode(separation))

    def regions(self, over: Iterable[Formula | str] = (), limit: int = 1000) -> RegionCover:
        """Polyhedra that cover the solutions of a problem without products, in the variables `over`, or in all."""
        head, regions = self._raw.regions(self._variables(over), limit)
        return RegionCover(*decoding.head(head), tuple(decoding.region(self, raw) for raw in regions))

    def plot(self, across: Formula | str, up: Formula | str, title: str = "") -> Plot:
        """A picture of the values that two variables take together."""
        first, second = self._variables((across, up))
        head, svg = self._raw.plot(first, second, title)
        return Plot(*decoding.head(head), svg)

    @property
    def controller(self) -> ControllerInfo | None:
        """The fuzzy controller that was read, if any."""
        raw = self._raw.controller()
        return None if raw is None else ControllerInfo(*raw)

    def audit(self) -> Audit:
        """The faults of the controller, over the inputs that satisfy the statements added to it."""
        return decode_audit(self._raw.audit())

    def evaluate(self, inputs: Mapping[str, Number] | None = None, /, **named: Number) -> Evaluation:
        """The controller's outputs, and the rules that fire, for a value of each input."""
        raw = self._raw.evaluate([(name, encode(value)) for name, value in {**(inputs or {}), **named}.items()])
        for name in raw[3]:
            warnings.warn(f"the value of {name!r} is outside its range", InputWarning, stacklevel=2)
        return decode_evaluation(raw)

    def plot_surface(self, *names: str, title: str = "") -> Plot:
        """A picture of one of the controller's outputs over one or two inputs, with its gaps. Any may be named."""
        head, svg = self._raw.plot_surface(list(names), title)
        return Plot(*decoding.head(head), svg)

    def best_split(self) -> tuple[Formula, Value] | None:
        """The variable and threshold that best cut the problem in two, under the last `solve`'s assumptions."""
        split = self._raw.best_split()
        return None if split is None else (Formula(self, split[0]), decode(split[1]))

    def valuation(
        self,
        values: Mapping[str, Number],
        logic: str | None = None,
        worlds: Iterable[tuple[Number, Iterable[str]]] = (),
    ) -> Model:
        """A valuation of one's own, to evaluate formulas under. Variables that it leaves out have their least value.

        In "bl", `logic` names its t-norm, which is otherwise Łukasiewicz's. Each of the `worlds` is a probability and
        the events that are true; with none given, all events are false.
        """
        raw = self._raw.valuation([(name, encode(value)) for name, value in values.items()])
        if logic is not None:
            raw = raw.with_t_norm(logic)
        if listed := [(encode(probability), list(true)) for probability, true in worlds]:
            raw = raw.with_worlds(listed)
        return Model(self, raw)

    def export(self, format: Literal["fz", "clauses", "lp", "smt2"] = "fz") -> str:
        """The problem as text."""
        return self._raw.export(format)

    def __repr__(self) -> str:
        return f"<Solver {self.logic}, {self._raw.statement_count()} statements>"

    def _repr_html_(self) -> str:
        if (held := self.controller) is not None:
            row = (held.name, ", ".join(held.inputs), ", ".join(held.outputs), held.rule_count)
            return table_html(("controller", "inputs", "outputs", "rules"), [row])
        rows = ((role, label, text) for _, _, _, role, _, label, _, text in self._raw.statements())
        return f"<b>logic {self.logic}</b>" + table_html(("role", "label", "statement"), rows)

    def __getstate__(self) -> tuple[int, _State]:
        if self.controller is not None:
            raise Unsupported("a solver that holds a controller cannot be pickled; send its file instead")
        # Limits are for queries: a short one must not make the solver unpicklable.
        self._raw.set_limits(None, 0, None)
        try:
            problem = pickling.dump_problem(self._raw)
        finally:
            self._apply(self._options)
        return pickling.versioned((self.logic, replace(self._options, should_stop=None), self._scope_starts, problem))

    def __setstate__(self, state: tuple[int, _State] | _State) -> None:
        logic, options, scope_starts, problem = pickling.unversioned(state)
        Solver.__init__(self, logic)
        pickling.load_problem(self._raw, problem, scope_starts)
        self._scope_starts = list(scope_starts)
        self._apply(options)
