"""Bivariate polynomials, the counterexample, sequences and matrices."""

from itertools import accumulate

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from intdiffalg import (
    GF,
    QQ,
    AxiomError,
    BivariatePolynomialRing,
    CoercionError,
    ConstantField,
    ExponentialPolynomialRing,
    FreeAlgebra,
    InputError,
    IntDiffAlgError,
    MatrixSpace,
    PolynomialRing,
    PowerSeriesRing,
    SequenceRing,
    TestSuite,
    WeakBaxterAlgebra,
    sqrt,
)
from intdiffalg.categories import CommutativeRings, IntegroDifferentialAlgebras, OrdinaryIntegroDifferentialAlgebras

B, C, Q = BivariatePolynomialRing(QQ), WeakBaxterAlgebra(QQ), SequenceRing(QQ)
F = ExponentialPolynomialRing()
M = MatrixSpace(PolynomialRing(QQ, "x"), 2)
small, degrees = st.integers(-3, 3), st.integers(0, 3)
sequences = st.dictionaries(st.tuples(st.sampled_from([0, 1, -1, 2, "1/3"]), degrees), small, max_size=4).map(Q)


@pytest.mark.parametrize("algebra", [B, C, Q, M, MatrixSpace(Q, 2), MatrixSpace(GF(3), 3)])
def test_axioms_and_text(algebra):
    TestSuite(algebra).run(max_runs=30)
    assert all(algebra(str(f)) == f for f in algebra.some_elements())


@pytest.mark.parametrize(
    ("algebra", "category", "failures"),
    [
        (C, IntegroDifferentialAlgebras(QQ), {"_test_differential_baxter_axiom", "_test_linearity_over_constants"}),
        (B, OrdinaryIntegroDifferentialAlgebras(QQ), {"_test_constants_are_scalars"}),
        (Q, IntegroDifferentialAlgebras(QQ), {"_test_derivation", "_test_baxter_axiom"}),
        (M, CommutativeRings(), {"_test_commutativity"}),
    ],
)
def test_each_algebra_fails_exactly_the_axioms_that_set_it_apart(algebra, category, failures):
    assert algebra not in category
    with pytest.raises(AxiomError) as caught:
        TestSuite(algebra, category).run()
    assert set(caught.value.failures) == failures


def test_the_witness_of_the_counterexample_is_one():
    with pytest.raises(AxiomError) as caught:
        TestSuite(C, IntegroDifferentialAlgebras(QQ)).run()
    f, g = caught.value.failures["_test_differential_baxter_axiom"]
    assert (f * g).evaluation() != f.evaluation() * g.evaluation()


@pytest.mark.parametrize("algebra", [B, Q, M])
def test_the_operator_ring_refuses_what_is_not_ordinary(algebra):
    with pytest.raises(CoercionError, match="ordinary"):
        algebra.operators()


@given(st.dictionaries(st.tuples(degrees, degrees), small, max_size=3).map(B))
def test_the_bivariate_integral_runs_along_the_characteristics(f):
    x, y = (sympy.sympify(generator) for generator in B.gens())
    t, expression = sympy.Dummy(), sympy.sympify(f)
    along = sympy.Poly(expression.subs({x: t, y: y - x + t}, simultaneous=True), t)
    assert f.integral() == B(along.integrate().as_expr().subs(t, x))
    assert f.evaluation() == B(expression.subs({x: 0, y: y - x}, simultaneous=True))


@given(sequences, sequences)
def test_sequences_compute_entry_by_entry(f, g):
    entries = f[:9]
    assert (f * g)[:9] == [a * b for a, b in zip(entries, g[:9], strict=True)]
    assert f.derivative()[:8] == [b - a for a, b in zip(entries, entries[1:], strict=False)]
    assert f.integral()[:10] == list(accumulate(entries, initial=0))
    assert Q(str(f)) == f


def test_the_sum_of_fibonacci_numbers():
    R = SequenceRing(ConstantField())
    fibonacci = (R.geometric((1 + sqrt(5)) / 2) - R.geometric((1 - sqrt(5)) / 2)) / sqrt(5)
    assert fibonacci[:8] == [0, 1, 1, 2, 3, 5, 8, 13]
    assert fibonacci.integral() == fibonacci + fibonacci.derivative() - 1
    assert R(str(fibonacci)) == fibonacci
    assert Q("2^(2k + 1) / 3^k") * sqrt(2) == R.geometric("4/3") * sqrt(8)


def test_a_fundamental_matrix():
    N = MatrixSpace(F, 2)
    rotation = N("[[cos(x), sin(x)], [-sin(x), cos(x)]]")
    assert rotation.derivative() == N([[0, 1], [-1, 0]]) * rotation
    assert rotation.evaluation() == rotation.determinant() == 1 and ~rotation == rotation.transpose()
    assert rotation("pi") == -1 and N(sympy.sympify(rotation)) == rotation
    assert hash(N(F.gen())) == hash(F.gen())


def test_matrices_of_lazy_series():
    TestSuite(MatrixSpace(PowerSeriesRing(QQ), 2)).run(max_runs=10)


@pytest.mark.parametrize(
    ("attempt", "error"),
    [
        (lambda: M([[1, 2], [3]]), InputError),
        (lambda: M("[1, 2]"), InputError),
        (lambda: ~M([[1, 1], [1, 1]]), ZeroDivisionError),
        (lambda: ~M("x"), IntDiffAlgError),
        (lambda: M(1)[2, 0], IndexError),
        (lambda: MatrixSpace(QQ, 0), InputError),
        (lambda: MatrixSpace(M, 2).one().determinant(), IntDiffAlgError),
        (lambda: Q("2^(k^2)"), IntDiffAlgError),
        (lambda: Q("k^k"), IntDiffAlgError),
        (lambda: Q("1/k"), IntDiffAlgError),
        (lambda: Q(lambda k: k), CoercionError),
        (lambda: C.monomial((0, 4)), InputError),
        (lambda: BivariatePolynomialRing(GF(5)), CoercionError),
        (lambda: BivariatePolynomialRing(QQ, "x, x"), InputError),
    ],
)
def test_refusals(attempt, error):
    with pytest.raises(error):
        attempt()


@pytest.mark.parametrize("algebra", [F, PolynomialRing(QQ, "x"), PolynomialRing(QQ, "E")], ids=str)
def test_matrices_of_operators_read_back(algebra):
    W = algebra.operators()
    space = MatrixSpace(W, 2)
    m = space([[W.derivation(), W.evaluation(1)], [W.integral() * algebra.gen(), 2]])
    assert space(str(m)) == m
    assert space("D") == W.derivation()


@pytest.mark.parametrize("r", [0, 2, "-1/2"])
def test_substituting_into_a_sequence_acts_on_each_entry(r):
    f = SequenceRing(ConstantField())("k^2*r^k + r^k + r*delta(k - 1) + 2^k")
    assert f.subs(r=r)[:6] == [f(k).subs(r=r) for k in range(6)]


@pytest.mark.parametrize(
    "build",
    [
        PolynomialRing,
        PowerSeriesRing,
        BivariatePolynomialRing,
        lambda field: SequenceRing(field, "x"),
        lambda field: FreeAlgebra(field, "x, y"),
        lambda field: MatrixSpace(PolynomialRing(field), 2),
    ],
)
def test_a_parameter_named_like_a_generator_is_not_printed(build):
    K = ConstantField()
    ring = build(K)
    harmless = K.parameter("a") * ring("x")
    assert ring(str(harmless)) == harmless
    with pytest.raises(InputError, match="parameter x is named like a generator"):
        str(K.parameter("x") * ring("x"))


def test_the_index_of_a_sequence_is_not_printed_as_a_ratio():
    with pytest.raises(InputError, match="parameter k is named like a generator"):
        str(SequenceRing(ConstantField()).geometric("k"))


@pytest.mark.parametrize("index", [2, -3, (0, 2), (2, 0), (0, 0, 0), (0,), "a", (0, 0.5)])
def test_a_bad_matrix_index_is_refused(index):
    with pytest.raises(InputError, match="run from 0 to 1") as refusal:
        M.one()[index]
    assert isinstance(refusal.value, IndexError)


def test_rows_and_determinant_of_a_matrix():
    m = M("[[x, 2], [3, x]]")
    assert [list(row) for row in m] == m.rows()
    assert m.det() == m[0, 0] * m[-1, -1] - m[0, 1] * m[1, 0]
