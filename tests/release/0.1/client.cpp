// Uses the C++ interface as release 0.1 declared it, also in the ways that an added overload or member can break:
// addresses of methods, braced arguments, and positional initialisers.
#include <halftruth/halftruth.hpp>
#include <iostream>

using namespace halftruth;

namespace {

void build(Solver& solver) {
  const Formula x = solver.variable("x");
  const Formula y = solver.variable("y");
  solver.define("both", x & y);
  solver.add(within(0.5, solver.parseFormula("both"), 1), "strong");
  solver.add(implies(x, y) >= Number(9, 10) && (maximum({x, ~y}) < 1 || delta(y) == 1));
  solver.addSoft(linear(Number("-1/4"), {{1, x}, {Number(1, 2), y}}) <= 0.25, 3, "wish");
  solver.addGoal(2 * power(y, 2) > 0);
  solver.addText("late: y <= 0.95");
}

void ask(Solver& solver) {
  const Formula x = solver.find("x").value();
  const Formula y = solver.variables().at(1);
  const Result result = solver.solve({x == y, x <= 0.75});
  std::cout << toString(result.status) << ' ' << result[x].toString() << ' ' << result["both"].toDouble() << '\n';
  std::cout << solver.solve({y > 0, x < 0.25}).failedAssumptions.back() << ' ' << toString(solver.prove().status)
            << '\n';

  const auto bounds = &Solver::bounds;
  const Range range = (solver.*bounds)(x, {});
  std::cout << range.min.value.toString() << ' ' << range.max.value.toString() << ' ' << range.max.attained << ' '
            << solver.minimize(y).value.toString() << ' ' << solver.maximize(y, {x == y}).value.toString() << '\n';
  const Repair repair = solver.repair();
  std::cout << repair.dropped.at(0).label << ' ' << repair.cost.toString() << ' ' << solver.relax().cost.toString()
            << ' ' << solver.models(3, {x}).models.size() << ' ' << toString(solver.regions({x}).status) << ' '
            << solver.plot(x, y).svg.starts_with("<") << '\n';
  std::cout << solver.check(solver.certifyBounds({{x, range}}).text).verified
            << solver.check(solver.solveCertified().certificate.text).verified
            << solver.check(solver.proveCertified().certificate.text).verified << '\n';

  solver.push();
  solver.add(x < 0.25, "weak");
  for (const Statement& statement : solver.core().statements) std::cout << statement.label << ' ';
  solver.pop();
  std::cout << solver.statementCount(Role::Hard) << ' '
            << solver.valuation({{"x", 1}})[substitute(y, {{y, x}})].toString() << '\n';
}

}  // namespace

int main() {
  Solver solver(Semantics{Logic::Lukasiewicz, 0});
  solver.setOptions({Engine::Native, 1, 1, Encoding::Tight, true, true, true, true, true, false});
  solver.setLimits({30.0, 0, 0, [] { return false; }, nullptr});
  build(solver);
  ask(solver);

  Solver copy;
  const LoadOptions options{InputFormat::Fz, std::nullopt, [](const std::string& name) { return name + "2"; }};
  copy.loadText(solver.exportTo(parseExportFormat("fz")), options);
  std::cout << copy.variables().at(0).toString() << ' ' << toString(copy.semantics()) << '\n';
  std::cout << generate({"godel", 3, 2, 2, true, 5}) << families().at(0).name << '\n';
  try {
    copy.loadText("x <= (");
  } catch (const InputError& error) {
    std::cout << "line " << error.diagnostics().at(0).line << '\n';
  }
}
