/* Calls every function of the C interface as release 0.1 declared it. */
#include <halftruth/halftruth.h>
#include <stdio.h>

static int never(void* data) { return data != NULL; }

int main(void) {
  halftruth_solver* solver = halftruth_init("lukasiewicz");
  const halftruth_term x = halftruth_variable(solver, "x");
  const halftruth_term y = halftruth_parse(solver, "y");
  const halftruth_term both[2] = {x, y};
  const halftruth_term half = halftruth_constant(solver, 1, 2);
  const halftruth_term small = halftruth_parse_condition(solver, "x < 1/4");
  const char* text = halftruth_signature();
  int64_t numerator = 0;
  int64_t denominator = 0;
  double value = 0;
  int flag = 0;
  int status = 0;

  printf("%.10s %d %d\n", text, HALFTRUTH_DELTA, HALFTRUTH_GT);
  printf("option %d %d\n", halftruth_set_option(solver, "timeout", "30"), halftruth_set_option(solver, "no", "1"));
  halftruth_set_terminate(solver, NULL, never);
  halftruth_add(solver, halftruth_compare(solver, halftruth_apply(solver, HALFTRUTH_AND, 2, both), HALFTRUTH_GE, half));
  halftruth_assume(solver, small);
  status = halftruth_solve(solver);
  printf("assumed %d %d\n", status, halftruth_failed(solver, small));

  halftruth_push(solver);
  halftruth_load_text(solver, "y = 3/4\nx <= y");
  status = halftruth_solve(solver);
  halftruth_value(solver, halftruth_power(solver, x, 2), &value);
  halftruth_value_fraction(solver, halftruth_multiple(solver, 1, x), &numerator, &denominator);
  halftruth_value_text(solver, y, &text);
  printf("model %d %g %d/%d %s", status, value, (int)numerator, (int)denominator, text);
  printf(" %d\n", halftruth_exact(solver));
  halftruth_pop(solver);

  status = halftruth_minimize(solver, x, &text, &flag);
  printf("minimum %d %s %d\n", status, text, flag);
  halftruth_assume(solver, halftruth_compare(solver, x, HALFTRUTH_LT, y));
  status = halftruth_maximize(solver, x, &text, &flag);
  printf("maximum %d %s %d\n", status, text, flag);

  printf("errors %d %d\n", halftruth_load(solver, "no such file"), halftruth_pop(solver));
  halftruth_interrupt(solver);
  status = halftruth_solve(solver);
  printf("stopped %d %s\n", status, halftruth_message(solver));
  halftruth_release(solver);
  return 0;
}
