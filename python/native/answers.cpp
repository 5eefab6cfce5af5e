#include "answers.hpp"

namespace halftruth::python {
namespace {

const char* roleName(Role role) {
  switch (role) {
    case Role::Hard: return "hard";
    case Role::Soft: return "soft";
    case Role::Goal: return "goal";
  }
  return "";
}

const char* relationName(LinearConstraint::Kind kind) {
  switch (kind) {
    case LinearConstraint::Kind::AtMost: return "<=";
    case LinearConstraint::Kind::Below: return "<";
    case LinearConstraint::Kind::Equal: return "=";
  }
  return "";
}

}  // namespace

nb::tuple describe(const Statement& s) {
  return record(s.index, s.condition, s.subject, roleName(s.role), s.weight, s.label, s.line, s.text);
}

nb::tuple describe(const Result& result) { return record(headOf(result), result.witness, result.failedAssumptions); }

nb::tuple describe(const Proof& proof) { return record(headOf(proof), proof.witness, proof.vacuous); }

nb::tuple describe(const Extreme& extreme) {
  return record(headOf(extreme), extreme.witness, extreme.value, extreme.attained);
}

nb::tuple describe(const Range& range) { return record(headOf(range), describe(range.min), describe(range.max)); }

nb::tuple describe(const Core& core) {
  return record(headOf(core), core.witness, describeEach(core.statements), core.minimal);
}

nb::tuple describe(const Repair& repair) {
  return record(headOf(repair), repair.witness, describeEach(repair.dropped), repair.cost, repair.lowerBound);
}

nb::tuple describe(const Widening& widening) {
  return record(describe(widening.statement), widening.amount, widening.before, widening.after);
}

nb::tuple describe(const Relaxation& relaxation) {
  return record(headOf(relaxation), relaxation.witness, describeEach(relaxation.widenings), relaxation.cost,
                relaxation.lowerBound, relaxation.attained);
}

nb::tuple describe(const ModelSet& set) { return record(headOf(set), set.models, set.complete, set.separation); }

nb::tuple describe(const LinearConstraint& constraint) {
  return record(constraint.terms, constraint.constant, relationName(constraint.kind));
}

nb::tuple describe(const Region& region) {
  return record(describeEach(region.constraints), region.condition, region.lines);
}

nb::tuple describe(const RegionCover& cover) { return record(headOf(cover), describeEach(cover.regions)); }

nb::tuple describe(const QueryAnswer& query) { return record(query.line, query.text, query.individual, query.value); }

nb::tuple describe(const QueryAnswers& answers) { return record(headOf(answers), describeEach(answers.queries)); }

nb::tuple describe(const Plot& plot) { return record(headOf(plot), plot.svg); }

}  // namespace halftruth::python
