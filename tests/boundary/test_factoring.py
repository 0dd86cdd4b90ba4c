from functools import reduce
from operator import mul

import pytest
from hypothesis import given, settings

from intdiffalg import BoundaryProblem, InputError, SingularProblemError, UnsupportedError, boundary_problem, exp, sqrt
from tests.boundary.strategies import regular_problems
from tests.operators.strategies import A, D, F, L, R

x, i = F.gen(), sqrt(-1)


@given(regular_problems(), regular_problems(1))
def test_greens_operator_of_a_composition_is_the_reversed_product(p, q):
    assert (p * q).greens_operator() == q.greens_operator() * p.greens_operator()
    assert (p * q).solve() == q.solve(p.solve())


@settings(max_examples=8)
@given(regular_problems(1), regular_problems(1), regular_problems(1))
def test_composition_is_associative(p, q, r):
    assert (p * q) * r == p * (q * r)


@given(regular_problems(), regular_problems(1))
def test_factoring_undoes_composing(p, q):
    left, right = (p * q).factor(p.operator(), q.operator(), right_conditions=q.conditions())
    assert left == p and (right.conditions(), right.values()) == (q.conditions(), q.values())


@given(regular_problems(3))
def test_first_order_factors(p):
    factors = p.factor()
    assert reduce(mul, factors) == p
    assert all(factor.order() == 1 and factor.is_regular() for factor in factors)


def test_the_examples_of_the_paper():
    assert BoundaryProblem(D**2, [L, R]).factor(D, D) == (BoundaryProblem(D, [R * A]), BoundaryProblem(D, [L]))
    clamped = BoundaryProblem(D**4 + 4, [L, R, L * D, R * D])
    wanted = BoundaryProblem(D**2 - 2 * i, [R * A * exp((1 - i) * x), R * A * exp((i - 1) * x)])
    for conditions in ([L, R], [L, L * D], None):
        assert clamped.factor(D**2 - 2 * i, D**2 + 2 * i, right_conditions=conditions)[0] == wanted


def test_real_factors_print_as_real_problems():
    left, _ = boundary_problem("u'''' + 2u'' + u = f; u(0) = u'(0) = u(1) = u'(1) = 0").factor("D^2 + 1", "D^2 + 1")
    assert str(left) == "u'' + u = f; integral(cos(t)*u(t), t, 0, 1) = 0; integral(sin(t)*u(t), t, 0, 1) = 0"


def test_only_the_right_factor_needs_a_fundamental_system():
    T = D**2 + exp(x) * x * D + x**5
    p = BoundaryProblem(T * D, [L, R, R * D])
    left, right = p.factor(T, D)
    assert left == BoundaryProblem(T, [R * A, R]) and right == BoundaryProblem(D, [L])


def test_a_given_system_passes_to_the_factors():
    T = exp(x) * D
    p = BoundaryProblem(T * T, [L, R], fundamental_system=[1 + exp(-x), 1 - exp(-x)])
    left, right = p.factor(T, T)
    assert right.greens_operator() * left.greens_operator() == p.greens_operator() == (left * right).greens_operator()


def test_an_euler_problem_factors_and_composes_across_base_points():
    p = boundary_problem("x^2*u'' + x*u' - 4*u = x; u(1) = u(2) = 0")
    left, right = p.factor(x * D - 2, x * D + 2)
    assert left * right == p and right.greens_operator() * left.greens_operator() == p.greens_operator()
    q = boundary_problem("u' = q(x); u(1) = 0")
    assert (q * right).solve(1) == right.solve(q.solve(1))


def test_clear_errors():
    p = BoundaryProblem(D**2, [L, R * D])
    with pytest.raises(InputError, match="multiply to"):
        p.factor(D, D + 1)
    with pytest.raises(InputError, match="no combination"):
        p.factor(D, D, right_conditions=[R])
    with pytest.raises(SingularProblemError, match="regular"):
        p.factor(D, D, right_conditions=[R * D])
    with pytest.raises(SingularProblemError, match="regular"):
        BoundaryProblem(D**2, [L * D, R * D]).factor()
    with pytest.raises(UnsupportedError, match="give its factors"):
        BoundaryProblem(D**2 + x, [L, R]).factor()


def test_a_left_factor_over_a_radical_of_a_parameter_has_real_weights():
    problem = boundary_problem("u'''' + k*u'' = f; u(0) = u'(0) = u(1) = u'(1) = 0")
    left, right = problem.factor("D^2", "D^2 + k")
    assert left * right == problem
    assert "cos(sqrt(k)*t)" in str(left)
    assert "exp" not in str(left)
