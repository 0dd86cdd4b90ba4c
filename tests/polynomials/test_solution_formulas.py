"""Operators act on generic functions, so that a Green's operator gives the solution formula."""

import pytest

from intdiffalg import QQ, InputError, PolynomialRing, boundary_problem

PROBLEMS = [
    "u'' = f; u(0) = u(1) = 0",
    "u'' - u = f; u(0) = u'(1) = 0",
    "u'' + k^2*u = f; u(0) = u(L) = 0",
    "u'' = f; u(0) = u(1/2); integral(x*u, x, 0, 1) = 0",
    "u' = f; u''(1) + u(0) = 0",
    "u'' = f; u(a) = u(b) = 0; a < b",
    "x^2*u'' + x*u' - u = f; u(1) = u(2) = 0",
    "u''' + u' + u = f; u(0) = u'(0) = u''(0) = 0",
]


@pytest.mark.parametrize("text", PROBLEMS)
def test_the_formula_solves_the_problem(text):
    problem = boundary_problem(text)
    formula = problem.solve()
    f = formula.parent().gen()
    assert formula == problem.greens_operator()(f)
    assert problem.operator()(formula) == f
    assert all(condition(formula) == 0 for condition in problem.conditions())
    assert formula.subs(f="x^3 exp(2x)") == problem.solve("x^3 exp(2x)")
    assert formula.parent()(str(formula)) == formula


@pytest.mark.parametrize("load", ["heaviside(x - 1/3)", "dirac(x - 1/3)"])
def test_a_formula_takes_loads(load):
    problem = boundary_problem("u'' - u = f; u(0) = 1; u(1) = 0")
    assert problem.solve().subs(f=load) == problem.solve(load)


def test_operators_that_differ_differ_on_a_generic_function():
    F = PolynomialRing(QQ, "x")
    u, W = F.polynomials("u").gen(), F.operators()
    operators = [W(text) for text in ("1", "A*D", "E(1)", "E(1)*D", "A*x", "x*A", "E(1)*A", "E(2)*A", "E(1)*A*x")]
    assert len({T(u) for T in operators}) == len(operators)
    assert all((S * T)(u) == S(T(u)) for S in operators for T in operators)


@pytest.mark.parametrize(
    "text, f, point",
    [
        ("u'' = f; u(1) = u(2) = 0", "1/x", "3/2"),
        ("u'' = f; u(1) = u'(1) = 0", "1/(x - 1/2)^2", 3),
        ("u' = f; u(-2) + u(-1) = 0", "1/x", "-3/2"),
    ],
)
def test_a_right_side_may_be_singular_at_a_base_point_outside_the_interval(text, f, point):
    problem = boundary_problem(text)
    assert problem.solve().subs(f=f)(point) == problem.greens_operator()(f)(point) == problem.solve(f)(point)


@pytest.mark.parametrize("lower, upper", [(0, 1), (-1, 2)])
def test_a_singularity_on_the_interval_is_still_refused(lower, upper):
    F = PolynomialRing(QQ, "x")
    T = F.operators()(f"E({upper})*A - E({lower})*A")
    with pytest.raises(InputError, match="divergent"):
        T("1/x^2")
    with pytest.raises(InputError, match="divergent"):
        T(F.polynomials("u").gen()).subs(u="1/x^2")
