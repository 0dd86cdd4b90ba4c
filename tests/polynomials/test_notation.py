"""Text, LaTeX, SymPy and pickles."""

import pickle
import re

import pytest
import sympy
from hypothesis import given, settings

from intdiffalg import QQ, ExponentialPolynomialRing, IntegroDifferentialPolynomialRing, PolynomialRing
from tests.polynomials.random_terms import compute, generic, terms

F, E = PolynomialRing(QQ, "x"), ExponentialPolynomialRing()
P = IntegroDifferentialPolynomialRing(F, "u, v, w", "phi")


@given(terms(orders=6, size=5), terms(size=2))
def test_text_and_pickles_read_back(term, argument):
    values = generic(P, "x^7/3 - x")
    p = compute(term, values) + compute(argument, values)("phi") * values["u"]
    assert P(str(p)) == p
    assert pickle.loads(pickle.dumps(p)) == p


@given(terms(size=3))
def test_text_reads_back_with_waves_parameters_and_another_variable(term):
    ring = ExponentialPolynomialRing("xi", base_point=1).polynomials("u, v, w")
    p = compute(term, generic(ring, "sin(k xi) + eta"))
    assert ring(str(p)) == p


@settings(max_examples=15)
@given(terms(size=4, orders=2))
def test_sympy_computes_the_same_function(term):
    x = sympy.Symbol("x")
    values = {"u": x**3 + 2, "v": x**2 - x, "w": x**4 + 3 * x + 1}
    p = compute(term, generic(P, "x^2 + 1"))
    formula = sympy.sympify(p)
    assert P(formula) == p
    for name, value in values.items():
        formula = formula.replace(sympy.Function(name), sympy.Lambda(x, value))
    assert F(sympy.expand(formula.doit())) == p.subs(**values)


@pytest.mark.parametrize(
    ("ring", "text"),
    [
        (P, "(x + 1)*u - u(0)*v'(0) + x*u'^2*integral(u*integral(x*v))"),
        (P, "u(x) + x*integral(xi*u(xi), xi, 0, 1) + u'(1)"),
        (E.polynomials("u"), "integral(sin(x)*u^2)"),
        (E.polynomials("f"), "integral(xi*f(xi), xi, -1, x) + x*integral(f(xi), xi, -1, 2)"),
        (E.polynomials("f"), "integral(sin(x - xi)*f(xi), xi, 0, x)"),
    ],
)
def test_printing(ring, text):
    assert str(ring(text)) == text


def test_latex():
    assert P("u' integral(x v)")._latex_() == r"u' \int x v"
    assert P("integral(u, x, 0, 1)")._latex_() == r"\int_{0}^{1} u(\xi) \, d\xi"


@pytest.mark.parametrize(
    "kernel", ["(x - t)^5", "exp(2(x - t))/3", "x cos(k*(t - x) + 1)", "sinh(x - t)^2", "e^(x + t)"]
)
def test_kernels_split(kernel):
    p = E.polynomials("u")(f"integral(({kernel}) u(t), t, 1, x)")
    at_2 = ExponentialPolynomialRing("t", base_point=1)(re.sub(r"\bx\b", "(2)", f"({kernel}) t"))
    assert p.subs(u="x", x=2) == at_2.integral()(2)
