"""A function that is given apart from its problem is read as it would be inside."""

import pytest

from intdiffalg import (
    BivariatePolynomialRing,
    ConstantField,
    ExponentialPolynomialRing,
    FreeAlgebra,
    ParseError,
    boundary_problem,
)

K, F = ConstantField(), ExponentialPolynomialRing()
PROBLEMS = ["u' + k*u = {}; u(0) = 0", "u = {} + k*integral(x*u(t), t, 0, 1)"]


@pytest.mark.parametrize("typed", ["xe^x", "sinx", "xsin2x", "sin(pix)", "x(1 - x)", "k + kx", "heat*x"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_right_side_means_the_same_in_solve(problem, typed):
    assert boundary_problem(problem.format("f")).solve(typed) == boundary_problem(problem.format(typed)).solve()


@pytest.mark.parametrize("typed", ["sin(wx)", "ax", "3x2", "Ae^x", "Asin(x)", "e^(iwx)", "ex"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_solve_refuses_what_the_problem_would(problem, typed):
    with pytest.raises(ParseError, match="ambiguous"):
        boundary_problem(problem.format("f")).solve(typed)


def test_a_parameter_of_the_problem_stays_one_name():
    assert boundary_problem("u' = f; u(Lx) = 0").solve("Lx") == F("Lx*(x - Lx)")


@pytest.mark.parametrize(("typed", "meant"), [("xe^x", "x*e^x"), ("sinx", "sin(x)"), ("cos(2pix)", "cos(2*pi*x)")])
def test_a_ring_splits_what_cannot_be_a_name(typed, meant):
    assert F(typed) == F(meant)


def test_a_ring_keeps_the_names_that_it_prints():
    assert F("L + Lx + x2*x").parameters() == ("L", "Lx", "x2")
    with pytest.raises(ParseError, match="ambiguous"):
        F("sin(kx)")


@pytest.mark.parametrize(
    ("ring", "typed"),
    [
        (F.operators(), "x^2 D^2 + xD"),
        (F.polynomials("u, v"), "uv"),
        (F.polynomials("u"), "xu"),
        (BivariatePolynomialRing(K), "xy"),
        (FreeAlgebra(K, "a, b"), "ab - ba"),
    ],
)
def test_generators_side_by_side_are_no_parameter(ring, typed):
    with pytest.raises(ParseError, match="for a product"):
        ring(typed)


def test_the_coefficients_of_polynomials_are_read_as_functions_are():
    P = F.polynomials("u, ux")
    assert P("xe^x u + x(1 - x) ux") == F("x*e^x") * P("u") + F("x - x^2") * P.gens()[1]


def test_solve_takes_delta_for_a_point_load():
    p = boundary_problem("u'' = f; u(0) = u(1) = 0")
    assert p.solve("δ(x - 1/2)") == p.solve("dirac(x - 1/2)")
