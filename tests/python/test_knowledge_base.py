from fractions import Fraction

import halftruth as ht
import pytest


def test_queries_get_exact_degrees():
    answers = ht.query("(instance a (and A B) 0.7)\n(all-instances? A)")
    assert answers.status == "sat"
    assert answers.queries == (ht.QueryAnswer(2, "(all-instances? A)", "a", Fraction(7, 10)),)
    assert str(answers) == "SAT\n(all-instances? A) a = 7/10"


def test_an_inconsistent_base_has_no_values():
    answers = ht.query("(instance a *bottom*) (sat?)")
    assert (answers.status, answers.queries[0].value) == ("unsat", None)


def test_a_role_axiom_is_refused():
    with pytest.raises(ht.InputError, match="transitive"):
        ht.query("(transitive r)")
