#include "formats/reading.hpp"

namespace ht::testing {
namespace {

TEST(Mniblos, ReadsProductLogicUnlessToldOtherwise) {
  const std::string file = "::(leq 0.25 (con (neg a) (impl a b))):(geq 0.5\n (wcon a (wdis b 0.5)))";
  const Text text(file);
  EXPECT_EQ(text.reading.format, Format::Mniblos);
  EXPECT_EQ(text.conditions(), "LE(1/4,TP(NM(a),IP(a,b)))\nLE(TM(a,SM(b,1/2)),1/2)");
  EXPECT_EQ(text.spelled(text.statement(1).subject), "TM(a,SM(b,1/2))");
  EXPECT_EQ(Text("(leq 1 (con (neg a) b))", {.format = {}, .logic = LogicChoice{}, .roundPlaces = {}, .resolution = {}})
                .conditions(),
            "LE(1,TW(N(a),b))");
}

TEST(Mniblos, Errors) {
  EXPECT_TRUE(isRefused(":(leq 1 (imp a b)):(leq 1 a)", "1:10", "did you mean impl?"));
  EXPECT_TRUE(isRefused(":(leq 1 (neg a b))", "1:10", "neg takes 1 operand, but has 2"));
  EXPECT_TRUE(isRefused(":(leq 1 (con))", "1:13", "expected a formula"));
  EXPECT_TRUE(isRefused(":(leq 1 (con 0.5x))", "1:17", "directly after"));
  EXPECT_TRUE(isRefused(":(leq 1 (neg a):(leq 1 a)", "1:16", "close the statement"));
  EXPECT_TRUE(isRefused(":(eq 1 a)", "1:3", "leq or geq"));
}

constexpr std::string_view kEveryUnit =
    "Unit 1 :: Clause      :: 3 -1 \n"
    "Unit 2 :: Clause      :: 2\n"
    "Unit 3 :: Negation    :: 2\n"
    "Unit 4 :: Disjunction :: 1 3\n"
    "Unit 5 :: Conjunction :: 4 2\n"
    "Unit 6 :: Implication :: 5 2\n"
    "Unit 7 :: Maximum     :: 6 2\n"
    "Unit 8 :: Minimum     :: 7 2\n";
constexpr std::string_view kEveryUnitSpelled = "TM(SM(IW(TW(SW(SW(x3,N(x1)),N(x2)),x2),x2),x2),x2)";

TEST(Lukasol, ReadsPremisesAndTheGoal) {
  const Text text("c a comment\nCons\n\nf:\n" + std::string(kEveryUnit) +
                  "c more\nC:\nUnit 1 :: Clause :: 1\ncomment\nUnit 2 :: Clause :: 2\nUnit 3 :: Equivalence :: 1 2");
  EXPECT_EQ(text.reading.format, Format::Lukasol);
  EXPECT_EQ(text.conditions(), "LE(1," + std::string(kEveryUnitSpelled) + ")\nLE(1,TM(IW(x1,x2),IW(x2,x1)))");
  EXPECT_EQ(text.statement(0).role, Role::Hard);
  EXPECT_EQ(text.statement(1).role, Role::Goal);
  EXPECT_EQ(text.statement(1).line, 14U);

  EXPECT_EQ(Text("Sat\nf: x").reading.format, Format::Fz);
}

TEST(Lukasol, Errors) {
  EXPECT_TRUE(isRefused("Sat\nf:\nUnit 1 :: Negation :: 1", "3:23", "not an earlier unit"));
  EXPECT_TRUE(isRefused("Sat\nf:\nUnit 2 :: Clause :: 1", "3:6", "expected unit 1"));
  EXPECT_TRUE(isRefused("Sat\nf:\nUnit 1 :: Clouse :: 1", "3:11", "did you mean Clause?"));
  EXPECT_TRUE(isRefused("Sat\nf:\nUnit 1 :: Clause :: 1 0", "3:23", "from 1"));
  EXPECT_TRUE(isRefused("Sat\nf:\nUnit 1 :: Clause :: 1-2", "3:22", "variable's number"));
  EXPECT_TRUE(isRefused("Sat\nf:\nUnit 1 :: Clause :: 1\nUnit 2 :: Implication :: 1", "4:11", "takes 2 operands"));
  EXPECT_TRUE(isRefused("Sat\nf:\n", "2:1", "no units"));
  EXPECT_TRUE(isRefused("Sat\nC:\nUnit 1 :: Clause :: 1", "2:1", "needs 'Cons'"));
  EXPECT_TRUE(isRefused("Cons\nf:\nUnit 1 :: Clause :: 1", "1:1", "no 'C:' block"));
}

TEST(Pwl2limodsat, DefinesPhiAndReadsTheSet) {
  const Text text("-= Formula phi =-\n\n" + std::string(kEveryUnit) +
                  "\n-= MODSAT Set Phi =-\n\n-= Linear Piece 1 =-\nFormula 1:\nUnit 1 :: Clause :: 4 4\n"
                  "-= Linear Piece 2 =-\n");
  EXPECT_EQ(text.reading.format, Format::Pwl2limodsat);
  ASSERT_EQ(text.reading.problem.definitions.size(), 1U);
  EXPECT_EQ(text.reading.problem.definitions[0].first, "phi");
  EXPECT_EQ(text.spelled(text.reading.problem.definitions[0].second), kEveryUnitSpelled);
  EXPECT_EQ(text.conditions(), "LE(1,SW(x4,x4))");
  EXPECT_TRUE(
      isRefused("-= Formula phi =-\nUnit 1 :: Clause :: 1\nFormula 1:\nUnit 1 :: Clause :: 1", "3:1", "MODSAT"));
}

TEST(Pwl2limodsat, ReadsWhatTheCurrentWritersPrint) {
  const std::string unit = "Unit 1 :: Clause      :: -2 -2 \n";
  for (const std::string& file : {"-= Formula phi =- MAXVAR 17\n\n" + unit +
                                      "\n-= MODSAT Set Phi =-\n\n-= Linear Piece 1 =-\nFormula 1:\n" + unit,
                                  "-= Formula phi =-\n" + unit + "\n-= MODSAT Set Phi =-\nf:\n" + unit}) {
    const Text text(file);
    EXPECT_EQ(text.reading.problem.definitions[0].first, "phi");
    EXPECT_EQ(text.conditions(), "LE(1,SW(N(x2),N(x2)))");
  }
  EXPECT_TRUE(isRefused("-= Formula phi =- MINVAR 2\n" + unit, "1:1", "expected"));
  EXPECT_EQ(
      Text("Cons\nf:\n" + unit + "f: more\n" + unit + "C: goal\n" + unit).reading.problem.conditions(Role::Hard).size(),
      2U);
  EXPECT_TRUE(isRefused("Sat\nf:\n" + unit + "f: " + unit, "4:1", "expected 'f:'"));
}

TEST(Tptp, LeavesOutEntriesThatAreNeitherPremiseNorGoal) {
  const Text text("fof(a, unknown, p).\nfof(b, axiom-local(x, y), p => q).\nfof(c, interpretation, ~q).");
  EXPECT_EQ(text.conditions(), "LE(1,IM(p,q))");
  EXPECT_TRUE(text.warnings().starts_with("1:8: an entry with the role 'unknown' is neither a premise nor a goal"));
  EXPECT_TRUE(contains(text.warnings(), "\n3:8: "));
}

TEST(Formats, AForeignFileGetsOneMessageThatNamesItsFormat) {
  EXPECT_TRUE(isRefused("c made by a tool\nc\np cnf 2 2\n1 -2 0\n2 0\n", "0:0", "DIMACS"));
  EXPECT_TRUE(isRefused("p wcnf 1 1 9\n9 1 0\n", "0:0", "DIMACS"));
  EXPECT_TRUE(isRefused("; a note\n(set-logic QF_LRA)\n(declare-fun x () Real)\n", "0:0", "SMT-LIB"));
  EXPECT_TRUE(isRefused("(declare-const X_0 Real)\n(assert (<= X_0 1))\n", "0:0", "SMT-LIB"));
  for (const char* ontology :
       {"<?xml version=\"1.0\"?>\n<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\">\n",
        "# pets\n@prefix owl: <http://www.w3.org/2002/07/owl#> .\n", "Prefix(:=<http://example.org/a#>)\nOntology(\n",
        "Prefix: : <http://example.org/a#>\nClass: Pet\n"}) {
    EXPECT_TRUE(isRefused(ontology, "0:0", "OWL")) << ontology;
  }
  EXPECT_TRUE(isRefused("<?xml version=\"1.0\"?>\n<a/>", "0:0", "XML"));
  for (const char* own : {"c\np", "(set-logic <= 1)", "(set-info min x <= 1)", "Prefix: a -> b // http://example.org",
                          "Ontology: a <b"}) {
    EXPECT_EQ(errorsOf(own), "accepted") << own;
  }
}

TEST(Tptp, ReadsGodelLogicUnlessToldOtherwise) {
  const std::string file =
      "% a comment\n/* another */\n"
      "fof(one, axiom, (p & q & 'a b') => ~ r, file('x).', [1])).\n"
      "cnf(2, negated_conjecture, p | ~q | $false).\n"
      "fof('the goal', conjecture,\n  (p <= q) <=> $true ).";
  const Text text(file);
  EXPECT_EQ(text.reading.format, Format::Tptp);
  EXPECT_EQ(text.conditions(),
            "LE(1,IM(TM(p,q,a b),NM(r)))\nLE(1,SM(p,NM(q),0))\nLE(1,TM(IM(IM(q,p),1),IM(1,IM(q,p))))");
  EXPECT_EQ(text.statement(1).role, Role::Hard);
  EXPECT_EQ(text.statement(2).role, Role::Goal);
  EXPECT_EQ(text.statement(2).label, "the goal");
  EXPECT_EQ(text.statement(2).text, "(p <= q) <=> $true");
  const ReadOptions lukasiewicz{.format = {}, .logic = LogicChoice{}, .roundPlaces = {}, .resolution = {}};
  EXPECT_EQ(Text("fof(a,axiom,(p ~& q) => (p ~| q)).", lukasiewicz).conditions(), "LE(1,IW(N(TM(p,q)),N(SM(p,q))))");
  EXPECT_EQ(Text("fof(a,axiom,p <~> q).", lukasiewicz).conditions(), "LE(1,N(TM(IW(p,q),IW(q,p))))");
}

TEST(Tptp, Errors) {
  EXPECT_TRUE(isRefused("fof(a,axiom, ! [X] : p(X)).", "1:14", "a quantifier"));
  EXPECT_TRUE(isRefused("fof(a,axiom, p(a)).", "1:14", "a predicate with arguments"));
  EXPECT_TRUE(isRefused("cnf(a,axiom, a = b).", "1:16", "an equation"));
  EXPECT_TRUE(isRefused("fof(a,axiom, X).", "1:14", "a variable"));
  EXPECT_TRUE(isRefused("fof(a,axoim, p).", "1:7", "did you mean axiom?"));
  EXPECT_TRUE(isRefused("fof(a,axiom, p <=> q <=> r).", "1:22", "add brackets"));
  EXPECT_TRUE(isRefused("fof(a,axiom, p)\nfof(b,axiom, q).", "1:16", "expected '.'"));
  EXPECT_TRUE(isRefused("fof(a,axiom, [p, q] --> [r]).", "1:14", "sequents are not read"));
  EXPECT_TRUE(isRefused("fof(a,axiom, (p --> r)).", "1:17", "sequents are not read"));
  EXPECT_TRUE(isRefused("include('Axioms/a.ax').", "1:1", "not followed"));
}

TEST(Formats, TheOptionOverridesTheContent) {
  EXPECT_TRUE(isRefused("x >= 0.5", "1:1", "expected the lower bound",
                        {.format = Format::Clauses, .logic = {}, .roundPlaces = {}, .resolution = {}}));
}

}  // namespace
}  // namespace ht::testing
