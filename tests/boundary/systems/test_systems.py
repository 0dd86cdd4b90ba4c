"""Linear systems."""

import math
import pickle

import mpmath
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from intdiffalg import (
    BoundarySystem,
    ConstantField,
    ExponentialPolynomialRing,
    InputError,
    IntDiffAlgError,
    MatrixSpace,
    SingularProblemError,
    UnsupportedError,
    boundary_problem,
)
from tests.boundary.references import check_reference, is_close, reference_cases

K, F = ConstantField(), ExponentialPolynomialRing()
W = F.operators()
D, A, E = W.derivation(), W.integral(), W.evaluation

small = st.integers(-2, 2)
loads = st.sampled_from(["0", "1", "x", "exp(x)", "sin(x)"])
conditions = st.sampled_from([W.zero(), E(0), E(1), E(0) - E(1), E(1) * D, E(1) * A, E("1/2")])


def matrices(entries, rows, columns):
    return st.lists(st.lists(entries, min_size=columns, max_size=columns), min_size=rows, max_size=rows)


def first_order(M):
    return [[D * int(j == k) - c for k, c in enumerate(row)] for j, row in enumerate(M)]


@pytest.mark.parametrize("case", reference_cases("systems"), ids=lambda case: case["id"])
def test_reference_values(case):
    check_reference(case)


@given(st.integers(2, 3).flatmap(lambda n: matrices(small, n, n)))
def test_fundamental_matrix_is_the_matrix_exponential(M):
    Y = BoundarySystem(first_order(M)).fundamental_matrix()("1/2")
    with mpmath.workdps(40):
        wanted = mpmath.expm(mpmath.matrix(M) / 2)
    assert all(is_close(Y[j, k], wanted[j, k]) for j in range(len(M)) for k in range(len(M)))


@given(matrices(small, 2, 2), matrices(small, 2, 2), matrices(small, 2, 2), matrices(small, 2, 2))
def test_two_point_problems_agree_with_shooting(M, left, right, data):
    rows = [[a * E(0) + b * E(1) for a, b in zip(*pair, strict=True)] for pair in zip(left, right, strict=True)]
    problem = BoundarySystem(first_order(M), rows, data[0], data[1])
    with mpmath.workdps(40):
        # The constant right side is the last column of a larger homogeneous system.
        generator = mpmath.matrix([[*row, c] for row, c in zip(M, data[0], strict=True)] + [[0, 0, 0]])
        whole, third = mpmath.expm(generator), mpmath.expm(generator / 3)
        shots = mpmath.matrix(left) + mpmath.matrix(right) * whole[:2, :2]
        determinant = shots[0, 0] * shots[1, 1] - shots[0, 1] * shots[1, 0]
        assert is_close(problem.determinant(), determinant)
        assert problem.is_regular() == (abs(determinant) > 1e-30)
        assume(problem.is_regular())
        start = mpmath.lu_solve(shots, mpmath.matrix(data[1]) - mpmath.matrix(right) * whole[:2, 2])
        wanted = third[:2, :2] * start + third[:2, 2]
    assert all(map(is_close, problem.solve()("1/3").values(), wanted))


@given(matrices(st.sampled_from([W.zero(), W.one(), D, D + 1, D - 1, D**2]), 2, 2), st.data())
def test_any_orders_and_leading_matrices(T, data):
    determinant = T[0][0] * T[1][1] - T[0][1] * T[1][0]
    # Irreducible cubics and quartics only cost time here.
    assume(determinant and (determinant.order() < 3 or not T[0][1] * T[1][0]))
    assert BoundarySystem(T).order() == determinant.order()
    rows, f = data.draw(matrices(conditions, determinant.order(), 2)), [data.draw(loads), data.draw(loads)]
    problem = BoundarySystem(T, rows, [0, 0])
    assert problem.verify()
    assert problem.is_regular() == (not problem.kernel())
    if problem.is_regular():
        assert list(problem.solve(f).values()) == problem.greens_operator()(list(map(F, f)))


@pytest.mark.parametrize("operator", ["D^2 - 1", "D^2 + 2*D + 1", "D^2 + k^2"])
def test_companion_system_has_the_scalar_greens_function(operator):
    c, b, _ = W(operator).coefficients()
    system = BoundarySystem([[D, -1], [c, D + b]], [[E(0), 0], [E(1), 0]])
    scalar = boundary_problem(f"u'' + {b}*u' + ({c})*u = f; u(0) = u(1) = 0")
    assert system.greens_function()[0, 1] == scalar.greens_function()
    assert system.determinant() == scalar.determinant()


def test_greens_function_jumps_by_the_identity_and_integrates_to_the_solution():
    problem = boundary_problem("u' = 2v + 1; v' = -u + v + x; u(0) = v(1); v(0) = 0")
    g = problem.greens_function()
    for j, k in [(0, 0), (0, 1), (1, 0), (1, 1)]:
        ((_, _, below, above),) = g[j, k].pieces()
        assert (below - above).subs(xi=K("x")) == int(j == k)

    def integrand(xi):
        return (g[0, 0]("1/2", float(xi)) + g[0, 1]("1/2", float(xi)) * K(float(xi))).n(digits=15)

    value = mpmath.quad(integrand, [0, 0.5, 1], method="gauss-legendre", maxdegree=2)
    assert is_close(problem.solve()["u"]("1/2"), value, 9)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("u' = v; v' = -u", 2),
        ("u' = u - 2v; v' = u + 3v + exp(x)", 2),
        ("u' = 2u + v; v' = 2v; w' = 2w + 1", 3),
        ("u'' = -2u + v; v'' = u - 2v", 4),
        ("u' = v; v' = -u; u(0) = 1", 1),
        ("u' = v; v' = -u + sin(2x); u(0) = u(pi) = 0", 1),
        ("u' = v; u + v = x", 1),
    ],
)
def test_general_solutions_are_real_and_complete(text, count):
    problem = boundary_problem(text)
    solution = problem.solve()
    assert solution.parameters() == tuple(f"C{k + 1}" for k in range(count))
    assert problem.verify(solution)
    assert all(u == u.conjugate() for u in solution.values())


@pytest.mark.parametrize(
    "text",
    [
        "u'' = v - 2u; v'' = u - 2v + w; w'' = v - w; u(0) = 1; v(0) = w(0) = u'(0) = v'(0) = w'(0) = 0",
        "2u'' + v' = v + x; v'' = u - 2u'; v'(1) = 0; u(1) + v(1) = 1; u'(1) = 2; u(1) - v(1) = 3",
    ],
)
def test_initial_value_problems_with_named_roots_stay_short(text):
    problem = boundary_problem(text)
    solution = problem.solve()
    assert problem.verify(solution)
    assert "root(" in str(solution["u"]) and len(str(solution["u"])) < 1500


def test_too_few_conditions_with_named_roots():
    problem = boundary_problem("u' = v; v' = w; w' = z; z' = u + v; u(0) = 1; v(0) = u(1) = 0")
    u, v, *_ = problem.solve().subs(C1=3).values()
    assert not problem.is_regular()
    assert all(abs((value + 1).n(digits=20) - 1) < 1e-14 for value in (u(0) - 1, v(0), u(1), u.derivative()(2) - v(2)))


def test_textbook_general_solution():
    assert boundary_problem("u' = v; v' = -u").solve()["u"] == F("C1*cos(x) + C2*sin(x)")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("u' = v; v' = -k*u", "C1*cos(sqrt(k)*x) + C2*sin(sqrt(k)*x)"),
        ("u' = v; v' = -k*u; u(1) = 0", "C1*sin(sqrt(k)*(x - 1))"),
        ("u' = v; v' = -u; u(1) = 0", "C1*sin(x - 1)"),
        ("u' = v; v' = u; u(1) = 0", "C1*sinh(x - 1)"),
    ],
)
def test_general_solutions_carry_no_needless_factor(text, expected):
    assert boundary_problem(text).solve()["u"] == F(expected)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("u' = -u + b*v; v' = -2v", {"b": 0}),
        ("u' = v; v' = -k*u - c*v", {"k": 0, "c": 1}),
        ("u' = a*u + b*v; v' = c*u + 2v", {"a": 1, "b": 1, "c": 0}),
        ("u' = a*u + b*v; v' = c*u + 2v", {"a": 1, "b": 0, "c": 1}),
    ],
)
def test_general_solution_keeps_its_constants_outside_the_exceptional_cases(text, values):
    problem = boundary_problem(text)
    if all(case.expression.subs(**values) for case in problem.exceptional_cases()):
        first, second = (basic.subs(**values)(0) for basic in problem.kernel())
        assert first["u"] * second["v"] != first["v"] * second["u"]
    else:
        assert values.get("c") == 0


def test_compatibility_condition_carries_no_needless_factor():
    (condition,) = boundary_problem("u' = v; v' = -u; u(0) = v(0) = u(1) = 0").compatibility_conditions()
    assert condition == (E(1) * A * F("cos(1 - x)"), E(1) * A * F("sin(1 - x)"))


def test_long_compatibility_condition_is_not_quoted():
    problem = boundary_problem("u' + u - v + 2v' = 1; v'' = u; w' + 2v = exp(x); u(0) = v(0) = v'(0) = 0; w(0) = w(1)")
    with pytest.raises(SingularProblemError, match="too long to quote"):
        problem.solve()


@pytest.mark.parametrize(
    "text",
    [
        "u' = v; u + v = x; u(0) + v(2) = 1",
        "u' = v; u + v = x; integral(v(t), t, 0, 1) = 2",
        "u' + u + x*v(1) = 0; v + u = 1; u(0) = 0",
    ],
)
def test_value_of_an_undifferentiated_unknown_is_no_product(text):
    assert boundary_problem(text) == boundary_problem(text.replace("v = x", "v(x) = x").replace("v + u", "v(x) + u"))
    assert "v(" in str(boundary_problem(text))


@pytest.mark.parametrize("equations", ["u'' = 1", "x*u'' = u'", "u' = v; v' = 1", "u'' = integral(u(t), t, 1, x)"])
@pytest.mark.parametrize("rest", ["u(-1) = 0; x > 0", "u(3) = 0; 1 < x < 2", "integral(u(t), t, 1, 3) = 0; x < 2"])
def test_condition_outside_the_stated_interval_is_refused(equations, rest):
    with pytest.raises(InputError, match="outside the interval"):
        boundary_problem(f"{equations}; u(1) = 0; {rest}")


def test_symbolic_point_of_a_condition_lies_in_the_stated_interval():
    problem = boundary_problem("u' = v; v' = 0; u(0) = u(a) = 0; 0 < x < 1")
    assert problem.greens_function().subs(a="1/2")[0, 1]("1/8", "1/4") == K("-1/16")
    assert problem.greens_function().subs(a="1/2")[0, 1]("7/8", "3/4") == K("1/8")


def test_right_sides_as_a_sympy_vector():
    problem = boundary_problem("u' = v; v' = -u; u(0) = v(0) = 0")
    assert problem.solve(sympy.Matrix([1, sympy.Symbol("x")])) == problem.solve([1, "x"])


def test_constants_avoid_the_variable():
    assert boundary_problem("u'(C1) = v(C1); v'(C1) = 0").solve().parameters() == ("C2", "C3")


def test_failing_condition_is_named():
    problem = boundary_problem("u' = v; v' = 1 - u; u(0) = u(pi) = 0")
    assert problem.compatibility_conditions() == [(E("pi") * A * F("cos(x)"), -E("pi") * A * F("sin(x)"))]
    with pytest.raises(SingularProblemError, match="compatibility condition .*f2.* by -2"):
        problem.solve()
    for method in (problem.greens_operator, problem.resolvent):
        with pytest.raises(SingularProblemError, match="kernel"):
            method()


def test_redundant_and_contradictory_conditions():
    problem = boundary_problem("u' = v; v' = 2; u(0) = 0; v(0) = 0; u(0) = v(0)")
    assert problem.is_regular() and problem.verify()
    with pytest.raises(SingularProblemError, match="contradict"):
        problem.solve(values=[0, 0, 1])


def test_generalized_greens_operator_extends_the_scalar_one():
    G = boundary_problem("u' = v; v' = f; v(0) = v(1) = 0").generalized_greens_operator()
    assert G[0, 1] == boundary_problem("u'' = f; u'(0) = u'(1) = 0").generalized_greens_operator()


def test_algebraic_equations_fix_initial_values():
    equations = "u' + v' = u; u + v = x^2"
    assert boundary_problem(equations).solve() == {"u": F("2x"), "v": F("x^2 - 2x")}
    assert boundary_problem(equations, "u(0) = 0").solve()["u"] == F("2x")
    with pytest.raises(SingularProblemError, match=r"f2'\(0\)"):
        boundary_problem(equations, "u(0) = 1").solve()
    with pytest.raises(SingularProblemError, match="do not determine"):
        boundary_problem("u' + v' = x; 2u' + 2v' = 1").solve()
    with pytest.raises(UnsupportedError, match="leading matrix"):
        boundary_problem("u' + x*v' = 0; u + x*v = 1").solve()


@pytest.mark.parametrize("load", ["heaviside(x - 3/2)", "dirac(x - 5/4)", "1/x", "sin(sin(x))", "q(x)"])
def test_right_sides_agree_with_the_scalar_problem(load):
    system = boundary_problem("u' = v; v' = u; u(1) = 0; v(2) = 1").solve([0, load])["u"]
    scalar = boundary_problem("u'' = u; u(1) = 0; u'(2) = 1").solve(load)
    assert system == scalar if load == "q(x)" else is_close(system("7/4"), scalar("7/4").n(digits=35))


def test_generic_right_sides_specialize():
    problem = boundary_problem("u' = v; v' = -u; u(0) = 1; v(1) = 0")
    formula, solution = problem.solve(["f", "g(x)"]), problem.solve(["x", "exp(x)"])
    assert formula.subs(f="x", g="exp(x)") == solution


def test_substituting_commutes_with_solving():
    problem = boundary_problem("u' = -a*(u - v); v' = -b*(u - v); u(0) = 90; v(L) = 20")
    special = problem.subs(a=2, b=3, L=1)
    assert problem.solve().subs(a=2, b=3, L=1) == special.solve()
    assert problem.greens_operator().subs(a=2, b=3, L=1) == special.greens_operator()
    assert problem.greens_function().subs(a=2, b=3, L=1) == special.greens_function()
    assert [case.cause for case in problem.exceptional_cases()] == ["roots collide", "the problem is singular"]
    assert problem.subs(a=1, b=1, L=1).solve()["u"] == F("90 - 35x")


EULER = "u' = v/x + 1; v' = u/x; u(1) = 1; v(2) = 0"


@pytest.mark.parametrize(
    ("text", "slope"),
    [
        (EULER, lambda x, y: [y[1] / x + 1, y[0] / x]),
        ("u' = x*v; v' = -x*u; u(1) = 1; v(1) = 0", lambda x, y: [x * y[1], -x * y[0]]),
        ("u' = x*u; v' = u + v; u(1) = 1; v(2) = 0", lambda x, y: [x * y[0], y[0] + y[1]]),
    ],
)
def test_variable_coefficients_agree_with_a_taylor_method(text, slope):
    problem = boundary_problem(text)
    solution = problem.solve()
    wanted = mpmath.odefun(slope, 1, [u(1).n(digits=20) for u in solution.values()])(1.5)
    assert all(is_close(u("3/2"), value, 12) for u, value in zip(solution.values(), wanted, strict=True))
    assert problem.verify(solution)


def test_given_fundamental_matrix():
    problem = boundary_problem(EULER, fundamental_matrix=[["x", "1/x"], ["x", "-1/x"]])
    assert problem.solve() == boundary_problem(EULER).solve()
    assert problem.verify()
    assert pickle.loads(pickle.dumps(problem)).solve() == problem.solve()


def test_variation_of_constants_agrees_with_the_adjugate():
    text = "u'' = v + x; v' = u' + 1; w(x) = u + v + 2; u(0) = u(1) = 0; w(1) = 1"
    problem = boundary_problem(text)
    rows = [[u[name] for u in problem.fundamental_system()] for name in problem.unknowns()]
    given = boundary_problem(str(problem), fundamental_matrix=rows)
    assert given.greens_operator() == problem.greens_operator()
    assert given.solve() == problem.solve()
    assert boundary_problem(str(problem), fundamental_matrix=problem.fundamental_matrix()).solve() == problem.solve()


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([["x", 1], ["x", 1]], "does not solve"),
        ([["x", "2x"], ["x", "2x"]], "dependent"),
        ([["x"], ["x"]], "2 columns"),
        ("x", "list"),
    ],
)
def test_wrong_fundamental_matrices(matrix, cause):
    with pytest.raises(IntDiffAlgError, match=cause):
        boundary_problem(EULER, fundamental_matrix=matrix)


def test_singular_point_is_refused():
    with pytest.raises(InputError, match="leading coefficient vanishes"):
        boundary_problem("x*u' = v; v' = 0; u(-1) = 1; v(1) = 1").solve()


@pytest.mark.parametrize(
    ("right_side", "cause"),
    [
        ([1], "2 functions"),
        ("x", "list"),
        (["v", 0], "unknown v"),
        ([math.sin, 0], "single equation"),
        (["f", "heaviside(x - 1/2)"], "generic"),
        (["1/(x - 1/2)", 0], "divergent"),
    ],
)
def test_bad_right_sides(right_side, cause):
    with pytest.raises(IntDiffAlgError, match=cause):
        boundary_problem("u' = v; v' = 0; u(0) = u(1) = 0").solve(right_side)


@pytest.mark.parametrize(
    "text",
    [
        EULER,
        "x'(t) = y(t) + p(t); y'(t) = -x(t) + 2*q(t); x(0) = 1",
        "u' = v(x); u = x",
        "u' = v; v' = dirac(x - a); u(0) = u(L) = 0; 0 < a < L",
        "u' = integral(v(t), t, 0, x); v' = u(1); u(0) = 1; integral(t*v(t), t, 0, 1) = u'(1)",
    ],
)
def test_printing_and_pickling_keep_the_problem(text):
    problem = boundary_problem(text)
    assert boundary_problem(str(problem)) == problem == pickle.loads(pickle.dumps(problem))
    assert pickle.loads(pickle.dumps(problem.solve())) == problem.solve()
    assert problem.solve()._repr_latex_().count("&=") == 2


def test_equality_is_by_the_space_of_the_conditions():
    problem = boundary_problem("u' = v; v' = u; u(0) = 1; v(1) = 0")
    assert problem == boundary_problem("u' = v; v' = u; u(0) + v(1) = 1; 2*v(1) = 0")
    for other in ("u' = v; v' = u; u(0) = 2; v(1) = 0", "u' = v + 1; v' = u; u(0) = 1; v(1) = 0", "u' = v; v' = u"):
        assert problem != boundary_problem(other)


def test_long_chain_of_decays():
    size = 10
    chain = "; ".join(f"y{k}' = {f'y{k - 1}' if k else 0} - y{k}; y{k}(0) = {int(not k)}" for k in range(size))
    assert boundary_problem(chain).solve()[f"y{size - 1}"] == F(f"x^{size - 1}*exp(-x)") / math.factorial(size - 1)


def test_matrix_of_operators_is_taken_whole():
    T = MatrixSpace(W, 2)([[D, 1], [0, D]])
    assert T * BoundarySystem(T, [[E(0), 0], [0, E(1)]]).greens_operator() == 1
    with pytest.raises(InputError, match="one operator for each"):
        BoundarySystem(T, [[E(0)]])


def test_a_greens_matrix_refuses_a_bad_index():
    with pytest.raises(InputError, match="run from 0 to 1"):
        boundary_problem("u' = v; v' = 0; u(0) = v(0) = 0").greens_function()[0, 2]
