import re

import mpmath
import pytest

from intdiffalg import SingularProblemError, boundary_problem


def derivatives(point, values):
    return [f"u^({k})({point}) = {value}" if k else f"u({point}) = {value}" for k, value in enumerate(values)]


@pytest.mark.parametrize("equation", ["u^(7) - u' + u = x", "2u^(7) - 3u = 1", "u^(7) + 2u^(5) + u^(3) = exp(x)"])
@pytest.mark.parametrize("point", ["0", "1/2"])
def test_initial_value_problems_have_one_term_for_each_root(equation, point):
    problem = boundary_problem(equation, *derivatives(point, [1, 0, 2, 0, 0, 0, 1]))
    u = problem.solve()
    assert problem.verify(u)
    assert "det" not in str(u)


def test_conditions_at_one_point_may_be_mixed_or_dependent():
    mixed = boundary_problem("u''' + u' + u = 1; u(1) + k*u'(1) = 2; u'(1) = u''(1); u''(1) = 3")
    assert mixed.verify(mixed.solve())
    with pytest.raises(SingularProblemError):
        boundary_problem("u''' + u' + u = 0; u(0) = 1; u'(0) = 1; u(0) + u'(0) = 0").solve()


@pytest.mark.parametrize("order", [5, 7])
def test_roots_of_unity_give_a_short_real_solution(order):
    counts = order - order // 2, order // 2
    problem = boundary_problem(
        f"u^({order}) - 2u = 2", *derivatives(0, [0] * counts[0]), *derivatives(1, [0] * counts[1])
    )
    u = problem.solve()
    with mpmath.workdps(50):
        roots = [mpmath.root(2, order, k) for k in range(order)]
        rows = [(k, end) for end in (0, 1) for k in range(counts[end])]
        matrix = [[r**k * mpmath.exp(r * end) for r in roots] for k, end in rows]
        weights = mpmath.lu_solve(matrix, [int(k == 0) for k, _ in rows])
        wanted = sum(c * mpmath.exp(r / 4) for c, r in zip(weights, roots, strict=True)) - 1
        assert abs(u("1/4").n(digits=30) / wanted - 1) < 1e-29
    text = str(u)
    assert len(text) < 6000
    assert not re.search(r"\bi\b", text)
    assert u.parent()(text) == u
    assert str(u(0)) == str(u(1)) == "0"


def test_a_long_right_side_does_not_count_against_a_small_matrix():
    problem = boundary_problem(
        "u''' + (c + k)u'' + (c*k + k)u' + k^2*u = cos(2x) + cos(k*x); u(pi) = u'(-1) = u(-1) = 0"
    )
    assert problem.subs(c=2, k=5).verify(problem.solve().subs(c=2, k=5))


def test_the_kernel_for_a_real_cubic_is_real_and_its_roots_capture_no_parameter():
    g = boundary_problem("u''' + u' + u = f; u(0) = u'(0) = u''(0) = 0; 0 < x < r1").greens_function()
    assert "cos(im(" in str(g)
    assert "cos(im(" in str(g.operator())
    assert "<= r1" in str(g)
    assert "r1 = root" not in str(g)


@pytest.mark.parametrize("equation", ["u^(5) - u = 1", "u^(6) - u' + u = 1"])
def test_singular_problems_of_high_order(equation):
    order = int(equation[3])
    few = boundary_problem(equation, *derivatives(0, [0] * (order - 3)), *derivatives(1, [0, 0]))
    (free,) = few.kernel()
    assert few.verify(few.solve())
    assert few.solve().subs(C1=1) - few.solve().subs(C1=0) == free
    many = boundary_problem(equation, *derivatives(0, [0] * (order - 2)), *derivatives(1, [0, 0, 0]))
    assert many.kernel() == []


def test_periodic_conditions_need_no_determinant():
    conditions = (f"u^({k})(0) = u^({k})(1)" for k in range(1, 5))
    assert "det" not in str(boundary_problem("u^(5) - u = x; u(0) = u(1)", *conditions).solve())


def test_substituting_into_determinants_agrees_with_solving_afresh():
    problem = boundary_problem("u^(5) + k*u = 1", *derivatives(0, [0, 0, 0]), *derivatives("L", [0, 0]))
    u = problem.solve()
    assert u.subs(k=-3, L=2) == problem.subs(k=-3, L=2).solve()
    with pytest.raises(ZeroDivisionError):
        u.subs(L=0)
