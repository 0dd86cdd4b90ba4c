"""Inverses of operators."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import QQ, DivisionByZeroError, ExponentialPolynomialRing, PolynomialRing, PowerSeriesRing, exp

W = ExponentialPolynomialRing().operators()
units = st.sampled_from(["1 - A", "2 + A*A", "1 + E(1)", "1 - x*E(1)*A*x", "1 + E(0)*D", "1 - k*A"]).map(W)


@given(units, units)
def test_inverse_of_a_product_is_the_reversed_product(S, T):
    assert (S * T).inverse() == T.inverse() * S.inverse()
    assert T * T.inverse() == 1 == T.inverse() * T


@pytest.mark.parametrize("text", ["1 - x*A*x", "1 + x + A", "exp(x) + A", "exp(x)*(1 + E(1))"])
def test_variable_coefficients(text):
    T = W(text)
    assert T * T.inverse() == 1 == T.inverse() * T


def test_inverse_may_need_a_larger_ring():
    assert PolynomialRing(QQ, "x").operators()("1 - A").inverse() == W("1 + exp(x)*A*exp(-x)")


def test_inverse_over_power_series():
    S = PowerSeriesRing(QQ, "x")
    found = S.operators()("1 - A").inverse()(S.one())
    assert [found[k] for k in range(8)] == [exp(S.gen())[k] for k in range(8)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("D", "kernel"),
        ("A", "not every function"),
        ("1 - E(1)", "maps 1 to 0"),
        ("E(1)", "finitely many"),
        ("0", "zero"),
    ],
)
def test_non_units(text, cause):
    with pytest.raises(DivisionByZeroError, match=cause):
        W(text).inverse()
