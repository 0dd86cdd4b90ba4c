"""The category of differential algebras."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from categories.category import Category
from categories.hierarchy.algebras import Algebras
from categories.hierarchy.modules import check_linear
from categories.hierarchy.weighted import WeightedCategory, repeat, weight_of

if TYPE_CHECKING:
    from categories.axiom_tests import Tester


class DifferentialAlgebras(WeightedCategory):
    """Algebras with a linear map such that ``(f g)' = f' g + f g' + weight f' g'`` and ``1' = 0``.

    Elements write ``_derivative_()``, or ``derivative(n=1)`` itself.

    >>> from intdiffalg.categories import DifferentialAlgebras
    >>> PolynomialRing(QQ, "x") in DifferentialAlgebras(QQ), SequenceRing(QQ) in DifferentialAlgebras(QQ, weight=1)
    (True, True)
    """

    def super_categories(self) -> list[Category]:
        return [Algebras(self._base)]

    class ParentMethods:
        def weight(self: Any) -> Any:
            """Return the weight of the derivation.

            >>> PolynomialRing(QQ, "x").weight(), SequenceRing(QQ).weight()
            (0, 1)
            """
            return self.base_ring()(weight_of(self.category()))

        def _test_derivation(self: Any, tester: Tester) -> None:
            weight = weight_of(tester.category)

            def leibniz(f: Any, g: Any) -> tuple[Any, Any]:
                df, dg = f.derivative(), g.derivative()
                return (f * g).derivative(), df * g + f * dg + weight * df * dg

            check_linear(tester, "derivative")
            tester.check("1' = 0", lambda: (self.one().derivative(), self.zero()))
            tester.check("the Leibniz rule", leibniz)
            tester.check("f.derivative(2) = (f')'", lambda f: (f.derivative(2), f.derivative().derivative()))

    class ElementMethods:
        def derivative(self: Any, n: int = 1) -> Any:
            """Return the derivative of order ``n``.

            >>> PolynomialRing(QQ, "x")("x^3").derivative(2)
            6*x
            """
            return repeat("_derivative_", self, n)

        def is_constant(self: Any) -> bool:
            """Return whether the derivative is zero.

            >>> BivariatePolynomialRing(QQ)("x - y").is_constant()
            True
            """
            return not self.derivative()

    class MorphismMethods:
        def _test_derivatives(self: Any, tester: Tester) -> None:
            tester.check("f(a') = f(a)'", lambda a: (self(a.derivative()), self(a).derivative()))
