"""Clause files as fuzzyDL knowledge bases: each variable is a concept, and each bound is asserted of one individual."""

import re
from fractions import Fraction

#: What stands for a connective's name and opening bracket, and for its closing bracket.
CONNECTIVES = {
    "N": ("(not", ")"),
    "TW": ("(l-and", ")"),
    "SW": ("(l-or", ")"),
    "IW": ("(l-implies", ")"),
    "TM": ("(g-and", ")"),
    "SM": ("(g-or", ")"),
    "IM": ("(g-implies", ")"),
    "NM": ("(g-implies", " *bottom*)"),
    "NP": ("(g-implies", " *bottom*)"),
}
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

    def concept(self, formula: str) -> str | None:
        pieces: list[str] = []
        closers: list[str] = []
        for token in TOKEN.findall(formula):
            if token == ")":
                pieces.append(closers.pop())
            elif not token.endswith("("):
                pieces.append(" " + self.atom(token))
            elif token[:-1] in CONNECTIVES:
                opener, closer = CONNECTIVES[token[:-1]]
                pieces.append(" " + opener)
                closers.append(closer)
            else:
                return None
        return "".join(pieces).strip()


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
