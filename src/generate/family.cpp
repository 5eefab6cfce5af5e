#include "generate/family.hpp"

#include <array>

namespace ht {
namespace {

constexpr std::array kLukasiewiczOps{Op::LukAnd};
constexpr std::array kLatticeOps{Op::Min, Op::Max};
constexpr std::array kGodelOps{Op::Min, Op::Max, Op::GodelImplies};
constexpr std::array kProductOps{Op::ProductAnd, Op::ProductImplies};
constexpr std::array kMixedOps{Op::LukAnd, Op::Max, Op::ProductAnd, Op::ProductOr, Op::ProductImplies};

constexpr Grammar kLukasiewiczGrammar{kLukasiewiczOps, Op::Complement, 50, 50};

}  // namespace

std::span<const Family> familyTable() {
  static const std::array kFamilies{
      Family{.info = {"paper-lukasiewicz", "Schockaert, Janssen and Vermeir's Łukasiewicz benchmark", 20, 100, 5},
             .grammar = kLukasiewiczGrammar,
             .rule = BoundsRule::LowFromValuation,
             .gridSteps = 4,
             .scalesClauses = false},
      Family{.info = {"paper-godel", "Castro's form of it for min, max and Gödel negation", 20, 100, 5},
             .grammar = {kLatticeOps, Op::GodelNot, 50, 50},
             .rule = BoundsRule::LowFromValuation,
             .gridSteps = 4,
             .scalesClauses = false},
      Family{.info = {"paper-product", "Castro's form of it for product logic, with two-sided bounds", 20, 20, 5},
             .grammar = {kProductOps, Op::GodelNot, 0, 50},
             .rule = BoundsRule::LowFromValuationAnyHigh,
             .gridSteps = 4},
      Family{.info = {"lukasiewicz", "clauses of even strength over TW and N", 32, 192, 5},
             .grammar = kLukasiewiczGrammar,
             .gridSteps = 4,
             .leastAdmittedPercent = 55,
             .mostAdmittedPercent = 90},
      Family{.info = {"lukasiewicz-long", "the same with long clauses and a finer grid", 12, 84, 12},
             .grammar = kLukasiewiczGrammar,
             .gridSteps = 10,
             .leastAdmittedPercent = 50,
             .mostAdmittedPercent = 90},
      Family{.info = {"godel", "clauses of even strength over TM, SM, IM and NP", 110, 770, 8},
             .grammar = {kGodelOps, Op::GodelNot, 3, 3},
             .gridSteps = 10,
             .leastAdmittedPercent = 70,
             .mostAdmittedPercent = 95},
      Family{.info = {"product", "clauses of even strength over TP and IP", 12, 168, 6},
             .grammar = {kProductOps, Op::GodelNot, 0, 0},
             .gridSteps = 10,
             .leastAdmittedPercent = 55,
             .mostAdmittedPercent = 90},
      Family{.info = {"mixed", "nonlinear clauses of even strength over TW, SM, TP, SP, IP and N", 7, 42, 4},
             .grammar = {kMixedOps, Op::Complement, 30, 30},
             .gridSteps = 10,
             .leastAdmittedPercent = 45,
             .mostAdmittedPercent = 90},
  };
  return kFamilies;
}

}  // namespace ht
