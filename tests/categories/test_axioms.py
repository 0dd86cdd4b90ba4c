"""The axiom tests must be able to fail: each breakage of a correct algebra is caught by the test that it violates."""

import pytest

from intdiffalg import GF, QQ, AxiomError, CoercionError, CombinatorialFreeModule, InputError, TestSuite
from intdiffalg.categories import OrdinaryIntegroDifferentialAlgebras
from intdiffalg.free.module import FreeModuleElement


class Powers(CombinatorialFreeModule):
    def __init__(self, field):
        super().__init__(field, category=OrdinaryIntegroDifferentialAlgebras(field))

    def one_basis(self):
        return 0

    def some_keys(self):
        return range(3)

    def product_on_basis(self, m, n):
        return {m + n: 1}

    def derivative_on_basis(self, n):
        return {n - 1: n}

    def integral_on_basis(self, n):
        return self.monomial(n + 1) / (n + 1)


def broken(**methods):
    return type("Broken", (Powers,), methods)(QQ)


def broken_elements(**methods):
    return broken(_element_class=type("BrokenElement", (FreeModuleElement,), methods))


def test_a_new_algebra_gets_its_evaluation_operators_and_tests():
    A = Powers(QQ)
    TestSuite(A).run()
    f = 3 + A.monomial(2)
    assert f.evaluation().constant_value() == 3 and f.initialization() == A.monomial(2)
    W = A.operators()
    assert W.integral() * W.derivation() == 1 - W.evaluation()
    TestSuite(W).run(max_runs=16)


@pytest.mark.parametrize(
    ("test", "algebra"),
    [
        ("_test_one", broken(product_on_basis=lambda self, m, n: {m + n: 2})),
        ("_test_commutativity", broken(product_on_basis=lambda self, m, n: {m + n: 2 ** (m * n * n)})),
        ("_test_associativity", broken(product_on_basis=lambda self, m, n: {m + n: 1 + m * n})),
        ("_test_derivation", broken(derivative_on_basis=lambda self, n: {n - 1: n * n})),
        ("_test_baxter_axiom", broken(integral_on_basis=lambda self, n: {n + 1: 1})),
        ("_test_section_axiom", broken(integral_on_basis=lambda self, n: self.monomial(n + 1) * 2 / (n + 1))),
        ("_test_constants_are_scalars", broken(derivative_on_basis=lambda self, n: {})),
        ("_test_evaluation", broken_elements(evaluation=lambda self: self)),
        ("_test_addition", broken_elements(_add_=lambda self, other: self)),
        ("_test_addition", broken_elements(__hash__=lambda self: hash(tuple(self._terms)))),
        ("_test_negation", broken_elements(_neg_=lambda self: self)),
        ("_test_scalar_action", broken_elements(_scale_=lambda self, scalar: self)),
        ("_test_distributivity", broken_elements(_mul_=lambda self, other: self)),
    ],
)
def test_each_breakage_is_caught(test, algebra):
    with pytest.raises(AxiomError, match=test) as caught:
        TestSuite(algebra).run()
    assert test in caught.value.failures


def test_an_error_in_an_operation_is_a_failure_with_a_witness():
    with pytest.raises(AxiomError, match="division by zero") as caught:
        TestSuite(Powers(GF(2))).run()
    assert caught.value.failures["_test_section_axiom"] == (Powers(GF(2)).monomial(1),)


def test_a_parent_may_add_tests_and_a_run_may_skip_them():
    algebra = broken(_test_idempotent=lambda self, tester: tester.check("a a = a", lambda a: (a * a, a)))
    with pytest.raises(AxiomError, match="a a = a fails for a = B"):
        TestSuite(algebra).run()
    TestSuite(algebra).run(skip="_test_idempotent")
    TestSuite(algebra).run(elements=[0, 1])


def test_a_run_on_nothing_is_refused():
    with pytest.raises(InputError, match="no elements"):
        TestSuite(QQ).run(elements=[])
    with pytest.raises(CoercionError):
        TestSuite(QQ(1))
