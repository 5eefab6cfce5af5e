"""Uses the Python package as release 0.1 offered it."""

import halftruth as ht

solver = ht.Solver("lukasiewicz", seed=1, timeout=30)
x, y = solver.variables("x y")
both = solver.define("both", x & y)
solver.add(both >= 0.5, label="strong")
solver.add(x >> y >= 0.9, "late: y <= 0.95")
solver.add_soft(ht.linear([(1, x), ("1/2", y)], "-1/4") <= 0.25, 3, label="wish")
solver.add_goal(2 * ht.power(y, 2) > 0)

result = solver.solve(x == y, "x <= 0.75")
print(result.status, result[x], result["both"], dict(result.model), solver.prove().status)
print(len(solver.solve(x < 0.25).failed), solver.prove(x > 0.6).status)
span = solver.bounds(formula="x")
print(span.min.value, span.max.value, span.max.attained, solver.minimize(y).value, solver.maximize(y, x == y).value)
print(solver.repair().dropped[0].label, solver.repair().cost, solver.relax().cost)
print(len(solver.models(3, [x]).models), solver.regions(["x"]).status, solver.plot(x, y).svg.startswith("<"))
with solver.scope():
    solver.add(x < 0.25, label="weak")
    print([statement.label for statement in solver.core().statements])
print(solver.valuation({"x": 1})[ht.maximum(x, ht.delta(y))], [v.name for v in ht.parse(solver.export()).variables()])
print(ht.parse("x & x = 1/2", "product").solve()["x"], ht.engines()["native"].usable)
print(ht.generate("godel", 3, 2, leaves=2, planted=True, seed=5), next(iter(ht.families())))
try:
    ht.parse("x <= (")
except ht.InputError as error:
    print(error.diagnostics[0].line)
