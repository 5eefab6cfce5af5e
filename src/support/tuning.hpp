#pragma once

#include <cstdint>

/// The table of tunable numbers: each has a line of help, a value and a range. Within its range a number changes only
/// speed, memory, or how soon a method gives up. It never makes an answer wrong.
///
/// Not here: sizes that a data layout dictates, margins that soundness rests on, and the ticks that a step is charged,
/// which estimate the code beside them. Include this file from .cpp files only, so that an edit rebuilds little.
namespace ht::tuning {

/// A value outside its range does not compile.
template <class Number>
consteval Number tunable(Number value, Number least, Number most) {
  return least <= value && value <= most ? value : throw "a tunable number is outside its range";
}

// ---- Numbers ----

/// A rational of up to this many bits is multiplied into a product of powers. A longer one stays a factor.
constexpr auto kMostFoldedFactorBits = tunable<uint64_t>(512, 64, 1'000'000);
/// The same for a product of powers with up to this many bases.
constexpr auto kMostFoldedBases = tunable<uint64_t>(12, 1, 1000);
/// Ticks that isolating or refining one root of a polynomial may take.
constexpr auto kRootTicks = tunable<uint64_t>(3'000'000'000, 1'000'000, 1'000'000'000'000);
/// Bits that the intervals of one exact comparison may hold together.
constexpr auto kMostComparisonBits = tunable<uint64_t>(536'870'912, 1'000'000, 1'000'000'000'000);
/// Bytes in the longest number that is written out.
constexpr auto kLongestNumberText = tunable<uint64_t>(4'194'304, 1000, 1'000'000'000);
/// Products of terms in one multiplication of polynomials.
constexpr auto kMostTermProducts = tunable<uint64_t>(131'072, 1000, 100'000'000);
/// A model's value stays a quotient of earlier roots if their degrees multiply to more than this.
constexpr auto kMostDegreeForOwnRoot = tunable<uint32_t>(2, 1, 100);

// ---- Readers and writers ----

// ---- Presolve ----

/// Bits beyond which a derived weight or bound is dropped.
constexpr auto kMostDerivedBits = tunable<uint64_t>(512, 128, 1'000'000);
/// Bits up to which products of constants and of bounds are multiplied out.
constexpr auto kMostFoldedBits = tunable<uint64_t>(16'384, 128, 1'000'000);
/// How often presolve's interval propagation may apply each rule, on average.
constexpr auto kPresolveVisits = tunable<uint32_t>(8, 0, 1000);
/// Conditions that it propagates through at once.
constexpr auto kConditionsPerSlice = tunable<uint32_t>(8192, 1, 1'000'000'000);
/// Nodes of an equality that probing looks at.
constexpr auto kMostProbedNodes = tunable<uint32_t>(64, 1, 10'000);
/// How often a probe may apply each rule, on average.
constexpr auto kProbeVisits = tunable<uint32_t>(8, 1, 1000);
/// Rounds of variable elimination.
constexpr auto kMostEliminationRounds = tunable<uint32_t>(32, 1, 1000);
/// Equalities and constraints that those rounds may visit, beyond four visits to each.
constexpr auto kFreeEqualityVisits = tunable<uint64_t>(100'000, 0, 1'000'000'000);
/// Nodes, counted as a tree, of a constraint that each round tries to turn into a bound.
constexpr auto kMostCandidateNodes = tunable<uint32_t>(8, 2, 1000);
/// Terms that Gaussian elimination may lengthen a row to.
constexpr auto kMostFilledTerms = tunable<uint32_t>(64, 1, 100'000);
/// Nodes' worth of effort that it starts with, which is enough for a dense system of that size.
constexpr auto kFreeEliminationEffort = tunable<uint64_t>(65'536, 0, 1'000'000'000);
/// How often a nonlinear problem is rewritten again under new bounds.
constexpr auto kMostLinearizeRounds = tunable<uint32_t>(3, 0, 100);
/// How often the bounds of many formulas may apply each rule on average, at the start and in each round.
constexpr auto kSharedBoundsVisits = tunable<uint32_t>(64, 1, 10'000);
/// The part of the time left that one such round may take.
constexpr auto kSharedRoundShare = tunable<double>(0.125, 0.001, 1);
/// Seconds for one such round on a nonlinear problem with no time limit.
constexpr auto kSharedRoundSeconds = tunable<double>(1, 0.001, 1000);

// ---- Linear arithmetic ----

/// A convex formula with more terms than this in its linear forms gets a variable of its own.
constexpr auto kMostSubstitutedTerms = tunable<size_t>(16, 2, 1000);
/// A new linear form is compared with those of a maximum only while they are no more than this.
constexpr auto kMostComparedForms = tunable<size_t>(256, 1, 100'000);
/// The most rows that Fourier-Motzkin elimination may make of one variable.
constexpr auto kMostEliminationPairs = tunable<size_t>(64, 0, 100'000);
/// By how many rows a projection may grow before it only takes steps that add none.
constexpr auto kSpareProjectionRows = tunable<size_t>(64, 0, 100'000);
/// Pivots without gain after which the dual simplex shifts its costs, or in rationals follows Bland's rule.
constexpr auto kLpStallPivots = tunable<uint32_t>(40, 1, 100'000);
/// The least number of infeasible variables that a dual pivot chooses from.
constexpr auto kLpPricingWindow = tunable<uint64_t>(64, 1, 1'000'000);
/// The random part of a shift, relative to the cost.
constexpr auto kLpCostShift = tunable<double>(1e-6, 1e-8, 1e-3);
/// Primal pivots that take shifts back before the dual simplex takes over again.
constexpr auto kLpMostPrimalPivots = tunable<uint32_t>(200, 1, 100'000);
/// What the dual program charges for a hard row's excess, where the greatest cost is about 1.
constexpr auto kLpHardRowPrice = tunable<double>(1000, 1, 1e6);
/// A floating-point pivot is at least this part of its column's largest entry.
constexpr auto kLuPivotThreshold = tunable<double>(0.1, 0.001, 1);
/// A basis is factored anew once its updates have cost this many times the last factorisation.
constexpr auto kLuRefactorCost = tunable<uint64_t>(2, 1, 100);
/// A basis that needs more eliminations than this for each entry is solved by refinement, and not in rationals.
constexpr auto kLuMostExactEliminations = tunable<uint64_t>(1, 0, 1'000'000);

// ---- Portfolio and threads ----

/// Ticks in a method's first turn, before those for each condition.
constexpr auto kFirstTurnTicks = tunable<uint64_t>(10'000, 1, 100'000'000);
/// Ticks that each condition adds to a turn.
constexpr auto kTurnTicksPerCondition = tunable<uint64_t>(500, 0, 100'000);
/// A turn grows by the ticks that the method has spent, divided by this.
constexpr auto kTurnGrowthDivisor = tunable<uint64_t>(4, 1, 1000);
/// Ticks in the longest turn.
constexpr auto kLongestTurnTicks = tunable<uint64_t>(4'000'000, 1000, 1'000'000'000);
/// Local search's share of time in the long run, where interval search has 1.
constexpr auto kLocalLateShare = tunable<double>(0.06, 0.001, 100);
/// What local search gets on top of that at first.
constexpr auto kLocalEarlyShare = tunable<double>(2, 0, 100);
/// Ticks per condition after which half of the early share is gone.
constexpr auto kLocalHalfLifeTicks = tunable<double>(2500, 1, 1e9);
/// Local search also gets the square of the number of conditions, divided by this.
constexpr auto kLocalSizeShareDivisor = tunable<double>(2e7, 1, 1e18);
/// The most that the number of conditions adds to local search's share.
constexpr auto kLocalMostSizeShare = tunable<double>(50, 0, 1e6);
/// That part of its share fades once it has run this many times as long as it took to make its last progress.
constexpr auto kLocalPatience = tunable<double>(4, 1, 1e6);
/// It counts as progress when the failing checks fall below this part of what they were at the last progress.
constexpr auto kLocalProgress = tunable<double>(0.9, 0.1, 1);
/// Interval search's share where the problem's shape calls for another method.
constexpr auto kIcpBackupShare = tunable<double>(0.1, 0.0001, 1);
/// Ticks that local search goes on for after the other methods have given up.
constexpr auto kLocalLastTicks = tunable<uint64_t>(20'000'000, 0, 100'000'000'000);
/// The share of CDCL(LRA) on the first thread, while nothing speaks for it.
constexpr auto kLraShare = tunable<double>(0.06, 0.0001, 100);
/// The same on every other thread.
constexpr auto kLraHelperShare = tunable<double>(0.005, 0.0001, 100);
/// Its share on every thread where all constraints are differences.
constexpr auto kDifferencesShare = tunable<double>(10, 0.0001, 100);
/// Ticks per condition that CDCL(LRA) is expected to need for its setup.
constexpr auto kLraSetupTicks = tunable<uint64_t>(1000, 0, 1'000'000);
/// A sum of this many terms is wide: intervals say little about it.
constexpr auto kWideSumTerms = tunable<uint32_t>(8, 2, 1'000'000);
/// Ticks that the first thread works alone before the others start.
constexpr auto kTicksBeforeThreads = tunable<uint64_t>(500'000, 0, 1'000'000'000);
/// Learned clauses up to this glue go to other threads and processes.
constexpr auto kMostSharedGlue = tunable<uint32_t>(30, 0, 1000);
/// Shared clauses that are kept for those that have not yet read them.
constexpr auto kMostSharedClauses = tunable<uint32_t>(16'384, 1, 10'000'000);
/// Splits that a lookahead compares.
constexpr auto kLookaheadSplits = tunable<size_t>(32, 1, 10'000);
/// Variables that old queries may leave behind before the searches start afresh, besides the multiple below.
constexpr auto kClutterAllowance = tunable<uint64_t>(4000, 0, 100'000'000);
/// The same, as a multiple of the variables that one query needs.
constexpr auto kClutterFactor = tunable<uint64_t>(8, 1, 1000);

// ---- CDCL ----

/// Conflicts before the first restart, which is also when trees are first put into batches.
constexpr auto kFirstRestart = tunable<uint64_t>(4, 1, 1'000'000);
/// Conflicts in one unit of the Luby sequence of restarts.
constexpr auto kRestartUnit = tunable<uint64_t>(100, 1, 1'000'000);
/// The least number of conflicts between two reductions of the learned clauses.
constexpr auto kReduceInterval = tunable<uint64_t>(500, 10, 1'000'000);
/// That interval grows by this times the square root of the conflicts so far.
constexpr auto kReduceIntervalGrowth = tunable<double>(20, 0, 10'000);
/// The percentage of the candidates that a reduction deletes.
constexpr auto kReducePercent = tunable<uint32_t>(75, 10, 100);
/// Learned clauses up to this glue are never deleted.
constexpr auto kTier1Glue = tunable<uint32_t>(2, 1, 100);
/// Learned clauses up to this glue stay while they are used between reductions.
constexpr auto kTier2Glue = tunable<uint32_t>(4, 1, 100);
/// The depth to which clause minimisation follows reasons.
constexpr auto kMinimizeDepth = tunable<uint32_t>(20, 0, 1000);
/// What activities are multiplied by at each conflict.
constexpr auto kActivityDecay = tunable<double>(0.97, 0.5, 0.9999);
/// A new variable's activity, in bumps; up to as much again is added at random.
constexpr auto kInitialActivity = tunable<double>(1e-3, 1e-9, 1);
/// How far beyond 0 and 1 random phases are drawn, which makes the two ends likelier.
constexpr auto kPhaseOvershoot = tunable<double>(0.1, 0, 1);

// ---- Interval constraint propagation ----

/// The width down to which ranges are split before the box's centre is first tried as a model.
constexpr auto kFirstGrain = tunable<double>(1.0 / 4, 1.0 / 1024, 1);
/// What that width is divided by each time the centre fails.
constexpr auto kGrainDivisor = tunable<double>(4, 2, 64);
/// The width at which the simplex takes over from splitting.
constexpr auto kClosingGrain = tunable<double>(1.0 / 256, 1.0 / 65'536, 1);
/// What the width is divided by below that, on nonlinear problems.
constexpr auto kNonlinearGrainDivisor = tunable<double>(8, 2, 64);
/// Boxes of the finest width that settle nothing before interval search gives a nonlinear problem up.
constexpr auto kMostDeadEnds = tunable<uint32_t>(24, 0, 1'000'000);
/// Interval search is stalling if it needs the simplex more than once in this many conflicts.
constexpr auto kConflictsPerStall = tunable<uint64_t>(20, 1, 1'000'000);
/// Ticks per condition that it yields to the other methods before it first runs the simplex on logarithms.
constexpr auto kLogarithmYieldTicks = tunable<uint64_t>(20'000, 0, 100'000'000);
/// With sums or products, a range has at least this many fixed cuts, each with an activity of its own.
constexpr auto kFewestCuts = tunable<int32_t>(8, 1, 1024);
/// A range that would need more fixed cuts gets none.
constexpr auto kMostCuts = tunable<int32_t>(32, 1, 1024);
/// Up to this many gaps between truth values are excluded at the start; more only as the search meets them.
constexpr auto kMostEagerGaps = tunable<uint64_t>(32, 0, 10'000);
/// A subformula with more nodes gets a variable and a tree of its own.
constexpr auto kLargestInlined = tunable<uint32_t>(80, 1, 1000);
/// The same for a subformula that several connectives use.
constexpr auto kLargestSharedInlined = tunable<uint32_t>(8, 1, 1000);
/// Fewer trees are not worth putting into batches.
constexpr auto kFewestBatchedTrees = tunable<uint32_t>(24, 1, 1'000'000);
/// One sweep takes at most the number of batches divided by this.
constexpr auto kSweepsPerRound = tunable<uint32_t>(2, 1, 100);
/// It may always take this many.
constexpr auto kFewestSweptBatches = tunable<uint32_t>(4, 1, 1000);
/// Batches are rebuilt when the trees have grown to this percentage.
constexpr auto kRebatchPercent = tunable<uint32_t>(150, 101, 1000);
/// A bound is propagated only if it cuts off its range divided by 2 to this power.
constexpr auto kLeastCutShift = tunable<int>(4, 1, 6);
/// Difference constraints make an exception for this many steps per variable, each time they are propagated.
constexpr auto kExactStepsPerVariable = tunable<uint32_t>(4, 0, 10'000);
/// The largest common denominator of constants that the grid of cells is fitted to.
constexpr auto kMostGridDenominator = tunable<int64_t>(16'384, 1, 16'384);

// ---- CDCL(LRA) ----

/// An atom that would unfold into more inequalities has its largest nodes made variables instead.
constexpr auto kMostWays = tunable<uint32_t>(128, 1, 1'000'000);
/// In a sum of more terms, every node is made a variable.
constexpr auto kMostUnfoldedTerms = tunable<uint32_t>(32, 2, 1'000'000);
/// A large node that was unfolded so often is made a variable, or it would be unfolded once for each path to it.
constexpr auto kMostUnfoldingsOfLarge = tunable<uint32_t>(64, 1, 1'000'000);
/// In a longer clause, each alternative gets a Boolean in place of being unfolded on the spot.
constexpr auto kLongestInlinedInto = tunable<uint32_t>(32, 0, 10'000);
/// In a finite logic, so many rounds branch on single variables before sums are split as well.
constexpr auto kPlainBranchingRounds = tunable<uint64_t>(4, 0, 1'000'000);
/// A sum with a longer coefficient is not split.
constexpr auto kMostSplitCoefficientBits = tunable<uint64_t>(24, 1, 10'000);
/// No rational is sought near a value below 2 to the minus this.
constexpr auto kMostOctaves = tunable<double>(4096, 1, 1e6);

// ---- Translation to SAT ----

/// The translation starts once its share has earned this many ticks for each condition.
constexpr auto kSatSetupTicks = tunable<uint64_t>(2000, 0, 10'000'000);
/// Where a formula takes at most so many Booleans, the SAT solver leads. With more, its share falls in proportion.
constexpr auto kNarrowSatWidth = tunable<double>(4, 1, 1000);
/// It also leads on minima and maxima if a condition, as a tree, is this many times larger than the graph.
constexpr auto kSharingOfCircuit = tunable<uint32_t>(4, 1, 1'000'000);
/// The factor on its share where it leads and covers every condition.
constexpr auto kBooleanShapePromise = tunable<double>(5, 1, 1000);
/// Where it takes more than this, the problem is not translated.
constexpr auto kMostSatWidth = tunable<uint64_t>(128, 1, 100'000);
/// A sum whose terms all have more values is left out of the translation.
constexpr auto kMostSplitValues = tunable<uint64_t>(4096, 1, 1'000'000);
/// The translation is given up after so many ticks, which bounds its memory.
constexpr auto kMostEncodingTicks = tunable<uint64_t>(4'000'000'000, 1000, 1'000'000'000'000);
/// A conflict is charged this many ticks times the square root of the number of clauses.
constexpr auto kSatConflictTicks = tunable<double>(200, 1, 100'000);
/// Conflicts in the SAT solver's shortest turn.
constexpr auto kFewestSatConflicts = tunable<uint64_t>(200, 1, 1'000'000);
/// Ticks in its longest turn.
constexpr auto kLongestSatTurnTicks = tunable<uint64_t>(400'000'000, 1000, 100'000'000'000);

// ---- Local search ----

/// Variables of a failing check that one step tries.
constexpr auto kMostVariablesTried = tunable<uint32_t>(16, 1, 10'000);
/// The chance that a wider check's variable is drawn from near its root.
constexpr auto kNearRootChance = tunable<double>(0.5, 0, 1);
/// What failing by the whole range adds to a check's cost, in multiples of its weight.
constexpr auto kDistanceCost = tunable<float>(3, 0, 1000);
/// Weights are halved after one raise for every so many checks.
constexpr auto kChecksPerRaise = tunable<uint64_t>(8, 1, 10'000);
/// Checks that are added to that count, so that the weights of a small problem can grow too.
constexpr auto kExtraChecks = tunable<uint64_t>(64, 0, 1'000'000);
/// The chance of a sideways move at a local minimum.
constexpr auto kDriftChance = tunable<double>(0.3, 0, 1);
/// What a sideways move may cost, as a part of the failing check's weight.
constexpr auto kMostDriftLoss = tunable<float>(0.1F, 0, 10);
/// Steps on one grid before the next is tried, besides those for each condition.
constexpr auto kRoundSteps = tunable<uint64_t>(200, 1, 1'000'000);
/// Steps that each condition adds to a round.
constexpr auto kRoundStepsPerCondition = tunable<uint64_t>(2, 0, 1000);
/// How often the length of a round doubles at most.
constexpr auto kMostRoundDoublings = tunable<uint32_t>(10, 0, 20);
/// With products, every other grid is this many times finer.
constexpr auto kProductGridRefinement = tunable<uint32_t>(8, 1, 1024);
/// A point at which at most so many checks fail is handed to interval search.
constexpr auto kNearModelFailures = tunable<uint64_t>(2, 0, 1000);
/// Candidates that may fail the exact check before local search gives up.
constexpr auto kMostFalseAlarms = tunable<uint64_t>(64, 0, 1'000'000);
/// Instructions that the checks may always take.
constexpr auto kLocalInstructions = tunable<uint64_t>(100'000, 1000, 1'000'000'000);
/// Instructions that they may take besides for each node of the graph.
constexpr auto kLocalInstructionsPerNode = tunable<uint64_t>(8, 1, 1000);
/// The most nodes that are visited to split one conjunction into checks.
constexpr auto kMostConjunctionSplits = tunable<uint32_t>(4096, 0, 1'000'000);
/// With more checks the tables have outgrown the cache, and are prefetched.
constexpr auto kChecksInCache = tunable<uint64_t>(8192, 0, 1'000'000'000);
/// Conditions that are prefetched and compiled together.
constexpr auto kConditionsAtOnce = tunable<uint32_t>(32, 1, 10'000);
/// Nodes that are prefetched for each of them.
constexpr auto kNodesPrefetched = tunable<uint32_t>(32, 1, 10'000);
/// Ticks between two looks at the clock.
constexpr auto kTicksBetweenPolls = tunable<uint64_t>(200'000, 1000, 10'000'000);

// ---- Optimisation ----

/// Most extremes take a few quick questions. After this many, or after a slow one, branch and bound is considered.
constexpr auto kQuestionsBeforeRelaxing = tunable<int>(16, 0, 1000);
/// Ticks after which a question counts as slow, besides those for each condition.
constexpr auto kQuickQuestionTicks = tunable<uint64_t>(500'000, 1, 1'000'000'000);
/// Ticks that each condition adds to that.
constexpr auto kQuickQuestionTicksPerCondition = tunable<uint64_t>(5000, 0, 1'000'000);
/// Questions about an extreme that may go unanswered before probing ends.
constexpr auto kMostUnanswered = tunable<int>(3, 1, 100);
/// The share of a time limit that one such question gets at first.
constexpr auto kQuestionShareOfLimit = tunable<double>(1.0 / 32, 0.001, 1);
/// The seconds that it gets at most then, and at least without a limit.
constexpr auto kQuestionSeconds = tunable<double>(2, 0.01, 1000);
/// Without a limit, the multiple of the time for the first solution that it gets.
constexpr auto kQuestionTimesFirst = tunable<double>(10, 1, 1000);
/// While no climb is answered, probes narrow an extreme to this many bits.
constexpr auto kBitsWhileStuck = tunable<uint32_t>(8, 1, 30);
/// Linear programs that are solved in a row around one solution.
constexpr auto kMostLocalPrograms = tunable<int>(4, 1, 100);
/// With more variables, the engine optimises the region of a solution instead, since it sees the presolved problem.
constexpr auto kMostLocalProgramVariables = tunable<uint32_t>(300, 0, 1'000'000);
/// Ticks that the engine counts as having had when branch and bound starts.
constexpr auto kFirstEngineTicks = tunable<uint64_t>(2'000'000, 1000, 1'000'000'000);
/// Ticks in branch and bound's longest turn on one extreme.
constexpr auto kLongestTreeTurn = tunable<uint64_t>(50'000'000, 1000, 1'000'000'000);
/// Branch and bound's share of time on weighted sums and convex problems, where the other methods have about 1.
constexpr auto kBnbWeightedShare = tunable<double>(8, 0.01, 100);
/// Its share where weighted sums lie in layers, as in a network.
constexpr auto kBnbNetworkShare = tunable<double>(64, 0.01, 1000);
/// From so many layers on.
constexpr auto kNetworkLayers = tunable<uint32_t>(3, 1, 100);
/// It starts once its share has earned this many ticks for each node.
constexpr auto kBnbSetupTicksPerNode = tunable<uint64_t>(50, 0, 1'000'000);
/// It starts at once if a query bounds a sum of sums that each have this many terms.
constexpr auto kFewestNeuronTerms = tunable<uint32_t>(3, 1, 1000);
/// Its share where sums are only wide or long chained.
constexpr auto kBnbPlainShare = tunable<double>(1, 0.01, 100);
/// It gets less in proportion if such sums hold less than this part of the terms of all sums.
constexpr auto kBnbWidePart = tunable<double>(0.2, 0.0001, 1);
/// A chain of this many sums is long.
constexpr auto kLongChainSums = tunable<uint32_t>(12, 2, 1000);
/// Its share until it has looked at the problem, so that easy problems never pay for the look.
constexpr auto kBnbLookingShare = tunable<double>(0.05, 0.001, 1);
/// Ticks for which it keeps its share whatever its progress.
constexpr auto kBnbTrialTicks = tunable<uint64_t>(1'000'000'000, 0, 100'000'000'000);
/// After that it needs to have closed this part of its tree.
constexpr auto kBnbHopefulPart = tunable<double>(1.0 / 1024, 0, 1);
/// What its share is multiplied by otherwise.
constexpr auto kBnbLostPromise = tunable<double>(1.0 / 8, 0.001, 1);
/// Bytes of open subproblems beyond which it searches depth first.
constexpr auto kBnbMostOpenBytes = tunable<uint64_t>(200'000'000, 0, 100'000'000'000);
/// Ticks for the linear programs that tighten the ranges at the root.
constexpr auto kBnbMostTighteningTicks = tunable<uint64_t>(200'000'000, 0, 100'000'000'000);
/// Rounds of propagation in one subproblem.
constexpr auto kBnbMostRounds = tunable<uint32_t>(20, 1, 1000);
/// A bound that settles no breakpoint is kept only if it cuts off this part of its range.
constexpr auto kBnbLeastNarrowing = tunable<double>(0.01, 0.0001, 0.5);
/// A bound gets a linear program only if that could cut off this part.
constexpr auto kBnbLeastHopedNarrowing = tunable<double>(0.1, 0, 1);
/// Ticks after which one back-substitution goes no deeper.
constexpr auto kBnbMostSubstitutionTicks = tunable<uint64_t>(40'000, 0, 1'000'000'000);
/// With more unstable neurons for each input, inputs are split instead of neurons.
constexpr auto kBnbUnstablePerInput = tunable<uint64_t>(4, 1, 1000);
/// No narrower input is split.
constexpr auto kBnbLeastSplitWidth = tunable<double>(1.0 / 256, 1e-6, 1);
/// Linear pieces that one solution is polished over.
constexpr auto kBnbMostClimbs = tunable<int>(12, 1, 1000);

// ---- Nonlinear problems ----

/// The share of time for branch and bound with algebra, where interval search has 1.
constexpr auto kNonlinearShare = tunable<double>(0.05, 0.0001, 100);
/// The factor on that where it is likely to end: on few variables or conditions, or among logarithms of complements.
constexpr auto kNonlinearSurePromise = tunable<double>(20, 1, 10'000);
/// Ticks per condition that it is expected to need for its setup.
constexpr auto kNonlinearSetupTicks = tunable<uint64_t>(2000, 0, 10'000'000);
/// Affine forms are used while the free variables times the steps of a tape are at most this many.
constexpr auto kMostAffineCoefficients = tunable<uint64_t>(4'000'000, 0, 1'000'000'000);
/// Rounds of mean value contraction on one region.
constexpr auto kContractionRounds = tunable<uint32_t>(3, 1, 100);
/// A side is contracted only if it loses this part of its width.
constexpr auto kLeastContraction = tunable<double>(0.2, 0.001, 0.9);
/// What a side's width counts in choosing a cut, where each function's slopes count 1 in all.
constexpr auto kWidthWeight = tunable<double>(0.001, 1e-9, 1000);
/// Steps towards a point at which all conditions nearly hold.
constexpr auto kRestorationSteps = tunable<uint32_t>(200, 0, 1'000'000);
/// Bytes of open regions beyond which the search goes depth first.
constexpr auto kRegionHeapBytes = tunable<uint64_t>(64'000'000, 1000, 100'000'000'000);
/// Regions too small to cut, after which only algebra goes on.
constexpr auto kMostUncutRegions = tunable<uint32_t>(1000, 1, 10'000'000);
/// Ticks in the first round of algebra.
constexpr auto kFirstAlgebraTicks = tunable<uint64_t>(500'000, 1000, 1'000'000'000);
/// Each round of algebra gets this many times the ticks of the last.
constexpr auto kAlgebraGrowth = tunable<uint64_t>(2, 2, 16);
/// A round of algebra gets this many times the ticks that intervals had before it.
constexpr auto kAlgebraPerIntervalTick = tunable<uint64_t>(3, 1, 1000);
/// Algebra gets a quarter of the ticks for each variable beyond this many.
constexpr auto kUsualAlgebraDimension = tunable<uint32_t>(4, 2, 8);
/// For algebra, a side may be widened by 1 over this, so that its ends have few digits.
constexpr auto kAlgebraMarginDivisor = tunable<int64_t>(256, 2, 1'000'000'000);
/// Ticks in the longest round of algebra.
constexpr auto kMostAlgebraTicks = tunable<uint64_t>(3'000'000'000, 1000, 1'000'000'000'000);
/// The same once an extreme is enclosed to nine places.
constexpr auto kAlgebraTicksOnceEnclosed = tunable<uint64_t>(100'000'000, 1000, 1'000'000'000'000);
/// Ticks in the first turn at a nonlinear extreme. Each later turn is twice as long.
constexpr auto kFirstExtremeTicks = tunable<uint64_t>(100'000'000, 1000, 100'000'000'000);

// ---- External solvers and exports ----

/// Ticks that the native engine has alone on a nonlinear problem. Each later turn is twice as long.
constexpr auto kFirstNativeTurnTicks = tunable<uint64_t>(200'000'000, 1000, 100'000'000'000);
/// Ticks in its longest turn.
constexpr auto kLongestNativeTurnTicks = tunable<uint64_t>(4'000'000'000'000, 1000, 1'000'000'000'000'000);
/// The time that Z3 and Yices each get, as a part of the native engine's.
constexpr auto kExternalShare = tunable<double>(0.15, 0.001, 100);
/// The resource units that Z3 is expected to use in a second.
constexpr auto kZ3UnitsPerSecond = tunable<double>(1e6, 1e3, 1e9);
/// The seconds that Z3 is expected to need for its start.
constexpr auto kZ3StartSeconds = tunable<double>(0.2, 0, 100);
/// Z3 is paused when a turn takes this many times longer than expected.
constexpr auto kZ3Patience = tunable<double>(5, 1, 1000);
/// Rounds that a model from Yices waits for one from the native engine or Z3.
constexpr auto kRoundsBeforeLastResort = tunable<uint32_t>(4, 0, 100);
/// Up to this many steps an SMT script lists the truth values, which needs no integer arithmetic.
constexpr auto kMostListedSteps = tunable<uint64_t>(16, 1, 10'000);
/// With so many shared subformulas, a problem that is Boolean in all but name is written for SMT solvers as clauses.
constexpr auto kFewestSharedWires = tunable<uint64_t>(16, 0, 1'000'000'000);
/// Deeper parts of an SMT script get names, since the solvers' readers recurse.
constexpr auto kDeepestInlinePart = tunable<uint32_t>(24, 1, 1000);
/// Bits of an algebraic number that Yices is asked for.
constexpr auto kBitsFromYices = tunable<uint32_t>(400, 64, 10'000);
/// With more unknowns, Yices is not asked for those bits.
constexpr auto kMostUnknownsWithBits = tunable<uint32_t>(1000, 0, 1'000'000);
/// The highest degree of an algebraic number that is recovered from its bits.
constexpr auto kHighestRecognizedDegree = tunable<uint32_t>(8, 1, 64);
/// Seconds that the native engine searches each box around an external solver's point.
constexpr auto kRecoverySeconds = tunable<double>(2, 0.01, 100);
/// A longer sum gets columns for all its nodes, so that a deep formula is not copied for each level.
constexpr auto kWidestExportedSum = tunable<size_t>(64, 2, 10'000);
/// How often a node is unfolded before it gets a column, which keeps an export linear in size.
constexpr auto kExportUnfoldings = tunable<uint32_t>(64, 0, 10'000);
/// As how many of those an unfolding in a sum of three or more terms counts, since such sums seldom recur.
constexpr auto kExportLongSumUnfoldings = tunable<uint32_t>(16, 1, 10'000);

// ---- Queries ----

/// Ticks that a repair first spends on the problem with all its soft constraints.
constexpr auto kPlainRepairTicks = tunable<uint64_t>(200'000'000, 1, 1'000'000'000'000);
/// The first turn of a repair's searches is as long as this many easy queries.
constexpr auto kRepairFirstTurnQueries = tunable<uint64_t>(200, 16, 1'000'000);
/// How many times longer the turn is of the search with the greater lower bound.
constexpr auto kRepairLeaderShare = tunable<uint64_t>(16, 1, 1000);
/// How often at most a core is asked about again, to make it smaller.
constexpr auto kCoreTrimRounds = tunable<uint32_t>(3, 0, 100);
/// How often each interval rule may be applied, on average, in probing one soft constraint.
constexpr auto kSoftProbeVisits = tunable<uint32_t>(8, 1, 1000);
/// Ticks that probing for soft constraints that clash in pairs may take.
constexpr auto kMostSoftProbeTicks = tunable<uint64_t>(3'000'000'000, 0, 1'000'000'000'000);
/// Probing shows of the soft constraints around one condition that at most so many must be dropped.
constexpr auto kMostProbedDrops = tunable<uint32_t>(3, 0, 5);
/// A row that the linear program misses by less than this is not worth adding.
constexpr auto kLeastCutViolation = tunable<double>(1e-3, 1e-6, 0.1);
/// Ticks after which the linear program of a convex relaxation first pauses to note a bound.
constexpr auto kFirstRelaxPauseTicks = tunable<uint64_t>(100'000'000, 1000, 1'000'000'000'000);
/// What each of its rows adds to that, since a pause costs about as much.
constexpr auto kRelaxPauseTicksPerRow = tunable<uint64_t>(5000, 0, 1'000'000);
/// A relaxation keeps soft constraints firm only while there are so many of them for each that is loose.
constexpr auto kFirmPerLoose = tunable<size_t>(3, 0, 1000);
/// Linear forms kept for a node around a solution. More give larger polyhedra, but they multiply in sums.
constexpr auto kMostPieceForms = tunable<size_t>(16, 1, 256);
/// Regions that are gathered whatever the limit is, since merging may bring them below it.
constexpr auto kLeastGatheredRegions = tunable<size_t>(32, 1, 10'000);
/// The most regions that are merged, which costs the square of their number.
constexpr auto kMostMergedRegions = tunable<size_t>(256, 0, 100'000);
/// A product of powers in a threshold is multiplied out if it has at most so many bits.
constexpr auto kMostThresholdBits = tunable<int64_t>(16'384, 64, 1'000'000);
/// Rounds without a new model in which the distance between models is only halved.
constexpr auto kPlainHalvings = tunable<uint64_t>(8, 1, 1000);
/// How often the engine may give up in a row while more models are sought.
constexpr auto kMostRefusals = tunable<int>(8, 1, 1000);
/// Rounds in which only those hints for the next model are dropped that clash.
constexpr auto kCarefulRounds = tunable<int>(8, 0, 1000);
/// Ticks for finding the polynomial of a model's irrational value.
constexpr auto kModelPolynomialTicks = tunable<uint64_t>(200'000'000, 0, 100'000'000'000);

// ---- Ordinal sums, basic logic and probabilities ----

/// Bits to which the logarithms of a product part's constants are enclosed in the master problem.
constexpr auto kLogarithmBits = tunable<uint32_t>(16, 1, 60);
/// A model of basic logic is searched for in sums of up to this many parts, before one with more is taken.
constexpr auto kMostPartsTried = tunable<int64_t>(4, 1, 100);
/// Tabu searches for new worlds after each linear program.
constexpr auto kFewestClimbs = tunable<uint32_t>(12, 1, 1000);
/// Tabu searches that may all fail before the exact search for a world is asked.
constexpr auto kMostClimbs = tunable<uint32_t>(36, 1, 10'000);
/// Flips in one tabu search, for each event.
constexpr auto kTabuStepsPerEvent = tunable<uint32_t>(2, 1, 1000);
/// A flipped event stays tabu for up to one step for every so many events.
constexpr auto kEventsPerTabuStep = tunable<uint32_t>(4, 1, 1000);
/// Worlds that are kept from one linear program for the next, for each term P(…).
constexpr auto kKeptWorldsPerTerm = tunable<uint32_t>(3, 1, 1000);
/// A formula with more events gets no truth table, and sends the search for worlds to the engine.
constexpr auto kWidestTable = tunable<uint32_t>(10, 0, 20);
/// The most variables in a mini-bucket at the first attempt.
constexpr auto kNarrowestBucket = tunable<uint32_t>(8, 2, 12);
/// Variables that each new attempt adds to that.
constexpr auto kBucketWidthStep = tunable<uint32_t>(3, 1, 24);
/// The most variables in a mini-bucket at the last attempt.
constexpr auto kWidestBucket = tunable<uint32_t>(17, 12, 24);
/// Entries in all mini-buckets together, at eight bytes each.
constexpr auto kMostBucketEntries = tunable<uint64_t>(1U << 23U, 1, 1U << 30U);
/// Steps of branch and bound over the widest mini-buckets, before the engine takes over.
constexpr auto kMostBucketSteps = tunable<uint64_t>(1'000'000'000, 0, 1'000'000'000'000);

// ---- Controllers ----

/// How close an audit encloses the ends of an output, as a part of its range.
constexpr auto kSurveyTolerance = tunable<double>(2e-3, 1e-9, 1);
/// The same for bounds.
constexpr auto kEnclosureTolerance = tunable<double>(1e-5, 1e-9, 1);
/// Boxes that an audit splits for one end of an output.
constexpr auto kSurveySplits = tunable<uint32_t>(150, 0, 1'000'000);
/// The same for bounds.
constexpr auto kEnclosureSplits = tunable<uint32_t>(20'000, 1, 100'000'000);
/// Boxes that an audit gives to the engine for one end.
constexpr auto kSurveyEngineCalls = tunable<uint32_t>(6, 0, 1'000'000);
/// Splits after which bounds gives every simple box to the engine.
constexpr auto kSplitsBeforeEngine = tunable<uint32_t>(24, 0, 1'000'000);
/// Before that, a simple box goes there if its ceiling is within this part of the range of the best value.
constexpr auto kToleranceBeforeEngine = tunable<double>(1e-3, 0, 1);
/// Splits after which a proof gives every simple box to the engine.
constexpr auto kProofSplitsBeforeEngine = tunable<uint32_t>(48, 0, 1'000'000);
/// Splits after which a proof by intervals gives up.
constexpr auto kMostProofSplits = tunable<uint32_t>(50'000, 1, 100'000'000);
/// In a simple box, at most so many samples are cut off in one part and not in another.
constexpr auto kMostOpenSamples = tunable<uint32_t>(8, 2, 100'000);
/// In a simple box, at most so many rules can fire.
constexpr auto kMostOpenRules = tunable<uint32_t>(48, 1, 1'000'000);
/// Rules whose peaks are tried as first points.
constexpr auto kMostPeaksTried = tunable<uint32_t>(48, 0, 100'000);

}  // namespace ht::tuning
