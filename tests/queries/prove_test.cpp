#include "queries/prove.hpp"

#include "queries/fixture.hpp"

namespace ht::testing {
namespace {

/// Also checks that a counter-model is one.
Entailment proveIn(const std::string& premises, const std::string& goalText) {
  Loaded loaded(premises);
  const NodeId goal = loaded.condition(goalText);
  Entailment entailment = prove(loaded.session, goal, {}, loaded.budget);
  EXPECT_TRUE(entailment.exact);
  EXPECT_NE(entailment.validity, Validity::Unknown) << entailment.reason;
  if (entailment.validity == Validity::Invalid) {
    EXPECT_TRUE(holdsAll(loaded.graph, entailment.counterModel, loaded.session.conditions()));
    EXPECT_FALSE(holdsAll(loaded.graph, entailment.counterModel, {goal}));
  }
  return entailment;
}

std::string logicsThatProve(const std::string& goal) {
  std::string names;
  for (const std::string logic : {"lukasiewicz", "godel", "product"}) {
    if (proveIn("logic " + logic, goal).validity == Validity::Valid) names += logic + " ";
  }
  return names;
}

TEST(Prove, PrelinearityWithThousandthPowers) {
  EXPECT_EQ(logicsThatProve(R"((x -> y)^1000 \/ (y -> x)^1000)"), "lukasiewicz godel product ");
}

TEST(Prove, ThePowerLawForAThousand) {
  EXPECT_EQ(logicsThatProve(R"((x \/ y)^1000 -> x^1000 \/ y^1000)"), "lukasiewicz godel product ");
  EXPECT_EQ(logicsThatProve(R"((x \/ y)^999 -> x^1000 \/ y^1000)"), "godel ");
}

TEST(Prove, TheAxiomsOfBasicLogicHoldInAllThree) {
  for (const char* axiom :
       {"(x -> y) -> ((y -> z) -> (x -> z))", "x & y -> x", "x & y -> y & x", "x & (x -> y) -> y & (y -> x)",
        "(x -> (y -> z)) <-> (x & y -> z)", "((x -> y) -> z) -> (((y -> x) -> z) -> z)", "0 -> x"}) {
    EXPECT_EQ(logicsThatProve(axiom), "lukasiewicz godel product ") << axiom;
  }
}

TEST(Prove, EachSeparatingAxiomHoldsOnlyInItsOwnLogic) {
  EXPECT_EQ(logicsThatProve("!!x -> x"), "lukasiewicz ");
  EXPECT_EQ(logicsThatProve("x -> x & x"), "godel ");
  EXPECT_EQ(logicsThatProve(R"(!x \/ ((x -> x & y) -> y))"), "product ");
  EXPECT_EQ(logicsThatProve(R"(!(x /\ !x))"), "godel product ");
  EXPECT_EQ(logicsThatProve(R"(x \/ !x)"), "");
}

TEST(Prove, FewerTruthValuesProveMore) {
  EXPECT_EQ(proveIn("logic lukasiewicz(3)", "x^2 -> x^3").validity, Validity::Valid);
  EXPECT_EQ(proveIn("logic lukasiewicz(4)", "x^2 -> x^3").validity, Validity::Invalid);
}

TEST(Prove, GradedModusPonensIsSharp) {
  const std::string premises = "\na >= 0.8\na -> b >= 0.7";
  for (const auto& [logic, degree] : {std::pair("lukasiewicz", "0.5"), {"godel", "0.7"}, {"product", "0.56"}}) {
    const Entailment valid = proveIn("logic " + (logic + premises), std::string("b >= ") + degree);
    EXPECT_EQ(valid.validity, Validity::Valid) << logic;
    EXPECT_FALSE(valid.vacuous);
    EXPECT_EQ(proveIn("logic " + (logic + premises), std::string("b > ") + degree).validity, Validity::Invalid);
  }
}

TEST(Prove, SaysWhenThePremisesClashEvenIfTheGoalIsATautology) {
  for (const char* goal : {"z >= 1/2", "z -> z"}) {
    const Entailment entailment = proveIn("x & y >= 1/2\nx < 1/2", goal);
    EXPECT_EQ(entailment.validity, Validity::Valid);
    EXPECT_TRUE(entailment.vacuous);
  }
}

TEST(Prove, AssumptionsHoldForOneProof) {
  Loaded loaded("a -> b");
  const NodeId goal = loaded.condition("b >= 1/2");
  EXPECT_EQ(prove(loaded.session, goal, std::vector{loaded.condition("a >= 1/2")}, loaded.budget).validity,
            Validity::Valid);
  EXPECT_EQ(prove(loaded.session, goal, {}, loaded.budget).validity, Validity::Invalid);
}

}  // namespace
}  // namespace ht::testing
