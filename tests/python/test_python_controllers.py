import pickle
from fractions import Fraction
from pathlib import Path

import halftruth as ht
import pytest

GREENHOUSE = Path(__file__).resolve().parents[2] / "examples" / "greenhouse.fll"


def test_audit():
    solver = ht.load(GREENHOUSE)
    assert solver.controller == ("greenhouse", ["temp", "humidity"], ["fan"], 4)
    audit = solver.audit()
    gap, unused, _ = audit
    assert audit.status == "sat"
    assert (gap.kind, gap.extent, gap.output, gap.inputs) == ("gap", "region", "fan", {"temp": 23, "humidity": 90})
    assert gap.where["temp"] == (20, 26, True, True)
    assert (unused.variable, unused.term) == ("humidity", "damp")
    assert audit.reach["fan"] == (Fraction(417, 50), Fraction(10783, 130), True)
    assert str(audit).startswith("1 gap, 1 unused term, 1 unreachable range\ngap: no rule fires for fan")
    assert pickle.loads(pickle.dumps(audit)).findings == audit.findings
    with solver.scope():
        solver.add(solver["humidity"] < 75)
        assert "gap" not in [finding.kind for finding in solver.audit()]


def test_evaluate():
    solver = ht.load(GREENHOUSE)
    assert solver.evaluate(temp=28, humidity=50)["fan"] == Fraction(53880, 1097)
    assert solver.evaluate({"temp": 23}, humidity=90).outputs == {"fan": None}
    assert [(rule.line, strength) for rule, strength in solver.evaluate(temp=31, humidity=0).rules.items()] == [
        (25, 0.5)
    ]
    assert ht.load(GREENHOUSE, resolution=2).evaluate(temp=40, humidity=0)["fan"] == 75
    curved = ht.parse(GREENHOUSE.read_text().replace("Triangle 15 40 65", "Gaussian 40 9"))
    assert isinstance(curved.evaluate(temp=28, humidity=50)["fan"], float)
    with pytest.warns(ht.InputWarning, match="outside its range"):
        solver.evaluate(temp=99, humidity=0)
    with pytest.raises(ht.UsageError, match="no input 'tmep'"):
        solver.evaluate(tmep=1, humidity=0)


def test_bounds_and_proofs():
    solver = ht.load(GREENHOUSE)
    assert solver.bounds("fan", "temp >= 28").min.value == Fraction(217403, 4582)
    assert solver.prove(solver["fan"] >= 78, solver["temp"] >= 32).status == "valid"
    assert solver.prove("fan >= 0")["humidity"] == 90


def test_names_stay_text_in_a_notebook():
    solver = ht.parse(GREENHOUSE.read_text().replace("humidity", "</text><script>").replace("fan", "<script>"))
    evaluation = solver.evaluate({"temp": 1, "</text><script>": 1})
    for page in [
        solver._repr_html_(),
        solver.audit()._repr_html_(),
        evaluation._repr_html_(),
        solver.plot_surface().svg,
    ]:
        assert "&lt;script&gt;" in page
        assert "<script>" not in page


def test_what_needs_no_controller_or_one():
    assert ht.Solver().controller is None
    with pytest.raises(ht.UsageError, match="needs a controller"):
        ht.Solver().audit()
    with pytest.raises(ht.Unsupported, match="cannot be pickled"):
        pickle.dumps(ht.load(GREENHOUSE))
