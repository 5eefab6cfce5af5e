import copy
import pickle

import halftruth as ht
import pytest


def round_trip(thing):
    return pickle.loads(pickle.dumps(thing))


def test_a_solver_keeps_its_names_roles_scopes_and_options():
    solver = ht.Solver("lukasiewicz(5)", seed=7, timeout=0)
    _, x = solver.variables("unused x")
    solver.define("twice", 2 * x)
    solver.add_soft(x > 0, "3/2", label="wish")
    solver.push()
    solver.add_goal(x < 1)
    solver.add("twice < 1/2", x > 0)

    twin = round_trip(solver)
    assert (twin.logic, twin.options) == (solver.logic, solver.options)
    assert [v.name for v in twin.variables()] == ["unused", "x"]
    assert list(twin.definitions()) == ["twice"]
    first = twin.statements()[0]
    assert (first.label, first.weight) == ("wish", 1.5)
    assert [s.role for s in twin.statements()] == ["soft", "goal", "hard", "hard"]
    twin.configure(timeout=None)
    assert twin.solve().status == "unsat"
    twin.pop()
    assert twin.solve().status == "sat"


def test_formulas_pickled_together_stay_together():
    solver = ht.Solver("product")
    x, formula = solver.variables("x formula")
    mixed = ht.strong_or(x & formula, ht.linear([(-2, x)], 0.75), logic="lukasiewicz")
    twin, twin_x, twin_mixed, condition = round_trip((solver, x, mixed, (x == 0.25) & (formula == 0.5)))
    assert twin.solve(condition)[twin_mixed & twin_x] == 0.375 * 0.25
    assert twin_mixed.same_as(twin.copy(mixed))


def test_deep_and_shared_formulas():
    formula = ht.Solver().variable("x")
    for _ in range(5000):
        formula = ~formula >> formula
    twin = copy.deepcopy(formula)
    assert twin.same_as(twin.solver.copy(formula))


@pytest.mark.parametrize("name", ["x.y", "жара", "min", "logic", "soft", "in", "TW", "two words", "1st", "x[0]"])
def test_any_name_that_a_solver_takes_survives(name):
    solver = ht.Solver()
    try:
        x = solver.variable(name)
    except ht.UsageError as error:
        assert name in str(error)
        return
    solver.add(x == 0.5, label=name)
    twin = round_trip(~x)
    assert dict(twin.solver.solve().model) == {name: 0.5}
    assert twin.solver.solve()[twin] == 0.5
    assert twin.solver.statements()[0].label == name


def test_a_pickle_of_a_later_format_is_refused_by_name(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr("halftruth.pickling.FORMAT", 99)
        pickled = pickle.dumps(ht.Solver().variable("x"))
    with pytest.raises(ht.Unsupported, match="format 99"):
        pickle.loads(pickled)
