import numbers
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import GF, QQ, DivisionByZeroError, InputError, IntDiffAlgError, LimitError, TestSuite


@numbers.Rational.register
class MethodRational:
    """A rational number with methods in place of attributes, as in Sage."""

    def numerator(self):
        return -3

    def denominator(self):
        return 10


@pytest.mark.parametrize("field", [QQ, GF(2), GF(5), GF(2**127 - 1)])
def test_axioms(field):
    TestSuite(field).run()
    assert all(field(str(a)) == a for a in field.some_elements())


@pytest.mark.parametrize(
    "number",
    [
        -0.3,
        Fraction(-3, 10),
        Decimal("-30E-2"),
        gmpy2.mpq(-3, 10),
        flint.fmpq(-3, 10),
        numpy.float32(-0.3),
        sympy.Rational(-3, 10),
        sympy.Float("-0.3"),
        MethodRational(),
    ],
)
def test_foreign_numbers_coerce(number):
    assert QQ(number) == QQ(-3) / 10 == QQ(1) * number == number * QQ(1)
    assert GF(7)(10) * number == 4


@given(st.fractions(), st.fractions().filter(bool))
def test_rationals_compute_like_fractions(a, b):
    p, q = QQ(a), QQ(b)
    assert (p + q, p - q, p * q, p / q, q**-3, abs(p)) == (a + b, a - b, a * b, a / b, b**-3, abs(a))
    assert (p < q, p <= b, a > q, hash(p), int(p)) == (a < b, a <= b, a > b, hash(a), int(a))
    assert (p * p).sqrt() == (p * p) ** "1/2" == abs(p)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_the_decimal_it_prints_as(number):
    assert QQ(number) == Fraction(repr(number))


@given(st.integers(), st.integers())
def test_residues_compute_like_integers(m, n):
    k = GF(101)
    assert int(k(m) * k(n) - k(n)) == (m * n - n) % 101
    assert k(m) ** 101 == m


@pytest.mark.parametrize("value", [float("nan"), float("inf"), 1j, "x", "sqrt(2)", sympy.pi, None, [1]])
def test_what_is_not_rational_is_refused(value):
    with pytest.raises(IntDiffAlgError):
        QQ(value)


@pytest.mark.parametrize("order", [0, 1, -5, 4, 561, 2.5, "five", None])
def test_the_order_must_be_prime(order):
    with pytest.raises(InputError, match="prime"):
        GF(order)


def test_division_by_zero_and_huge_powers_are_refused():
    for divide in (lambda: 1 / QQ(0), lambda: QQ(0) ** -1, lambda: GF(5)(1) / 5, lambda: GF(5)("1/10")):
        with pytest.raises(DivisionByZeroError):
            divide()
    for build in (lambda: QQ(2) ** 10**12, lambda: QQ(Decimal("1e999999999"))):
        with pytest.raises(LimitError):
            build()


@pytest.mark.parametrize("p", [2, 7])
def test_the_order_counts_the_elements(p):
    assert GF(p).order() == len({GF(p)(n) for n in range(-20, 20)})
