// halftruth._native: the C++ interface with plain data in and out. What users see is python/halftruth.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "gil.hpp"
#include "halftruth/halftruth.hpp"

namespace nanobind::detail {

/// A number crosses as a pair of machine integers where it fits, and otherwise as its exact text.
template <>
struct type_caster<halftruth::Number> {
  NB_TYPE_CASTER(halftruth::Number, const_name("tuple[int, int] | str"))

  bool from_python(handle source, uint32_t, cleanup_list*) noexcept {  // NOLINT(readability-identifier-naming)
    try {
      if (isinstance<str>(source)) {
        value = halftruth::Number(cast<std::string_view>(source));
      } else {
        const auto [numerator, denominator] = cast<std::pair<int64_t, int64_t>>(source);
        value = halftruth::Number(numerator, denominator);
      }
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  static handle from_cpp(const halftruth::Number& number, rv_policy,  // NOLINT(readability-identifier-naming)
                         cleanup_list*) noexcept {
    try {
      const auto fraction = number.toFraction();
      return (fraction ? cast(*fraction) : cast(number.toString())).release();
    } catch (const std::exception&) {
      return {};
    }
  }
};

}  // namespace nanobind::detail

namespace halftruth::python {

namespace nb = nanobind;

/// A heartbeat that runs Python's signal handlers, and then `shouldStop` unless it is None. An exception from either
/// stops the work and stays set, for withoutGil to raise.
std::function<bool()> heartbeatWith(nb::handle shouldStop);

template <class Work>
auto withoutGil(const Work& work) {
  auto result = [&] {
    const GilRelease released;
    return work();
  }();
  if (PyErr_Occurred() != nullptr) throw nb::python_error();
  return result;
}

nb::object describe(const Diagnostic& diagnostic);

void bindFormulas(nb::module_& module);
void bindControllers(nb::class_<Solver>& type);
void bindSolver(nb::module_& module);

}  // namespace halftruth::python
