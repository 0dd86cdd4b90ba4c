"""Square systems ``P(u) = f`` of differential equations: their homogeneous solutions and a right inverse."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from intdiffalg.errors import SingularProblemError
from intdiffalg.functions.exponential import ExponentialPolynomialRing, exponentials_like
from intdiffalg.functions.polynomial import PolynomialRing
from intdiffalg.operators.fundamental import FundamentalSystem
from intdiffalg.operators.matrices import Matrix, independent_rows, transposed
from intdiffalg.operators.real_forms import named_roots
from intdiffalg.operators.systems.vectors import Rows, Vector, identity, image, product
from intdiffalg.operators.words import Word
from intdiffalg.scalars.rationals import QQ


class DifferentialSystem:
    """A system with a basis ``vectors`` of its homogeneous solutions.

    ``leading`` is a function where it must not vanish, and ``characteristic`` is the determinant as an operator, if
    the coefficients are constant.
    """

    vectors: list[list[Any]]
    leading: Any
    characteristic: Any = None

    @property
    def right_inverse(self) -> Matrix:
        raise NotImplementedError

    def particular_solution(self, f: Vector) -> list[Any]:
        raise NotImplementedError


class SingleEquation(DifferentialSystem):
    def __init__(self, T: Any, functions: Sequence[Any] | None) -> None:
        self._system = FundamentalSystem(T, functions)
        self.vectors, self.leading = [[u] for u in self._system.functions], self._system.coefficients[-1]
        self.characteristic = T if self._system.constants else None

    @property
    def right_inverse(self) -> Matrix:
        return [[self._system.right_inverse]]

    def particular_solution(self, f: Vector) -> list[Any]:
        return [self._system.particular_solution(f[0])]


class ConstantSystem(DifferentialSystem):
    """Constant coefficients commute, so ``P * adj(P) = det(P)`` leaves a single equation ``det(P)(v) = f``.

    No leading matrix is inverted: mixed orders, Jordan blocks and algebraic equations need no care of their own.
    """

    def __init__(self, ring: Any, coefficients: Sequence[Rows]) -> None:
        is_rational = all(c.rational() is not None for row in coefficients for entry in row for c in entry)
        polynomials = PolynomialRing(QQ if is_rational else ring.base_ring(), "D_")
        entries = [[[c.rational() if is_rational else c for c in entry] for entry in row] for row in coefficients]
        cofactors, determinant = _adjugate([list(map(polynomials, row)) for row in entries])
        if not determinant:
            raise SingularProblemError(
                "the equations do not determine the unknowns: the determinant of the system is zero as an operator, so "
                "a combination of the equations and their derivatives has no unknown left"
            )
        self._adjugate = [[_as_operator(ring, entry) for entry in row] for row in cofactors]
        self.characteristic = _as_operator(ring, determinant)
        self._coefficients, self._system = coefficients, FundamentalSystem(self.characteristic)
        self.leading = self._system.coefficients[-1]
        self.vectors = [vector for chain in self._chains() for vector in self._solutions_from(chain)]

    def _chains(self) -> list[list[Any]]:
        """Return the functions ``x^k*exp(a*x)`` for each root ``a``."""
        chains: dict[Any, list[Any]] = {}
        for u in self._system.functions:
            chains.setdefault(next(iter(_exponential(u).monomial_coefficients()))[0], []).append(u)
        return list(chains.values())

    def _solutions_from(self, chain: list[Any]) -> list[list[Any]]:
        """The columns of the adjugate map the solutions of the single equation onto those of the system."""
        images = ([T(u) for T in column] for u in chain for column in transposed(self._adjugate))
        if len(chain) == 1:
            return [_eigenvector(filter(any, images))]
        vectors = list(filter(any, images))
        return [vectors[k] for k in independent_rows(monomial_coordinates(vectors)[1])]

    @cached_property
    def right_inverse(self) -> Matrix:
        return [[T * self._system.right_inverse for T in row] for row in self._adjugate]

    def particular_solution(self, f: Vector) -> list[Any]:
        return image(self._adjugate, [self._system.particular_solution(g) for g in f])

    def has_named_roots(self) -> bool:
        return bool(named_roots(map(_exponential, self._system.functions)))

    def with_initial_values(self, point: Any, values: dict[tuple[int, int], Any]) -> list[Any]:
        """Return the homogeneous solution with these derivatives ``(unknown, order)``, if all can be chosen freely.

        As in the Laplace transform, the value ``u_j^(m)(a)`` acts like a load ``(P_j // D^(m + 1)) dirac(x - a)``.
        """
        algebra = self._system.algebra
        exponentials = exponentials_like(algebra)
        h = exponentials._impulse_response_(self._system.constants or [])(exponentials.gen() - point)
        ring = self.characteristic.parent()
        loads = [
            ring._assemble(
                (algebra(c * value), None, n, None)
                for (j, m), value in values.items()
                for n, c in enumerate(row[j][m + 1 :])
            )
            for row in self._coefficients
        ]
        return [T(algebra(h)) for (T,) in product(self._adjugate, [[load] for load in loads])]


def _eigenvector(multiples: Iterator[list[Any]]) -> list[Any]:
    """Return one with an entry that no value of the parameters makes zero, and else the first."""
    first = next(multiples)
    for vector in itertools.chain([first], multiples):
        if not all(c.parameters() for f in vector for c in _exponential(f).monomial_coefficients().values()):
            return vector
    return first


def _adjugate(rows: Rows) -> tuple[Matrix, Any]:
    """Return the adjugate and the determinant by the method of Faddeev and LeVerrier, which divides by integers only.

    Its work grows like a power of the size, where an expansion in minors would double with each equation.
    """
    ring, places = rows[0][0].parent(), range(len(rows))
    sparse = [[(k, entry) for k, entry in enumerate(row) if entry] for row in rows]
    cofactors = identity(ring, len(rows))
    for step in range(1, len(rows) + 1):
        M = [[ring.sum(entry * cofactors[k][j] for k, entry in row) for j in places] for row in sparse]
        coefficient = ring.sum(M[j][j] for j in places) / step
        if step < len(rows):
            cofactors = [[coefficient - M[j][k] if j == k else -M[j][k] for k in places] for j in places]
    return cofactors, coefficient


def monomial_coordinates(vectors: Rows) -> tuple[list[tuple[int, Any]], Matrix]:
    """Return the pairs of a component and a monomial in some vectors of exponential polynomials, and their rows."""
    terms = [
        {(k, key): c for k, f in enumerate(vector) for key, c in _exponential(f).monomial_coefficients().items()}
        for vector in vectors
    ]
    keys, zero = list({key: None for row in terms for key in row}), vectors[0][0].parent().base_ring().zero()
    return keys, [[row.get(key, zero) for key in keys] for row in terms]


def holds_exponentials(algebra: Any) -> bool:
    """Return whether the functions are formulas among which the exponential polynomials can be recognized."""
    return isinstance(algebra, ExponentialPolynomialRing) or hasattr(algebra, "_check_problem_")


def _exponential(f: Any) -> Any:
    return exponentials_like(f.parent())(f)


def _as_operator(ring: Any, polynomial: Any) -> Any:
    algebra = ring.function_algebra()
    return ring._assemble((algebra(c), None, k, None) for k, c in polynomial.monomial_coefficients().items())


def column_orders(operators: Rows) -> list[int]:
    """Return the highest derivative of each unknown."""
    return [max(0, *(T.order() for T in column)) for column in transposed(operators)]


def coefficients_of(operators: Rows, derivatives: Sequence[tuple[int, int]]) -> Matrix:
    """Return the matrix of the coefficients of some derivatives ``(unknown, order)``."""
    zero = operators[0][0].parent().function_algebra().zero()
    return [[row[j]._terms.get(Word(None, k), zero) for j, k in derivatives] for row in operators]
