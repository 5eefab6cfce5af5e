"""Each shipped example gives the answers that its comments promise."""

from fractions import Fraction
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PROBLEMS = ["boiler.fz", "channel.fz", "clauses.txt", "labels.fz", "network.fz", "review.fz", "theorem.fz"]


def model_of(answer):
    return {name: Fraction(value["exact"]) for name, value in answer["model"].items()}


def test_every_example_is_listed():
    found = [*EXAMPLES.glob("*.fz"), *EXAMPLES.glob("*.txt")]
    assert sorted(path.name for path in found if path.name != "CMakeLists.txt") == PROBLEMS


@pytest.mark.parametrize("name", PROBLEMS)
def test_an_example_and_its_export_agree_without_warnings(halftruth, name):
    exported = halftruth("export", EXAMPLES / name, "--to", "fz")
    assert exported.stderr == ""
    assert halftruth.lines("-", given=exported.stdout)[0] == ("UNSAT" if name == "review.fz" else "SAT")


def test_boiler(halftruth):
    path = EXAMPLES / "boiler.fz"
    model = model_of(halftruth.json(path))
    assert list(model) == ["hot", "vented", "smoke", "alarm"]
    assert model["hot"] - model["vented"] - Fraction(1, 10) <= model["alarm"] <= model["hot"]
    assert halftruth.lines("bounds", path, "alarm") == ["alarm in [3/5, 1]"]
    assert halftruth.lines("prove", path) == ["VALID"]


def test_theorem(halftruth):
    path = EXAMPLES / "theorem.fz"
    assert halftruth.lines("prove", path) == ["VALID"]
    for logic in ["godel", "product"]:
        answer = halftruth.json("prove", path, "--logic", logic)
        assert answer["status"] == "invalid"
        assert model_of(answer)["q"] < model_of(answer)["p"] < 1


def test_labels(halftruth):
    lines = halftruth.lines("repair", EXAMPLES / "labels.fz")
    assert lines[0].split()[-1] == "4"
    scores = ["cat >= 0.8", "dog >= 0.1", "bird >= 0.4", "mammal <= 0.7", "flies <= 0.2"]
    assert [score for score in scores if score in "\n".join(lines)] == ["bird >= 0.4", "mammal <= 0.7"]


def test_network(halftruth):
    path = EXAMPLES / "network.fz"
    assert halftruth.lines("prove", path) == ["VALID"]
    assert halftruth.lines("bounds", path, "out") == ["out in [13/20, 19/20]"]


def test_review(halftruth):
    core = halftruth.json("core", EXAMPLES / "review.fz")["core"]
    assert [statement["label"] for statement in core] == ["merit", "accept", "modest", "flawed"]


def test_channel(halftruth):
    model = halftruth.json(EXAMPLES / "channel.fz")["model"]
    assert model["stage"]["exact"] == "2^(-1/2)"
    assert 0.636 < model["cable"]["approx"] < 0.708


def test_clauses(halftruth):
    model = model_of(halftruth.json(EXAMPLES / "clauses.txt"))
    assert model["rain"] - model["wet"] <= Fraction(1, 4)
    assert model["rain"] + model["cold"] >= Fraction(3, 2)
    assert model["wet"] - model["ice"] <= Fraction(1, 4)
    assert Fraction(1, 4) <= model["ice"] <= Fraction(1, 2) - model["salt"]
