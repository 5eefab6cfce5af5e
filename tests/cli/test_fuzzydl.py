"""`halftruth query`. The last test reads the folder fuzzydl, beside the corpus."""

import csv
import os
from fractions import Fraction
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BASES = Path(os.environ.get("HALFTRUTH_CORPUS", ROOT.parent / "shared" / "corpus")).parent / "fuzzydl"

FIXED = "(instance a A 0.9) (instance a (not A) 0.1) (instance a B 0.4) (instance a (not B) 0.6)"
AGE = "(functional age) (range age *integer* 0 120) (define-fuzzy-concept Old right-shoulder(0, 120, 50, 70))"
HEAT = "(functional t) (range t *real* -50 50) (define-fuzzy-concept Mild trapezoidal(-50, 50, -20, -10, 4, 30))"


def values(halftruth, text):
    said = halftruth.json("query", "-", given=text)
    assert said["status"] == "sat"
    return [query["value"]["exact"] for query in said["queries"]]


@pytest.mark.parametrize(
    ("concept", "value"),
    [
        ("(and A B)", "3/10"),
        ("(g-or A B)", "9/10"),
        ("(implies A B)", "1/2"),
        ("(g-implies A B)", "2/5"),
        ("(kd-implies B A)", "9/10"),
        ("(z-implies A B)", "0"),
        ("(0.5 A)", "9/20"),
        ("(w-sum (0.5 A) (0.25 B))", "11/20"),
        ("(w-sum-zero (0.5 A) (0.5 *bottom*))", "0"),
        ("(w-max (0.5 A) (1 B))", "1/2"),
        ("(w-min (1 A) (0.3 B))", "7/10"),
        ("(owa (0.2 0.8) (B A))", "1/2"),
        ("(q-owa Most B A)", "2/5"),
        ("(choquet (0.25, 1) (B, A))", "21/40"),
        ("(sugeno (1 0.6) (B A))", "3/5"),
        ("(q-sugeno (1 0.6) (B A))", "1/2"),
        ("([>= 0.5] B)", "0"),
        ("([<=0.4] B)", "2/5"),
        ("(very B)", "2/15"),
        ("(about B)", "1/2"),
    ],
)
def test_each_operator_has_its_value(halftruth, concept, value):
    names = """(define-modifier very linear-modifier(3)) (define-modifier about triangular-modifier(0, 0.8, 1))
               (define-fuzzy-concept Most right-shoulder(0, 1, 0.5, 1))"""
    assert values(halftruth, f"{FIXED} {names} (min-instance? a {concept}) (max-instance? a {concept})") == [value] * 2


@pytest.mark.parametrize(
    ("base", "expected"),
    [
        ("(define-fuzzy-logic zadeh) (implies A B 0.1) (instance a A 0.7) (min-instance? a B)", ["7/10"]),
        ("(define-fuzzy-logic classical) (instance a (or A B) 0.1) (max-sat? (not (or A B)) a)", ["0"]),
        ("(crisp-concept A) (instance a A 0.1) (min-instance? a A)", ["1"]),
        ("(crisp-role r) (related a b r 0.1) (min-related? a b r) (min-related? b a r)", ["1", "0"]),
        ("(instance a (all r C) 0.9) (instance a (some r D) 0.8) (min-instance? a (some r (and C D)))", ["1/2"]),
        ("(instance a (some r C)) (instance a (some r (not C))) (sat?) (max-instance? a (all r C))", ["1", "0"]),
        ("(instance a (b-some r b) 0.6) (instance a (all r C)) (min-instance? b C)", ["3/5"]),
        ("(instance a (not (self r)) 0.7) (max-related? a a r)", ["3/10"]),
        ("(implies A B 0.9) (implies B C 0.8) (min-subs? C A) (min-subs? A C)", ["7/10", "0"]),
        ("(define-concept A (not A)) (min-sat? A) (max-sat? A)", ["1/2", "1/2"]),
        ("(define-concept A (g-and B C)) (implies A D) (instance a (and B C)) (min-instance? a D)", ["1"]),
        ("(disjoint-union A B C) (instance a A 0.6) (instance a (not B)) (min-instance? a C)", ["3/5"]),
        ("(instance a A 0.2) (instance b A 0.3) (all-instances? A)", ["1/5", "3/10"]),
        ("(implies A (some r A)) (instance a A 0.8) (min-instance? a (some r (some r A)))", ["4/5"]),
        (f"{AGE} (instance a (>= age 0)) (instance a (some age Old) 0.52) (min-instance? a (some age Old))", ["11/20"]),
        (f"{AGE} (instance a (not (>= age 60))) (max-instance? a (some age Old))", ["9/20"]),
        (f"{HEAT} (defuzzify-som? (some t Mild) a t) (defuzzify-mom? (some t Mild) a t)", ["-10", "-3"]),
        (
            f"{HEAT} (constraints (free x) (x >= -7)) (instance a (= t (2*x + 1))) (min-var? x) (max-var? x)",
            ["-7", "49/2"],
        ),
        ("(constraints (x + y >= 1.2)) (instance a A x) (instance a (not A) 0.5) (min-var? y)", ["7/10"]),
        (
            '(functional n) (range n *string*) (instance a (= n "Bo B")) (min-instance? a (>= n Al)) '
            "(max-instance? a (= n Cy))",
            ["1", "0"],
        ),
        ("(functional b) (range b *boolean*) (instance a (= b true)) (max-instance? a (= b false))", ["0"]),
        (
            "(define-fuzzy-concept Two right-shoulder(0, 2, 1, 2)) (related a b r) (related a c r 0.9) (instance b C) "
            "(instance c C 0.7) (min-instance? a (sigma-count r C {b c} Two))",
            ["3/5"],
        ),
    ],
)
def test_axioms_roles_and_features(halftruth, base, expected):
    assert values(halftruth, base) == expected


@pytest.mark.parametrize("degree", ["(f*2)", "(f+f)", "(2 * (f))", "(f # twice, that is\n * 2)"])
def test_plain_arithmetic_is_not_taken_for_a_fuzzy_number(halftruth, degree):
    base = f"(constraints (f = 0.25)) (instance a C {degree}) (min-instance? a C)"
    assert halftruth.lines("query", "-", given=base) == ["(min-instance? a C) = 1/2"]


def test_a_long_acyclic_terminology_is_followed_to_its_end(halftruth):
    chain = "".join(f"(define-primitive-concept A{i} (some r A{i + 1}))\n" for i in range(20))
    assert halftruth.lines("query", "-", given=chain + "(implies A20 *bottom*) (instance a A0 0.1)") == ["UNSAT"]


def test_an_empty_base_is_called_empty(halftruth):
    assert "is empty" in halftruth("query", "-", given="# only a comment\n").stderr
    assert halftruth("query", "-", given="(instance a C)").stderr == ""


def test_a_logic_from_the_command_line_is_refused(halftruth):
    assert "own logic" in halftruth("query", "-", "--logic", "godel", given=FIXED, status=2).stderr


def test_text_and_json_name_each_query(halftruth):
    path = ROOT / "examples" / "cars.fdl"
    assert [line.split(" ≈")[0] for line in halftruth.lines("query", path, "--format", "fuzzydl")] == [
        "(min-instance? coupe Match) = 18/25",
        "(max-instance? van Match) = 23/50",
    ]
    first = halftruth.json("query", path)["queries"][0]
    assert first == {"line": 13, "text": "(min-instance? coupe Match)", "value": {"exact": "18/25", "approx": 0.72}}
    assert "`query`" in halftruth(path, status=1).stderr


@pytest.mark.parametrize(
    ("base", "place", "cause"),
    [
        ("(sat?)\n(transitive r)", "2:1", "'transitive'"),
        ("(functional r)\n(related a b r)", "1:1", "'functional'"),
        ("(define-fuzzy-number n (1, 2, 3))", "1:1", "fuzzy numbers"),
        ("(instance a C (0.1, 0.2, 0.3))", "1:15", "fuzzy numbers"),
        *((f"(instance a C (f{sign} 0.5 1))", "1:15", "fuzzy numbers") for sign in "+-*/"),
        ("(instance a\n  (ua s C))", "2:4", "'ua'"),
        ("(instance a (very C))", "1:14", "'very'"),
        ("(instance a C 1.5)", "1:15", "between 0 and 1"),
        ("(instance a (and C D)", "1:1", "never closed"),
        ("(instanse a C)", "1:1", "did you mean"),
        ("(instance a " + "(not " * 300, "1:1008", "nest"),
        ("(implies *top* (g-and (some r A) (some r (not A)))) (sat?)", "1:", "without end"),
    ],
)
def test_what_is_not_supported_is_refused_by_name_and_line(halftruth, base, place, cause):
    message = halftruth("query", "-", given=base, status=1).stderr
    assert f"<stdin>:{place}" in message
    assert cause in message


@pytest.mark.skipif(not BASES.is_dir(), reason=f"no knowledge bases at {BASES}")
def test_published_bases_get_their_value_or_a_refusal(halftruth):
    with (BASES / "expected.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert rows
    for row in rows:
        with halftruth.start("query", BASES / row["file"]) as process:
            out = process.communicate(timeout=60)[0].strip()
        if process.returncode == 1 and row["required"] == "no":
            continue
        assert process.returncode == 0, row
        if row["value"] == "inconsistent":
            assert out == "UNSAT", row
        else:
            assert abs(Fraction(out.split(" = ")[-1].split()[0]) - Fraction(row["value"])) <= 1e-4, row
