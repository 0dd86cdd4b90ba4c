import pytest
import sympy

from intdiffalg import (
    GF,
    QQ,
    AxiomError,
    CoercionError,
    CombinatorialFreeModule,
    ConstantField,
    ExponentialPolynomialRing,
    MatrixSpace,
    PolynomialRing,
    PowerSeriesRing,
    TestSuite,
    exp,
    sqrt,
)
from intdiffalg.categories import Element, Morphism, Parent, explain_coercion, pushout

K, P, F = ConstantField(), PolynomialRing(QQ, "x"), ExponentialPolynomialRing()


class Stage(Parent):
    """Stage n declares only the map from stage n - 1, which adds 1, and passes through it from lower stages."""

    def __init__(self, n):
        super().__init__()
        self.n = n

    def _element_constructor_(self, x):
        return Count(self, x)

    def _coerce_map_from_(self, source):
        if isinstance(source, Stage) and source.n < self.n:
            return (lambda a: self(a.value + 1)) if source.n == self.n - 1 else Stage(self.n - 1)
        return None


class Count(Element):
    def __init__(self, parent, value):
        super().__init__(parent)
        self.value = value

    def _add_(self, other):
        return Count(self.parent(), self.value + other.value)


def test_coercions_are_found_along_chains_and_kept():
    total = Stage(0)(10) + Stage(3)(100)
    assert (total.parent(), total.value) == (Stage(3), 113)
    assert Stage(3).coerce_map_from(Stage(0)) is Stage(3).coerce_map_from(Stage(0))
    assert not Stage(0).has_coerce_map_from(Stage(3))


def test_chains_pass_through_the_base_ring_and_the_construction():
    M = MatrixSpace(F, 2)
    assert M.coerce(QQ(2)) == M([[2, 0], [0, 2]])
    assert M.coerce(P.gen())[1, 1] == F.gen()


def test_conversion_goes_further_than_coercion():
    assert GF(5)(QQ("1/2")) == 3 and QQ(K(2)) == 2
    for parent, value in ((GF(5), QQ(1)), (QQ, K(2)), (QQ, "1")):
        with pytest.raises(CoercionError):
            parent.coerce(value)


@pytest.mark.parametrize(
    ("left", "right", "common"),
    [
        (P, K, PolynomialRing(K, "x")),
        (P, F, F),
        (PowerSeriesRing(QQ), F, PowerSeriesRing(K)),
        (MatrixSpace(QQ, 2), K, MatrixSpace(K, 2)),
        (MatrixSpace(P, 2), F, MatrixSpace(F, 2)),
        (MatrixSpace(P, 2), MatrixSpace(K, 2), MatrixSpace(PolynomialRing(K, "x"), 2)),
        (P.operators(), F, F.operators()),
    ],
)
def test_pushouts(left, right, common):
    assert pushout(left, right) is pushout(right, left) is common
    a, b = left.an_element(), right.an_element()
    assert (a + b).parent() is (b * a).parent() is common
    assert common._agree_(a * b, common(a) * common(b))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (QQ, GF(5)),
        (P, PolynomialRing(QQ, "y")),
        (P, PolynomialRing(GF(5), "x")),
        (P, PolynomialRing(QQ, "x", base_point=1)),
        (PolynomialRing(QQ, "y"), F),
        (MatrixSpace(QQ, 2), MatrixSpace(QQ, 3)),
    ],
)
def test_parents_that_do_not_combine_are_both_named(left, right):
    a, b = left.an_element(), right.an_element()
    for operation in (lambda: a + b, lambda: a - b, lambda: a * b, lambda: b / a):
        with pytest.raises(TypeError) as caught:
            operation()
        assert str(left) in str(caught.value) and str(right) in str(caught.value)
    assert a != b
    assert explain_coercion(left, right).startswith("They do not combine")


def test_the_explanation_shows_the_chain():
    assert " -> ".join(str(Stage(n)) for n in range(3)) in explain_coercion(Stage(0), Stage(2))
    assert "pushout" in explain_coercion(P, K)


def test_scalars_act_on_a_module_without_lying_in_it():
    V = CombinatorialFreeModule(QQ, ["a"])
    (a,) = V.gens()
    assert 2 * a == a * QQ(2) == a / 0.5 == sum([a, a]) and a - a == 0
    assert (sqrt(2) * a).parent() is (a / sqrt(2)).parent() is CombinatorialFreeModule(K, ["a"])
    assert "acts on" in explain_coercion(QQ, V)
    with pytest.raises(CoercionError):
        a + 1


def test_sympy_expressions_combine_from_either_side():
    x = sympy.Symbol("x")
    assert sympy.exp(x) * F.gen() == F.gen() * sympy.exp(x) == F.gen() * exp(F.gen())
    assert F.polynomials("u")(sympy.Function("u")(x)) == F.polynomials("u").gen()
    assert sympy.Integer(1) - P.gen() == 1 - P.gen()


@pytest.mark.parametrize("other", ["x", None, [1], object()])
def test_unrelated_objects_do_not_combine(other):
    assert P.gen() != other
    with pytest.raises(TypeError):
        P.gen() + other


def test_morphisms_compose_and_are_tested():
    TestSuite(F.coerce_map_from(P)).run()
    at_two = Morphism(P, QQ, lambda p: p(2))
    TestSuite(at_two).run()
    assert (K.coerce_map_from(QQ) * at_two)("x^2") == 4
    with pytest.raises(CoercionError, match="compose"):
        at_two * at_two
    with pytest.raises(AxiomError) as caught:
        TestSuite(Morphism(P, P, lambda p: p(2 * P.gen()))).run()
    assert set(caught.value.failures) == {"_test_derivatives", "_test_integrals"}


def test_only_parents_are_explained():
    with pytest.raises(TypeError, match="two parents"):
        explain_coercion(int, 2)
