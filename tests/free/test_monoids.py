"""The ordered monoids and their algebras."""

import flint
import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import (
    GF,
    QQ,
    FreeAlgebra,
    FreeCommutativeMonoid,
    FreeMonoid,
    IntDiffAlgError,
    MonoidAlgebra,
    ProductMonoid,
    TestSuite,
)

MONOIDS = [
    FreeMonoid("a, b, c"),
    FreeMonoid("a, b, c", weights=[3, 1, 2], eliminate="b"),
    FreeMonoid("x1, x2, ..."),
    *(FreeCommutativeMonoid("x, y, z", order=order) for order in ("degrevlex", "deglex", "lex")),
    *(FreeCommutativeMonoid("u0, u1, ...", order=order) for order in ("degrevlex", "deglex", "lex")),
    FreeCommutativeMonoid("x, y, z", weights=[1, 2, 3], eliminate="z"),
    ProductMonoid([FreeCommutativeMonoid("x"), FreeMonoid("a, b")]),
]
letters = st.lists(st.integers(0, 2), max_size=5)


@pytest.mark.parametrize("monoid", MONOIDS, ids=str)
def test_axioms(monoid):
    TestSuite(monoid).run()
    TestSuite(MonoidAlgebra(QQ, monoid)).run()


@pytest.mark.parametrize("monoid", MONOIDS, ids=str)
@given(letters, letters, letters, letters)
def test_order_division_and_text(monoid, p, q, r, s):
    u, v, left, right = (monoid.prod(map(monoid.gen, word)) for word in (p, q, r, s))
    assert [u < v, u == v, u > v].count(True) == 1
    assert (u < v) == (left * u * right < left * v * right)
    before, after = (left * u * right).multipliers(u)
    assert before * u * after == left * u * right
    assert u.multipliers(u * monoid.gen()) is None
    assert monoid(str(u)) == u


@pytest.mark.parametrize("base", [QQ, GF(7)])
@pytest.mark.parametrize("monoid", MONOIDS, ids=str)
def test_polynomials_read_back(base, monoid):
    algebra = MonoidAlgebra(base, monoid)
    p = (algebra.gen(2) - algebra.gen(0) / 2 + 3) ** 3
    assert algebra(str(p)) == p


def test_letters_that_look_like_constants_or_calls():
    algebra = FreeAlgebra(QQ, "e, f, i")
    e, f, i = algebra.gens()
    assert algebra("f (e + 1)^2 i") == algebra("f(e + 1)^2 i") == f * (e + 1) ** 2 * i
    assert algebra("e^2 f^3 - i") == e**2 * f**3 - i


@pytest.mark.parametrize("monoid", MONOIDS, ids=str)
def test_every_spelling_of_a_monomial_is_the_same_key(monoid):
    algebra, monomial = MonoidAlgebra(QQ, monoid), monoid.gen(1) * monoid.gen(0)
    p = 3 * algebra(monomial) + 1
    assert [p.coefficient(m) for m in (monomial, monomial.key(), str(monomial), algebra(monomial))] == [3] * 4
    assert len({monomial, algebra(monomial), algebra.monomial(monomial.key())}) == 1


@pytest.mark.parametrize("integer", [gmpy2.mpz, flint.fmpz])
def test_integers_of_other_libraries(integer):
    assert FreeMonoid("a, b", weights=[integer(1), integer(2)]) is FreeMonoid("a, b", weights=[1, 2])
    tuples = FreeCommutativeMonoid("u0, u1, ...")
    assert tuples.gen(integer(1)) == tuples((integer(0), integer(1))) == tuples("u1")


def test_sympy_keeps_the_order_of_letters():
    a, b = FreeAlgebra(QQ, "a, b").gens()
    assert a.parent()((a * b - b * a)._sympy_()) == a * b - b * a


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: FreeMonoid(""),
        lambda: FreeMonoid("a, a"),
        lambda: FreeMonoid("a+b"),
        lambda: FreeMonoid(3),
        lambda: FreeMonoid("..."),
        lambda: FreeMonoid("x0, x2, ..."),
        lambda: FreeMonoid("x0, x1, ...").gens(),
        lambda: FreeMonoid("a, b", weights=[1, 0]),
        lambda: FreeMonoid("a, b", eliminate="c"),
        lambda: FreeMonoid("a")("a + 1"),
        lambda: FreeMonoid("a")("a^-1"),
        lambda: FreeMonoid("a").gen() ** 10**9,
        lambda: FreeCommutativeMonoid("x", order="random"),
        lambda: FreeCommutativeMonoid("x")((1, 2)),
        lambda: ProductMonoid([FreeMonoid("a, x3"), FreeMonoid("x0, x1, ...")]),
        lambda: MonoidAlgebra(QQ, "a, b"),
        lambda: FreeAlgebra(QQ, "a")("b"),
        lambda: FreeAlgebra(QQ, "a").monomial((7,)),
        lambda: FreeAlgebra(QQ, "a").zero().leading_monomial(),
        lambda: MonoidAlgebra(QQ, MONOIDS[-1]).ideal("x a"),
    ],
)
def test_bad_input_is_refused(attempt):
    with pytest.raises(IntDiffAlgError):
        attempt()
