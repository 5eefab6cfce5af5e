"""Questions beyond satisfiability, restated as objectives for the peers that read LP files."""

import json
import re
from collections.abc import Callable

OPTIMIZERS = ("highs", "scip")
#: The only form of soft statement that the generated families have.
SOFT = re.compile(r"soft (\d+): (.*) >= (\S+)")
MARK = "\\ objective: "
#: Weights by column, and whether to maximise.
Objective = tuple[dict[str, float], bool]


def restate(text: str, question: tuple[str, ...]) -> tuple[str, list[Objective] | None]:
    """The problem with hard statements alone, and its objectives. None stands for both ends of every variable."""
    if question[0] == "bounds":
        names = question[1:]
        ends = [({f"v_value_{name}": 1.0}, maximize) for name in names for maximize in (False, True)]
        return text + "".join(f"value_{name} = {name}\n" for name in names), ends or None
    lines, weights = text.splitlines(), {}
    for index, line in enumerate(lines):
        if soft := SOFT.fullmatch(line):
            weights[f"v_slack{index}"] = float(soft[1])
            lines[index] = f"({soft[2]}) | slack{index} >= {soft[3]}"
    if "--relax" not in question:
        lines += [f"{column.removeprefix('v_')} in {{0, 1}}" for column in weights]
    return "\n".join(lines) + "\n", [(weights, False)]


def attach(rows: str, objectives: list[Objective] | None) -> str:
    """They go into comments, a term to a line, since readers of LP files limit the length of a line."""
    if objectives is None:
        columns = dict.fromkeys(re.findall(r"\bv_\w+", rows.partition("\nMinimize\n")[2]))
        objectives = [({column: 1.0}, maximize) for maximize in (False, True) for column in columns]
    text = json.dumps(objectives, indent=0)
    return "".join(f"{MARK}{line}\n" for line in text.splitlines()) + rows


def total(path: str, optimum: Callable[[dict[str, float], bool], tuple[str, float]]) -> tuple[str, float | None]:
    """The status, and the sum of the optima. A file with no objective is solved once, with no weights."""
    text = ""
    with open(path) as file:
        while (line := file.readline()).startswith(MARK):
            text += line.removeprefix(MARK)
    if not text:
        return optimum({}, False)[0], None
    found = 0.0
    for weights, maximize in json.loads(text):
        status, value = optimum(weights, maximize)
        if status != "sat":
            return status, None
        found += value
    return "sat", found
