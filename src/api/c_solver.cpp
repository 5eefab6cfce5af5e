// The C interface: the solver's life, its statements and its answers.
#include "api/c_solver.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <new>
#include <span>
#include <tuple>
#include <utility>

namespace halftruth::detail {
namespace {

int keepMessage(halftruth_solver& handle, const char* message, int code) noexcept {
  try {
    handle.message = message;
  } catch (const std::bad_alloc&) {
    handle.message.clear();
  }
  return code;
}

template <class Value>
Value optionValue(std::string_view name, std::string_view text) {
  Value value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) {
    throw UsageError("'" + std::string(text) + "' is no value for " + std::string(name));
  }
  return value;
}

void setLimitByName(Solver& solver, std::string_view name, std::string_view value) {
  Limits limits = solver.limits();
  if (name == "timeout") {
    const auto seconds = optionValue<double>(name, value);
    limits.seconds = seconds == 0 ? std::nullopt : std::optional(seconds);
  } else {
    limits.memoryBytes = uint64_t{optionValue<uint32_t>(name, value)} << 20U;
  }
  solver.setLimits(std::move(limits));
}

void setOptionByName(Solver& solver, std::string_view name, std::string_view value) {
  Options options = solver.options();
  if (name == "engine") {
    options.engine = parseEngine(value);
  } else if (name == "encoding") {
    options.encoding = parseEncoding(value);
  } else if (name == "seed") {
    options.seed = optionValue<uint64_t>(name, value);
  } else if (name == "threads") {
    options.threads = optionValue<uint32_t>(name, value);
  } else {
    throw UsageError("there is no option '" + std::string(name) + "'");
  }
  solver.setOptions(options);
}

/// Runs a query under the assumptions, which it uses up.
template <class Query>
int answerWith(halftruth_solver& handle, const Query& query) {
  handle.answer.reset();
  handle.failed = std::exchange(handle.assumptions, {});
  std::vector<Condition> assumed;
  assumed.reserve(handle.failed.size());
  for (const halftruth_term term : handle.failed) assumed.push_back(handle.terms.condition(term));
  return codeOf(handle, handle.answer.emplace(query(assumed)));
}

int optimizeTerm(halftruth_solver* handle, halftruth_term term, bool upwards, const char** value, int* attained) {
  return guarded(handle, [&] {
    const Formula formula = handle->terms.formula(term);
    return answerWith(*handle, [&](const std::vector<Condition>& assumed) {
      Extreme extreme = upwards ? handle->solver.maximize(formula, assumed) : handle->solver.minimize(formula, assumed);
      if (value != nullptr) *value = keepText(*handle, extreme.value.toString());
      if (attained != nullptr) *attained = extreme.attained ? 1 : 0;
      return extreme;
    });
  });
}

const ModelAnswer& lastAnswer(const halftruth_solver& handle) {
  if (!handle.answer) throw UsageError("there is no answer to read: solve first");
  return *handle.answer;
}

Number valueOfTerm(const halftruth_solver& handle, halftruth_term term) {
  const Formula formula = handle.terms.formula(term);
  return lastAnswer(handle)[formula];
}

World worldOfModel(const halftruth_solver& handle, int index) {
  std::vector<World> worlds = lastAnswer(handle).model().worlds();
  if (index < 0 || static_cast<size_t>(index) >= worlds.size())
    throw UsageError("there is no world " + std::to_string(index));
  return std::move(worlds[index]);
}

/// For the calls that change the problem, and so end the last answer.
template <class Work>
int changeProblem(halftruth_solver* handle, const Work& work) noexcept {
  return guarded(handle, [&] {
    work();
    handle->answer.reset();
  });
}

}  // namespace

int codeOf(halftruth_solver& handle, const Answer& answer) {
  handle.message = answer.message;
  if (answer.status == Status::Unknown) return HALFTRUTH_UNKNOWN;
  return answer.status == Status::Sat ? HALFTRUTH_SAT : HALFTRUTH_UNSAT;
}

int recordError(halftruth_solver& handle) noexcept {
  try {
    throw;
  } catch (const EarlierError& error) {
    return error.code;
  } catch (const UsageError& error) {
    return keepMessage(handle, error.what(), HALFTRUTH_ERROR_USAGE);
  } catch (const InputError& error) {
    return keepMessage(handle, error.what(), HALFTRUTH_ERROR_INPUT);
  } catch (const MissingEngine& error) {
    return keepMessage(handle, error.what(), HALFTRUTH_ERROR_ENGINE);
  } catch (const Unsupported& error) {
    return keepMessage(handle, error.what(), HALFTRUTH_ERROR_UNSUPPORTED);
  } catch (const Stopped& error) {
    return keepMessage(handle, error.what(), HALFTRUTH_ERROR_STOPPED);
  } catch (const std::bad_alloc&) {
    return keepMessage(handle, "out of memory", HALFTRUTH_ERROR_MEMORY);
  } catch (const std::exception& error) {
    return keepMessage(handle, error.what(), HALFTRUTH_ERROR_INTERNAL);
  } catch (...) {
    return keepMessage(handle, "a callback threw", HALFTRUTH_ERROR_INTERNAL);
  }
}

extern "C" {

HALFTRUTH_API const char* halftruth_signature() { return "halftruth-" HALFTRUTH_VERSION; }

HALFTRUTH_API halftruth_solver* halftruth_init(const char* logic) {
  try {
    auto handle = std::make_unique<halftruth_solver>();
    if (logic != nullptr) handle->solver = Solver(parseSemantics(logic));
    return handle.release();
  } catch (const std::exception&) {
    return nullptr;
  }
}

HALFTRUTH_API void halftruth_release(halftruth_solver* solver) { delete solver; }

HALFTRUTH_API const char* halftruth_message(const halftruth_solver* solver) {
  return solver != nullptr ? solver->message.c_str() : "the solver is NULL";
}

HALFTRUTH_API int halftruth_set_option(halftruth_solver* solver, const char* name, const char* value) {
  return guarded(solver, [&] {
    const std::string_view option = nonNull(name);
    (option == "timeout" || option == "memory" ? setLimitByName : setOptionByName)(solver->solver, option,
                                                                                   nonNull(value));
  });
}

HALFTRUTH_API int halftruth_set_terminate(halftruth_solver* solver, void* data, int (*terminate)(void* data)) {
  return guarded(solver, [&] {
    Limits limits = solver->solver.limits();
    limits.heartbeat = nullptr;
    if (terminate != nullptr) limits.heartbeat = [data, terminate] { return terminate(data) != 0; };
    solver->solver.setLimits(std::move(limits));
  });
}

HALFTRUTH_API void halftruth_interrupt(halftruth_solver* solver) {
  if (solver != nullptr) solver->solver.interrupt();
}

HALFTRUTH_API int halftruth_load(halftruth_solver* solver, const char* path) {
  return changeProblem(solver, [&] { solver->solver.load(nonNull(path)); });
}

HALFTRUTH_API int halftruth_load_text(halftruth_solver* solver, const char* text) {
  return changeProblem(solver, [&] { solver->solver.loadText(nonNull(text)); });
}

HALFTRUTH_API int halftruth_add(halftruth_solver* solver, halftruth_term condition) {
  return changeProblem(solver, [&] { solver->solver.add(solver->terms.condition(condition)); });
}

HALFTRUTH_API int halftruth_assume(halftruth_solver* solver, halftruth_term condition) {
  return changeProblem(solver, [&] {
    static_cast<void>(solver->terms.condition(condition));  // A bad term is refused now, not at the query.
    solver->assumptions.push_back(condition);
  });
}

HALFTRUTH_API int halftruth_push(halftruth_solver* solver) {
  return guarded(solver, [&] { solver->solver.push(); });
}

HALFTRUTH_API int halftruth_pop(halftruth_solver* solver) {
  return changeProblem(solver, [&] { solver->solver.pop(); });
}

HALFTRUTH_API int halftruth_solve(halftruth_solver* solver) {
  return guarded(solver, [&] {
    return answerWith(*solver, [&](const std::vector<Condition>& assumed) {
      Result result = solver->solver.solve(assumed);
      const std::vector<halftruth_term> all = std::exchange(solver->failed, {});
      for (const size_t place : result.failedAssumptions) solver->failed.push_back(all[place]);
      return result;
    });
  });
}

HALFTRUTH_API int halftruth_minimize(halftruth_solver* solver, halftruth_term formula, const char** value,
                                     int* attained) {
  return optimizeTerm(solver, formula, false, value, attained);
}

HALFTRUTH_API int halftruth_maximize(halftruth_solver* solver, halftruth_term formula, const char** value,
                                     int* attained) {
  return optimizeTerm(solver, formula, true, value, attained);
}

HALFTRUTH_API int halftruth_bounds(halftruth_solver* solver, size_t count, const halftruth_term* formulas,
                                   halftruth_end* least, halftruth_end* greatest) {
  return guarded(solver, [&] {
    if (count == 0) throw UsageError("there are no formulas to bound");
    const std::array ends{nonNull(least), nonNull(greatest)};
    std::vector<Formula> chosen;
    for (const halftruth_term term : std::span(nonNull(formulas), count)) chosen.push_back(solver->terms.formula(term));
    return answerWith(*solver, [&](const std::vector<Condition>& assumed) {
      const std::vector<Range> ranges = solver->solver.boundsOfEach(chosen, assumed);
      solver->texts.clear();
      ModelAnswer overall{{Status::Sat, true, {}}, std::nullopt};
      for (size_t index = 0; index < 2 * count; ++index) {
        const Extreme& end = index % 2 == 0 ? ranges[index / 2].min : ranges[index / 2].max;
        const char* text = solver->texts.emplace_back(end.value.toString()).c_str();
        ends.at(index % 2)[index / 2] = {text, end.status == Status::Sat ? 1 : 0, end.attained ? 1 : 0};
        overall.exact = overall.exact && end.exact;
        if (end.status != Status::Sat) std::tie(overall.status, overall.message) = std::tie(end.status, end.message);
      }
      return overall;
    });
  });
}

HALFTRUTH_API int halftruth_value(halftruth_solver* solver, halftruth_term term, double* value) {
  return guarded(solver, [&] { *nonNull(value) = valueOfTerm(*solver, term).toDouble(); });
}

HALFTRUTH_API int halftruth_value_fraction(halftruth_solver* solver, halftruth_term term, int64_t* numerator,
                                           int64_t* denominator) {
  return guarded(solver, [&] {
    const Number value = valueOfTerm(*solver, term);
    const std::optional<std::pair<int64_t, int64_t>> fraction = value.toFraction();
    if (!fraction) throw Unsupported(value.toString() + " is no fraction of two 64-bit integers");
    std::tie(*nonNull(numerator), *nonNull(denominator)) = *fraction;
  });
}

HALFTRUTH_API int halftruth_value_text(halftruth_solver* solver, halftruth_term term, const char** text) {
  return guarded(solver, [&] { *nonNull(text) = keepText(*solver, valueOfTerm(*solver, term).toString()); });
}

HALFTRUTH_API int halftruth_model_logic(halftruth_solver* solver, const char** logic) {
  return guarded(solver,
                 [&] { *nonNull(logic) = keepText(*solver, toString(lastAnswer(*solver).model().semantics())); });
}

HALFTRUTH_API int halftruth_world_count(halftruth_solver* solver) {
  return guarded(solver, [&] { return static_cast<int>(lastAnswer(*solver).model().worlds().size()); });
}

HALFTRUTH_API int halftruth_world_probability(halftruth_solver* solver, int world, const char** text) {
  return guarded(solver,
                 [&] { *nonNull(text) = keepText(*solver, worldOfModel(*solver, world).probability.toString()); });
}

HALFTRUTH_API int halftruth_world_has(halftruth_solver* solver, int world, const char* event) {
  return guarded(solver, [&] {
    const auto isAmong = [name = std::string(nonNull(event))](const std::vector<std::string>& names) {
      return std::find(names.begin(), names.end(), name) != names.end();
    };
    if (!isAmong(solver->solver.events())) throw UsageError(std::string("there is no event '") + event + "'");
    return isAmong(worldOfModel(*solver, world).trueEvents) ? 1 : 0;
  });
}

HALFTRUTH_API int halftruth_failed(halftruth_solver* solver, halftruth_term assumption) {
  return guarded(solver, [&] {
    static_cast<void>(solver->terms.formula(assumption));
    if (lastAnswer(*solver).status != Status::Unsat) throw UsageError("the last answer was not HALFTRUTH_UNSAT");
    return std::find(solver->failed.begin(), solver->failed.end(), assumption) != solver->failed.end() ? 1 : 0;
  });
}

HALFTRUTH_API int halftruth_query(halftruth_solver* solver, const char* path, void* data,
                                  void (*each)(void*, const char*, const char*, const char*)) {
  return guarded(solver, [&] {
    nonNull(each);
    solver->answer.reset();
    const QueryAnswers answers = solver->solver.query(nonNull(path));
    for (const QueryAnswer& query : answers.queries) {
      if (query.value) each(data, query.text.c_str(), query.individual.c_str(), query.value->toString().c_str());
    }
    return codeOf(*solver, answers);
  });
}

HALFTRUTH_API int halftruth_exact(halftruth_solver* solver) {
  return guarded(solver, [&] { return lastAnswer(*solver).exact ? 1 : 0; });
}

}  // extern "C"

}  // namespace halftruth::detail
