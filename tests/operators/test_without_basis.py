"""Operators over algebras that have no basis, or no points, or no decidable equality."""

import pytest

import intdiffalg
from intdiffalg import (
    GF,
    QQ,
    BoundaryProblem,
    CombinatorialFreeModule,
    HolonomicSeriesRing,
    HurwitzSeriesRing,
    PolynomialRing,
    PowerSeriesRing,
    UndecidedError,
    UnsupportedError,
)
from intdiffalg.categories import OrdinaryIntegroDifferentialAlgebras, Parent
from tests.wrapped import Wrapped

P = PolynomialRing(QQ, "x")


class DividedPowers(CombinatorialFreeModule):
    """A basis, but no variable and no points."""

    def __init__(self):
        super().__init__(QQ, category=OrdinaryIntegroDifferentialAlgebras(QQ))

    def one_basis(self):
        return 0

    def product_on_basis(self, j, k):
        from math import comb

        return {j + k: comb(j + k, j)}

    def derivative_on_basis(self, k):
        return {k - 1: 1} if k else {}

    def integral_on_basis(self, k):
        return {k + 1: 1}

    def some_keys(self):
        return [0, 1, 3]


class Sealed(Wrapped):
    """A polynomial that shows no coefficients, and is evaluated at points with the base point unnamed."""

    def _as_scalar_(self):
        return self.f.constant_value()

    def __call__(self, point):
        return self.f(point)

    def __repr__(self):
        return repr(self.f)


class SealedRing(Parent):
    def __init__(self):
        super().__init__(QQ, OrdinaryIntegroDifferentialAlgebras(QQ))

    def _element_constructor_(self, x):
        return Sealed(self, P(x))

    def some_elements(self):
        return [self(p) for p in ("0", "1", "x", "x^2 - 2")]


ALGEBRAS = [DividedPowers(), SealedRing(), PowerSeriesRing(QQ, "x"), HurwitzSeriesRing(GF(5)), HolonomicSeriesRing(QQ)]


@pytest.mark.parametrize("F", ALGEBRAS, ids=str)
def test_axioms(F):
    intdiffalg.TestSuite(F.operators()).run(max_runs=12, skip="_test_pickling" if F is SealedRing() else ())


@pytest.mark.parametrize("F", ALGEBRAS, ids=str)
def test_identities_are_proved_and_differences_found(F):
    W, x = F.operators(), F.one().integral()
    D, A, E = W.derivation(), W.integral(), W.evaluation()
    assert D * A == 1 and A * D == 1 - E and A * A == x * A - A * x
    assert A * (x + 1) == A * x + A and x * A * (2 * x) == 2 * x * A * x
    assert x * A != A * x and A * x != A * x * x


def test_an_undecidable_equality_is_not_claimed():
    S = PowerSeriesRing(QQ, "x")
    x, A = S.gen(), S.operators().integral()
    disguised_one = x.exp() * (-x).exp()
    for claim in (lambda: A * disguised_one == A, lambda: disguised_one * A == A, lambda: A * disguised_one != A):
        with pytest.raises(UndecidedError):
            claim()
    assert A * disguised_one + x * A * x != A
    with pytest.raises(TypeError):
        hash(A)


def test_weights_that_differ_only_far_out_are_not_equal():
    W = SealedRing().operators()
    A = W.integral()
    assert A * SealedRing()("1 + x^20") != A
    with pytest.raises(UndecidedError):
        bool(A * SealedRing()("1 + x^90") - A)


def test_holonomic_identities_are_decided():
    H = HolonomicSeriesRing(QQ)
    x, A = H.gen(), H.operators().integral()
    assert A * x.sin() ** 2 + A * x.cos() ** 2 == A


def test_an_unnamed_base_point_is_recognized():
    W = SealedRing().operators()
    assert W.evaluation(0) == W.evaluation() != W.evaluation(1)


def test_formal_series_have_no_other_points():
    W = HurwitzSeriesRing(GF(5)).operators()
    assert W("E(0)") == W.evaluation()
    with pytest.raises(UnsupportedError, match="no values at points"):
        PowerSeriesRing(QQ, "x").operators().evaluation(1)


def test_greens_algorithm_runs_over_a_users_algebra():
    F = SealedRing()
    W, x = F.operators(), F("x")
    D, A, L, R = W.derivation(), W.integral(), W.evaluation(), W.evaluation(1)
    p = BoundaryProblem(D**2, [L, R])
    assert p.greens_operator() == x * A - A * x - x * R * A + x * R * A * x
    assert p.verify() and p.solve(6 * x) == x**3 - x
    assert BoundaryProblem(D, [R * A * (x + 1)]) == BoundaryProblem(D, [R * A * x * 2 + R * A * 2])


def test_airys_initial_value_problem_in_series():
    S = PowerSeriesRing(QQ, "x")
    W, x = S.operators(), S.gen()
    D, E = W.derivation(), W.evaluation()
    u = BoundaryProblem(D**2 - x, [E, E * D], 1, [1, 2]).solve()
    assert u[:2] == [1, 2] and (u.derivative(2) - x * u)[:12] == [1] + [0] * 11
