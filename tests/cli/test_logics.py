"""Ordinal sums, BL and probabilities on the command line."""

import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

GOAL = r"(!!p -> p) \/ !(q /\ !q)"


def test_a_counter_model_of_bl_names_a_sum_that_eval_confirms(halftruth):
    halftruth.write(named=f"logic bl\nprove {GOAL}\n", bare=f"prove {GOAL}\n")
    for logic in ("lukasiewicz", "godel", "product"):
        assert halftruth.lines("prove", "bare", "--logic", logic) == ["VALID"]
    answer = halftruth.json("prove", "named")
    assert (answer["status"], answer["logic"]) == ("invalid", "sum(lukasiewicz, lukasiewicz)")
    values = [f"{name}={value['exact']}" for name, value in answer["model"].items()]
    for file in ("named", "bare"):
        confirmed = halftruth.json("eval", file, *values, "--logic", answer["logic"])
        assert not confirmed["statements"][0]["holds"] and "warnings" not in confirmed
    assert "choose one" in halftruth("eval", "named", *values, status=2).stderr
    assert "its own logic" in halftruth("prove", "named", "--logic", "sum(godel)").stderr


def test_bl_reaches_other_formats(halftruth):
    halftruth.write(tptp="fof(c, conjecture, (~ ~ p) => p).\n", mniblos="(leq 1 (neg (neg p)))\n(leq (con p p) 0)\n")
    assert halftruth.lines("prove", "tptp", "--logic", "bl")[0] == "INVALID"
    assert halftruth.lines("mniblos", "--logic", "bl") == ["UNSAT"]


@pytest.mark.parametrize("text", ["logic bl\n!!p\np < 1\n", "P(a) = 0.7\nP(a -> b) = 0.9\nx = P(b)\n"])
def test_eval_reads_the_models_that_solve_prints(halftruth, text):
    halftruth.write(problem=text)
    halftruth.write(model=halftruth("problem").stdout)
    assert halftruth.json("eval", "problem", "--values", "model")["holds"]


def test_worlds_are_printed_and_read(halftruth):
    halftruth.write(problem="P(rain /\\ !cold) = 1/4\nP(cold) = 3/4\nP(rain) = 1/4\n")
    answer = halftruth.json("problem")
    assert answer["model"] == {}
    worlds = {tuple(world["true"]): Fraction(world["probability"]) for world in answer["worlds"]}
    assert worlds == {("rain",): Fraction(1, 4), ("cold",): Fraction(3, 4)}
    assert not halftruth.json("eval", "problem", "world 1/2: {rain}", "world 1/2: {}")["holds"]
    assert "needs a distribution" in halftruth("eval", "problem", status=1).stderr
    assert "did you mean 'rain'" in halftruth("eval", "problem", "world 1: {rian}", status=1).stderr
    assert "add up to 1/2" in halftruth("eval", "problem", "world 1/2: {rain}", status=1).stderr


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("logic bl\np | q\n", "2:3", "bl has no"),
        ("logic bl\np >= 0.3\n", "2:6", "no constants but 0 and 1"),
        ("logic sum(godel, 0.5)\n", "1:7", "one border between every two parts"),
        ("P(a) <= a\n", "1:9", "never both"),
    ],
)
def test_bad_input_is_named_with_its_place(halftruth, text, place, words):
    halftruth.write(problem=text)
    message = halftruth("problem", status=1).stderr
    assert message.startswith(f"problem:{place}: error:") and words in message


@pytest.mark.skipif(shutil.which("z3") is None, reason="z3 is not on the PATH")
@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("logic bl\n!!p\np < 1\n", "sat"),
        ("logic bl\n!!p\n!(p & p)\n", "unsat"),
        ("logic sum(godel, lukasiewicz)\nx & x = 3/4\nx < 7/8\n", "unsat"),
        ("P(a) = 0.7\nP(a & b) = 0.5\n", "sat"),
        ("P(a) = 0.7\nP(a & b) = 0.8\n", "unsat"),
    ],
)
def test_exports_have_the_problems_answer(halftruth, text, answer):
    halftruth.write(problem=text)
    script = halftruth("export", "problem", "--to", "smt2").stdout
    assert subprocess.run(["z3", "-in"], input=script, capture_output=True, text=True).stdout.strip() == answer


def test_the_benchmark_of_probabilities_runs(halftruth):
    script = Path(__file__).resolve().parents[2] / "bench" / "probabilities.py"
    sizes = ["--events", "12", "--clauses", "20", "--seeds", "1", "--timeout", "60"]
    table = subprocess.check_output([sys.executable, script, "--program", halftruth.path, *sizes], text=True)
    assert "| mixture | 1 | 0 | 0 |" in table and "| random | 0 | 1 | 0 |" in table
