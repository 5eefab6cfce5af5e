"""Cactus and scatter plots."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from harness.results import BEST_PEER, Run
from harness.solvers import OURS

#: A solver keeps its colour in every plot; its variants differ in line style.
COLOURS = {
    OURS: "#d62728",
    BEST_PEER: "#000000",
    "z3": "#1f77b4",
    "yices": "#2ca02c",
    "scip": "#9467bd",
    "highs": "#ff7f0e",
    "gurobi": "#17becf",
    "fuzzydl": "#8c564b",
}


def _colour(solver: str) -> str:
    return next(colour for name, colour in COLOURS.items() if name in solver)


def _line_style(solver: str) -> str:
    return ":" if solver.endswith(("no-opt", "threads")) else "--" if solver.endswith("paper") else "-"


def _new_axes(title: str, width: float) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(width, 4.2), layout="constrained")
    axes = figure.add_subplot(title=title, yscale="log")
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _save(figure: Figure, stem: Path) -> Path:
    figure.savefig(f"{stem}.png", dpi=130)
    figure.savefig(f"{stem}.svg", metadata={"Date": None})
    return Path(f"{stem}.svg")


def cactus(title: str, series: dict[str, list[Run]], stem: Path) -> Path:
    figure, axes = _new_axes(title, 7.5)
    total = max(len(runs) for runs in series.values())
    for name, runs in series.items():
        times = sorted(run.seconds for run in runs if run.solved)
        leading, engine = name in (OURS, BEST_PEER), name.startswith("engine")
        axes.plot(
            range(1, len(times) + 1),
            times,
            label=f"{name} ({len(times)})",
            color=_colour(name),
            linestyle=_line_style(name),
            linewidth=2.2 if leading else 1.2,
            marker="x" if engine else ".",
            markersize=4,
            markevery=max(1, total // 25),
            alpha=0.55 if engine else 1,
            zorder=3 if leading else 2,
        )
    axes.set(xlabel=f"problems solved, of {total}", ylabel="seconds for each", xlim=(0.5, total + 0.5))
    if not any(run.solved for runs in series.values() for run in runs):
        axes.set_ylim(0.001, 100)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    figure.legend(loc="outside right center", frameon=False, fontsize="small")
    return _save(figure, stem)


def scatter(title: str, pairs: list[tuple[Run, Run]], stem: Path) -> Path:
    """The first of each pair is on the vertical axis. An unsolved run is drawn at twice its limit."""
    figure, axes = _new_axes(title, 4.8)
    times = [run.par2 for pair in pairs for run in pair]
    low, high = min(times) / 2, max(times) * 2
    for factor in (1, 10, 100, 1000):
        if high / factor > 2 * low:
            axes.plot([low, high], [low / factor, high / factor], "-" if factor == 1 else ":", color="grey", lw=0.8)
            axes.annotate(f" {factor}x", (high, high / factor), color="grey", fontsize="small", annotation_clip=False)
    answers = [next((run.status for run in pair if run.solved), "open") for pair in pairs]
    for answer, marker, colour in (("sat", "o", "#1f77b4"), ("unsat", "^", "#ff7f0e"), ("open", "x", "grey")):
        if points := [pair for pair, found in zip(pairs, answers, strict=True) if found == answer]:
            across, up = [other.par2 for _, other in points], [run.par2 for run, _ in points]
            axes.plot(across, up, marker, color=colour, alpha=0.7, markersize=5, label=answer)
    first, second = pairs[0]
    axes.set(xscale="log", xlim=(low, high), ylim=(low, high))
    axes.set(xlabel=f"{second.solver}, seconds", ylabel=f"{first.solver}, seconds")
    axes.legend(loc="upper left", frameon=False, fontsize="small")
    return _save(figure, stem)
