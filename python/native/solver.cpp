#include "answers.hpp"

namespace halftruth::python {
namespace {

using SolverClass = nb::class_<Solver>;
using Name = std::optional<std::string_view>;

/// A query as a method that runs without the GIL and gives a tuple.
template <class Found, class... Arguments>
auto query(Found (Solver::*method)(Arguments...)) {
  return [method](Solver& solver, Arguments... arguments) {
    return describe(withoutGil([&] { return (solver.*method)(arguments...); }));
  };
}

/// The caller keeps `rename` alive.
Renaming renamingBy(nb::handle rename) {
  if (rename.is_none()) return {};
  return [rename](const std::string& name) { return withGil([&] { return nb::cast<std::string>(rename(name)); }); };
}

nb::tuple load(Solver& solver, const nb::bytes& content, const std::string& name, Name format,
               std::optional<uint32_t> roundPlaces, nb::handle rename, std::optional<uint32_t> resolution) {
  const LoadOptions options{.format = format ? std::optional(parseInputFormat(*format)) : std::nullopt,
                            .roundPlaces = roundPlaces,
                            .rename = renamingBy(rename),
                            .resolution = resolution};
  std::string bytes(content.c_str(), content.size());
  const LoadReport report = withoutGil([&] { return solver.loadText(std::move(bytes), options, name); });
  return nb::make_tuple(describeEach(report.warnings), report.floatNoise ? describe(*report.floatNoise) : nb::none());
}

void bindSettings(SolverClass& type) {
  type.def("__init__", [](Solver* solver, Name logic) {
    new (solver) Solver(logic ? Solver(parseSemantics(*logic)) : Solver());
    Limits limits;
    limits.heartbeat = heartbeatWith(nb::none());
    solver->setLimits(std::move(limits));
  });
  type.def("logic", [](const Solver& solver) { return toString(solver.semantics()); });
  type.def("set_options", [](Solver& solver, std::string_view engine, uint64_t seed, uint32_t threads,
                             std::string_view encoding, bool rewrite) {
    solver.setOptions({.engine = parseEngine(engine),
                       .seed = seed,
                       .threads = threads,
                       .encoding = parseEncoding(encoding),
                       .rewriteNegations = rewrite});
  });
  // The Python solver holds on to `shouldStop`, where the garbage collector can see it.
  type.def(
      "set_limits",
      [](Solver& solver, std::optional<double> seconds, uint64_t memoryBytes, nb::handle shouldStop) {
        solver.setLimits({.seconds = seconds, .memoryBytes = memoryBytes, .heartbeat = heartbeatWith(shouldStop)});
      },
      nb::arg().none(), nb::arg(), nb::arg().none());
  type.def("interrupt", &Solver::interrupt);
  type.def("statistics", [](const Solver& solver) {
    nb::dict counters;
    for (const auto& [name, count] : solver.statistics()) counters[name.c_str()] = count;
    return counters;
  });
}

void bindContents(SolverClass& type) {
  type.def("variable", &Solver::variable)
      .def("quantity", &Solver::quantity)
      .def("constant", &Solver::constant)
      .def("define", &Solver::define)
      .def("find", &Solver::find)
      .def("variables", &Solver::variables)
      .def("events", &Solver::events)
      .def("definitions", &Solver::definitions)
      .def("parse_formula", &Solver::parseFormula)
      .def("parse_condition", &Solver::parseCondition)
      .def("add", &Solver::add)
      .def("add_soft", &Solver::addSoft)
      .def("add_goal", &Solver::addGoal)
      .def("add_text", &Solver::addText)
      .def("push", &Solver::push)
      .def("pop", &Solver::pop)
      .def("valuation", &Solver::valuation);
  type.def(
      "copy_formula",
      [](Solver& solver, const Formula& formula, nb::handle rename) {
        return solver.copy(formula, renamingBy(rename));
      },
      nb::arg(), nb::arg().none());
  type.def(
      "copy_condition",
      [](Solver& solver, const Condition& given, nb::handle rename) { return solver.copy(given, renamingBy(rename)); },
      nb::arg(), nb::arg().none());
  type.def("load", &load, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg().none());
  type.def("statement_count", [](const Solver& solver) { return solver.statementCount(); });
  type.def("statements", [](const Solver& solver) { return describeEach(solver.statements()); });
  type.def("export", [](Solver& solver, std::string_view format) {
    return withoutGil([&] { return solver.exportTo(parseExportFormat(format)); });
  });
}

void bindQueries(SolverClass& type) {
  type.def("solve", query(&Solver::solve))
      .def("prove", query(nb::overload_cast<const Condition&, const std::vector<Condition>&>(&Solver::prove)))
      .def("prove_goals", query(nb::overload_cast<>(&Solver::prove)))
      .def("minimize", query(&Solver::minimize))
      .def("maximize", query(&Solver::maximize))
      .def("core", query(&Solver::core))
      .def("repair", query(&Solver::repair))
      .def("relax", query(&Solver::relax))
      .def("models", query(&Solver::models))
      .def("regions", query(&Solver::regions))
      .def("plot", query(&Solver::plot));
  type.def("query", [](Solver& solver, const nb::bytes& content, const std::string& name) {
    std::string bytes(content.c_str(), content.size());
    return describe(withoutGil([&] { return solver.queryText(std::move(bytes), name); }));
  });
  type.def("bounds", [](Solver& solver, const std::vector<Formula>& formulas, const std::vector<Condition>& assumed) {
    return describeEach(withoutGil([&] { return solver.boundsOfEach(formulas, assumed); }));
  });
  type.def("best_split", [](const Solver& solver) -> std::optional<std::pair<Formula, Number>> {
    const std::optional<Split> split = solver.bestSplit();
    if (!split) return std::nullopt;
    return std::pair(split->variable, split->threshold);
  });
  type.def("open_mailbox", [](Solver& solver) { return withoutGil([&] { return solver.openMailbox(); }); });
}

void bindMailbox(nb::module_& module) {
  nb::class_<Mailbox>(module, "Mailbox")
      .def("take",
           [](const Mailbox& mailbox, size_t mostBytes) {
             const std::string parcel = mailbox.take(mostBytes);
             return nb::bytes(parcel.data(), parcel.size());
           })
      .def("give", [](const Mailbox& mailbox, const nb::bytes& parcel) {
        return mailbox.give({parcel.c_str(), parcel.size()});
      });
}

}  // namespace

void bindSolver(nb::module_& module) {
  bindMailbox(module);
  SolverClass type(module, "Solver");
  bindSettings(type);
  bindContents(type);
  bindQueries(type);
  bindControllers(type);
}

}  // namespace halftruth::python
