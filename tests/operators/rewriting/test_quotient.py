"""Rewriting agrees with the fast operator product, and with the action on functions."""

import math
import pickle
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import (
    QQ,
    ExponentialPolynomialRing,
    IntDiffAlgError,
    PolynomialRing,
    PowerSeriesRing,
    TestSuite,
    green_rules,
)

POLYNOMIALS = PolynomialRing(QQ, "x")
OPERATORS = ["D", "A", "A", "E(0)", "E(1)", "E(1/2)"]
CASES = [
    (POLYNOMIALS, ["x", "x^2 - 3", "2"]),
    (PolynomialRing(QQ, "t", base_point=1), ["t", "t^3 + t"]),
    (ExponentialPolynomialRing(), ["x", "exp(x)", "x*exp(-x) + 1", "sin(2x)"]),
]


def spelled(word):
    return "*".join(letter if letter in OPERATORS else f"M({letter})" for letter in word)


@pytest.mark.parametrize("basis", [True, False])
@pytest.mark.parametrize("algebra, functions", CASES)
@given(st.data())
def test_the_fast_product_equals_rewriting(algebra, functions, basis, data):
    word = data.draw(st.lists(st.sampled_from(OPERATORS + functions), min_size=2, max_size=7))
    quotient, ring = green_rules().quotient(algebra, basis), algebra.operators()
    fast, rewritten = math.prod(map(ring, word)), quotient(spelled(word))
    assert rewritten.operator() == fast
    assert rewritten == quotient(fast) == math.prod(quotient(spelled([letter])) for letter in word)
    assert quotient(str(rewritten)) == rewritten
    assert rewritten + quotient("A") != rewritten
    if basis:
        # The fast normal form is irreducible: it needs no rule but the expansion.
        assert {rule for rule, _ in green_rules().rewrite(fast, algebra).steps()} <= {"basis_expansion"}


@given(st.lists(st.sampled_from(OPERATORS + CASES[0][1]), min_size=2, max_size=6), st.booleans())
def test_each_step_keeps_the_operator(word, basis):
    ring, rewriting = POLYNOMIALS.operators(), green_rules().rewrite(spelled(word), POLYNOMIALS, basis)
    stages = [stage for _, stage in rewriting.steps()]
    for stage in stages:
        assert ring(re.sub(r"E(?!\()", "E(0)", str(stage).replace("M", ""))) == math.prod(map(ring, word))
    assert stages[-1:] in ([], [rewriting.result()])
    assert not green_rules().rewrite(str(rewriting.result()), POLYNOMIALS, basis).steps()


@pytest.mark.parametrize("basis", [True, False])
def test_axioms(basis):
    quotient = green_rules().quotient(POLYNOMIALS, basis)
    for parent in (quotient, quotient.cover_ring(), quotient.cover_ring().monoid()):
        TestSuite(parent).run()


def test_without_a_basis_functions_stay_whole():
    quotient = green_rules().quotient(POLYNOMIALS, basis=False)
    whole, split = quotient("M(x + 3x^2)*D"), quotient("x*D + 3*x^2*D")
    assert whole.lift() != split.lift()
    assert whole == split == POLYNOMIALS.operators()("x*D + 3*x^2*D")


def test_an_algebra_that_has_no_basis():
    series = PowerSeriesRing(QQ, "x")
    quotient = green_rules().quotient(series, basis=False)
    f = series.gen().exp()
    D, A = quotient("D"), quotient("A")
    assert (A * f * D).operator()(series.gen())[3] == QQ("1/6")
    assert D * A * f == quotient(f) != A * f
    with pytest.raises(IntDiffAlgError, match="no basis"):
        green_rules().quotient(series)


def test_sympy_and_hashes_agree_with_equality():
    quotient = green_rules().quotient(POLYNOMIALS)
    element = quotient("x^2*E(1)*A*x + x*D - E")
    assert quotient(element._sympy_()) == element
    assert len({element, element.operator()}) == len({quotient("x"), POLYNOMIALS.gen()}) == 1


def test_parameters_named_like_generators_read_back():
    quotient = green_rules().quotient(ExponentialPolynomialRing())
    element = quotient("D*M(exp(A*x))*M(E)")
    assert quotient(str(element)) == pickle.loads(pickle.dumps(element)) == element
    assert element.operator()("1") == ExponentialPolynomialRing()("A*E*exp(A*x)")


@pytest.mark.parametrize("text", ["D^-1", "x/D", "exp(D)", "E(x)", "E(0, 1)", "A^x", "y", "(D + A + E)^40"])
def test_bad_words_are_refused(text):
    with pytest.raises(IntDiffAlgError):
        green_rules().rewrite(text, POLYNOMIALS)


def test_quotients_need_confluent_rules_and_an_ordinary_algebra():
    with pytest.raises(IntDiffAlgError, match="not confluent"):
        green_rules().without("evaluation_of_integral").quotient(POLYNOMIALS)
    with pytest.raises(IntDiffAlgError, match="ordinary"):
        green_rules().quotient(QQ)


@pytest.mark.parametrize("basis", [True, False])
def test_a_reduced_operator_converts_to_the_fast_ring_and_acts(basis):
    q = green_rules().quotient(POLYNOMIALS, basis)("A*x*A*D + E(1)*D*x")
    for ring in (POLYNOMIALS.operators(), ExponentialPolynomialRing().operators()):
        assert ring(q) == ring("A*x*A*D + E(1)*D*x")
    assert q("x") == POLYNOMIALS("x^3/3 + 2")
