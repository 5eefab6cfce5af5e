"""The command line of the benchmarks."""

import argparse
import math
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from harness.campaign import Campaign, Plan
from harness.journal import Journal
from harness.problems import GENERATED_SETS, Problem, find_sets, spread_sample
from harness.report import write_report
from harness.results import Run
from harness.solvers import installed_solvers, select_solvers

ROOT = Path(__file__).resolve().parents[2]
QUICK = {"sets": ["paper", "hard", "structured"], "sample": 4, "limit": 1.0, "minutes": 4.3}


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bench/run.py", epilog=f"Generated sets: {', '.join(GENERATED_SETS)}.")
    add = parser.add_argument
    add(
        "sets",
        nargs="*",
        metavar="SET[@SECONDS]",
        default=["paper", "hard", "frontier", "planted", "structured"],
        help="a folder, a generated set, or paper, hard, frontier, planted or structured (default: these five)",
    )
    add("--quick", action="store_true", help="five minutes: four problems of most sets, 1 s each")
    add("--solvers", default="*", help="comma-separated names, with wildcards, or 'peers' (default: all installed)")
    add("--sample", type=positive, metavar="N", help="only N evenly spread problems of each set")
    add("--limit", type=positive, metavar="SECONDS", help="for each run (default: 20; frontier 60; planted 120)")
    add("--minutes", type=positive, help="start no problem after this long")
    add("--cut", action="store_true", help="stop a peer once it can no longer be the best peer on a problem")
    add("--never-cut", default="", metavar="SOLVERS", help="peers that --cut leaves alone")
    add("--seed", type=int, default=1, help="of the generated sets")
    add("--gurobi", action="store_true", help="also run Gurobi; see that your licence lets you publish its times")
    add("--halftruth", type=Path, default=ROOT / "build" / "halftruth", metavar="PROGRAM")
    add("--out", type=Path, default=ROOT / "bench-results", metavar="FOLDER", help="a run resumes from what it holds")
    return parser


def choose_problems(options: argparse.Namespace) -> list[Problem]:
    """The sets take turns, so that a run that ends early has some of each."""
    placed = {}
    for request in options.sets:
        name, _, seconds = (
            request.rpartition("@") if "@" in request and not Path(request).exists() else (request, "", "")
        )
        limit = positive(seconds) if seconds else options.limit
        for problems in find_sets(name, options.seed, options.out / "problems"):
            chosen = spread_sample(problems, math.ceil(options.sample or len(problems)))
            for index, problem in enumerate(chosen):
                placed[problem.path] = (index / len(chosen), replace(problem, limit=limit or problem.limit))
    return [problem for _, problem in sorted(placed.values(), key=lambda entry: entry[0])]


def run_all(plan: Plan, problems: list[Problem], out: Path, minutes: float) -> tuple[list[Run], bool]:
    """Also tells whether the user interrupted it."""
    runs: list[Run] = []
    deadline = time.monotonic() + 60 * minutes
    with (
        tempfile.TemporaryDirectory(prefix="halftruth-bench-") as scratch,
        closing(Campaign(plan, Journal(out / "journal.jsonl"), Path(scratch))) as campaign,
        tqdm(problems, unit="problem", smoothing=0, mininterval=0.5 if sys.stderr.isatty() else 30) as progress,
    ):
        try:
            for problem in progress:
                if time.monotonic() > deadline:
                    break
                progress.set_postfix_str(f"{problem.set_name} {problem.name}", refresh=sys.stderr.isatty())
                runs += campaign.run_problem(problem)
        except KeyboardInterrupt:
            return runs, True
    return runs, False


def main(arguments: list[str]) -> int:
    parser = make_parser()
    if parser.parse_intermixed_args(arguments).quick:
        parser.set_defaults(**QUICK)
    options = parser.parse_intermixed_args(arguments)
    options.out, halftruth = options.out.resolve(), options.halftruth.resolve()
    if not halftruth.is_file():
        parser.error(f"{halftruth} is missing; run make, or name the program with --halftruth")
    try:
        solvers = select_solvers(installed_solvers(halftruth, options.gurobi), options.solvers.split(","))
        problems = choose_problems(options)
    except ValueError as error:
        parser.error(str(error))
    options.out.mkdir(parents=True, exist_ok=True)
    plan = Plan(halftruth, solvers, options.cut, tuple(options.never_cut.split(",")))
    runs, interrupted = run_all(plan, problems, options.out, options.minutes or math.inf)
    for table in write_report(runs, solvers, options.out):
        print(table.markdown())
    done = len({(run.set_name, run.problem) for run in runs})
    print(f"{done} of {len(problems)} problems: {options.out / 'report.html'}")
    return 130 if interrupted else int(any(run.wrong and run.exact for run in runs))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
