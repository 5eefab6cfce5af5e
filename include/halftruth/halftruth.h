/* The C interface, in the manner of IPASIR: add and assume conditions, solve, then read values or failed assumptions.
 *
 * No function throws, and none ends the process, but for one case that halftruth_limit_process_memory describes. One
 * that returns an int or a term returns a negative HALFTRUTH_ERROR_* code on failure, and halftruth_message() then
 * says why. A negative term may be passed on: the function that gets it returns it again, so a nest of calls needs only
 * one check. A solver serves one thread at a time. */
#ifndef HALFTRUTH_HALFTRUTH_H
#define HALFTRUTH_HALFTRUTH_H

/* NOLINTBEGIN: this is C, with C's names. */
#include <stddef.h>
#include <stdint.h>

#include "halftruth/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct halftruth_solver halftruth_solver;

/* A formula or a condition of one solver: a positive number, the same for the same term, valid until the solver is
 * released. Where a condition is wanted, a formula means that its value is 1. Where a formula is wanted, a condition
 * is 1 or 0. */
typedef int32_t halftruth_term;

enum { HALFTRUTH_OK = 0 };
enum { HALFTRUTH_UNKNOWN = 0, HALFTRUTH_SAT = 10, HALFTRUTH_UNSAT = 20 };
enum {
  HALFTRUTH_ERROR_USAGE = -1,       /* The call broke a rule of the interface. */
  HALFTRUTH_ERROR_INPUT = -2,       /* A file or a text could not be read. */
  HALFTRUTH_ERROR_ENGINE = -3,      /* The chosen engine is not installed. */
  HALFTRUTH_ERROR_UNSUPPORTED = -4, /* The result cannot be put in the form that was asked for. */
  HALFTRUTH_ERROR_STOPPED = -5,     /* A limit ended the loading of a problem. */
  HALFTRUTH_ERROR_MEMORY = -6,
  HALFTRUTH_ERROR_INTERNAL = -7
};

/* For halftruth_apply. The first five are those of the solver's logic; halftruth_parse can mix logics. */
enum {
  HALFTRUTH_AND,        /* any number of operands */
  HALFTRUTH_OR,         /* any number */
  HALFTRUTH_IMPLIES,    /* two */
  HALFTRUTH_EQUIVALENT, /* two */
  HALFTRUTH_NOT,        /* one */
  HALFTRUTH_MIN,        /* any number */
  HALFTRUTH_MAX,        /* any number */
  HALFTRUTH_COMPLEMENT, /* one: 1 - x */
  HALFTRUTH_DELTA       /* one */
};

/* For halftruth_compare. */
enum { HALFTRUTH_LT = 100, HALFTRUTH_LE, HALFTRUTH_EQ, HALFTRUTH_NE, HALFTRUTH_GE, HALFTRUTH_GT };

/* Such as "halftruth-0.2.0". */
HALFTRUTH_API const char* halftruth_signature(void);
/* `logic` is "lukasiewicz", "godel", "product", "godel(5)", "sum(godel, product)", "bl" or the like; with NULL it is
 * that of the first file loaded, and otherwise Lukasiewicz's.
 * Returns NULL for an unknown logic, or with no memory left. */
HALFTRUTH_API halftruth_solver* halftruth_init(const char* logic);
/* NULL is allowed. */
HALFTRUTH_API void halftruth_release(halftruth_solver* solver);
/* The cause of the last error, or the reason or note of the last answer. Valid until the next call. */
HALFTRUTH_API const char* halftruth_message(const halftruth_solver* solver);

/* "engine", "encoding", "seed", "threads", "timeout" (seconds for each call) and "memory" (MB); for the last two,
 * "0" is no limit. */
HALFTRUTH_API int halftruth_set_option(halftruth_solver* solver, const char* name, const char* value);
/* `terminate` is called about every 50 ms during long work, and ends it by returning non-zero. NULL removes it. */
HALFTRUTH_API int halftruth_set_terminate(halftruth_solver* solver, void* data, int (*terminate)(void* data));
/* Ends the work under way, or else the next. Safe from other threads and from signal handlers. */
HALFTRUTH_API void halftruth_interrupt(halftruth_solver* solver);

/* GMP cannot report a failed allocation. So the first solver sets 16 MB aside for it, unless the program has given GMP
 * an allocator of its own. When memory runs out, GMP finishes its step on that reserve, and the call then gives
 * HALFTRUTH_ERROR_MEMORY or HALFTRUTH_UNKNOWN. Only if the reserve is not to be had, or runs out too, does the process
 * abort. This function has `last_resort` called then instead, which must not return. It also limits the process's data
 * to `bytes`, unless that is 0. Call it before any thread starts. */
HALFTRUTH_API int halftruth_limit_process_memory(uint64_t bytes, void (*last_resort)(void));

/* The variable of this name, made on first use. */
HALFTRUTH_API halftruth_term halftruth_variable(halftruth_solver* solver, const char* name);
HALFTRUTH_API halftruth_term halftruth_constant(halftruth_solver* solver, int64_t numerator, int64_t denominator);
HALFTRUTH_API halftruth_term halftruth_apply(halftruth_solver* solver, int connective, size_t count,
                                             const halftruth_term* operands);
HALFTRUTH_API halftruth_term halftruth_power(halftruth_solver* solver, halftruth_term formula, int64_t n);
HALFTRUTH_API halftruth_term halftruth_multiple(halftruth_solver* solver, int64_t n, halftruth_term formula);
HALFTRUTH_API halftruth_term halftruth_compare(halftruth_solver* solver, halftruth_term a, int relation,
                                               halftruth_term b);
/* Quantities and ordinary arithmetic. Numbers are exact texts of any size, such as "28.5" or "-1/3". A quantity, a
 * number outside [0, 1] and a sum are no truth values: compare, sum, optimise or grade them. Their values are read in
 * their own units. */
HALFTRUTH_API halftruth_term halftruth_quantity(halftruth_solver* solver, const char* name, const char* low,
                                                const char* high);
HALFTRUTH_API halftruth_term halftruth_number(halftruth_solver* solver, const char* number);
/* weights[0]*terms[0] + ..., not clamped. With NULL for `weights`, each is 1. */
HALFTRUTH_API halftruth_term halftruth_sum(halftruth_solver* solver, size_t count, const char* const* weights,
                                           const halftruth_term* terms);
/* ramp, triangle or trapezoid of x, for 2, 3 or 4 corners. */
HALFTRUTH_API halftruth_term halftruth_membership(halftruth_solver* solver, halftruth_term x, size_t count,
                                                  const char* const* corners);
/* In the halftruth language: a formula such as "hot & !vented" or "P(rain)", and a statement such as "x < y". */
HALFTRUTH_API halftruth_term halftruth_parse(halftruth_solver* solver, const char* formula);
HALFTRUTH_API halftruth_term halftruth_parse_condition(halftruth_solver* solver, const char* statement);

/* Each adds the statements of a problem in any format, or nothing at all. */
HALFTRUTH_API int halftruth_load(halftruth_solver* solver, const char* path);
HALFTRUTH_API int halftruth_load_text(halftruth_solver* solver, const char* text);
/* The condition holds until the scope it was added in is popped. */
HALFTRUTH_API int halftruth_add(halftruth_solver* solver, halftruth_term condition);
/* The condition holds for the next solve, minimize, maximize or bounds alone. */
HALFTRUTH_API int halftruth_assume(halftruth_solver* solver, halftruth_term condition);
HALFTRUTH_API int halftruth_push(halftruth_solver* solver);
HALFTRUTH_API int halftruth_pop(halftruth_solver* solver);

/* Returns HALFTRUTH_SAT, HALFTRUTH_UNSAT, HALFTRUTH_UNKNOWN or an error. The answer can be read until the next add,
 * assume, load, pop or query. */
HALFTRUTH_API int halftruth_solve(halftruth_solver* solver);
/* The same, and for HALFTRUTH_SAT these also set `value` to the exact extreme, valid until the next call, and
 * `attained` to whether the model reaches it. For HALFTRUTH_UNKNOWN it is a proved outer bound. Either may be NULL. */
HALFTRUTH_API int halftruth_minimize(halftruth_solver* solver, halftruth_term formula, const char** value,
                                     int* attained);
HALFTRUTH_API int halftruth_maximize(halftruth_solver* solver, halftruth_term formula, const char** value,
                                     int* attained);

/* Answers the fuzzyDL knowledge base in a file, and returns as halftruth_solve does. `each` gets every query that has
 * a value, with its exact degree; `individual` is empty but for all-instances?. It must not use the solver. */
HALFTRUTH_API int halftruth_query(halftruth_solver* solver, const char* path, void* data,
                                  void (*each)(void* data, const char* query, const char* individual,
                                               const char* value));

/* One end of a range. Unless it is `tight`, `value` is only a proved outer bound. */
typedef struct halftruth_end {
  const char* value;
  int tight;
  int attained;
} halftruth_end;
/* The ranges of `count` formulas, far faster than one end at a time. `least` and `greatest` have room for `count` ends,
 * whose texts are valid until the next call. Returns HALFTRUTH_SAT if all ends are tight, and otherwise as
 * halftruth_solve does. It uses up the assumptions, and leaves no model. */
HALFTRUTH_API int halftruth_bounds(halftruth_solver* solver, size_t count, const halftruth_term* formulas,
                                   halftruth_end* least, halftruth_end* greatest);

/* After HALFTRUTH_SAT: the term's value in the model, as the nearest double. */
HALFTRUTH_API int halftruth_value(halftruth_solver* solver, halftruth_term term, double* value);
/* Exactly; HALFTRUTH_ERROR_UNSUPPORTED where it is irrational or does not fit. */
HALFTRUTH_API int halftruth_value_fraction(halftruth_solver* solver, halftruth_term term, int64_t* numerator,
                                           int64_t* denominator);
/* Exactly, such as "3/4" or "2^(-1/2)", valid until the next call. */
HALFTRUTH_API int halftruth_value_text(halftruth_solver* solver, halftruth_term term, const char** text);
/* The logic that the model is evaluated in, valid until the next call. In "bl" it is the model's ordinal sum. */
HALFTRUTH_API int halftruth_model_logic(halftruth_solver* solver, const char** logic);
/* The number of worlds in the distribution behind the model's P(...); 0 where there is no P(...). */
HALFTRUTH_API int halftruth_world_count(halftruth_solver* solver);
/* The exact probability of a world, counted from 0, valid until the next call. */
HALFTRUTH_API int halftruth_world_probability(halftruth_solver* solver, int world, const char** text);
/* 1 if the event of this name is true in that world, and otherwise 0. */
HALFTRUTH_API int halftruth_world_has(halftruth_solver* solver, int world, const char* event);
/* After HALFTRUTH_UNSAT: 1 if the assumption is among those that suffice for it, and otherwise 0. */
HALFTRUTH_API int halftruth_failed(halftruth_solver* solver, halftruth_term assumption);
/* After any answer: 1, or 0 where it rests on floating point. */
HALFTRUTH_API int halftruth_exact(halftruth_solver* solver);

/* For a fuzzy controller, loaded from a FIS, FCL or FLL file. The audit returns HALFTRUTH_SAT once it has finished,
 * and sets `count`, which may be NULL, to the number of findings. They can be read until the next audit. */
HALFTRUTH_API int halftruth_audit(halftruth_solver* solver, size_t* count);
/* `kind` is such as "gap" or "dead-rule", and `message` a sentence. Either may be NULL. */
HALFTRUTH_API int halftruth_finding(halftruth_solver* solver, size_t index, const char** kind, const char** message);
/* The line of the finding's first, second, ... rule, counted from 0; 0 past the last. */
HALFTRUTH_API int halftruth_finding_line(halftruth_solver* solver, size_t index, size_t rule);
/* The exact value of an input that shows the finding, valid until the next call. */
HALFTRUTH_API int halftruth_finding_input(halftruth_solver* solver, size_t index, const char* input,
                                          const char** value);
/* One output for the values of all inputs, as the nearest double; NaN where no rule fires. */
HALFTRUTH_API int halftruth_evaluate(halftruth_solver* solver, size_t count, const char* const* inputs,
                                     const char* const* values, const char* output, double* value);

#ifdef __cplusplus
}
#endif
/* NOLINTEND */

#endif
