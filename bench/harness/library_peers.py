"""Serves one solver that is reached through Python, without charging it for the interpreter or its imports.

Each line of input is [path, limit]; each line of output is a Measurement's fields. Every problem is solved in a fresh
fork, so no run warms or burdens the next.
"""

import importlib
import json
import os
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path

from harness import objectives

#: Gives the status, and for a file with objectives the sum of their optima.
Solve = Callable[[str], tuple[str, float | None]]


def load_scip() -> Solve:
    scip = importlib.import_module("pyscipopt")

    def solve(path: str) -> tuple[str, float | None]:
        model = scip.Model()
        model.hideOutput()
        model.setParam("misc/catchctrlc", False)
        model.readProblem(path)
        columns = {column.name: column for column in model.getVars()}

        def optimum(weights: dict[str, float], maximize: bool) -> tuple[str, float]:
            model.freeTransform()
            if weights:
                objective = scip.quicksum(weight * columns[name] for name, weight in weights.items())
                model.setObjective(objective, "maximize" if maximize else "minimize")
            else:
                model.setParam("limits/solutions", 1)
            model.optimize()
            if model.getNSols() and (not weights or model.getStatus() == "optimal"):
                return "sat", model.getObjVal()
            return "unsat" if model.getStatus() == "infeasible" else "unknown", 0

        return objectives.total(path, optimum)

    return solve


def load_highs() -> Solve:
    highspy = importlib.import_module("highspy")
    statuses = highspy.HighsModelStatus
    answers = {statuses.kOptimal: "sat", statuses.kModelEmpty: "sat", statuses.kInfeasible: "unsat"}

    def solve(path: str) -> tuple[str, float | None]:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        if highs.readModel(path) == highspy.HighsStatus.kError:
            return "error", None
        highs.setOptionValue("mip_rel_gap", 1e-6)

        def optimum(weights: dict[str, float], maximize: bool) -> tuple[str, float]:
            costs = {highs.getColByName(name)[1]: weight for name, weight in weights.items()}
            for column, weight in costs.items():
                highs.changeColCost(column, -weight if maximize else weight)
            highs.run()
            status, value = answers.get(highs.getModelStatus(), "unknown"), highs.getObjectiveValue()
            for column in costs:
                highs.changeColCost(column, 0)
            return status, -value if maximize else value

        return objectives.total(path, optimum)

    return solve


def load_gurobi() -> Solve:
    gurobi = importlib.import_module("gurobipy")

    def solve(path: str) -> tuple[str, float | None]:
        model = gurobi.read(path, gurobi.Env(params={"OutputFlag": 0, "Threads": 1, "NonConvex": 2}))
        model.optimize()
        refuted = model.Status in (gurobi.GRB.INFEASIBLE, gurobi.GRB.INF_OR_UNBD)
        return "sat" if model.SolCount else "unsat" if refuted else "unknown", None

    return solve


def load_fuzzydl() -> Solve:
    Path("CONFIG.ini").write_text("[DEFAULT]\nmilpProvider = mip\n")
    importlib.import_module("mip.cbc")
    parser = importlib.import_module("fuzzy_dl_owl2.fuzzydl.parser").DLParserFast
    errors = importlib.import_module("fuzzy_dl_owl2.fuzzydl.exception.inconsistent_ontology_exception")

    def solve(path: str) -> tuple[str, float | None]:
        try:
            base, queries = parser.get_kb(path)
            base.solve_kb()
            return "sat" if queries[0].solve(base).is_consistent_kb() else "unsat", None
        except errors.InconsistentOntologyException:
            return "unsat", None

    return solve


LOADERS = {"scip": load_scip, "highs": load_highs, "gurobi": load_gurobi, "fuzzydl": load_fuzzydl}


def solve_and_exit(solve: Solve, path: str, limit: float, pipe: int) -> None:
    try:
        os.dup2(sys.stdout.fileno(), sys.stderr.fileno())
        # Left to their default actions, these signals end the process even inside the solver's own code.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, limit)
        began, cpu_began = time.perf_counter(), time.process_time()
        status, total = solve(path)
        signal.setitimer(signal.ITIMER_REAL, 0)
        os.write(
            pipe, json.dumps([status, time.perf_counter() - began, time.process_time() - cpu_began, total]).encode()
        )
    finally:
        os._exit(0)


def measure_in_fork(solve: Solve, path: str, limit: float) -> list[object]:
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        solve_and_exit(solve, path, limit, writing)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        reply = pipe.read()
    _, status, usage = os.wait4(child, 0)
    peak_mb = usage.ru_maxrss / 1024
    if os.waitstatus_to_exitcode(status) == -signal.SIGALRM:
        return ["stopped", limit, usage.ru_utime + usage.ru_stime, peak_mb]
    *figures, total = json.loads(reply) if reply else ["error", 0, 0, None]
    return [*figures, peak_mb, total]


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as replies:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        solve = LOADERS[sys.argv[1]]()
        for request in sys.stdin:
            path, limit = json.loads(request)
            print(json.dumps(measure_in_fork(solve, path, limit)), file=replies, flush=True)


if __name__ == "__main__":
    main()
