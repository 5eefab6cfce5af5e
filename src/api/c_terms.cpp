// The C interface: building terms.
#include "api/c_solver.hpp"

namespace halftruth::detail {
namespace {

Formula applyConnective(Logic logic, int connective, const std::vector<Formula>& operands) {
  const auto need = [&](size_t count) {
    if (operands.size() == count) return;
    throw UsageError("the connective takes " + std::to_string(count) + " operands, not " +
                     std::to_string(operands.size()));
  };
  switch (connective) {
    case HALFTRUTH_AND: return strongAnd(logic, operands);
    case HALFTRUTH_OR: return strongOr(logic, operands);
    case HALFTRUTH_MIN: return minimum(operands);
    case HALFTRUTH_MAX: return maximum(operands);
    case HALFTRUTH_IMPLIES: need(2); return implies(logic, operands[0], operands[1]);
    case HALFTRUTH_EQUIVALENT: need(2); return equivalent(logic, operands[0], operands[1]);
    case HALFTRUTH_NOT: need(1); return negation(logic, operands[0]);
    case HALFTRUTH_COMPLEMENT: need(1); return ~operands[0];
    case HALFTRUTH_DELTA: need(1); return delta(operands[0]);
    default: throw UsageError("there is no connective " + std::to_string(connective));
  }
}

Condition applyRelation(const Formula& a, int relation, const Formula& b) {
  switch (relation) {
    case HALFTRUTH_LT: return a < b;
    case HALFTRUTH_LE: return a <= b;
    case HALFTRUTH_EQ: return a == b;
    case HALFTRUTH_NE: return a != b;
    case HALFTRUTH_GE: return a >= b;
    case HALFTRUTH_GT: return a > b;
    default: throw UsageError("there is no relation " + std::to_string(relation));
  }
}

Number numberOfText(const char* text) { return Number(std::string_view(nonNull(text))); }

template <class Build>
halftruth_term builtTerm(halftruth_solver* handle, const Build& build) noexcept {
  return guarded(handle, [&] { return handle->terms.numberOf(build()); });
}

}  // namespace

Condition TermTable::condition(halftruth_term term) const {
  const Entry& found = entry(term);
  return found.condition ? *found.condition : Condition(found.formula);
}

halftruth_term TermTable::intern(Entry wanted) {
  const size_t hash = wanted.formula.hash();
  for (auto [known, end] = byHash_.equal_range(hash); known != end; ++known) {
    const Entry& other = entry(known->second);
    if (other.formula.isSameAs(wanted.formula) && other.condition.has_value() == wanted.condition.has_value()) {
      return known->second;
    }
  }
  if (entries_.size() == INT32_MAX) throw UsageError("too many terms");
  entries_.push_back(std::move(wanted));
  return byHash_.emplace(hash, static_cast<halftruth_term>(entries_.size()))->second;
}

const TermTable::Entry& TermTable::entry(halftruth_term term) const {
  if (term < 0 && term >= HALFTRUTH_ERROR_INTERNAL) throw EarlierError{term};
  if (term <= 0 || static_cast<size_t>(term) > entries_.size()) {
    throw UsageError("there is no term " + std::to_string(term));
  }
  return entries_[static_cast<size_t>(term) - 1];
}

extern "C" {

HALFTRUTH_API halftruth_term halftruth_variable(halftruth_solver* solver, const char* name) {
  return builtTerm(solver, [&] { return solver->solver.variable(nonNull(name)); });
}

HALFTRUTH_API halftruth_term halftruth_constant(halftruth_solver* solver, int64_t numerator, int64_t denominator) {
  return builtTerm(solver, [&] { return solver->solver.constant(Number(numerator, denominator)); });
}

HALFTRUTH_API halftruth_term halftruth_apply(halftruth_solver* solver, int connective, size_t count,
                                             const halftruth_term* operands) {
  return builtTerm(solver, [&] {
    std::vector<Formula> formulas;
    for (size_t index = 0; index < count; ++index) formulas.push_back(solver->terms.formula(nonNull(operands)[index]));
    const Formula result = applyConnective(solver->solver.semantics().logic, connective, formulas);
    return count == 0 ? solver->solver.copy(result) : result;
  });
}

HALFTRUTH_API halftruth_term halftruth_power(halftruth_solver* solver, halftruth_term formula, int64_t n) {
  return builtTerm(solver, [&] { return power(solver->terms.formula(formula), n); });
}

HALFTRUTH_API halftruth_term halftruth_multiple(halftruth_solver* solver, int64_t n, halftruth_term formula) {
  return builtTerm(solver, [&] {
    const Formula base = solver->terms.formula(formula);
    return multiple(logicOf(base), n, base);
  });
}

HALFTRUTH_API halftruth_term halftruth_compare(halftruth_solver* solver, halftruth_term a, int relation,
                                               halftruth_term b) {
  return builtTerm(solver, [&] { return applyRelation(solver->terms.formula(a), relation, solver->terms.formula(b)); });
}

HALFTRUTH_API halftruth_term halftruth_quantity(halftruth_solver* solver, const char* name, const char* low,
                                                const char* high) {
  return builtTerm(solver,
                   [&] { return solver->solver.quantity(nonNull(name), numberOfText(low), numberOfText(high)); });
}

HALFTRUTH_API halftruth_term halftruth_number(halftruth_solver* solver, const char* number) {
  return builtTerm(solver, [&] { return solver->solver.number(numberOfText(number)); });
}

HALFTRUTH_API halftruth_term halftruth_sum(halftruth_solver* solver, size_t count, const char* const* weights,
                                           const halftruth_term* terms) {
  return builtTerm(solver, [&] {
    std::vector<std::pair<Number, Formula>> summands;
    for (size_t index = 0; index < count; ++index) {
      summands.emplace_back(weights == nullptr ? 1 : numberOfText(weights[index]),
                            solver->terms.formula(nonNull(terms)[index]));
    }
    return count == 0 ? solver->solver.number(0) : weightedSum(0, summands);
  });
}

HALFTRUTH_API halftruth_term halftruth_membership(halftruth_solver* solver, halftruth_term x, size_t count,
                                                  const char* const* corners) {
  return builtTerm(solver, [&] {
    const Formula graded = solver->terms.formula(x);
    if (count < 2 || count > 4) throw UsageError("a membership function has 2, 3 or 4 corners");
    const auto corner = [&](size_t index) { return numberOfText(nonNull(corners)[index]); };
    if (count == 2) return ramp(graded, corner(0), corner(1));
    return trapezoid(graded, corner(0), corner(1), corner(count - 2), corner(count - 1));
  });
}

HALFTRUTH_API halftruth_term halftruth_parse(halftruth_solver* solver, const char* formula) {
  return builtTerm(solver, [&] { return solver->solver.parseFormula(nonNull(formula)); });
}

HALFTRUTH_API halftruth_term halftruth_parse_condition(halftruth_solver* solver, const char* statement) {
  return builtTerm(solver, [&] { return solver->solver.parseCondition(nonNull(statement)); });
}

}  // extern "C"

}  // namespace halftruth::detail
