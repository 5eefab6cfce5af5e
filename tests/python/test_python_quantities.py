"""Quantities and ordinary arithmetic."""

import pickle
from fractions import Fraction

import halftruth as ht
import pytest


def test_answers_are_in_the_units():
    solver = ht.Solver()
    temp = solver.quantity("temp", -20, 60)
    solver.add(ht.ramp(temp, 25, 35) >= 0.35)
    solver.add(ht.triangle(temp, 10, 20, 40) >= 0.25)
    assert temp.range == (-20, 60)
    assert solver.minimize(temp).value == Fraction(57, 2)
    assert solver.maximize(1.8 * temp + 32).value == 95
    assert solver.solve(temp.between(30, 30))["temp"] == 30
    assert str(temp >= 28.5) == "temp >= 28.5"


@pytest.mark.parametrize("logic", ["lukasiewicz", "godel", "product"])
def test_arithmetic_is_ordinary(logic):
    solver = ht.Solver(logic)
    a, b = solver.variables("a b")
    t = solver.quantity("t", 0, 10)
    model = solver.valuation({"a": 1, "b": 0.5, "t": 4})
    formulas = [2 * a, 2 * a + b, 3 - a, a / 4, sum([a, b, t]), -t, t * -2, ht.weighted_sum([(3, b)], 1)]
    assert [model[formula] for formula in formulas] == [1, 2.5, 2, 0.25, 5.5, -4, -8, 2.5]
    assert model[(t + a).substitute({t: 7})] == 8
    with pytest.raises(ht.UsageError, match="not a truth value"):
        t & a


def test_pickles_keep_the_units():
    solver = ht.Solver()
    a = solver.variable("a")
    temp = solver.quantity("temp", -20, 60)
    solver.add(temp + 10 * a <= 30)
    values = solver.valuation({"temp": 5, "a": 1})
    again, total, warm, model = pickle.loads(pickle.dumps((solver, temp + a, temp >= 25, values)))
    assert [variable.range for variable in again.variables()] == [None, (-20, 60)]
    assert again.minimize(total, warm).value == 25
    assert again.maximize("a", warm).value == Fraction(1, 2)
    assert model[total] == 6
