#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "halftruth/answer.hpp"
#include "halftruth/controller.hpp"
#include "halftruth/error.hpp"
#include "halftruth/formula.hpp"
#include "halftruth/knowledge_base.hpp"
#include "halftruth/options.hpp"
#include "halftruth/quantity.hpp"

namespace halftruth {
namespace detail {
class SolverState;
}  // namespace detail

struct LoadReport {
  InputFormat format = InputFormat::Fz;
  /// The new statements are those from this index on.
  size_t firstStatement = 0;
  std::vector<Diagnostic> warnings;
  /// Worth showing only if the answer is Unsat: a constant that looks like floating-point noise.
  std::optional<Diagnostic> floatNoise;
};

/// Trades learned clauses with solvers in other processes that were built by the same calls. Any thread may use it,
/// also during a query and after the solver has gone.
struct Mailbox {
  /// A parcel of at most so many bytes, with the best of what was learned since the last one. It may be empty.
  std::function<std::string(size_t mostBytes)> take;
  /// The search believes a parcel's clauses. One that is damaged or about another problem is ignored, and gives false.
  std::function<bool(std::string_view parcel)> give;
};

/// A problem and the questions about it. What the search learns is kept from call to call.
///
/// Solvers share nothing, so each may have its own thread. One solver, with its formulas, serves one call at a time:
/// a second throws UsageError. Only interrupt() is for other threads.
class HALFTRUTH_API Solver {
 public:
  /// With no logic chosen, it is that of the first file loaded, and otherwise Łukasiewicz's.
  Solver();
  /// For operators, and for files that name no logic.
  explicit Solver(Logic logic);
  explicit Solver(Semantics semantics);
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  [[nodiscard]] Semantics semantics() const;
  [[nodiscard]] const Options& options() const;
  /// Forgets what was learned.
  void setOptions(const Options& options);
  [[nodiscard]] const Limits& limits() const;
  void setLimits(Limits limits);
  /// Ends the call under way, or else the next one that limits apply to. Safe from other threads and signal handlers.
  void interrupt() noexcept;

  /// The variable of this name, made on first use.
  Formula variable(std::string_view name);
  /// A variable in its own units, with low < high. Asking again with the same range gives the same one.
  Formula quantity(std::string_view name, const Number& low, const Number& high);
  Formula constant(const Number& value);
  /// Any rational, for sums and for comparisons with quantities.
  Formula number(const Number& value);
  /// Names a formula, as `let` does.
  void define(std::string_view name, const Formula& formula);
  /// The variable or the definition of this name, if there is one.
  [[nodiscard]] std::optional<Formula> find(std::string_view name) const;
  /// Both in the order they were made.
  [[nodiscard]] std::vector<Formula> variables() const;
  [[nodiscard]] std::vector<std::pair<std::string, Formula>> definitions() const;
  /// The names inside P(…), in the order they came. They are no variables.
  [[nodiscard]] std::vector<std::string> events() const;
  /// Text in the halftruth language, which may use the definitions and make variables and events. Throws InputError.
  Formula parseFormula(std::string_view text);
  Condition parseCondition(std::string_view text);
  /// The like of a formula of any solver, over this one's variables of the same or the new names.
  Formula copy(const Formula& formula, const Renaming& rename = {});
  Condition copy(const Condition& condition, const Renaming& rename = {});

  /// Adds the statements and definitions of a file in any format; "-" is standard input. Variables are shared by
  /// name. A solver that holds nothing yet takes on the file's logic. Throws InputError or Stopped, and adds nothing.
  LoadReport load(const std::string& path, const LoadOptions& options = {});
  /// The same for a file's content; `name` is for messages.
  LoadReport loadText(std::string content, const LoadOptions& options = {}, const std::string& name = "<text>");

  /// These return the index of the new statement. It lasts until the scope it was added in is popped.
  size_t add(const Condition& condition, std::string label = {});
  size_t addSoft(const Condition& condition, const Number& weight = 1, std::string label = {});
  size_t addGoal(const Condition& condition, std::string label = {});
  /// One statement of the halftruth language, with its label, `soft` or `prove`. Throws InputError.
  size_t addText(std::string_view text);
  [[nodiscard]] size_t statementCount() const;
  [[nodiscard]] size_t statementCount(Role role) const;
  [[nodiscard]] Statement statement(size_t index) const;
  [[nodiscard]] std::vector<Statement> statements() const;

  /// Scopes hold statements; variables and definitions outlast them.
  void push();
  void pop(size_t scopes = 1);
  [[nodiscard]] size_t depth() const;

  /// Assumptions hold for one call. Every query throws MissingEngine when the options name one that is not there.
  Result solve(const std::vector<Condition>& assumptions = {});
  /// Whether the goal, or else all the statements that are goals, hold in every solution.
  Proof prove(const Condition& goal, const std::vector<Condition>& assumptions = {});
  Proof prove();
  /// Over all solutions.
  Range bounds(const Formula& formula, const std::vector<Condition>& assumptions = {});
  /// The same for each formula, and far faster for many, as they share solutions. The limits are for all together.
  std::vector<Range> boundsOfEach(const std::vector<Formula>& formulas, const std::vector<Condition>& assumptions = {});
  Extreme minimize(const Formula& formula, const std::vector<Condition>& assumptions = {});
  Extreme maximize(const Formula& formula, const std::vector<Condition>& assumptions = {});
  /// A minimal set of hard statements that clash.
  Core core();
  /// These two may give up the soft statements; where there are none, any hard one, each of weight 1.
  Repair repair();
  Relaxation relax();
  /// Up to `count` solutions that lie well apart in the variables `over`; none chosen means all.
  ModelSet models(size_t count, const std::vector<Formula>& over = {});
  /// At most `limit` polyhedra. Throws Unsupported where the statements have products.
  RegionCover regions(const std::vector<Formula>& over = {}, size_t limit = 1000);
  /// The values that two variables take together.
  Plot plot(const Formula& across, const Formula& up, std::string_view title = {});

  /// The queries of a fuzzyDL knowledge base, in a file or as its content. Only this solver's options and limits
  /// apply. Throws InputError, also for what is not supported, or Stopped.
  QueryAnswers query(const std::string& path);
  QueryAnswers queryText(std::string content, const std::string& name = "<text>");

  /// What load() read, if it was a fuzzy controller, which needs a solver that holds nothing yet. bounds() is then over
  /// the inputs at which an output has a value, and for prove() an input at which it has none is a counter-example.
  [[nodiscard]] std::optional<ControllerInfo> controller() const;
  /// These three throw UsageError with no controller. The audit is of the inputs that satisfy the statements added
  /// since.
  Audit audit();
  Evaluation evaluate(const NamedValues& inputs);
  /// An output over one or two inputs, with its gaps. Those that `names` leaves out are chosen to show the gravest gap.
  Plot plotSurface(const std::vector<std::string>& names = {}, std::string_view title = {});

  /// As solve() and prove(), with a certificate about the hard statements. With no goal, the stated ones are meant.
  Certified<Result> solveCertified();
  Certified<Proof> proveCertified(const std::optional<Condition>& goal = std::nullopt);
  /// For what bounds() found with no assumptions.
  Certificate certifyBounds(const std::vector<std::pair<Formula, Range>>& ranges);
  /// For what repair() or relax() found.
  Certificate certifyRepair(const Repair& repair);
  Certificate certifyRepair(const Relaxation& relaxation);
  /// Against the hard statements. With a goal, the certificate must also be about that. Throws Stopped.
  Verification check(std::string_view certificate, const std::optional<Condition>& goal = std::nullopt);

  /// A valuation of one's own, to evaluate formulas under. Variables that it leaves out have their least value.
  [[nodiscard]] Model valuation(const std::vector<std::pair<std::string, Number>>& values) const;
  /// The problem as text; LP and SMT-LIB hold the hard statements only. Throws Unsupported or Stopped.
  std::string exportTo(ExportFormat format);

  /// Where to cut the problem in two under the assumptions of the last solve(), which a limit may have ended.
  [[nodiscard]] std::optional<Split> bestSplit() const;
  /// Open it before the first query and before any assumption is made. It serves until the options change or a hard
  /// statement is added outside every scope. It runs presolve, and so may throw Stopped.
  Mailbox openMailbox();
  /// Counters of all the work so far, by name.
  [[nodiscard]] std::map<std::string, uint64_t> statistics() const;
  /// The time that each pass of presolve has taken on the hard statements, by its name.
  [[nodiscard]] std::map<std::string, double> presolveSeconds() const;

 private:
  [[nodiscard]] detail::SolverState& state() const;

  std::unique_ptr<detail::SolverState> state_;
};

}  // namespace halftruth
