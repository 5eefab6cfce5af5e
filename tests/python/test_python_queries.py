import pickle
from fractions import Fraction
from xml.etree import ElementTree

import halftruth as ht
import pytest
from halftruth import plotting
from matplotlib.figure import Figure

CLASH = "high: x >= 3/4\ny >= 1/2\nlow: x <= 1/2\n"


def test_assumptions_and_scopes():
    solver = ht.parse("x & y >= 1/2")
    x, y = solver.variables()
    assert solver.solve().model.holds(x & y >= 0.5)
    refuted = solver.solve(x < 0.5, "z > 0")
    assert refuted.status == "unsat"
    assert refuted.failed[0].same_as(x < 0.5)
    with pytest.raises(ht.UsageError, match="no model"):
        refuted[x]
    with solver.scope():
        solver.push()
        solver.add(y == 0)
        assert solver.solve().status is ht.Status.UNSAT
    assert dict(solver.solve(x == 0.5, "z = 0").model) == {"x": Fraction(1, 2), "y": 1, "z": 0}


def test_prove():
    solver = ht.Solver("godel")
    x = solver.variable("x")
    assert solver.prove(x >> (x & x)).status == "valid"
    assert 0 < solver.prove(x | -x)[x] < 1
    assert solver.prove(x, x > 0.5, x < 0.5).vacuous
    solver.add_goal(x >= 0.5)
    assert solver.prove()[x] < 0.5


def test_bounds():
    solver = ht.parse("let both = x & y\nx > 1/2\ny >= 3/4\ny <= 0.9")
    assert str(solver.bounds("both")) == "SAT\n(1/4, 9/10]"
    assert solver.maximize("both", "x <= 0.6")["both"] == Fraction(1, 2)
    least = solver.minimize(solver["x"])
    assert (least.value, least.attained) == (Fraction(1, 2), False)
    assert solver.minimize("x", "x = 0").value is None


def test_core_repair_and_relax():
    solver = ht.parse(CLASH)
    assert [(s.label, s.line) for s in solver.core().statements] == [("high", 1), ("low", 3)]
    assert solver.repair().cost == 1
    relaxed = solver.relax()
    assert relaxed.cost == sum(widening.amount for widening in relaxed.widenings) == Fraction(1, 4)

    wishes = ht.Solver()
    wishes.add_soft("x >= 0.9", 2.5, label="dear")
    wishes.add("soft 2: x <= 0.1")
    repair = wishes.repair()
    assert (repair.cost, [s.index for s in repair.dropped]) == (2, [1])


def test_models_regions_and_pictures(tmp_path):
    assert sorted(m["x"] for m in ht.parse("x > 0", "godel(3)").models(5).models) == [Fraction(1, 2), 1]
    solver = ht.parse("x & y >= 1/2")
    cover = solver.regions(["x", "y"])
    assert set(plotting.corners(cover.regions[0], "x", "y")) == {(0.5, 1), (1, 0.5), (1, 1)}
    axes = plotting.draw(cover, "x", "y", Figure().add_subplot())
    plotting.draw(solver.models(3), "x", "y", axes)
    assert (len(axes.patches), len(axes.lines[0].get_xdata())) == (1, 3)
    solver.plot("x", "y").save(tmp_path / "plot.svg")
    assert ElementTree.parse(tmp_path / "plot.svg").getroot().tag.endswith("svg")
    with pytest.raises(ht.Unsupported):
        ht.parse("logic product\nx & y = 1/3").regions()


def test_reading_and_exporting(tmp_path):
    path = tmp_path / "problem.txt"
    path.write_text(ht.generate("mixed", 4, 9, planted=True, seed=3))
    solver = ht.load(path)
    solver.read(path, rename=lambda name: f"copy_{name}")
    assert len(ht.parse(solver.export("clauses")).statements()) == 18
    assert solver.solve()["copy_v0"] <= 1
    assert "(check-sat)" in solver.export("smt2")
    with pytest.raises(FileNotFoundError):
        ht.load(tmp_path / "missing")
    with pytest.raises(ZeroDivisionError):
        solver.read(path, rename=lambda name: 1 / 0)
    assert len(solver.statements()) == 18


def test_bad_input_tells_the_place_and_doubtful_input_warns():
    with pytest.raises(ht.InputError, match="TQ") as raised:
        ht.parse("0;1;x\n0;1;TQ(x,y)\n")
    [diagnostic] = pickle.loads(pickle.dumps(raised.value)).diagnostics
    assert (diagnostic.line, diagnostic.column) == (2, 5)
    with pytest.warns(ht.InputWarning, match="round_constants"):
        ht.parse("0.2;1;x\n0;0.19999999999999996;x\n").solve()


def test_an_external_engine():
    assert ht.engines()["z3"].usable
    assert ht.parse("x & x = 1/2", engine="z3").solve()["x"] == Fraction(3, 4)


def test_every_answer_prints_displays_and_pickles():
    clash, fine = ht.parse(CLASH), ht.parse("x < y")
    x, y = fine.variables()
    shown = [clash.solve(), clash.core(), clash.repair(), clash.relax(), clash.bounds("x"), fine.solve()]
    shown += [fine.prove(x >= 0.5), fine.bounds(x), fine.maximize(x), fine.models(2), fine.regions(), fine.plot(x, y)]
    for thing in [*shown, fine, fine.solve().model, x >> y, x < y]:
        ElementTree.fromstring(f"<div>{thing._repr_html_().replace('<br>', '')}</div>")
        assert str(pickle.loads(pickle.dumps(thing))) == str(thing)
    assert (x >> y <= 0.5)._repr_html_().startswith("<code>x → y ≤ ")


def test_bounds_of_many_formulas():
    solver = ht.parse("a -> b >= 0.9\nb -> c >= 0.9")
    ranges = solver.bounds_of_each([*solver.variables(), "b & c"], "a >= 0.8")
    assert [10 * each.min.value for each in ranges] == [8, 7, 6, 3]
    assert ranges[2].min["c"] == ranges[2].min.value
    assert solver.bounds_of_each([]) == []
