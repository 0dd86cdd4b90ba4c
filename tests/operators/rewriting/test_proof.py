"""The confluence proof holds for the right rules, and fails for wrong ones."""

import json
import pickle

import pytest

from intdiffalg import QQ, InputError, PolynomialRing, RewriteRules, UndecidedError, green_rules
from intdiffalg.expressions.text import to_text
from intdiffalg.expressions.tree import ONE, ZERO, Add, add, neg
from intdiffalg.operators.element import IntegroDifferentialOperator

NINE = green_rules().without("evaluation_of_integral")


def with_all_functions(proof):
    return [a for a in proof.ambiguities() if not any(" with " in rule for rule in a.rules())]


def mutations():
    """Yield each rule with one sign changed or one term dropped, and with a term for a right side that has none."""
    for schema in green_rules()._schemas:
        terms = schema.right.terms if isinstance(schema.right, Add) else (schema.right,)
        wrong = [add(*terms[:k], new, *terms[k + 1 :]) for k, term in enumerate(terms) for new in (neg(term), ZERO)]
        for right in [ONE] if schema.right == ZERO else wrong:
            yield f"{schema.name}: {'*'.join(schema.lead)} -> {to_text(right)}"


def test_the_proof_holds_without_the_fast_product(monkeypatch):
    monkeypatch.setattr(IntegroDifferentialOperator, "__init__", None)
    proof = RewriteRules(str(green_rules())).check_confluence()
    assert proof.holds() and proof.is_confluent()


def test_the_ambiguities_are_those_counted_by_hand():
    # Ends of left sides times beginnings, for a function, a character, A and D.
    assert len(with_all_functions(NINE.check_confluence())) == 3 * 1 + 3 * 2 + 2 * 3 + 1 * 3 == 18
    assert len(with_all_functions(green_rules().check_confluence())) == 3 * 1 + 3 * 3 + 3 * 3 + 1 * 3
    assert len(green_rules().check_confluence().ambiguities()) == 3 * 1 + 4 * 3 + 4 * 6 + 2 * 3


def test_the_nine_printed_rules_leave_the_evaluation_of_an_integral():
    unresolved = {a.word(): a.remainder() for a in NINE.check_confluence().unresolved()}
    assert unresolved == {"A*f*D*A": "-f(0)*E*A", "A*D*A": "-E*A"}


@pytest.mark.parametrize("rule", list(mutations()))
def test_a_wrong_sign_or_a_dropped_term_is_caught(rule):
    proof = green_rules().with_rules(rule).check_confluence()
    assert not proof.holds()
    assert proof.summary().startswith(f"Not an identity between operators: {rule.partition(':')[0]}")
    # With every character zero the rules are confluent again, though for another ring.
    assert ("rules are confluent" in proof.summary()) == (rule == "evaluation: phi*f -> 0")


def test_a_generic_character_is_multiplicative_and_is_not_the_evaluation():
    assert RewriteRules("both: phi*f*g -> phi(f)*phi(g)*phi").check_confluence().to_dict()["not_identities"] == []
    assert not green_rules().with_rules("evaluation: phi*f -> E(f)*phi").check_confluence().holds()
    assert not green_rules().with_rules("evaluation_of_integral: phi*A -> 0").check_confluence().is_confluent()


def test_inclusions_and_repeated_characters_are_found():
    proof = green_rules().with_rules("twice: phi*phi -> phi; long: D*D*A -> D").check_confluence()
    inclusions = {a.word() for a in proof.ambiguities() if a._kind() == "inclusion"}
    assert inclusions == {"phi*phi", "D^2*A"}
    assert proof.holds()
    assert not green_rules().with_rules("long: D*D*A -> -D").check_confluence().is_confluent()


def test_another_order_is_found():
    assert RewriteRules("product: f*g -> M(f*g); right: f*D -> D*f - f'").check_confluence().holds()


def test_rules_that_may_not_end_are_never_run():
    rules = RewriteRules("there: D*A -> A*D; back: A*D -> D*A")
    assert not rules.check_confluence().holds()
    with pytest.raises(UndecidedError):
        rules.check_confluence().is_confluent()
    with pytest.raises(InputError, match="might not end"):
        rules.rewrite("D*A", PolynomialRing(QQ, "x"))


def test_reports():
    proof = NINE.check_confluence()
    report = str(proof)
    assert all(str(ambiguity) in report for ambiguity in proof.ambiguities())
    assert "NOT confluent" in proof.summary()
    assert proof._latex_().count(r"\begin{aligned}") == len(proof.ambiguities()) + 2
    assert json.loads(json.dumps(proof.to_dict())) == pickle.loads(pickle.dumps(proof)).to_dict()


@pytest.mark.parametrize(
    "text",
    [
        "",
        "D*A -> 1",
        "r: D*A",
        "r: D*A -> 1; r: E*A -> 0",
        "r: D + A -> 1",
        "r: 2*D -> 1",
        "r: D*k -> 1",
        "r: D^100 -> 0",
        "r: f*f -> M(f*f)",
        "r: D*f -> D",
        "r: D*f -> f*D + 1",
        "r: D*f -> f^2",
        "r: D*f -> g",
        "r: D*f -> phi(f)",
        "r: D*f -> M(f*D)",
        "r: D*f -> sin(f)",
        "r: D*f -> f/0",
        "r: D*f -> f'(1)",
        "r: D*f -> (f",
        None,
    ],
)
def test_bad_rules_are_refused(text):
    with pytest.raises(InputError):
        RewriteRules(text)


@pytest.mark.parametrize("rule", ["D -> D", "A*f -> A*f", "phi*f -> 2*phi*f - phi*f"])
def test_a_rule_that_changes_nothing_is_true_but_does_not_terminate(rule):
    proof = green_rules().with_rules(f"idle: {rule}").check_confluence()
    assert not proof.holds()
    assert proof.summary().startswith("Every rule is an identity")
    with pytest.raises(UndecidedError):
        proof.is_confluent()
