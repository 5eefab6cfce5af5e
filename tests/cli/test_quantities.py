"""Quantities in their own units, and --given."""

import shutil
import subprocess

import pytest

ROOM = "quantity temp in [-20, 60]\nlet hot = ramp(temp, 25, 35)\nhot -> fan\nfan + light <= 1.5\n"


@pytest.fixture(autouse=True)
def room(halftruth):
    halftruth.write(room=ROOM)


def test_models_bounds_and_eval_use_the_units(halftruth):
    model = halftruth.json("room", "--given", "temp = 28.5")["model"]
    assert model["temp"] == {"exact": "57/2", "approx": 28.5}
    bounds = halftruth.lines("bounds", "room", "temp", "fan + light", "--given", "light >= 0.9")
    assert bounds == ["temp in [-20, 31]", "fan + light in [9/10, 3/2]"]
    rows = halftruth.json("eval", "room", "temp=30", "fan=1", "light=1")["statements"]
    assert [(row["value"]["exact"], row["holds"]) for row in rows] == [("1", True), ("2", False)]
    assert "outside [-20, 60]" in halftruth("eval", "room", "temp=61", "fan=1", "light=1", status=1).stderr


def test_given_reaches_every_format_and_query(halftruth):
    assert halftruth.lines("sat", "--given", "x < y")[0] == "UNSAT"
    assert halftruth.lines("prove", "--given", "a + b >= 1.5", "--goal", "a >= 1/2") == ["VALID"]
    core = halftruth.json("core", "room", "--given", "temp > 31", "--given", "light = 0.9")["core"]
    assert [member["label"] for member in core] == [None, None, "given", "given"]
    assert halftruth.lines("export", "room", "--to", "fz", "--given", "temp > 0")[-1] == "given: temp > 0"
    assert "did you mean 'light'" in halftruth("room", "--given", "ligth > 0").stderr
    assert "error" in halftruth("room", "--given", "temp >", status=1).stderr


def test_a_certificate_needs_its_premises(halftruth):
    question = ("--given", "temp >= 32", "--goal", "light <= 0.8")
    assert halftruth.lines("prove", "room", *question, "--certificate", "proof") == ["VALID"]
    assert halftruth.lines("check", "room", "proof", *question)[0] == "VERIFIED"
    assert halftruth.lines("check", "room", "proof", *question[2:], status=1)[0] == "REJECTED"


def test_exports_name_the_quantity_in_its_units(halftruth):
    assert " -20 <= v_temp <= 60" in halftruth.lines("export", "room", "--to", "lp")
    if not shutil.which("z3"):
        pytest.skip("z3 is not installed")
    script = halftruth("export", "room", "--to", "smt2", "--given", "temp = 28").stdout + "(eval v_temp)\n"
    reply = subprocess.run(["z3", "-in"], input=script, capture_output=True, text=True, check=True)
    assert reply.stdout.split() == ["sat", "28.0"]


def test_a_plot_has_the_units_on_its_axes(halftruth):
    halftruth("models", "room", "--over", "temp,fan", "--plot", "room.svg")
    picture = (halftruth.folder / "room.svg").read_text()
    assert all(f">{tick}</text>" in picture for tick in (-20, 20, 60))
