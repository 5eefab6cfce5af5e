import doctest
import pickle
from decimal import Decimal
from fractions import Fraction

import halftruth as ht
import numpy
import pytest

A, B = Fraction(3, 4), Fraction(1, 2)
# And, or, implies, not, square and double at x = 3/4 and y = 1/2.
TRUTH = {
    "lukasiewicz": ["1/4", "1", "3/4", "1/4", "1/2", "1"],
    "godel": ["1/2", "3/4", "1/2", "0", "3/4", "1/2"],
    "product": ["3/8", "7/8", "2/3", "0", "9/16", "3/4"],
}


def at_point(logic=None):
    solver = ht.Solver(logic)
    return (*solver.variables("x y"), solver.valuation({"x": A, "y": B}))


@pytest.mark.parametrize("logic", TRUTH)
def test_operators_take_the_solvers_logic(logic):
    x, y, model = at_point(logic)
    for formulas in ([x & y, x | y, x >> y, -x, x**2, 2 * y], [A & y, A | y, A >> y, x >> 0, x & x, y * 2]):
        assert [str(model[formula]) for formula in formulas] == TRUTH[logic]


@pytest.mark.parametrize("logic", TRUTH)
def test_functions_take_any_logic(logic):
    x, y, model = at_point()
    formulas = [function(x, y, logic=logic) for function in (ht.strong_and, ht.strong_or, ht.implies)]
    formulas += [ht.negation(x, logic=logic), ht.power(x, 2, logic=logic), ht.multiple(2, y, logic=logic)]
    assert [str(model[formula]) for formula in formulas] == TRUTH[logic]
    assert str(model[ht.equivalent(y, x, logic=logic)]) == TRUTH[logic][2]


def test_connectives_of_every_logic():
    x, y, model = at_point("godel")
    formulas = [~x, ht.minimum(x, y, 0.6), ht.maximum(0.6, x, y), ht.delta(x), ht.linear([(2, x), (-0.5, y)], "-1/2")]
    assert [str(model[formula]) for formula in formulas] == ["1/4", "1/2", "3/4", "0", "3/4"]
    assert model[(x & ~y).substitute({x: y, y: 0.9})] == Fraction(1, 10)


def test_conditions():
    x, y, model = at_point()
    assert [model.holds(c) for c in (x < A, x <= A, x == A, x != A, x >= A, x > A)] == [0, 1, 1, 0, 1, 0]
    assert [model.holds(c) for c in (x.between(y, 1), y.between(x, 1), 0.6 < x, x | y, "x > y")] == [1, 0, 1, 1, 1]  # noqa: SIM300
    yes, no = x > y, x < y
    assert [model.holds(c) for c in (yes & no, yes | no, yes >> no, no >> yes, ~no)] == [0, 1, 0, 1, 1]
    assert model[yes.indicator] == 1


@pytest.mark.parametrize(
    "tenth", [0.1, "0.1", "10%", Fraction(1, 10), Decimal("0.1"), numpy.float32(0.1), numpy.float64(0.1)]
)
def test_a_number_means_what_was_typed(tenth):
    x, _, model = at_point()
    value = model[ht.minimum(x, tenth)]
    assert type(value) is Fraction
    assert value == Fraction(1, 10)
    assert model.holds(tenth < x)


def test_numbers_beyond_machine_words():
    x, _, model = at_point("product")
    for tiny in (Fraction(1, 2**63), Fraction(1, 10**900 + 1)):
        assert model[ht.minimum(x, tiny)] == tiny
    assert model[x**10_000] == A**10_000


def test_irrational_values_compare_exactly():
    value = ht.parse("logic product\nx & x = 1/2").solve()["x"]
    assert (str(value), float(value)) == ("2^(-1/2)", 0.5**0.5)
    assert Fraction("0.70710678118654752") < value < Fraction("0.70710678118654753")
    assert value != float(value)
    assert pickle.loads(pickle.dumps(value)) == value


@pytest.mark.parametrize(
    "mistake",
    [
        lambda x: 0.2 <= x <= 0.8,
        lambda x: x and x,
        lambda x: not x,
        lambda x: (x > 0) or (x < 1),
        lambda x: x > 0 & x < 1,
        lambda x: min(x, 0.5),
        lambda x: x & (x > 0),
        lambda x: (x > 0) & x,
        lambda x: x * x,
        lambda x: x**0.5,
        lambda x: x >= None,
        lambda x: x.solver.add(True),
        lambda x: bool(x.solver.solve()),
    ],
)
def test_python_cannot_silently_change_the_meaning(mistake):
    with pytest.raises(TypeError):
        mistake(ht.Solver().variable("x"))


@pytest.mark.parametrize(
    "mistake",
    [
        lambda x: x >= 1.5,
        lambda x: x >= float("nan"),
        lambda x: x >= "half",
        lambda x: x**-1,
        lambda x: x & ht.Solver().variable("x"),
        lambda x: x.solver.pop(),
        lambda x: x.solver.configure(engine="oracle"),
        lambda x: x.solver.configure(timeout=-1),
        lambda x: ht.Solver("boolean"),
        lambda x: ht.generate("boolean"),
    ],
)
def test_bad_values_are_refused(mistake):
    with pytest.raises((ht.UsageError, ht.InputError)):
        mistake(ht.Solver().variable("x"))


def test_the_packages_own_example():
    assert doctest.testmod(ht) == (0, 4)
