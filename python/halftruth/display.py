"""HTML for notebooks."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

_MOST_ROWS = 100
_SYMBOLS = {"<->": "↔", "->": "→", "<=": "≤", ">=": "≥", "!=": "≠", "/\\": "∧", "\\/": "\N{LOGICAL OR}"}
_SYMBOLS |= {"&": "⊗", "|": "⊕", "!": "¬"}
_OPERATOR = re.compile("|".join(map(re.escape, _SYMBOLS)))


def formula_html(text: str) -> str:
    return f"<code>{escape(_OPERATOR.sub(lambda match: _SYMBOLS[match[0]], text))}</code>"


def table_html(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    shown = list(islice(rows, _MOST_ROWS + 1))
    if len(shown) > _MOST_ROWS:
        shown[-1] = ["…"] * len(header)
    head = "".join(f"<th>{escape(title)}</th>" for title in header)
    body = "".join("<tr>" + "".join(f"<td>{escape(str(cell))}</td>" for cell in row) + "</tr>" for row in shown)
    return f"<table><tr>{head}</tr>{body}</table>" if shown else ""
