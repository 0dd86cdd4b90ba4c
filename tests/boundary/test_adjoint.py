import pytest
from hypothesis import given

from intdiffalg import BoundaryProblem, UnsupportedError, boundary_problem, exp
from tests.operators.strategies import A, D, F, L, R, functions, operators

x = F.gen()
REGULAR = [
    "u'' + u' = f; u(0) = 0; u'(1) = 0",
    "u' + i*u = f; u(0) = (1 + i)*u(1)",
    "u''' - u' = f; u(0) = u'(0) = 0; u(1) + u''(1) = 0",
    "u'' + u = f; u(0) = u'(0) = 0; 0 < x < 1",
    "u'' = f; u(-1) + u'(2) = 0; u'(-1) = 3*u(2)",
]


@pytest.mark.parametrize("text", REGULAR)
def test_the_adjoint_has_the_conjugate_transposed_greens_function(text):
    p = boundary_problem(text)
    g, h = p.greens_function(), p.adjoint().greens_function()
    assert h("1/3", "3/4") == g("3/4", "1/3").conjugate() and h("3/4", "1/3") == g("1/3", "3/4").conjugate()
    assert p.adjoint().adjoint() == p and not p.is_self_adjoint()


@given(operators, functions, functions)
def test_the_formal_adjoint_moves_across_the_integral(T, f, g):
    T = T.decomposition()[0]
    u = f * (x * (1 - x)) ** max(T.order(), 0)
    assert (R * A)(T(u) * g.conjugate()) == (R * A)(u * T.adjoint()(g).conjugate())


@pytest.mark.parametrize(
    "text",
    [
        "u'' + k*u = 1; u(0) = 2; u'(L) + h*u(L) = 0",
        "u'' = f; u(0) = u(1); u'(0) = u'(1)",
        "i*u' = f; u(0) = i*u(1)",
        "E*I*u'''' = q; u(0) = u'(0) = u''(L) = u'''(L) = 0",
    ],
)
def test_self_adjoint_problems(text):
    assert boundary_problem(text).is_self_adjoint()


def test_sturm_liouville_form():
    assert BoundaryProblem(D * exp(x) * D + x, [L, R * D]).is_self_adjoint()
    assert not BoundaryProblem(D * exp(x) * D, [L - R, (L - R) * D]).is_self_adjoint()


def test_the_kernel_of_the_adjoint_gives_the_compatibility_conditions():
    p = BoundaryProblem(D**2 + D, [L * D, R * D])
    (v,), (condition,) = p.adjoint().kernel(), p.compatibility_conditions()
    assert BoundaryProblem(D, [R * A * v]) == BoundaryProblem(D, [condition])


@pytest.mark.parametrize("conditions", [[L, R * A], [L, L * D], [L, R * D**2], [L + R, L.parent()("E(2)")]], ids=str)
def test_other_problems_are_refused(conditions):
    with pytest.raises(UnsupportedError, match="adjoint"):
        BoundaryProblem(D**2, conditions).adjoint()
