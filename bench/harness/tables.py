"""The figures of a report."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from statistics import fmean, geometric_mean, median
from typing import TypeVar

from harness.results import BEST_PEER, Run, best_peer
from harness.solvers import OURS, TWO_THREADS

Key = TypeVar("Key")
MOST_SIZE_GROUPS = 6


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]

    def markdown(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        return f"{self.title}\n\n" + "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def group(runs: Iterable[Run], key: Callable[[Run], Key]) -> dict[Key, list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return dict(groups)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def best_peers(runs: list[Run]) -> list[Run]:
    return [best for same in group(runs, lambda run: run.problem).values() if (best := best_peer(same))]


def complete_series(runs: list[Run]) -> dict[str, list[Run]]:
    """One set's runs by solver. A peer that was ever cut is left out: its remaining runs are its best ones."""
    by_solver = group(runs, lambda run: run.solver)
    series = {
        name: own
        for name, own in sorted(by_solver.items(), key=lambda item: (item[1][0].is_peer, item[0] != OURS, item[0]))
        if all(run.status != "cut" for run in own) and any(run.status != "unsupported" for run in own)
    }
    if best := best_peers(runs):
        series[BEST_PEER] = [replace(run, solver=BEST_PEER) for run in best]
    return series


def paired(first: list[Run], second: list[Run]) -> list[tuple[Run, Run]]:
    others = {run.problem: run for run in second}
    return [(run, others[run.problem]) for run in first if run.problem in others]


def _solved(runs: list[Run]) -> str:
    return f"{sum(run.solved for run in runs)}/{len(runs)}"


def _statistics(runs: list[Run]) -> list[str]:
    times = [run.seconds if run.solved else run.limit for run in runs]
    seconds = [median(times), fmean(times), fmean(run.par2 for run in runs), fmean(run.cpu_seconds for run in runs)]
    peak = max(run.peak_mb for run in runs)
    return [_solved(runs), str(sum(run.wrong for run in runs)), *(figure(1000 * s) for s in seconds), figure(peak)]


STATISTICS = ["solved", "wrong", "median ms", "mean ms", "PAR-2 ms", "mean CPU ms", "peak MB"]


def solver_table(runs: list[Run]) -> Table:
    series = complete_series(runs)
    ours = fmean(run.par2 for run in series[OURS]) if OURS in series else None
    wins = Counter(run.solver for run in best_peers(runs) if run.solved)
    rows = [
        [name, *_statistics(own), figure(fmean(run.par2 for run in own) / ours) if ours else "", str(wins[name] or "")]
        for name, own in series.items()
    ]
    return Table("By solver", ["solver", *STATISTICS, "PAR-2 over ours", "times best peer"], rows)


def size_table(runs: list[Run]) -> Table:
    """Sizes are rounded up to tens where there are many: a small random problem leaves some variables out."""
    step = 10 if len({run.variables for run in runs}) > MOST_SIZE_GROUPS else 1
    series = complete_series(runs)
    by_size = {name: group(own, lambda run: -(-run.variables // step) * step) for name, own in series.items()}
    sizes = sorted({size for groups in by_size.values() for size in groups})
    rows = [
        [("up to " if step > 1 else "") + f"{size:,}", name, *_statistics(groups[size])]
        for size in sizes
        for name, groups in by_size.items()
        if size in groups
    ]
    return Table("By number of variables", ["variables", "solver", *STATISTICS], rows if len(sizes) > 1 else [])


def _comparison(pairs: list[tuple[Run, Run]]) -> list[str]:
    """How the first of each pair fares against the second; a ratio above 1 favours the first."""
    first, second = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    means = [fmean(run.par2 for run in runs) for runs in (first, second)]
    ratios = [other.par2 / run.par2 for run, other in pairs]
    figures = [1000 * means[0], 1000 * means[1], means[1] / means[0], geometric_mean(ratios), min(ratios)]
    return [_solved(first), _solved(second), *map(figure, figures), str(sum(ratio < 1 for ratio in ratios))]


def comparison_table(title: str, runs: list[Run], first: str, second: str, least_seconds: float = 0) -> Table:
    rows = []
    for set_name, own in group(runs, lambda run: run.set_name).items():
        series = complete_series(own)
        pairs = paired(series.get(first, []), series.get(second, []))
        if least_seconds:
            pairs = [(a, b) for a, b in pairs if b.par2 >= least_seconds and (a.solved or b.solved)]
        if pairs:
            rows.append([set_name, *_comparison(pairs)])
    sides = [f"{name} {what}" for what in ("solved", "PAR-2 ms") for name in (first, second)]
    return Table(title, ["set", *sides, "PAR-2 ratio", "geometric mean ratio", "least ratio", "times slower"], rows)


def scaling_table(runs: list[Run]) -> Table:
    rows = []
    planted = [run for run in runs if run.set_name.startswith("planted-") and run.solver == OURS]
    for set_name, own in group(planted, lambda run: run.set_name).items():
        own.sort(key=lambda run: run.variables)
        for before, run in zip([None, *own], own, strict=False):
            growth = ["", ""]
            if before and before.solved and run.solved:
                growth = [figure(run.seconds / before.seconds), figure(run.peak_mb / before.peak_mb)]
            rows.append([set_name, f"{run.variables:,}", run.status, figure(run.seconds), figure(run.peak_mb), *growth])
    header = ["set", "variables", "answer", "seconds", "peak MB", "time growth", "memory growth"]
    return Table("Planted problems, two clauses a variable", header, rows)


def _list_runs(title: str, runs: Iterable[Run]) -> Table:
    rows = [[run.set_name, run.problem, run.solver, run.status] for run in runs]
    return Table(title, ["set", "problem", "solver", "answer"], rows)


def peer_wins_table(runs: list[Run]) -> Table:
    rows = [
        [set_name, ours.problem, ours.status, figure(1000 * ours.seconds), peer.solver, figure(1000 * peer.seconds)]
        for set_name, own in group(runs, lambda run: run.set_name).items()
        for ours, peer in paired([run for run in own if run.solver == OURS], best_peers(own))
        if peer.par2 < ours.par2
    ]
    return Table("Where a peer wins", ["set", "problem", "our answer", "our ms", "peer", "its ms"], rows)


def overview_tables(runs: list[Run]) -> list[Table]:
    faults = Counter((run.set_name, run.solver, "wrong" if run.wrong else run.status) for run in runs)
    fault_rows = [[*key, str(count)] for key, count in faults.items() if key[2] in ("wrong", "error")]
    return [
        _list_runs("WRONG ANSWERS FROM EXACT SOLVERS", (run for run in runs if run.wrong and run.exact)),
        comparison_table("Against the best peer, problem by problem", runs, OURS, BEST_PEER),
        comparison_table("Against Yices with the paper's encoding", runs, OURS, "yices-paper"),
        comparison_table("Two threads against one, where one takes over a second", runs, TWO_THREADS, OURS, 1),
        *(
            comparison_table(f"The paper's method on {name}, with and without its rewriting", runs, on, f"{on}-no-opt")
            for name, on in (("SCIP", "engine-scip-paper"), ("Gurobi", "engine-gurobi-paper"))
        ),
        scaling_table(runs),
        peer_wins_table(runs),
        Table("Wrong answers and failures", ["set", "solver", "fault", "runs"], fault_rows),
    ]
