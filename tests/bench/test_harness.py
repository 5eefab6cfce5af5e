import csv
import shutil
import sys
from contextlib import closing
from dataclasses import replace

import pytest
from harness import fuzzydl, objectives, tables
from harness.__main__ import main
from harness.campaign import Campaign, Plan
from harness.journal import Journal
from harness.measure import Launcher, Measurement
from harness.problems import Problem, find_sets
from harness.results import BEST_PEER, Run, judge
from harness.solvers import Solver

SH = shutil.which("sh")


def run(solver, status, seconds=1.0, problem="p", exact=True):
    return Run("set", problem, 5, solver, solver != "halftruth", exact, 10, status, seconds)


def test_peak_memory_is_the_childs_own(tmp_path):
    ballast = b"x" * (200 << 20)
    launcher = Launcher(tmp_path)
    small = launcher.run([SH, "-c", "echo SAT"], 60)
    large = launcher.run([sys.executable, "-c", "b = b'x' * (60 << 20); print('unsat')"], 60)
    assert (small.status, large.status) == ("sat", "unsat")
    assert small.peak_mb < 10 < 60 < large.peak_mb < len(ballast) >> 20


def test_a_limit_a_crash_and_nonsense_are_no_answers(tmp_path):
    launcher = Launcher(tmp_path)
    assert launcher.run([SH, "-c", "trap '' INT; echo sat; sleep 600"], 0.05).status == "stopped"
    assert launcher.run([SH, "-c", "echo sat; kill -9 $$"], 60).status == "error"
    assert launcher.run([SH, "-c", "echo '(error)'; echo sat"], 60).status == "error"
    assert launcher.run([str(tmp_path / "missing")], 60).status == "error"


def test_answers_are_judged_by_the_expected_one_and_then_by_exact_solvers():
    runs = [run("halftruth", "sat"), run("scip", "unsat", exact=False), run("z3", "timeout")]
    assert [r.wrong for r in judge(runs, "")] == [False, True, False]
    assert [r.wrong for r in judge(runs, "unsat")] == [True, False, False]
    assert [r.wrong for r in judge([run("halftruth", "sat"), run("z3", "unsat")], "")] == [True, True]


def test_an_optimum_is_judged_by_the_exact_one():
    totals = {"halftruth": 2.5, "highs": 2.500001, "scip": 2.6}
    runs = [replace(run(name, "sat", exact=name == "halftruth"), total=total) for name, total in totals.items()]
    assert [r.wrong for r in judge(runs, "")] == [False, False, True]


@pytest.mark.parametrize("family", ["soft-rules", "covering"])
def test_a_repair_restated_for_peers_has_the_same_optimum(family, program, tmp_path):
    [problem] = find_sets(f"structured-{family}", 1, tmp_path)[0][:1]
    replace(problem, recipe=(family, "--variables=8")).prepare(program)
    text, [(weights, _)] = objectives.restate(problem.path.read_text(), problem.question)
    terms = ", ".join(f"{weight:.0f}/1000, {column.removeprefix('v_')}" for column, weight in weights.items())
    (tmp_path / "restated.fz").write_text(f"{text}let cost = linear(0, {terms})\n")
    launcher = Launcher(tmp_path)
    ours = launcher.run([str(program), *problem.question, str(problem.path), "--json"], 60)
    restated = launcher.run([str(program), "bounds", str(tmp_path / "restated.fz"), "cost", "--json"], 60)
    assert ours.total > 0
    assert 1000 * restated.total - sum(weights.values()) == pytest.approx(ours.total)


def test_the_best_peer_is_the_fastest_right_one_and_cut_peers_have_no_row():
    first = [run("halftruth", "sat", 0.5), run("z3", "sat", 4), run("scip", "unsat", 1), run("yices", "cut", 4.4)]
    second = [run(name, status, problem="q") for name, status in (("halftruth", "unsat"), ("z3", "timeout"))]
    runs = judge(first, "sat") + second
    series = tables.complete_series(runs)
    assert list(series) == ["halftruth", "scip", "z3", BEST_PEER]
    assert [r.par2 for r in series[BEST_PEER]] == [4, 20]
    assert tables.comparison_table("", runs, "halftruth", BEST_PEER).rows == [
        ["set", "2/2", "1/2", "750", "12,000", "16", "12.6", "8", "0"]
    ]


def test_the_journal_survives_a_torn_line_and_knows_what_a_limit_tells(tmp_path):
    path = tmp_path / "journal"
    Journal(path).record("slow", 2, Measurement("stopped", 2, 2, 1))
    with path.open("a") as file:
        file.write('["torn", 2, "sa')
    Journal(path).record("quick", 2, Measurement("sat", 1, 1, 1))
    journal = Journal(path)
    assert journal.recall("slow", 1).status == "stopped"
    assert journal.recall("slow", 3) is None
    assert journal.recall("quick", 3).status == "sat"
    assert journal.recall("quick", 0.5).status == "stopped"
    assert journal.recall("torn", 1) is None


def test_a_peer_is_cut_once_another_has_answered(tmp_path, program):
    (tmp_path / "p.txt").write_text("1;1;x\n")
    peers = [
        Solver(name, "1", (SH, "-c", script), input_form="tight.smt2")
        for name, script in (("wrong", "echo unsat"), ("right", "sleep 0.1; echo sat"), ("slow", "sleep 600"))
    ]
    with closing(Campaign(Plan(program, peers, cut=True), Journal(tmp_path / "journal"), tmp_path)) as campaign:
        runs = campaign.run_problem(Problem("set", "p", tmp_path / "p.txt", 600, "sat"))
    assert [(r.status, r.solved) for r in runs] == [("unsat", False), ("sat", True), ("cut", False)]


def test_fuzzydl_translation():
    lines = fuzzydl.translate("1/4;1;TW(x,NM(y),0.5)\n0;0.75;x\n").replace("000000000000000", "").splitlines()
    assert lines[1:] == [
        "(instance it C2 0.50)",
        "(instance it (not C2) 0.50)",
        "(instance it (l-and C0 (g-implies C1 *bottom*) C2) 0.25)",
        "(instance it (not C0) 0.25)",
        "(sat?)",
    ]
    assert "(define-concept D1 (g-or C0 C1))\n(instance it (g-implies D1 C0) 1" in fuzzydl.translate(
        "1;1;IM(SM(x,y),x)"
    )
    assert fuzzydl.translate("1;1;TP(x,y)\n") is None


@pytest.mark.slow
def test_a_whole_run_reports_resumes_and_notices_a_wrong_answer(tmp_path, program):
    folder, out = tmp_path / "mine", tmp_path / "out"
    folder.mkdir()
    (folder / "a.txt").write_text("1;1;TW(x,N(x))\n")
    (folder / "expected.csv").write_text("file,answer\na.txt,unsat\n")
    arguments = [str(folder), "--solvers=halftruth,z3-tight", f"--halftruth={program}", f"--out={out}"]
    assert main([*arguments, "paper-lukasiewicz", "--sample=1"]) == 0
    with (out / "runs.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [row["variables"] for row in rows] == ["1", "1", "30", "30"]
    assert [row["status"] for row in rows] == ["unsat"] * 4
    assert (out / "report.html").read_text().count("<img") == 6

    journal = (out / "journal.jsonl").read_text()
    (folder / "expected.csv").write_text("file,answer\na.txt,sat\n")
    assert main(arguments) == 1
    assert (out / "journal.jsonl").read_text() == journal


@pytest.mark.parametrize("argument", ["no-such-set", "--solvers=nobody", "--limit=0", "paper@soon"])
def test_a_bad_request_is_refused(argument, program, tmp_path):
    with pytest.raises(SystemExit, match="2"):
        main([argument, f"--halftruth={program}", f"--out={tmp_path}"])
