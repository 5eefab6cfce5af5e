import itertools
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

GREENHOUSE = Path(__file__).resolve().parents[2] / "examples" / "greenhouse.fll"
MEND = "  rule: if temp is mild and humidity is damp then fan is fast\n"


@pytest.fixture
def gappy(halftruth):
    """With `mended` beside it."""
    shutil.copy(GREENHOUSE, halftruth.folder / "gappy")
    halftruth.write(mended=GREENHOUSE.read_text() + MEND)
    return "gappy"


def test_audit_as_json(halftruth, gappy):
    answer = halftruth.json("audit", gappy)
    gap = answer["findings"][0]
    assert answer["status"] == "sat"
    assert [finding["kind"] for finding in answer["findings"]] == ["gap", "unused-term", "unreachable-range"]
    assert (gap["output"], gap["extent"], gap["rules"]) == ("fan", "region", [])
    assert gap["inputs"]["temp"] == {"exact": "23", "approx": 23}
    assert gap["where"]["temp"] == {"min": "20", "min_included": True, "max": "26", "max_included": True}
    assert answer["reach"]["fan"]["max"]["exact"] == "10783/130"


def test_fail_on(halftruth, gappy):
    halftruth("audit", gappy, "--fail-on", "conflict,dead-rule")
    halftruth("audit", gappy, "--fail-on", "conflict,gap", status=4)
    assert "unreachable-range" in halftruth("audit", gappy, "--fail-on", "gaps", status=2).stderr
    assert halftruth.lines("audit", "mended", gappy, "--fail-on", "gap", status=4) == [
        "mended: 1 unreachable range",
        "gappy: 1 gap, 1 unused term, 1 unreachable range",
    ]
    assert "needs a controller" in halftruth("audit", "sat", status=1).stderr


def test_eval(halftruth, gappy):
    answer = halftruth.json("eval", gappy, "temp=22", "humidity=55")
    assert answer["outputs"] == {"fan": {"exact": "40", "approx": 40}}
    assert [(rule["line"], rule["strength"]["exact"]) for rule in answer["rules"]] == [(24, "1")]
    assert halftruth.json("eval", gappy, "temp=22", "humidity=80")["outputs"] == {"fan": None}
    assert (
        halftruth.json("eval", gappy, "temp=40", "humidity=0", "--resolution", "2")["outputs"]["fan"]["exact"] == "75"
    )
    assert "no value is given for humidity" in halftruth("eval", gappy, "temp=22", status=1).stderr
    assert "outside its range" in halftruth("eval", gappy, "temp=99", "humidity=0").stderr


def test_what_is_not_exact_is_marked(halftruth, gappy):
    halftruth.write(curved=GREENHOUSE.read_text().replace("Triangle 15 40 65", "Gaussian 40 9"))
    answer = halftruth.json("eval", "curved", "temp=28", "humidity=50")
    fan = answer["outputs"]["fan"]
    assert (answer["exact"], fan["exact"]) == (False, None)
    assert fan["enclosure"][0] <= fan["approx"] <= fan["enclosure"][1] < fan["enclosure"][0] + 1e-9
    assert halftruth.json("bounds", "curved", "fan", status=3)["bounds"][0]["enclosure"]


def test_a_counter_example_can_be_evaluated(halftruth, gappy):
    for goal, shown in [("fan >= 0", "no rule fires for fan"), ("fan <= 80", "fan = ")]:
        file = gappy if goal == "fan >= 0" else "mended"
        halftruth.write(found=halftruth("prove", file, "--goal", goal).stdout)
        assert halftruth.lines("eval", file, "--values", "found")[0].startswith(shown)


def test_names_stay_text_in_the_picture(halftruth, gappy):
    halftruth.write(hostile=GREENHOUSE.read_text().replace("humidity", "</text><script>"))
    halftruth("audit", "hostile", "--plot", "out.svg")
    elements = list(ET.parse(halftruth.folder / "out.svg").iter())
    assert "</text><script>" in [element.text for element in elements]
    assert not any(element.tag.endswith("script") for element in elements)


def test_gaps_among_two_thousand_rules(halftruth):
    # Every combination of three terms of seven inputs, less one. The eighth input matters to no rule.
    terms = "MF1='a':'trimf',[0 0 1]\nMF2='b':'trimf',[0 1 2]\nMF3='c':'trimf',[1 2 2]\n"
    variables = "".join(f"[Input{n}]\nName='x{n}'\nRange=[0 2]\n{terms}" for n in range(1, 9))
    rows = [row for row in itertools.product("123", repeat=7) if row != tuple("1231231")]
    rules = "".join(" ".join(row) + " 0, 2 (1) : 1\n" for row in rows)
    output = "[Output1]\nName='y'\nRange=[0 2]\nMF1='a':'constant',[0]\nMF2='b':'constant',[1]\n"
    halftruth.write(large=f"[System]\nType='sugeno'\nDefuzzMethod='wtsum'\n{variables}{output}[Rules]\n{rules}")
    (gap,) = [finding for finding in halftruth.json("audit", "large")["findings"] if finding["kind"] == "gap"]
    assert gap["extent"] == "point"
    assert [gap["inputs"][f"x{n}"]["exact"] for n in range(1, 8)] == list("0120120")


def test_an_output_that_cannot_be_bounded_leaves_the_others_their_bounds(halftruth, gappy):
    odd = "OutputVariable: odd\n  range: 0 1\n  defuzzifier: Integral\n  term: any Ramp 0 1\n"
    halftruth.write(two=GREENHOUSE.read_text().replace("RuleBlock", odd + "RuleBlock", 1))
    run = halftruth("bounds", "two")
    assert run.stdout == halftruth("bounds", gappy).stdout
    assert "'odd' cannot be bounded, and is left out" in run.stderr
    assert "'odd' cannot be bounded" in halftruth("bounds", "two", "odd", status=1).stderr
