import stat
from xml.etree import ElementTree

import pytest

CLASH = "low: x <= 1/4\ny = 1\nhigh: x >= 3/4\nx >= 1/2\n"


def test_prove(halftruth):
    assert halftruth.lines("prove", "rules") == ["VALID"]
    assert halftruth.lines("prove", "--goal", "(a -> b) \\/ (b -> a)") == ["VALID"]
    refuted = halftruth.json("prove", "rules", "--goal", "hot > 0", "--goal", "alarm >= 1/2")
    assert refuted["status"] == "invalid"
    assert refuted["model"]["alarm"]["approx"] < 0.5
    assert "contradict" in halftruth("prove", "unsat", "--goal", "x = 0").stderr
    assert "no goal" in halftruth("prove", "sat", status=2).stderr


def test_bounds(halftruth):
    assert halftruth.lines("bounds", "rules", "alarm", "!hot") == ["alarm in (2/5, 1]", "!hot in [0, 1/2)"]
    assert halftruth.lines("bounds", "sat") == ["x in [3/4, 3/4]", "y in [0, 0]"]
    assert halftruth.lines("bounds", "unsat", "x") == ["UNSAT"]
    assert halftruth.json("bounds", "rules", "alarm")["bounds"] == [
        {"formula": "alarm", "min": "2/5", "min_attained": False, "max": "1", "max_attained": True}
    ]
    assert "did you mean 'alarm'" in halftruth("bounds", "rules", "alram").stderr
    assert halftruth("bounds", "rules", "hot", "alarm &", status=1).stdout == ""


def test_core(halftruth):
    problem = "low: x <= 1/4\ny = 1\nx >=\n  3/4\n"
    assert halftruth.lines("core", "-", given=problem) == ["UNSAT", "line 1: low: x <= 1/4", "line 3: x >= 3/4"]
    core = halftruth.json("core", "-", given=problem)["core"]
    assert [(member["line"], member["label"]) for member in core] == [(1, "low"), (3, None)]
    assert halftruth.lines("core", "sat", "unsat") == ["sat: SAT", "unsat: UNSAT"]


def test_repair(halftruth):
    assert halftruth.lines("repair", "-", given=CLASH)[:2] == ["1", "drop line 1: low: x <= 1/4"]
    weighted = halftruth.json("repair", "-", given="soft 3: x = 0\nsoft 1/2: x > 0\nsoft 2: x = 1\n")
    assert (weighted["cost"], [dropped["line"] for dropped in weighted["dropped"]]) == ("5/2", [2, 3])
    assert halftruth.lines("repair", "-", given="x = 0\nx = 1\nsoft 1: y") == ["UNSAT"]
    relaxed = halftruth.lines("repair", "--relax", "-", given="x <= 1/4\nsoft 2: x >= 3/4\n")
    assert (relaxed[0], relaxed[2:]) == ("1", ["  by 1/2, to x >= 1/4", "x = 1/4"])


def test_models(halftruth):
    assert len(set(halftruth.lines("models", "rules", "--count", "7"))) == 7
    assert sorted(halftruth.lines("models", "-", "--over", "s", given="s in {0, 1}\nx < 1")) == ["s = 0", "s = 1"]
    assert halftruth.lines("models", "rules", "--regions", "--over", "alarm") == ["alarm > 2/5"]
    assert halftruth.lines("models", "unsat") == ["UNSAT"]
    assert "did you mean 'alarm'" in halftruth("models", "rules", "--over", "alarn", status=2).stderr
    assert "product" in halftruth("models", "-", "--regions", given="0.5;1;TP(x,y)", status=1).stderr


def test_plot(halftruth):
    halftruth("models", "rules", "--plot", "rules.svg")
    assert "alarm" in "".join(ElementTree.parse(halftruth.folder / "rules.svg").getroot().itertext())
    assert "two variables" in halftruth("models", "unsat", "--plot", "x.svg", status=2).stderr


def test_eval(halftruth):
    assert halftruth.lines("eval", "rules", "hot=1", "alarm=50%") == [
        "fails  1/2  line 1: rule: hot -> alarm >= 0.9",
        "holds  1    line 2: hot > 1/2",
        "holds  1/2  line 3: alarm >= 0.4 (goal)",
    ]
    halftruth.write(root="0.5;0.5;TP(x,x)")
    assert halftruth.json("eval", "root", "--values", "-", given=halftruth("root").stdout)["holds"]
    assert not halftruth.json("eval", "root", "x=0.7071067811865476")["holds"]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ("hot=1", "no value is given for alarm"),
        ("hot=1 alram=1", "did you mean 'alarm'"),
        ("hot=1 alarm=2", "outside [0, 1]"),
        ("hot=1 alarm=high", "cannot read 'high'"),
        ("hot=1 alarm=1 hot=0", "two values"),
    ],
)
def test_eval_refuses_bad_values(halftruth, values, message):
    assert message in halftruth("eval", "rules", *values.split(), status=1).stderr


def test_export(halftruth):
    for name in ["fz", "clauses"]:
        assert halftruth.lines("-", given=halftruth("export", "sat", "--to", name).stdout) == halftruth.lines("sat")
    assert "(check-sat)" in halftruth("export", "sat", "--to", "smt2").stdout
    assert "left out" in halftruth("export", "rules", "--to", "lp").stderr
    assert halftruth("export", "-", "--to", "clauses", given="prove x", status=1).stdout == ""


def test_generate(halftruth):
    recipe = ["generate", "godel", "--variables", "9", "--clauses", "70", "--planted", "--seed"]
    text = halftruth(*recipe, "1").stdout
    assert text == halftruth(*recipe, "1").stdout != halftruth(*recipe, "2").stdout
    assert halftruth.lines("-", given=text)[0] == "SAT"
    assert "godel" in [line.split()[0] for line in halftruth.lines("generate")]


def test_an_output_file_keeps_its_mode_and_its_links(halftruth):
    halftruth.write(target="old")
    target = halftruth.folder / "target"
    target.chmod(0o600)
    (halftruth.folder / "link").symlink_to("target")
    assert halftruth("export", "sat", "--to", "fz", "-o", "link").stdout == ""
    assert target.read_text() == halftruth("export", "sat", "--to", "fz").stdout
    assert stat.S_IMODE(target.stat().st_mode) == 0o600


def test_the_robustness_example_finds_the_published_radii(halftruth, corpus):
    halftruth.path = halftruth.path.parent / "examples" / "robustness"
    if not halftruth.path.exists():
        pytest.skip(f"no example at {halftruth.path}")
    lines = halftruth.lines(corpus / "neural" / "FFN.out", "1/2", "51/100", "52/100", "53/100", "17/32", "275/512")
    assert [line.split()[-1] for line in lines] == ["0", "0", "1/32", "1/32", "1/32", "1/16"]


def test_bounds_end_where_probes_close_in_from_both_sides(halftruth):
    halftruth.write(tied="N(x2) <= linear(1/2,2,TW(x0,x2),-2,1,2,0) <= N(x2)\n")
    assert halftruth.lines("bounds", "tied", "IM(N(SW(x1,x1,x1)),x2)") == ["IM(N(SW(x1,x1,x1)),x2) in [5/6, 1]"]
