import pickle

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import GF, QQ, ConstantField, ExponentialPolynomialRing, PolynomialRing, TestSuite, exp, pi, sqrt
from intdiffalg.categories import DifferentialAlgebras, IntegroDifferentialAlgebras
from intdiffalg.errors import CoercionError, DivisionByZeroError, InputError, LimitError, UnsupportedError

K = ConstantField()
P, DENSE = PolynomialRing(QQ, "x"), PolynomialRing(K, "x")
coefficient_lists = st.lists(st.fractions(-9, 9, max_denominator=5), max_size=5)


@pytest.mark.parametrize("field", [QQ, K, GF(5)], ids=str)
@pytest.mark.parametrize("base_point", [0, 2])
def test_axioms(field, base_point):
    TestSuite(PolynomialRing(field, "x", base_point)).run()


@given(coefficient_lists, coefficient_lists)
def test_flint_agrees_with_the_generic_polynomials(first, second):
    def compute(ring):
        f, g = ring(first), ring(second)
        return [f * g - f, (3 * f).integral(), g.derivative(2), f(g), ring(f("2/3"))]

    fast, generic = compute(P), compute(DENSE)
    assert fast == generic
    assert list(map(hash, fast)) == list(map(hash, generic))


def test_positive_characteristic_has_a_derivation_but_no_integral():
    ring = PolynomialRing(GF(5), "x")
    assert ring in DifferentialAlgebras(GF(5))
    assert ring not in IntegroDifferentialAlgebras(GF(5))
    assert (ring.gen() ** 5).derivative() == 0
    with pytest.raises(UnsupportedError, match="characteristic"):
        ring.gen().integral()


def test_pushouts():
    x, exponentials = P.gen(), ExponentialPolynomialRing()
    assert (x * sqrt(2)).parent() is (x + pi).parent() is DENSE
    assert (x + exp(x)).parent() is exponentials
    assert hash(x**2 - 1) == hash(exponentials("x^2 - 1"))
    assert (x**2)(pi) == pi**2


@pytest.mark.parametrize("other", [PolynomialRing(QQ, "t"), PolynomialRing(QQ, "x", 1), PolynomialRing(GF(3), "x")])
def test_other_variables_base_points_and_fields_do_not_mix(other):
    for ring in (P, ExponentialPolynomialRing()):
        with pytest.raises(CoercionError):
            ring.gen() + other.gen()


def test_conversions():
    f = P("x^2/3 - 1")
    assert P(str(f)) == P(f._sympy_()) == pickle.loads(pickle.dumps(f)) == P(flint.fmpq_poly([-3, 0, 1], 3)) == f
    assert P(ExponentialPolynomialRing()(f)) == f


def test_substitution_moves_a_symbolic_base_point():
    f = PolynomialRing(K, "x", "a")("2 k x").integral().subs(a=1, k=3)
    assert f == PolynomialRing(K, "x", 1)("3x^2 - 3")


@pytest.mark.parametrize(
    ("action", "error"),
    [
        (lambda: P("sin(x)"), UnsupportedError),
        (lambda: P("1/x"), UnsupportedError),
        (lambda: P(exp(P.gen())), UnsupportedError),
        (lambda: ~P.zero(), DivisionByZeroError),
        (lambda: P.gen() ** 10**9, LimitError),
        (lambda: P.gen().derivative(-1), InputError),
        (lambda: PolynomialRing(P, "y"), CoercionError),
        (lambda: PolynomialRing(QQ, "x y"), InputError),
    ],
)
def test_refusals(action, error):
    with pytest.raises(error):
        action()
