import pickle
from fractions import Fraction

import halftruth as ht
import pytest


def round_trip(thing):
    return pickle.loads(pickle.dumps(thing))


def test_a_sum_has_its_own_operators_and_survives_pickling():
    solver = ht.Solver("sum(godel, 0.25, lukasiewicz)")
    x, y = solver.variables("x y")
    solver.add((x & y) >= 0.5, y <= 0.75)
    assert solver.minimize(x).value == Fraction(3, 4)
    twin = round_trip(solver)
    assert twin.logic == solver.logic
    assert twin.minimize("x").value == Fraction(3, 4)
    assert str(round_trip(x & y)) == "x & y"
    with pytest.raises(ht.UsageError):
        ht.strong_and(x, y, logic="sum(product)")


def test_a_counter_model_of_bl_keeps_its_t_norm():
    solver = ht.Solver("bl")
    solver.add_goal("!!p -> p")
    model = round_trip(round_trip(solver).prove().model)
    assert model.logic == "sum(lukasiewicz, lukasiewicz)"
    assert not model.holds("!!p -> p")
    assert solver.valuation({"p": 0.5}).holds("!!p -> p")
    assert not solver.valuation({"p": 0.5}, logic="godel").holds("!!p -> p")


def test_probabilities_and_their_worlds_survive_pickling():
    solver = ht.Solver()
    solver.add("P(a) = 0.7", "P(a -> b) = 0.9")
    assert solver.events() == ["a", "b"] and solver.variables() == []
    term = round_trip(solver.formula("P(b)"))
    bounds = term.solver.bounds(term)
    assert (bounds.min.value, bounds.max.value) == (Fraction(3, 5), Fraction(9, 10))
    model = solver.solve("P(b) = 3/5", "P(c) = 1").model
    twin = round_trip(model)
    assert {(mass, frozenset(true)) for mass, true in twin.worlds} == {
        (Fraction(3, 10), frozenset("c")),
        (Fraction(1, 10), frozenset("ac")),
        (Fraction(3, 5), frozenset("abc")),
    }
    assert twin.holds("P(a & b & c) = 3/5")
