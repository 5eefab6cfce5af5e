#pragma once

#include <optional>
#include <vector>

#include "formula/evaluate.hpp"
#include "linear/simplex.hpp"
#include "search/atom.hpp"
#include "search/cdcl/store.hpp"
#include "support/index_set.hpp"

namespace ht::search {

/// The theory solver for linear real arithmetic in DPLL(T). It gives the simplex the trail's bounds and the
/// inequalities whose guard literals are true. An infeasible row becomes a conflict, and feasible values become an
/// exact model.
class LinearTheory {
 public:
  /// `takesPropagated` says whether the simplex needs the bounds that interval propagation deduces. It does not where
  /// only its own inequalities are propagated, since those bounds then follow from what it has.
  LinearTheory(const Graph& graph, Store& store, bool takesPropagated)
      : graph_(graph), store_(store), takesPropagated_(takesPropagated) {}

  /// The atom is normalised, and over variables and opaque nodes. Call it at level 0.
  void addInequality(Lit guard, const Atom& atom);

  /// False on a conflict, which is then in the store. After about `ticks` it pauses, and gives true.
  bool check(Budget& budget, uint64_t ticks);
  [[nodiscard]] bool isPaused() const { return simplex_.isPaused(); }
  /// Call it after the trail shrinks.
  void rewind();

  /// All that follow need a true check() that did not pause.
  [[nodiscard]] const DeltaNumber& valueOf(Var var) const { return simplex_.value(columns_[var]); }
  /// The greatest coordinate of sign · var, to which it moves; nothing if there is none.
  std::optional<DeltaNumber> optimize(Var var, int sign, Budget& budget);
  /// For a variable that is between two of its finitely many values: an inequality such that neither it nor its
  /// negation holds now, once they are rounded. Nothing if the tableau suggests none.
  std::optional<Atom> splitAcross(Var var, ValueGrid& grid);
  Valuation model();
  /// Among logarithms, a model with rational values wherever the bounds leave room for one.
  Valuation plainModel(Budget& budget);

  [[nodiscard]] uint64_t pivots() const { return simplex_.pivots(); }
  [[nodiscard]] uint64_t ticks() const { return simplex_.ticks(); }

 private:
  struct Inequality {
    Column column;
    Simplex::Side side;
    DeltaNumber value;
  };

  void addColumns();
  Column columnOfForm(LinearTerms form);
  bool assertLiteral(Lit lit);
  bool catchUp();
  void reportConflict();
  bool tryToFix(Column column, const Rational& value, Budget& budget);
  void makeRational(Column column, Budget& budget);
  [[nodiscard]] bool isZero(Var var) const;

  const Graph& graph_;
  Store& store_;
  bool takesPropagated_;
  Simplex simplex_;
  /// By variable; kNone for a Boolean.
  std::vector<Column> columns_;
  IndexSet forms_;
  /// By the view of the guard, an index into inequalities_.
  std::vector<uint32_t> inequalityOf_;
  std::vector<Inequality> inequalities_;
  /// Facts of level 0 that the simplex has yet to see, and that catching up with the trail would not show it.
  std::vector<Lit> late_;
  /// For each level that the simplex has entered, how many bounds it had before.
  std::vector<size_t> boundsBelowLevel_;
  uint32_t head_ = 0;
};

}  // namespace ht::search
