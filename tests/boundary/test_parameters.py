import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from intdiffalg import BoundaryProblem, ConstantField, DivisionByZeroError, IntDiffAlgError, boundary_problem, pi
from tests.operators.strategies import D, L, R

K = ConstantField()
TEXTS = [
    "u'' + k^2*u = 1; u(0) = 0; u(L) = 0",
    "u'' + k*u = exp(L*x); u(0) = k; u'(1) = 0",
    "u'' + k*u' + L*u = x; u(0) = 0; u(1) = 1",
    "k*u'' = cos(L*x); u(0) = 0; u(1) + L*u'(1) = 0",
    "u' + k*u = x; integral(exp(L*t)*u(t), t, 0, 1) = 1",
    "u''' - k*u' = 1; u(0) = u'(0) = 0; u(L) = 1",
]


@pytest.mark.parametrize("text", TEXTS)
@settings(max_examples=12)
@given(k=st.sampled_from([-2, -1, 0, 1, 2, "1/4"]), L=st.sampled_from([-1, 0, 1, 2]))
def test_substituting_commutes_with_solving_outside_the_exceptional_cases(text, k, L):
    p = boundary_problem(text)

    def is_met(case):
        try:
            return case.expression.subs(k=k, L=L) == 0
        except DivisionByZeroError:
            return True

    is_exceptional = any(map(is_met, p.exceptional_cases()))
    special = p.subs(k=k, L=L) if k or not text.startswith("k") else assume(False)
    try:
        u, G = p.solve().subs(k=k, L=L), p.greens_operator().subs(k=k, L=L)
    except DivisionByZeroError:
        assert is_exceptional
    else:
        # Even at an exceptional value, what comes back is right.
        assert u == special.solve() and G == special.greens_operator()
    assert is_exceptional or special.is_regular()


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("u'' + k^2*u = 0; u(0) = u(L) = 0", "sin(k*L)/k"),
        ("u'' + k^2*u = 0; u(0) = 0; u'(1) + h*u(1) = 0", "cos(k) + h*sin(k)/k"),
        ("u'''' = b^4*u; u(0) = u'(0) = u''(L) = u'''(L) = 0", "(1 + cos(b*L)*cosh(b*L))/2"),
        ("u'''' + k^2*u'' = 0; u(0) = u'(0) = u(L) = u''(L) = 0", "(sin(k*L) - k*L*cos(k*L))/k^3"),
    ],
)
def test_characteristic_equations(text, wanted):
    assert boundary_problem(text).determinant() == K(wanted)


def test_exceptional_cases_name_their_causes():
    cases = boundary_problem("m*u'' + c*u' + k*u = exp(s*x); u(0) = u(1) = 0").exceptional_cases()
    found = {case.cause: case.expression for case in cases}
    assert len(cases) == 4 and found["the order drops"] == K("m")
    assert (found["roots collide"] / K("c^2 - 4*k*m")).rational()
    assert (found["resonance"] / K("m*s^2 + c*s + k")).rational()
    assert found["the problem is singular"].subs(m=1, c=0, k=pi**2) == 0


def test_roots_that_always_coincide_are_no_exception():
    (case,) = boundary_problem("u''' - 2*k*u'' + k^2*u' = 0; u(0) = u'(0) = 0; u''(0) = 1").exceptional_cases()
    assert (case.expression, case.cause) == (K("k"), "roots collide")


def test_a_result_lists_only_true_poles():
    u = boundary_problem("u'' + k^2*u = cos(w*x); u(0) = u'(0) = 0").solve()
    (case,) = u.exceptional_cases()
    assert (case.expression / K("k^2 - w^2")).rational()


def test_a_special_case_is_solved_afresh():
    p = boundary_problem("u'' + k^2*u = sin(x); u(0) = u'(0) = 0")
    assert p.subs(k=1).verify("(sin(x) - x*cos(x))/2")
    assert boundary_problem("u' = k*q(x); u(0) = 0").subs(k=2, q="x").verify("x^2")


def test_a_given_system_that_collapses_is_replaced():
    p = BoundaryProblem(D**2 - K("k^2"), [L, R], 2, fundamental_system=["cosh(k*x)", "sinh(k*x)"])
    assert p.subs(k=0).solve() == BoundaryProblem(D**2, [L, R], 2).solve()


@pytest.mark.parametrize("values", [{"k": 0}, {"x": 1}, {"k": "x"}, {"L": -1}], ids=str)
def test_values_that_leave_no_problem_are_refused(values):
    with pytest.raises(IntDiffAlgError):
        boundary_problem("u' = u/k; u(0) = 1; 0 < x < L").subs(**values)


def test_the_determinant_is_listed_once():
    cases = boundary_problem("u^(4) + a*u'' + b*u = 1; u(0) = u'(0) = u(1) = u'(1) = 0").exceptional_cases()
    assert [case.cause for case in cases] == ["roots collide", "roots collide", "the problem is singular"]
