"""The answers about a fuzzy controller, which `load` reads from a FIS, FCL or FLL file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from typing import Literal, NamedTuple

from halftruth import _native, decoding
from halftruth.answers import Answer, Status
from halftruth.display import table_html
from halftruth.values import decode_rational


class ControllerInfo(NamedTuple):
    """Its inputs and outputs are the solver's quantities of these names."""

    name: str
    inputs: list[str]
    outputs: list[str]
    rule_count: int


class Rule(NamedTuple):
    """A rule and its line in the file."""

    line: int
    text: str


class InputRange(NamedTuple):
    """The values of one input in a gap."""

    low: Fraction
    high: Fraction
    low_included: bool
    high_included: bool


class Reach(NamedTuple):
    """An output never leaves [min, max]. If `exact`, it also comes up to both ends."""

    min: Fraction
    max: Fraction
    exact: bool


@dataclass(frozen=True)
class Finding:
    """`inputs` show it, if any can. `extent` and `where` describe a gap, `variable` and `term` an unused term."""

    kind: str
    message: str
    output: str | None
    rules: tuple[Rule, ...]
    inputs: Mapping[str, Fraction]
    extent: Literal["region", "point"] | None
    where: Mapping[str, InputRange]
    variable: str | None
    term: str | None

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}"


@dataclass(frozen=True, eq=False)
class Audit(Answer):
    """SAT once it has finished. Iterating gives the findings, the gravest first."""

    findings: tuple[Finding, ...]
    reach: Mapping[str, Reach]
    notes: tuple[str, ...]
    summary: str
    report: str

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.findings)

    def __len__(self) -> int:
        return len(self.findings)

    def _summary(self) -> list[str]:
        return [self.summary] if self.status == Status.SAT else super()._summary()

    def __str__(self) -> str:
        return "\n".join([*self._summary(), *self.report.splitlines()])

    def _repr_html_(self) -> str:
        rows = (
            (
                "point gap" if finding.extent == "point" else finding.kind,
                finding.message,
                "; ".join(f"line {rule.line}: {rule.text}" for rule in finding.rules),
                ", ".join(f"{name} = {float(value):.10g}" for name, value in finding.inputs.items()),
            )
            for finding in self.findings
        )
        notes = "".join(f"<br>{escape(note)}" for note in self.notes)
        return super()._repr_html_() + table_html(("kind", "finding", "rules", "at"), rows) + notes


@dataclass(frozen=True, eq=False)
class Evaluation(Answer):
    """Each output is a Fraction, a float where it is not exact, or None where no rule fires. Indexing gives them."""

    outputs: Mapping[str, Fraction | float | None]
    rules: Mapping[Rule, Fraction | float | None]

    def __getitem__(self, output: str) -> Fraction | float | None:
        return self.outputs[output]

    def _lines(self) -> list[str]:
        return [
            f"{name} has no value" if value is None else f"{name} = {value}" for name, value in self.outputs.items()
        ]


def _computed(raw: _native.RawComputed | None) -> Fraction | float | None:
    if raw is None:
        return None
    return decode_rational(raw[0]) if raw[1] else float(decode_rational(raw[0]))


def _finding(raw: _native.RawFinding) -> Finding:
    kind, message, output, rules, inputs, is_region, where, variable, term = raw
    return Finding(
        kind,
        message,
        output or None,
        tuple(Rule(*rule) for rule in rules),
        {name: decode_rational(value) for name, value in inputs},
        None if kind != "gap" else "region" if is_region else "point",
        {
            name: InputRange(decode_rational(low), decode_rational(high), has_low, has_high)
            for name, low, high, has_low, has_high in where
        },
        variable or None,
        term or None,
    )


def decode_audit(raw: _native.RawAudit) -> Audit:
    head, findings, reaches, notes, summary, report = raw
    reach = {name: Reach(decode_rational(low), decode_rational(high), exact) for name, low, high, exact in reaches}
    return Audit(*decoding.head(head), tuple(map(_finding, findings)), reach, tuple(notes), summary, report)


def decode_evaluation(raw: _native.RawEvaluation) -> Evaluation:
    head, outputs, rules, _ = raw
    strengths = {Rule(line, text): _computed(strength) for line, text, strength in rules}
    return Evaluation(*decoding.head(head), {name: _computed(value) for name, value in outputs}, strengths)
