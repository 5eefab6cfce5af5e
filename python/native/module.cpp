#include "binding.hpp"

namespace halftruth::python {
namespace {

template <class... Arguments>
void raise(const char* name, Arguments&&... arguments) {
  const nb::object type = nb::module_::import_("halftruth.errors").attr(name);
  PyErr_SetObject(type.ptr(), type(std::forward<Arguments>(arguments)...).ptr());
}

/// Messages quote the input, which may be in any encoding.
nb::object lenient(std::string_view text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

void translateError(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Stopped& error) {
    if (PyErr_Occurred() == nullptr) raise("Stopped", lenient(error.what()));
  } catch (const InputError& error) {
    nb::list diagnostics;
    for (const Diagnostic& diagnostic : error.diagnostics()) diagnostics.append(describe(diagnostic));
    raise("InputError", lenient(error.what()), diagnostics);
  } catch (const UsageError& error) {
    raise("UsageError", lenient(error.what()));
  } catch (const MissingEngine& error) {
    raise("MissingEngine", lenient(error.what()));
  } catch (const Unsupported& error) {
    raise("Unsupported", lenient(error.what()));
  } catch (const Error& error) {
    raise("Error", lenient(error.what()));
  }
}

void bindNumbers(nb::module_& module) {
  module.def("parse_number", [](std::string_view text) { return Number(text); });
  module.def("approximate", [](const Number& number) { return number.toDouble(); });
  module.def("compare", [](const Number& a, const Number& b) { return a < b ? -1 : a == b ? 0 : 1; });
}

void bindCatalogues(nb::module_& module) {
  module.def("version", &version);
  module.def("engines", [] {
    nb::list found;
    for (const EngineInfo& info : withoutGil(engines)) {
      found.append(nb::make_tuple(info.name, info.usable, lenient(info.place), info.version, lenient(info.advice)));
    }
    return found;
  });
  module.def("families", [] {
    nb::dict found;
    for (const Family& family : families()) found[family.name.c_str()] = family.summary;
    return found;
  });
  using Size = std::optional<uint32_t>;
  module.def("generate", [](std::string family, Size variables, Size clauses, Size leaves, bool planted,
                            uint64_t seed) {
    Limits limits;
    limits.heartbeat = heartbeatWith(nb::none());
    return withoutGil([&] { return generate({std::move(family), variables, clauses, leaves, planted, seed}, limits); });
  });
}

}  // namespace

nb::object describe(const Diagnostic& diagnostic) {
  return nb::module_::import_("halftruth.errors")
      .attr("Diagnostic")(lenient(diagnostic.file), diagnostic.line, diagnostic.column, lenient(diagnostic.message),
                          lenient(diagnostic.rendered));
}

std::function<bool()> heartbeatWith(nb::handle shouldStop) {
  return [shouldStop] {
    return withGil([&] {
      if (PyErr_Occurred() != nullptr || PyErr_CheckSignals() != 0) return true;
      if (shouldStop.is_none()) return false;
      const nb::object verdict = nb::steal(PyObject_CallNoArgs(shouldStop.ptr()));
      return !verdict.is_valid() || PyObject_IsTrue(verdict.ptr()) != 0;
    });
  };
}

}  // namespace halftruth::python

NB_MODULE(_native, module) {
  // Objects that are still alive when the interpreter ends are no leak of ours.
  nanobind::set_leak_warnings(false);
  nanobind::register_exception_translator(halftruth::python::translateError);
  halftruth::python::bindNumbers(module);
  halftruth::python::bindCatalogues(module);
  halftruth::python::bindFormulas(module);
  halftruth::python::bindSolver(module);
}
