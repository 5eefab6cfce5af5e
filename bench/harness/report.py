"""Writes runs.csv, tables.md, the plots, and report.html, which holds them all."""

import os
import platform
import re
from base64 import b64encode
from dataclasses import replace
from html import escape
from pathlib import Path

from harness import plots, tables
from harness.results import BEST_PEER, Run, write_csv
from harness.solvers import OURS, Solver
from harness.tables import Table

STYLE = """
body { font: 15px system-ui, sans-serif; margin: 2em auto; max-width: 80em; padding: 0 1em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
td, th { border-bottom: 1px solid #ddd; padding: .2em .7em; text-align: right; }
td:first-child, th:first-child { text-align: left; }
img { max-width: 100%; }
"""
METHOD = (
    "Times are wall-clock. Median and mean count an unsolved problem as the time limit, PAR-2 as twice the limit. "
    "The best peer is the fastest right answer on each problem. A peer that was cut on any problem of a set is left "
    "out of that set's tables and plots. Peers that are Python libraries are timed after their imports; their peak "
    "memory includes the interpreter."
)


def _html_table(table: Table) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    body = "".join(row("td", cells) for cells in table.rows)
    return f"<h3>{escape(table.title)}</h3>\n<table>{row('th', table.header)}{body}</table>\n"


def _html_image(path: Path) -> str:
    return f'<img alt="{escape(path.stem)}" src="data:image/svg+xml;base64,{b64encode(path.read_bytes()).decode()}">\n'


def _machine() -> str:
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu_info.read_text()) if cpu_info.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {platform.system()}"


def _plots(title: str, series: dict[str, list[Run]], folder: Path) -> list[Path]:
    stem = re.sub(r"\W+", "-", title)
    made = [plots.cactus(title, series, folder / f"cactus-{stem}")] if series else []
    for kind, first, second in (
        ("scatter", OURS, BEST_PEER),
        ("rewriting", "engine-scip-paper", "engine-scip-paper-no-opt"),
    ):
        if pairs := tables.paired(series.get(first, []), series.get(second, [])):
            made.append(plots.scatter(title, pairs, folder / f"{kind}-{stem}"))
    return made


def _pooled(sets: dict[str, list[Run]]) -> dict[str, list[Run]]:
    """All sets that peers ran as one, for the solvers that were never cut."""
    runs = [
        replace(run, problem=f"{name}/{run.problem}")
        for name, own in sets.items()
        if any(run.is_peer for run in own)
        for run in own
    ]
    return tables.complete_series(runs)


def write_report(runs: list[Run], solvers: list[Solver], folder: Path) -> list[Table]:
    """Returns the overview."""
    write_csv(runs, folder / "runs.csv")
    plot_folder = folder / "plots"
    plot_folder.mkdir(exist_ok=True)
    sets = tables.group(runs, lambda run: run.set_name)
    overview = [table for table in tables.overview_tables(runs) if table.rows]
    versions = Table(f"Solvers, on {_machine()}", ["solver", "version"], [[s.name, s.version] for s in solvers])
    sections = [("Overview", overview, _plots("all sets", _pooled(sets), plot_folder) if len(sets) > 1 else [])]
    for name, own in sets.items():
        set_tables = [table for table in (tables.solver_table(own), tables.size_table(own)) if table.rows]
        images = _plots(name, tables.complete_series(own), plot_folder)
        sections.append((f"{name}, limit {own[0].limit:g} s", set_tables, images))
    sections.append(("Set-up", [versions], []))

    html = f'<!doctype html>\n<meta charset="utf-8"><title>halftruth benchmarks</title><style>{STYLE}</style>\n'
    html += f"<h1>halftruth benchmarks</h1>\n<p>{METHOD}</p>\n"
    markdown = f"# halftruth benchmarks\n\n{METHOD}\n"
    for title, section_tables, images in sections:
        html += f"<h2>{escape(title)}</h2>\n" + "".join([*map(_html_image, images), *map(_html_table, section_tables)])
        markdown += f"\n## {title}\n\n" + "\n".join(table.markdown() for table in section_tables)
    (folder / "report.html").write_text(html, encoding="utf-8")
    (folder / "tables.md").write_text(markdown, encoding="utf-8")
    return overview
