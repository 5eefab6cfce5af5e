"""Exact numbers on their way into and out of the solver."""

from __future__ import annotations

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, total_ordering
from typing import TypeAlias

from halftruth import _native

_WORD = 2**63
_RATIONAL = re.compile(r"(-?\d+)(?:/(\d+))?")


@total_ordering
class Algebraic:
    """An irrational value, such as 2^(-1/2). `str` gives it exactly, `float` nearly, and comparisons are exact."""

    __slots__ = ("exact",)

    def __init__(self, exact: str) -> None:
        self.exact = exact

    def __float__(self) -> float:
        return _native.approximate(self.exact)

    def __str__(self) -> str:
        return self.exact

    def __repr__(self) -> str:
        return f"Algebraic({self.exact!r})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic | int | float | Fraction | Decimal):
            return NotImplemented
        return _native.compare(self.exact, encode(other)) == 0

    def __lt__(self, other: Number) -> bool:
        return _native.compare(self.exact, encode(other)) < 0

    def __hash__(self) -> int:
        return hash(float(self))


#: What comes out: a Fraction wherever the value is rational.
Value: TypeAlias = Fraction | Algebraic
#: What goes in. A float means the decimal that prints as it, so 0.1 is 1/10; a string is "3/4", "25%" and the like.
Number: TypeAlias = int | float | Fraction | Decimal | str | Algebraic

# Programs use the same few constants over and over.
_parse = lru_cache(maxsize=1024)(_native.parse_number)


def encode(number: Number) -> _native.RawNumber:
    if isinstance(number, float | str | Decimal | Algebraic):
        return _parse(str(number))
    if isinstance(number, int | numbers.Rational):
        numerator, denominator = int(number.numerator), int(number.denominator)
        if -_WORD < numerator < _WORD and denominator < _WORD:
            return numerator, denominator
        # Through Decimal, since Python refuses to print an int of thousands of digits.
        return _native.parse_number(f"{Decimal(numerator):f}/{Decimal(denominator):f}")
    if isinstance(number, numbers.Real):
        return _parse(str(number))
    raise TypeError(f"expected a number, not {type(number).__name__}")


def decode(raw: _native.RawNumber) -> Value:
    if isinstance(raw, tuple):
        return Fraction(*raw)
    if match := _RATIONAL.fullmatch(raw):
        return Fraction(int(Decimal(match[1])), int(Decimal(match[2] or 1)))
    return Algebraic(raw)


def decode_rational(raw: _native.RawNumber) -> Fraction:
    value = decode(raw)
    assert isinstance(value, Fraction)
    return value
