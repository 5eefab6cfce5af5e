#include "search/sat/sat_solver.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <utility>

namespace ht::search {

struct SatSolver::State final : CaDiCaL::Terminator, CaDiCaL::Learner {
  /// A file in memory.
  struct ProofStream {
    ProofStream() = default;
    ProofStream(const ProofStream&) = delete;
    ProofStream& operator=(const ProofStream&) = delete;
    ~ProofStream() {
      if (file != nullptr) std::fclose(file);
      std::free(bytes);
    }

    FILE* file = nullptr;
    char* bytes = nullptr;
    size_t size = 0;
  };

  /// No exception may pass through CaDiCaL, which could not be used again.
  bool terminate() override {
    try {
      if (budget != nullptr && !stop) budget->poll();
    } catch (...) {
      stop = std::current_exception();
    }
    return static_cast<bool>(stop);
  }

  /// CaDiCaL tells no statistics, but it offers each learned clause.
  bool learning(int /*size*/) override {
    ++conflicts;
    return false;
  }
  void learn(int /*literal*/) override {}

  Budget* budget = nullptr;
  std::exception_ptr stop;
  uint64_t conflicts = 0;
  bool paused = false;
  bool preprocessed = false;
  ProofStream proof;
  /// Last, since it writes to the proof as long as it lives.
  CaDiCaL::Solver solver;
};

SatSolver::SatSolver(uint64_t seed, uint32_t variant, bool tracing) : state_(std::make_unique<State>()) {
  CaDiCaL::Solver& solver = state_->solver;
  if (variant % 2 == 1) solver.configure("sat");
  solver.set("quiet", 1);
  solver.set("seed", static_cast<int>(seed % 2'000'000'000));
  solver.set("phase", variant / 2 % 2 == 0 ? 0 : 1);
  // Its lucky phases would try a few trivial assignments anew in each turn.
  solver.set("lucky", 0);
  // The encoder numbers literals from the conditions down, and deciding them in that order justifies a circuit's
  // outputs first.
  solver.set("reverse", 1);
  // These two cost more than they save on problems that take seconds or less.
  solver.set("shrink", 0);
  solver.set("chrono", 0);
  if (tracing) {
    State::ProofStream& proof = state_->proof;
    proof.file = open_memstream(&proof.bytes, &proof.size);
    if (proof.file == nullptr) throw std::bad_alloc();
    solver.set("binary", 1);
    solver.trace_proof(proof.file, "proof");
  }
  solver.connect_terminator(state_.get());
  solver.connect_learner(state_.get());
}

SatSolver::~SatSolver() = default;

void SatSolver::add(std::span<const int> clauses) {
  for (const int literal : clauses) state_->solver.add(literal);
}

Verdict SatSolver::solve(std::span<const int> assumptions, uint32_t mostConflicts, Budget& budget) {
  constexpr int kSatisfiable = 10;
  constexpr int kUnsatisfiable = 20;
  CaDiCaL::Solver& solver = state_->solver;
  for (const int literal : assumptions) solver.assume(literal);
  solver.limit("conflicts", static_cast<int>(std::min<uint32_t>(mostConflicts, INT_MAX)));
  // Most literals of the encoding are used once. Once a first turn has failed, it pays to eliminate them right away.
  if (state_->paused && !std::exchange(state_->preprocessed, true)) solver.limit("preprocessing", 1);
  state_->budget = &budget;
  const int status = solver.solve();
  state_->budget = nullptr;
  if (state_->stop) std::rethrow_exception(std::exchange(state_->stop, nullptr));
  state_->paused = status == 0;
  return status == kSatisfiable ? Verdict::Sat : status == kUnsatisfiable ? Verdict::Unsat : Verdict::Unknown;
}

std::vector<bool> SatSolver::assignment(int lastVariable) const {
  std::vector<bool> values(lastVariable + 1);
  for (int variable = 1; variable <= lastVariable; ++variable) values[variable] = state_->solver.val(variable) > 0;
  return values;
}

bool SatSolver::failed(int assumption) const { return state_->solver.failed(assumption); }

std::span<const char> SatSolver::proof() {
  State::ProofStream& proof = state_->proof;
  if (std::fflush(proof.file) != 0 || std::ferror(proof.file) != 0) throw std::bad_alloc();
  return {proof.bytes, proof.size};
}

uint64_t SatSolver::conflicts() const { return state_->conflicts; }

}  // namespace ht::search
