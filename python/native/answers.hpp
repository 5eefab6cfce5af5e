// Answers as tuples, in the order that python/halftruth/_native.pyi gives.
#pragma once

#include "binding.hpp"

namespace halftruth::python {

/// Copies, since the tuples outlive the answers.
template <class... Fields>
nb::tuple record(const Fields&... fields) {
  return nb::make_tuple<nb::rv_policy::copy>(fields...);
}

inline nb::tuple headOf(const Answer& answer) { return record(toString(answer.status), answer.exact, answer.message); }

nb::tuple describe(const Statement& statement);
nb::tuple describe(const Result& result);
nb::tuple describe(const Proof& proof);
nb::tuple describe(const Extreme& extreme);
nb::tuple describe(const Range& range);
nb::tuple describe(const Core& core);
nb::tuple describe(const Repair& repair);
nb::tuple describe(const Widening& widening);
nb::tuple describe(const Relaxation& relaxation);
nb::tuple describe(const ModelSet& set);
nb::tuple describe(const LinearConstraint& constraint);
nb::tuple describe(const Region& region);
nb::tuple describe(const RegionCover& cover);
nb::tuple describe(const Plot& plot);
nb::tuple describe(const QueryAnswer& query);
nb::tuple describe(const QueryAnswers& answers);

template <class Item>
nb::list describeEach(const std::vector<Item>& items) {
  nb::list described;
  for (const Item& item : items) described.append(describe(item));
  return described;
}

}  // namespace halftruth::python
