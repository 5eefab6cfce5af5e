"""Clause files as fuzzyDL knowledge bases: each variable is a concept, and each bound is asserted of one individual."""

import re
from fractions import Fraction

CONNECTIVES = {"N": "not", "TW": "l-and", "SW": "l-or", "IW": "l-implies", "TM": "g-and", "SM": "g-or"}
CONNECTIVES |= dict.fromkeys(("IM", "NM", "NP"), "g-implies")
TOKEN = re.compile(r"[^\s(),]+\(?|\)")


class KnowledgeBase:
    def __init__(self) -> None:
        self.lines = ["(define-fuzzy-logic lukasiewicz)"]
        self._atoms: dict[str, str] = {}

    def bound(self, low: Fraction, concept: str, high: Fraction) -> None:
        if low > 0:
            self.lines.append(f"(instance it {concept} {float(low):.17f})")
        if high < 1:
            self.lines.append(f"(instance it (not {concept}) {float(1 - high):.17f})")

    def atom(self, token: str) -> str:
        if token not in self._atoms:
            self._atoms[token] = f"C{len(self._atoms)}"
            # The language has no constants, so one becomes a concept that is held at its value.
            if token[0] in "0123456789.":
                self.bound(Fraction(token), self._atoms[token], Fraction(token))
        return self._atoms[token]

    def apply(self, name: str, operands: list[str]) -> str:
        if name in ("NM", "NP"):
            operands.append("*bottom*")
        # fuzzy-dl-owl2 fails on an implication from a disjunction, unless the disjunction has a name.
        if CONNECTIVES[name] == "g-implies" and operands[0].startswith(("(g-or", "(not (")):
            self.lines.append(f"(define-concept D{len(self.lines)} {operands[0]})")
            operands[0] = f"D{len(self.lines) - 1}"
        return f"({CONNECTIVES[name]} {' '.join(operands)})"

    def concept(self, formula: str) -> str | None:
        calls: list[tuple[str, list[str]]] = [("", [])]
        for token in TOKEN.findall(formula):
            if token == ")":
                finished = self.apply(*calls.pop())
                calls[-1][1].append(finished)
            elif not token.endswith("("):
                calls[-1][1].append(self.atom(token))
            elif token[:-1] in CONNECTIVES:
                calls.append((token[:-1], []))
            else:
                return None
        return calls[0][1][0]


def translate(clauses: str) -> str | None:
    """Takes one clause a line, as `halftruth export` writes them. None where fuzzyDL lacks a connective."""
    base = KnowledgeBase()
    for line in clauses.splitlines():
        if line.count(";") != 2:
            continue
        low, high, formula = line.split(";")
        concept = base.concept(formula)
        if concept is None:
            return None
        base.bound(Fraction(low), concept, Fraction(high))
    return "\n".join([*base.lines, "(sat?)", ""])
