import pytest
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import ConstantField
from intdiffalg.expressions.evaluate import Evaluator, to_tree
from intdiffalg.scalars.roots import roots

K = ConstantField()


def coefficients_of(text):
    return [K(c) for c in Evaluator(K).coefficients(to_tree(text, K), "z")]


def assert_splits(coefficients):
    found = roots(coefficients)
    product = [coefficients[-1]]
    for root, count in found:
        for _ in range(count):
            product = [lower - root * higher for lower, higher in zip([0, *product], [*product, 0], strict=True)]
    assert product == coefficients
    assert len({root for root, _ in found}) == len(found)
    return found


@given(st.lists(st.integers(-4, 4), min_size=1, max_size=5), st.integers(1, 3))
def test_integer_polynomials_split(lower, leading):
    assert_splits([K(c) for c in (*lower, leading)])


@pytest.mark.parametrize(
    ("polynomial", "multiplicities"),
    [
        ("(z - sqrt(2))^2*(z - sqrt(3))", [1, 2]),
        ("(z^2 + sqrt(2)*z + 1)*(z - sqrt(6))*(z - i)^2", [1, 1, 1, 2]),
        ("(z - 1 - sqrt(2))*(z - sqrt(3 + 2*sqrt(2)))*(z - 1)", [1, 2]),
        ("(z^2 + pi^2)^2", [2, 2]),
        ("(z - e)^2*(z + exp(1/2))", [1, 2]),
        ("z^3 + pi*z + 1", [1] * 3),
        ("z^3 + sqrt(2)*z + i", [1] * 3),
        ("z^4 + 2*z^2 + 2", [1] * 4),
        ("z^5 - 2", [1] * 5),
        ("z^7 + 1", [1] * 7),
        ("(z + 1)^3 + 2", [1] * 3),
        ("(z^3 - z - 1)^2*z", [1, 2, 2, 2]),
        ("m*z^2 + c*z + k", [1, 1]),
        ("(a + b)*z^2 + k", [1, 1]),
        ("(z^2 + k^2)^2*(z - a)", [1, 2, 2]),
        ("E*I*z^4 + k", [1] * 4),
        ("E*I*z^4 + P*z^2 + k", [1] * 4),
        ("z^3 + k", [1] * 3),
        ("a*z^3 + b*z + 1", [1] * 3),
        ("(a + 1)*z^3 + b*z + 1", [1] * 3),
    ],
)
def test_multiplicities(polynomial, multiplicities):
    assert sorted(count for _, count in assert_splits(coefficients_of(polynomial))) == multiplicities


def test_a_square_discriminant_leaves_no_radical():
    assert {root for root, _ in roots(coefficients_of("z^2 - (a + b)*z + a*b"))} == {K("a"), K("b")}


@pytest.mark.parametrize("k", [-7, 0, 2])
def test_substituting_into_named_roots_gives_all_the_roots(k):
    special = {root.subs(k=k) for root, _ in roots(coefficients_of("z^3 + k*z + 6"))}
    assert special == {root for root, _ in roots([6, k, 0, 1])}


@pytest.mark.parametrize(
    "wanted",
    [
        ("1", "2*pi*i"),
        ("i", "i*k"),
        ("sqrt(2)", "k"),
        ("sqrt(2)", "e"),
        ("k + sqrt(2)", "-k - sqrt(2)"),
        ("k + i", "i*k", "i"),
    ],
)
def test_factors_that_mix_algebraic_numbers_with_other_constants_are_found(wanted):
    found = roots(coefficients_of("*".join(f"(z - ({root}))" for root in wanted)))
    assert dict(found) == dict.fromkeys(map(K, wanted), 1)


def test_a_root_may_stand_in_the_polynomial_of_another():
    inner, outer = K("root(z^3 + z + 1, 1)"), K("root(z^3 + root(z^3 + z + 1, 1)*z + 3, 1)")
    assert outer**3 + inner * outer + 3 == 0


@given(st.fractions(-(10**6), 10**6, max_denominator=10**4).filter(bool))
def test_the_short_way_to_rational_square_roots_agrees_with_the_general_one(square):
    assert {root for root, _ in roots([-square, 0, 1])} == {K(square).sqrt(), -K(square).sqrt()}
