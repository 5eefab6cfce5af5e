"""Runs the solvers on one problem after another."""

from collections import Counter
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from harness.inputs import Inputs
from harness.journal import Journal
from harness.measure import Launcher, Library, Measurement, steady
from harness.problems import Problem
from harness.results import Run, best_peer, judge
from harness.solvers import OURS, Solver

# A peer is cut a little after the best time so far, so that one slow start cannot hide a peer that is faster.
CUT_FACTOR = 1.1
CUT_SLACK_SECONDS = 0.01


@dataclass(frozen=True)
class Plan:
    halftruth: Path
    solvers: list[Solver]
    cut: bool = False
    never_cut: tuple[str, ...] = ()


class Campaign:
    def __init__(self, plan: Plan, journal: Journal, scratch: Path) -> None:
        self._plan = plan
        self._journal = journal
        self._scratch = scratch
        self._launcher = Launcher(scratch)
        self._libraries: dict[str, Library] = {}
        self._wins: Counter[tuple[str, str]] = Counter()

    def close(self) -> None:
        for library in self._libraries.values():
            library.close()

    def run_problem(self, problem: Problem) -> list[Run]:
        problem.prepare(self._plan.halftruth)
        inputs = Inputs(problem, self._plan.halftruth, self._scratch)
        variables = inputs.count_variables()
        runs: list[Run] = []
        for solver in self._solvers_for(problem):
            limit = self._limit_for(solver, problem, runs)
            result = self._measure(solver, problem, inputs, limit)
            was_cut = limit < problem.limit and result.seconds < problem.limit
            status = result.status if result.status != "stopped" else "cut" if was_cut else "timeout"
            about = (problem.set_name, problem.name, variables, solver.name, solver.is_peer, solver.exact)
            figures = (result.seconds, result.cpu_seconds, result.peak_mb, result.total)
            runs.append(Run(*about, problem.limit, status, *figures))
            runs = judge(runs, problem.expected)
        if (best := best_peer(runs)) and best.solved:
            self._wins[problem.set_name, best.solver] += 1
        return runs

    def _solvers_for(self, problem: Problem) -> list[Solver]:
        """Ours first, since its answer judges the peers'; then the likeliest best peer, since its time cuts theirs."""
        if "--planted" in problem.recipe:
            return [solver for solver in self._plan.solvers if solver.name.startswith(OURS)]
        return sorted(self._plan.solvers, key=lambda s: (s.is_peer, -self._wins[problem.set_name, s.name]))

    def _limit_for(self, solver: Solver, problem: Problem, runs: list[Run]) -> float:
        spared = any(fnmatchcase(solver.name, pattern) for pattern in self._plan.never_cut)
        # An answer that nothing exact confirms may yet turn out wrong, so it cuts nobody.
        confirmed = problem.expected or any(run.exact and run.solved for run in runs)
        best = best_peer(runs)
        if not (self._plan.cut and solver.is_peer and confirmed and best and best.solved) or spared:
            return problem.limit
        return min(problem.limit, CUT_FACTOR * best.seconds + CUT_SLACK_SECONDS)

    def _measure(self, solver: Solver, problem: Problem, inputs: Inputs, limit: float) -> Measurement:
        path = inputs.path_for(solver)
        if path is None:
            return Measurement("unsupported", 0, 0, 0)
        key = f"{problem.set_name} {problem.name} {solver.name} {inputs.stamp_for(solver)}"
        result = self._journal.recall(key, problem.limit) or self._journal.recall(key, limit)
        if result is None:
            result = steady(lambda: self._run_once(solver, problem.question, path, limit))
            self._journal.record(key, limit, result)
        return result

    def _run_once(self, solver: Solver, question: tuple[str, ...], path: Path, limit: float) -> Measurement:
        if not solver.library:
            program, *flags = solver.command
            asked = [question[0], str(path), *question[1:], "--json", *flags] if question else [*flags, str(path)]
            return self._launcher.run([program, *asked], limit)
        if solver.library not in self._libraries:
            self._libraries[solver.library] = Library(solver.library, self._scratch)
        return self._libraries[solver.library].run(path, limit)
