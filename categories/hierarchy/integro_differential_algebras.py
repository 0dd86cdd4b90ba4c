"""The category of integro-differential algebras."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from categories.category import Category
from categories.hierarchy.differential_rota_baxter_algebras import DifferentialRotaBaxterAlgebras
from categories.hierarchy.weighted import WeightedCategory

if TYPE_CHECKING:
    from categories.axiom_tests import Tester


class IntegroDifferentialAlgebras(WeightedCategory):
    """Differential Rota-Baxter algebras with ``(∫f')(∫g') + ∫(f g)' = (∫f') g + f (∫g')``.

    This differential Baxter axiom says that the evaluation is multiplicative. The algebra need not be commutative.

    >>> from intdiffalg.categories import IntegroDifferentialAlgebras
    >>> PolynomialRing(QQ, "x") in IntegroDifferentialAlgebras(QQ), QQ in IntegroDifferentialAlgebras(QQ)
    (True, False)
    """

    def super_categories(self) -> list[Category]:
        return [DifferentialRotaBaxterAlgebras(self._base, self._weight)]

    class ParentMethods:
        def _test_differential_baxter_axiom(self: Any, tester: Tester) -> None:
            def differential_baxter(f: Any, g: Any) -> tuple[Any, Any]:
                F, G = f.derivative().integral(), g.derivative().integral()
                return F * G + (f * g).derivative().integral(), F * g + f * G

            tester.check("the differential Baxter axiom", differential_baxter)

        def _test_linearity_over_constants(self: Any, tester: Tester) -> None:
            tester.check(
                "∫((E f) g) = (E f) ∫g", lambda f, g: ((f.evaluation() * g).integral(), f.evaluation() * g.integral())
            )
