import operator
import pickle
from math import comb, factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import (
    GF,
    QQ,
    HolonomicSeriesRing,
    InputError,
    LimitError,
    PolynomialRing,
    PowerSeriesRing,
    TestSuite,
    UnsupportedError,
)
from intdiffalg.functions.series import annihilators

H, S = HolonomicSeriesRing(QQ, "x"), PowerSeriesRing(QQ, "x")
x = H.gen()
formulas = st.sampled_from(
    ["0", "3", "x^9 - x", "exp(x^2)", "sin(2x)", "cosh(x^2)", "1/(1 - x)", "sqrt(1 + x)", "log(1 + x)", "sin(x)/x"]
)


def test_axioms():
    TestSuite(H).run()
    TestSuite(H.operators()).run(max_runs=8)
    TestSuite(S.coerce_map_from(H)).run()


@given(formulas, formulas, st.sampled_from([operator.add, operator.sub, operator.mul]))
def test_closure_operations_agree_with_lazy_series(left, right, operation):
    f, expected = operation(H(left), H(right)), operation(S(left), S(right))
    assert f[:25] == expected[:25]
    assert f.derivative()[:25] == expected.derivative()[:25]
    assert f.integral()[:25] == expected.integral()[:25]
    assert H(str(f)) == f == pickle.loads(pickle.dumps(f))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sin(3x)", "3 sin(x) - 4 sin(x)^3"),
        ("exp(x) exp(x^2)", "exp(x + x^2)"),
        ("log(1 - x^2)", "log(1 + x) + log(1 - x)"),
        ("1/(cosh(x) + sinh(x))", "exp(-x)"),
        ("((1 + x)^(1/3))^3", "1 + x"),
    ],
)
def test_identities_are_proved(left, right):
    assert H(left) == H(right) and hash(H(left)) == hash(H(right))


def test_series_that_differ_late_are_told_apart():
    f = x.exp()
    assert f + x**150 * x.sin() != f
    assert f - f.truncate(60) != 0


def test_airy_functions_have_wronskian_one():
    T = H.operators()("D^2 - x")
    first, second = T.fundamental_system()
    assert T(first) == T(second) == 0 and T.wronskian() == 1
    u = H.solve_initial_value_problem(T, [0, 0], x.exp())
    assert T(u) == x.exp() and T.fundamental_right_inverse()(x.exp()) == u


def test_operators_with_holonomic_coefficients_read_back():
    T = x.exp() * H.operators().derivation() + H.operators().integral() * x.sin()
    assert H.operators()(str(T)) == T


def test_the_square_of_a_bessel_function():
    square = H("holonomic(x*Dx^2 + Dx + x, 1 + O(x))") ** 2
    assert all(square[2 * n] * (-4) ** n * factorial(n) ** 2 == comb(2 * n, n) for n in range(30))
    assert sum(p * square.derivative(j) for j, p in enumerate(square.differential_equation())) == 0


def test_polynomials_are_recognised():
    p = PolynomialRing(QQ, "x")("x^2 + 1")
    f = (p * x.exp()) * (-x).exp()
    assert f == p and hash(f) == hash(p) and f(2) == 5
    assert (f - x**2).constant_value() == 1 and x.exp().constant_value() is None


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        ("1/cos(x)", UnsupportedError, "need not be holonomic"),
        ("exp(sin(x))", UnsupportedError, "does not lie"),
        ("exp(1 + x)", UnsupportedError, "does not lie"),
        ("holonomic(Dx^2 + 1, 1 + O(x))", InputError, "first 2 coefficients"),
        ("holonomic(Dx - 1, 1 + 2x + O(x^2))", InputError, "no solution"),
        ("holonomic(x*Dx - 2, 1 + O(x^3))", InputError, "no solution"),
        ("holonomic(Dx*x - 1, 1 + O(x))", InputError, "to the right"),
        ("holonomic(Dx - 1, 1)", InputError, "must end in O"),
        ("holonomic(Dx - 1, 1 + O(0))", InputError, "power of x"),
        ("holonomic(0, 1 + O(x))", InputError, "other than 0"),
        ("holonomic(Dx - exp(x), 1 + O(x))", UnsupportedError, "polynomial coefficients"),
        ("holonomic(Dx^50 - 1, 1 + O(x^50)) + exp(2x)", LimitError, "order"),
    ],
)
def test_refusals(text, error, cause):
    with pytest.raises(error, match=cause):
        H(text)


def test_elimination_stops_when_its_work_is_used_up(monkeypatch):
    monkeypatch.setattr(annihilators, "MOST_WORK", 10**6)
    with pytest.raises(LimitError, match="too large"):
        H("(exp(x^2) + sin(x^3) + sqrt(1 - x) + log(1 + x) + cos(x))^8")


def test_other_fields_are_refused():
    with pytest.raises(UnsupportedError, match="QQ only"):
        HolonomicSeriesRing(GF(5))


@given(formulas, st.sampled_from(["0", "-x", "x^2", "x/2 + 3x^3"]))
def test_substituting_a_polynomial_is_composition(f, inner):
    assert H(f)(H(inner))[:20] == S(f)(S(inner))[:20]


def test_valuation():
    assert (x.sin() - x).valuation() == 3
    assert (x.exp() * (-x).exp() - 1).valuation() == float("inf")
