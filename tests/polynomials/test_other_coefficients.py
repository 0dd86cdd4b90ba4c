"""Coefficients without a basis, with more constants than scalars, or of positive characteristic."""

import pickle

import pytest
from hypothesis import given

from intdiffalg import (
    GF,
    QQ,
    BivariatePolynomialRing,
    HolonomicSeriesRing,
    HurwitzSeriesRing,
    PolynomialRing,
    PowerSeriesRing,
    UndecidedError,
)
from intdiffalg.categories import CommutativeAlgebras, IntegroDifferentialAlgebras, Parent
from tests.polynomials.random_terms import WITHOUT_POINTS, compute, generic, terms
from tests.wrapped import Wrapped

small_terms = terms(WITHOUT_POINTS, size=3, orders=2)


@given(small_terms, small_terms)
def test_the_zero_test_without_a_basis_agrees_with_the_canonical_form(left, right):
    verdicts = []
    for algebra in (PolynomialRing(QQ, "x"), HolonomicSeriesRing(QQ, "x")):
        f, g = (compute(term, generic(algebra.polynomials("u, v, w"), "x^3 + x + 1")) for term in (left, right))
        by_parts = f * g.integral() - (f * g).integral()
        verdicts.append([f == g, not f, by_parts == (f.derivative() * g.integral()).integral(), not by_parts])
    assert verdicts[0] == verdicts[1]


def test_linear_relations_between_coefficients_are_found_under_the_integral():
    P = HolonomicSeriesRing(QQ, "x").polynomials("u")
    left = P("integral(sin(x)^2 u integral(exp(x) u)) + integral(cos(x)^2 u integral((exp(x) + x) u))")
    right = P("integral(u integral(exp(x) u)) + integral(cos(x)^2 u integral(x u))")
    assert left == right
    assert str(left - right) == "0"
    assert left != right + P("x^9 integral(x^7 u integral(u))")
    assert pickle.loads(pickle.dumps(left)) == left
    with pytest.raises(TypeError, match="unhashable"):
        hash(left)


def test_lazy_series_are_never_claimed_equal():
    S = PowerSeriesRing(QQ, "x")
    u, x = S.polynomials("u").gen(), S.gen()
    assert (x.exp() * u).integral() != u.integral()
    with pytest.raises(UndecidedError):
        assert (x.exp() * (-x).exp() * u).integral() == u.integral()


def test_the_integral_is_linear_over_constants_that_are_no_scalars():
    P = BivariatePolynomialRing(QQ).polynomials("u")
    assert P("integral(x u) - integral(y u)") == P("(x - y) integral(u)")
    assert P("integral(x u integral(x u)) - integral(x u integral(y u))") == P("(x - y) integral(x u integral(u))")
    assert P("integral(x u) + integral(y u)") != P("(x + y) integral(u)")
    assert P("integral(x y u)") != 0


@given(small_terms)
def test_terms_agree_with_bivariate_polynomials(term):
    B = BivariatePolynomialRing(QQ)
    values = {"u": B("x^3 y + 1"), "v": B("x - y^4"), "w": B("x^2 y^2 + y")}
    p = compute(term, generic(B.polynomials("u, v, w"), "x y + x"))
    assert p.subs(**values) == compute(term, values | {"f": B("x y + x")})


@pytest.mark.parametrize("p", [2, 3, 5])
def test_identities_of_characteristic_p(p):
    u, v = HurwitzSeriesRing(GF(p)).polynomials("u, v").gens()
    assert u**p == u.evaluation() ** p
    assert u ** (p - 1) != u.evaluation() ** (p - 1)
    assert (u**p * v).integral() == u.evaluation() ** p * v.integral()
    assert u.integral() ** p == 0
    stuck = u ** (p - 1) * u.derivative()
    assert stuck.integral().derivative() == stuck
    assert stuck.integral() != 0
    assert (u * v.derivative() + u.derivative() * v).integral() == u * v - (u * v).evaluation()


@given(small_terms)
def test_terms_agree_with_hurwitz_series_in_characteristic_2(term):
    H = HurwitzSeriesRing(GF(2))
    values = {"u": H([1, 1, 0, 1, 1]), "v": H([0, 1, 1, 1, 0, 1]), "w": H([1, 0, 1, 1])}
    p = compute(term, generic(H.polynomials("u, v, w"), H([1, 1, 1, 1])))
    found, wanted = p.subs(**values), compute(term, values | {"f": H([1, 1, 1, 1])})
    assert [found[n] for n in range(16)] == [wanted[n] for n in range(16)]
    assert p.derivative().integral() == p - p.evaluation()


class WrappedPolynomials(Parent):
    def __init__(self):
        super().__init__(QQ, IntegroDifferentialAlgebras(QQ) & CommutativeAlgebras(QQ))

    def _element_constructor_(self, x):
        return Wrapped(self, PolynomialRing(QQ, "t")(x))


def test_coefficients_from_an_algebra_of_the_user():
    A = WrappedPolynomials()
    u, t = A.polynomials("u").gen(), A([0, 1])
    assert ((t + 1) * u).integral() == (t * u).integral() + u.integral() != (t * u).integral()
    assert "integral((<t>)*u)" in str(u.integral().integral())
